/* What the files of this port offer each other. */
#ifndef FIRMWARE_PORT_CORTEX_M_CHIP_H
#define FIRMWARE_PORT_CORTEX_M_CHIP_H

#include "firmware/hal.h"
#include "firmware/port/cortex-m/stm32g0.h"

/* In the HAL's flash offsets, bank 1 with the code follows bank 2 with the data. */
#define PROGRAM_OFFSET (HAL_FLASH_SIZE + 0x1000U)

struct vectors {
    const uint32_t *stack_top;
    void (*exceptions[15])(void); /* from number 1 */
    void (*interrupts[N_IRQS])(void);
};
enum { VECTOR_RESET = 0, VECTOR_NMI = 1, VECTOR_HARD_FAULT = 2, VECTOR_SYSTICK = 14 };

extern const uint32_t stack_top[];

/* Fills .data and clears .bss. */
void start_memory(void);
/* 64 MHz from the internal oscillator. Needed again after Stop mode. */
void start_pll(void);
void start_time(void);
void start_pins(void);
void start_buses(void);

void on_flash_nmi(void);
void on_systick(void);
void on_rtc(void);
void on_usart1(void);

/* A port and a pin in one byte. */
#define PA(n) (0x00 + (n))
#define PB(n) (0x10 + (n))
#define PC(n) (0x20 + (n))
#define PD(n) (0x30 + (n))

void pin_to_output(uint8_t pin, bool high);
void pin_to_function(uint8_t pin, uint32_t function);
void pin_to_open_drain(uint8_t pin);
void pin_write(uint8_t pin, bool high);
bool pin_read(uint8_t pin);

#endif
