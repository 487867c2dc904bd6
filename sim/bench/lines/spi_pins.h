/* The AFE's SPI port, edge by edge. It turns levels into the socket's bytes and takes no time. */
#ifndef SIM_BENCH_LINES_SPI_PINS_H
#define SIM_BENCH_LINES_SPI_PINS_H

#include "sim/bench/lines/clock_meter.h"
#include "sim/bench/socket.h"

/* The CPU owns it. All zero is SCK and MOSI low. */
struct spi_pins {
    bool sck;
    bool mosi;
    bool has_data; /* MOSI has been written since the last frame */

    /* Of the frame under way. */
    bool miso;
    uint8_t n_bits; /* of the byte that is coming in */
    uint8_t bits_in;
    uint8_t bits_out;
    uint8_t n_ahead; /* 1 if the chip shifted its first bit away before it was sampled */
    bool has_edges;
    struct clock_meter clock;
};

/* Chip select. peripheral_hz is the clock of a frame that came as whole bytes. */
void spi_pins_select(struct spi_pins *pins, struct bench *bench, bool selected,
                     uint32_t peripheral_hz);
void spi_pins_set_clock(struct spi_pins *pins, struct bench *bench, bool high);
void spi_pins_set_mosi(struct spi_pins *pins, struct bench *bench, bool high);
bool spi_pins_miso(const struct spi_pins *pins, const struct bench *bench);

#endif
