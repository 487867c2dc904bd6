/* Connects an MCU's numbered pins to the simulated board. Both adapters use it, from C and C++. */
#ifndef PACKSIM_WIRES_H
#define PACKSIM_WIRES_H

#include <packsim.h>

#ifdef __cplusplus
extern "C" {
#endif

enum wire_kind {
    WIRE_END,
    /* A pin of the MCU, and what it leads to. */
    WIRE_ACTIVE_HIGH, /* a PACKSIM_PIN_ value */
    WIRE_ACTIVE_LOW,  /* the same, which is on while the pin is low */
    WIRE_CHIP_SELECT, /* the AFE's; the target is 0 */
    WIRE_ANALOG,      /* a channel of the board's ADC */
    WIRE_BUS,         /* a PACKSIM_BUS_ value, for a driver that makes each edge itself */
    /* These are numbered apart from the pins. */
    WIRE_ADC_CHANNEL, /* a channel of the MCU's ADC, and that of the board's */
    WIRE_UART,        /* a serial port of the MCU, and a PACKSIM_UART_ value */
};

struct wire {
    enum wire_kind kind;
    unsigned number; /* the MCU's side */
    unsigned target; /* the board's side */
};

/* Your port file defines this, and ends it with WIRE_END. */
extern const struct wire wires[];

#define WIRE_NUMBERS 256U

/* A pin without a wire, such as a status LED, only remembers its level. */
void wire_write(unsigned number, bool high);
bool wire_read(unsigned number);

/* An input releases SCL or SDA, and a pull sets the level of a pin without a wire. On other pins
 * the board decides which side drives. */
enum wire_mode { WIRE_OUTPUT, WIRE_INPUT, WIRE_PULL_UP, WIRE_PULL_DOWN };
void wire_set_mode(unsigned number, enum wire_mode mode);

/* The edges are those of the pin's level; NULL detaches. A pin without a wire has none. */
enum wire_edges { WIRE_RISING = 1, WIRE_FALLING = 2, WIRE_BOTH_EDGES = 3 };
void wire_attach(unsigned number, enum wire_edges edges, packsim_handler handler, void *context);

/* 12 bits. A pin or a channel without a wire reads full scale. */
uint16_t wire_read_analog(unsigned number);
uint16_t wire_read_adc_channel(unsigned channel);

/* False if this serial port has no wire. */
bool wire_find_uart(unsigned number, enum packsim_uart *uart);

/* Gathers what is printed into lines for the timeline. All zero is empty. */
struct wire_console {
    char line[128];
    size_t used;
};
void wire_console_put(struct wire_console *console, uint8_t character);

/* tx may be NULL to send 0xFF, and rx NULL or tx. Only a selected AFE hears and answers. */
void wire_spi_exchange(const uint8_t *tx, uint8_t *rx, size_t len);

#ifdef __cplusplus
}
#endif

#endif
