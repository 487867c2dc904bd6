/* What SPI and I2C have in common: counts, the clock rate and bus noise. */
#include "hil/dongle/core/internal.h"
#include "models/afe/integer.h"

#define NS_PER_S 1000000000U

struct dongle_flip dongle_draw_noise(const struct dongle *dongle, uint32_t number)
{
    const uint32_t seed = dongle->config.bus_noise_seed;
    const uint32_t share = dongle->run.bus.noise;
    if ((uint16_t)(afe_error(seed, number, INT32_MAX) >> 15) >= share) {
        return (struct dongle_flip){0};
    }
    const uint32_t draw = (uint32_t)afe_error(~seed, number, INT32_MAX);
    return (struct dongle_flip){
        .bit = (uint8_t)(1U << (draw >> 12 & 7)),
        .on_mosi = (draw >> 15 & 1) != 0,
        .place = (uint16_t)(draw >> 16),
    };
}

void dongle_count_transaction(struct dongle *dongle, uint32_t len)
{
    struct dongle_case *run = &dongle->run;
    run->stats.transactions++;
    run->stats.bytes += len;
    run->bus.last_end_ns = run->now_ns;
    if (run->stats.clock_hz != 0 && len != 0 && run->socket.running) {
        afe_check_clock(dongle->chip, dongle->afe, run->bus.judged_clock_hz);
    }
    /* A floating CS makes frames without bytes. An I2C transaction has at least its address. */
    if (run->bus.hushed_from_ns != 0 && run->now_ns > run->bus.hushed_from_ns &&
        (len != 0 || dongle->chip->bus == AFE_BUS_I2C)) {
        dongle_halt(dongle, LINK_NOT_HELD, 0);
    }
}

/* A rate counts against the driver only if it is out of range beyond doubt. */
void dongle_saw_clock(struct dongle *dongle, uint32_t period_ns, uint32_t uncertainty_ns)
{
    struct dongle_case *run = &dongle->run;
    if (dongle->mode != DONGLE_RUNNING || period_ns <= uncertainty_ns ||
        period_ns == run->bus.period_ns) {
        return;
    }
    run->bus.period_ns = period_ns;
    run->stats.clock_hz = NS_PER_S / period_ns;
    const bool fast = run->stats.clock_hz > dongle->chip->min_clock_hz;
    run->bus.judged_clock_hz =
        fast ? (uint32_t)afe_max((int32_t)(NS_PER_S / (period_ns + uncertainty_ns)),
                                 (int32_t)dongle->chip->min_clock_hz)
             : NS_PER_S / (period_ns - uncertainty_ns);
}

void dongle_saw_spi_mode(struct dongle *dongle, unsigned mode)
{
    dongle->run.stats.spi_modes |= 1U << (mode & 3);
}
