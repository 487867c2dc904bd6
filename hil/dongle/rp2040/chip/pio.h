/* The programmable I/O blocks: registers, and the instructions that the dongle uses. */
#ifndef HIL_DONGLE_RP2040_CHIP_PIO_H
#define HIL_DONGLE_RP2040_CHIP_PIO_H

#include "hil/dongle/rp2040/chip/registers.h"

#define PIO_CTRL(pio)          ((pio) + 0x000)
#define PIO_FSTAT(pio)         ((pio) + 0x004)
#define PIO_FDEBUG(pio)        ((pio) + 0x008)
#define PIO_TXF(pio, sm)       ((pio) + 0x010 + 4 * (sm))
#define PIO_RXF(pio, sm)       ((pio) + 0x020 + 4 * (sm))
#define PIO_FLAGS(pio)         ((pio) + 0x030)
#define PIO_MEMORY(pio, i)     ((pio) + 0x048 + 4 * (i))
#define PIO_EXECCTRL(pio, sm)  ((pio) + 0x0CC + 0x18 * (sm))
#define PIO_SHIFTCTRL(pio, sm) ((pio) + 0x0D0 + 0x18 * (sm))
#define PIO_ADDR(pio, sm)      ((pio) + 0x0D4 + 0x18 * (sm))
#define PIO_INSTR(pio, sm)     ((pio) + 0x0D8 + 0x18 * (sm))
#define PIO_PINCTRL(pio, sm)   ((pio) + 0x0DC + 0x18 * (sm))
#define PIO_INTE(pio, line)    ((pio) + 0x12C + 0x0C * (line))

#define PIO_RX_STALLED(sm) BIT(sm) /* FDEBUG */
#define PIO_INT_RX(sm)     BIT(sm)
#define PIO_INT_FLAG(flag) BIT(8 + (flag))

#define EXEC_WRAP(first, last) ((uint32_t)(first) << 7 | (uint32_t)(last) << 12)
#define EXEC_JUMP_PIN(gpio)    ((uint32_t)(gpio) << 24)
#define EXEC_SIDE_DIRS         (BIT(30) | BIT(29)) /* optional, and on directions */
/* Without further bits, both registers shift left. */
#define SHIFT_AUTOPUSH(bits) (BIT(16) | ((bits)&31U) << 20)
#define PINS_OUT(gpio)       (1U << 20 | (uint32_t)(gpio))
#define PINS_SET(gpio)       (1U << 26 | (uint32_t)(gpio) << 5)
#define PINS_SIDE(gpio)      (2U << 29 | (uint32_t)(gpio) << 10)
#define PINS_IN(gpio)        ((uint32_t)(gpio) << 15)

enum pio_operand { PINS = 0, X = 1, Y = 2, ZEROS = 3, PINDIRS = 4, ISR = 6, OSR = 7 };
enum pio_condition { ALWAYS = 0, X_DOWN = 2, Y_DOWN = 4, X_NOT_Y = 5, PIN_HIGH = 6 };

#define JMP(condition, to) (0x0000U | (condition) << 5 | (to))
#define WAIT(level, gpio)  (0x2000U | (level) << 7 | (gpio))
#define WAIT_FOR_EVER      0x20C7U /* for flag 7, which nothing raises */
#define IN(from, bits)     (0x4000U | (from) << 5 | ((bits)&31U))
#define OUT(to, bits)      (0x6000U | (to) << 5 | ((bits)&31U))
#define PUSH               0x8020U
#define PULL               0x80A0U
#define PULL_IF_ANY        0x8080U
#define MOV(to, from)      (0xA000U | (to) << 5 | (from))
#define MOV_ONES(to)       (MOV(to, ZEROS) | 1U << 3)
#define RAISE(flag)        (0xC000U | (flag))
#define SET(to, value)     (0xE000U | (to) << 5 | (value))
#define DELAY(cycles)      ((cycles) << 8)
#define SIDE(value)        (0x1000U | (value) << 11)

ALWAYS_INLINE bool pio_rx_is_empty(uint32_t pio, uint32_t sm)
{
    return (REG(PIO_FSTAT(pio)) & BIT(8 + sm)) != 0;
}

ALWAYS_INLINE bool pio_tx_is_full(uint32_t pio, uint32_t sm)
{
    return (REG(PIO_FSTAT(pio)) & BIT(16 + sm)) != 0;
}

ALWAYS_INLINE bool pio_tx_is_empty(uint32_t pio, uint32_t sm)
{
    return (REG(PIO_FSTAT(pio)) & BIT(24 + sm)) != 0;
}

ALWAYS_INLINE void pio_stop(uint32_t pio, uint32_t sm)
{
    REG_CLEAR(PIO_CTRL(pio)) = BIT(sm);
}

ALWAYS_INLINE void pio_resume(uint32_t pio, uint32_t sm)
{
    REG_SET(PIO_CTRL(pio)) = BIT(sm);
}

/* Starts a state machine afresh at an instruction. X, Y, the FIFOs and the pins stay. */
ALWAYS_INLINE void pio_start_at(uint32_t pio, uint32_t sm, uint32_t address)
{
    pio_stop(pio, sm);
    REG_SET(PIO_CTRL(pio)) = BIT(4 + sm);
    REG(PIO_INSTR(pio, sm)) = JMP(ALWAYS, address);
    pio_resume(pio, sm);
}

static inline void pio_load(uint32_t pio, const uint32_t *program, uint32_t len)
{
    for (uint32_t i = 0; i < len; i++) {
        REG(PIO_MEMORY(pio, i)) = program[i];
    }
}

static inline void pio_set_up(uint32_t pio, uint32_t sm, uint32_t exec, uint32_t shift,
                              uint32_t pins)
{
    REG(PIO_EXECCTRL(pio, sm)) = exec;
    REG(PIO_SHIFTCTRL(pio, sm)) = shift;
    REG(PIO_PINCTRL(pio, sm)) = pins;
}

#endif
