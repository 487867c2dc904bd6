/* The AFE in its socket: what its pins are fed, its bus, and the ways in which both can fail. */
#ifndef SIM_BENCH_AFE_LINK_H
#define SIM_BENCH_AFE_LINK_H

#include "models/random.h"
#include "sim/bench/clock.h"
#include "sim/bench/thermistors.h"

enum afe_health { AFE_HEALTHY, AFE_DEAD_HOLDING, AFE_DEAD_OFF };

struct afe_link {
    const struct board *board;
    struct afe *chip;
    struct afe_config config;
    struct afe_inputs in;
    struct afe_outputs out; /* as of the last afe_link_advance() */

    /* After changing either of these two, call afe_link_advance(). */
    bool powered;
    enum afe_health health;

    bool running;
    bool reset_asserted;
    double current_offset_a;
    double current_gain_error;
    double corrupt_share; /* of the frames */
    struct rng noise;
};

/* The chip starts at the first afe_link_advance(). Its state lives in the arena. */
void afe_link_init(struct afe_link *link, struct arena *arena, const struct board *board,
                   uint64_t seed);

void afe_link_sense(struct afe_link *link, const struct pack *pack, struct thermistors *ntcs,
                    int64_t now_ns);
void afe_link_advance(struct afe_link *link, int64_t now_ns);
/* A brown-out of the chip alone. It starts afresh at the next afe_link_advance(). */
void afe_link_restart(struct afe_link *link);
void afe_link_reset_pin(struct afe_link *link, bool asserted, int64_t now_ns);
/* At most PACKSIM_SPI_MAX_FRAME bytes, in buffers that do not overlap. */
void afe_link_spi_frame(struct afe_link *link, const uint8_t *mosi, uint8_t *miso, size_t len,
                        int64_t start_ns, int64_t now_ns);

static inline int64_t afe_link_due_ns(const struct afe_link *link)
{
    return link->running ? link->chip->due_ns : NEVER;
}

#endif
