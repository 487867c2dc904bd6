/* Connects an MCU's numbered pins to the simulated board. Both adapters use it, from C and C++. */
#ifndef PACKSIM_WIRES_H
#define PACKSIM_WIRES_H

#include <packsim.h>

#ifdef __cplusplus
extern "C" {
#endif

enum wire_kind { WIRE_END, WIRE_ACTIVE_HIGH, WIRE_ACTIVE_LOW, WIRE_CHIP_SELECT, WIRE_ANALOG };

struct wire {
    enum wire_kind kind;
    unsigned number; /* the MCU's pin */
    unsigned target; /* a PACKSIM_PIN_ value, an ADC channel, or 0 for the chip select */
};

/* Your port file defines this, and ends it with WIRE_END. */
extern const struct wire wires[];

#define WIRE_NUMBERS 256U

/* A pin without a wire, such as a status LED, only remembers its level. */
void wire_write(unsigned number, bool high);
bool wire_read(unsigned number);
/* 12 bits. A pin without a wire reads full scale. */
uint16_t wire_read_analog(unsigned number);

/* tx may be NULL to send 0xFF, and rx NULL or tx. Only a selected AFE hears and answers. */
void wire_spi_exchange(const uint8_t *tx, uint8_t *rx, size_t len);

#ifdef __cplusplus
}
#endif

#endif
