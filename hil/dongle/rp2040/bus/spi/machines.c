#include "hil/dongle/rp2040/bus/spi/machines.h"

static void load_program(uint32_t cs, uint32_t sck)
{
    const uint32_t program[PROGRAM_SIZE] = {
        [AT_COMMAND] = WAIT(0, cs),
        SET(X, 31),
        [AT_COMMAND_BIT] = WAIT(0, sck),
        WAIT(1, sck),
        IN(PINS, 1),
        JMP(X_DOWN, AT_COMMAND_BIT),
        [AT_CHECK] = PULL,
        MOV(X, ISR),
        MOV(Y, OSR),
        JMP(X_NOT_Y, AT_SILENT),
        [AT_WORD] = PULL,
        SET(X, 31),
        [AT_WORD_BIT] = WAIT(0, sck),
        OUT(PINS, 1),
        WAIT(1, sck),
        JMP(X_DOWN, AT_WORD_BIT),
        [AT_PRELOADED] = WAIT(0, cs),
        JMP(ALWAYS, AT_WORD),
        [AT_SILENT] = WAIT_FOR_EVER,

        [AT_RECEIVE] = WAIT(0, sck),
        WAIT(1, sck),
        JMP(PIN_HIGH, AT_RECEIVE), /* the clock is for another device */
        IN(PINS, 1),

        [AT_SELECT] = WAIT(0, cs),
        SET(PINDIRS, 1),
        RAISE(FLAG_FELL),
        WAIT(1, cs),
        SET(PINDIRS, 0),
        RAISE(FLAG_ROSE),
    };
    pio_load(PIO0, program, PROGRAM_SIZE);
}

void spi_machines_set_up(const struct bus_lines *lines)
{
    const uint32_t cs = lines->gpio[LINK_PIN_SPI_CS];
    const uint32_t sck = lines->gpio[LINK_PIN_SPI_SCK];
    const uint32_t mosi = lines->gpio[LINK_PIN_SPI_MOSI];
    const uint32_t miso = lines->gpio[LINK_PIN_SPI_MISO];
    gpio_set_up(cs, GPIO_PIO0, PAD_PULLED_UP);
    gpio_set_up(sck, GPIO_PIO0, PAD_FLOATING);
    gpio_set_up(mosi, GPIO_PIO0, PAD_FLOATING);
    gpio_set_up(miso, GPIO_PIO0, PAD_PULLED_UP);
    load_program(cs, sck);
    pio_set_up(PIO0, TRANSMIT, EXEC_WRAP(AT_WORD, AT_PRELOADED - 1), 0,
               PINS_OUT(miso) | PINS_SET(miso) | PINS_IN(mosi));
    pio_set_up(PIO0, RECEIVE, EXEC_WRAP(AT_RECEIVE, AT_SELECT - 1) | EXEC_JUMP_PIN(cs),
               SHIFT_AUTOPUSH(8), PINS_IN(mosi));
    pio_set_up(PIO0, SELECT, EXEC_WRAP(AT_SELECT, PROGRAM_SIZE - 1), 0, PINS_SET(miso));
    REG(PIO_INSTR(PIO0, RECEIVE)) = MOV_ONES(Y); /* the end mark */
    probe_set_up(sck, cs, mosi);
}
