/* Frames pass from the CS handler to the byte handler to the service, and are counted at each. */
#ifndef HIL_DONGLE_RP2040_BUS_SPI_FRAMES_H
#define HIL_DONGLE_RP2040_BUS_SPI_FRAMES_H

#include "hil/dongle/rp2040/bus/spi/machines.h"

#define SPI_QUEUE_SIZE 64U
#define SPI_ALL_HIGH   0xFFFFFFFFU

struct spi_frames;

/* The two ways in which a chip replies. */
struct spi_replier {
    uint32_t first_address; /* of TRANSMIT */
    void (*start)(struct spi_frames *spi);
    /* In the byte handler: after each byte, if not NULL, and after the frame's end. */
    void (*on_byte)(struct dongle_frame *frame);
    void (*on_end)(struct dongle_frame *frame, const struct instant *now);
    /* In the service, whenever no frame waits. Returns when it is next due. */
    int64_t (*on_idle)(const struct instant *now, bool has_just_caught_up);
};

extern const struct spi_replier spi_preloader;
extern const struct spi_replier spi_commander;

struct spi_frames {
    volatile uint32_t n_begun;
    volatile uint32_t n_ended;
    volatile uint32_t n_received;
    volatile uint32_t n_taken;
    uint32_t first_address;
    uint32_t cs_mask;
    struct dongle *dongle;
    const struct spi_replier *replier;
    struct {
        uint32_t start_us;
        uint32_t end_us;
    } stamps[SPI_QUEUE_SIZE];
    struct dongle_frame frames[SPI_QUEUE_SIZE];
};

ALWAYS_INLINE struct dongle_frame *spi_frame(struct spi_frames *spi, uint32_t number)
{
    return &spi->frames[number % SPI_QUEUE_SIZE];
}

/* Stamps are rounded down. Rounding this one up keeps a gap of just 50 us from reading as 49. */
ALWAYS_INLINE int64_t spi_start_ns(const struct spi_frames *spi, uint32_t number,
                                   const struct instant *now)
{
    return timer_stamp_ns(spi->stamps[number % SPI_QUEUE_SIZE].start_us + 1, now);
}

#endif
