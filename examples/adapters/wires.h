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
    /* These have a target of 0. */
    WIRE_SPI,      /* the one of the MCU's SPIs that leads to the AFE */
    WIRE_I2C,      /* the same for I2C */
    WIRE_SPI_MODE, /* a mode, 0 to 3, that the AFE's side understands; there may be several */
    WIRE_STRICT,   /* pins and buses work only once they are set up; the number is 0 too */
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
void wire_toggle(unsigned number);

/* Whether the port file has WIRE_STRICT, or wire_make_strict() has been called. */
bool wire_is_strict(void);
void wire_make_strict(void);
/* Warns of each pin that has been written in vain. Firmware may choose a level just before it makes
 * the pin an output, so this is for later moments, such as a delay. */
void wire_warn_of_inputs(void);

/* An input releases SCL or SDA, and a pull sets the level of a pin without a wire. Where set-up is
 * strict, every pin starts as an input, and only an output drives the board. */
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

/* For WIRE_SPI and WIRE_I2C. Where the port file has neither kind, every bus leads to the AFE. */
bool wire_leads_to_afe(enum wire_kind kind, unsigned number);
/* Fails the case if the AFE is selected, and the port file names SPI modes but not this one. */
void wire_require_spi_mode(unsigned mode);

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
