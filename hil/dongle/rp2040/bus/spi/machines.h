/* The state machines of the SPI target. Modes 0 and 3 both sample as the clock rises.
 *
 * SELECT drives MISO while CS is low, and raises a flag at each edge of CS.
 * RECEIVE queues bytes. It needs no restart: putting in an end mark clears any bits left over.
 * TRANSMIT sends queued words. Started at AT_COMMAND, it first takes in 32 bits and goes on only if
 * they equal the first word, so the core has two bytes' time to answer, and not half a bit's. */
#ifndef HIL_DONGLE_RP2040_BUS_SPI_MACHINES_H
#define HIL_DONGLE_RP2040_BUS_SPI_MACHINES_H

#include "hil/dongle/rp2040/bus/bus.h"

#define END_MARK 0xFFFFFFFFU

enum { TRANSMIT, RECEIVE, SELECT };
enum { FLAG_FELL, FLAG_ROSE };
enum {
    AT_COMMAND = 0,
    AT_COMMAND_BIT = 2,
    AT_CHECK = 6,
    AT_WORD = 10,
    AT_WORD_BIT = 12,
    AT_PRELOADED = 16,
    AT_SILENT = 18,
    AT_RECEIVE = 19,
    AT_SELECT = 23,
    PROGRAM_SIZE = 29,
};

/* Leaves all three stopped. */
void spi_machines_set_up(const struct bus_lines *lines);

/* With MISO high. */
ALWAYS_INLINE void spi_transmit_from(uint32_t address)
{
    pio_start_at(PIO0, TRANSMIT, address);
    REG(PIO_INSTR(PIO0, TRANSMIT)) = SET(PINS, 1);
}

#endif
