#include "sim/bench/afe_link.h"

#include <string.h>

#include "packsim.h"

/* Shares of the board's stated accuracy. The rest is left for quantisation and firmware. */
#define FIXED_ERROR_SHARE 0.4
#define NOISE_SHARE       0.1
#define SHUNT_NOISE_NV    1000

static int32_t saturate(double value)
{
    const double below_max = value < INT32_MAX ? value : INT32_MAX;
    return (int32_t)(below_max > -INT32_MAX ? below_max : -INT32_MAX);
}

void afe_link_init(struct afe_link *link, struct arena *arena, const struct board *board,
                   uint64_t seed)
{
    const double cell_uv = figures_value(&board->figures, "accuracy.cell") * 1e6;
    const double current_ppm = figures_value(&board->figures, "accuracy.current") * 1e6;
    struct rng rng = rng_seeded(seed, RNG_AFE);
    *link = (struct afe_link){
        .board = board,
        .chip = arena_alloc(arena, board->afe->state_size),
        .config =
            {
                .n_cells = (uint16_t)board->pack.n_cells,
                .seed = (uint32_t)rng_next(&rng),
                .cell_offset_uv = saturate(FIXED_ERROR_SHARE * cell_uv),
                .cell_noise_uv = saturate(NOISE_SHARE * cell_uv),
                .shunt_gain_ppm = saturate(FIXED_ERROR_SHARE * current_ppm),
                .shunt_noise_nv = current_ppm > 0 ? SHUNT_NOISE_NV : 0,
            },
        .powered = true,
        .noise = rng_seeded(seed, RNG_BUS_NOISE),
    };
    for (int i = 0; i < AFE_MAX_THERMISTORS; i++) {
        link->in.thermistor_deciohm[i] = AFE_OPEN_CIRCUIT;
    }
}

void afe_link_sense(struct afe_link *link, const struct pack *pack, struct thermistors *ntcs,
                    int64_t now_ns)
{
    const struct board *board = link->board;
    struct afe_inputs *in = &link->in;
    const double sensed_a =
        pack->current_a * (1 + link->current_gain_error) + link->current_offset_a;
    in->shunt_nv = saturate(sensed_a * board->pack.circuit.shunt_ohm * 1e9);
    in->stack_mv = saturate(pack->voltage_v * 1e3);
    in->terminal_mv = saturate(pack->terminal_v * 1e3);
    in->die_millicelsius = saturate(pack->ambient_c * 1e3);
    const int n_cells = board->pack.n_cells;
    for (int i = 0; i < n_cells; i++) {
        in->cell_uv[i] = saturate(pack->cell_v[i] * 1e6);
    }
    for (int slot = 0; slot < NTC_SLOTS; slot++) {
        const struct ntc_wiring *wire = &board->wiring.ntcs[slot];
        if (wire->reader == NTC_ON_AFE) {
            const double deciohm = thermistor_ohm(ntcs, slot) * 10;
            in->thermistor_deciohm[wire->channel] =
                deciohm < AFE_OPEN_CIRCUIT ? (uint32_t)deciohm : AFE_OPEN_CIRCUIT;
        }
    }
    if (link->running) {
        board->afe->sense(link->chip, in, now_ns);
    }
}

void afe_link_advance(struct afe_link *link, int64_t now_ns)
{
    const struct afe_chip *chip = link->board->afe;
    const bool was_running = link->running;
    link->running = link->powered && link->health == AFE_HEALTHY;
    if (link->running && !was_running) {
        chip->power_on(link->chip, &link->config, &link->in, now_ns);
        chip->reset_pin(link->chip, link->reset_asserted, now_ns);
    }
    if (link->running) {
        chip->advance(link->chip, now_ns);
        link->out = link->chip->out;
    } else if (!link->powered || link->health == AFE_DEAD_OFF) {
        link->out = (struct afe_outputs){0};
    }
}

void afe_link_restart(struct afe_link *link)
{
    link->running = false;
}

void afe_link_reset_pin(struct afe_link *link, bool asserted, int64_t now_ns)
{
    if (link->running && asserted != link->reset_asserted) {
        link->board->afe->reset_pin(link->chip, asserted, now_ns);
    }
    link->reset_asserted = asserted;
}

/* One bit of a corrupted frame flips, on either data line. */
static void noisy_frame(struct afe_link *link, const uint8_t *mosi, uint8_t *miso, size_t len,
                        int64_t start_ns, int64_t now_ns)
{
    uint8_t heard[PACKSIM_SPI_MAX_FRAME];
    const uint64_t draw = rng_next(&link->noise);
    const size_t byte = (draw >> 4) % len;
    const uint8_t bit = (uint8_t)(1U << (draw & 7));
    const bool on_mosi = (draw & 8) != 0;
    memcpy(heard, mosi, len);
    heard[byte] ^= on_mosi ? bit : 0;
    link->board->afe->spi_frame(link->chip, heard, miso, len, start_ns, now_ns);
    miso[byte] ^= on_mosi ? 0 : bit;
}

void afe_link_spi_frame(struct afe_link *link, const uint8_t *mosi, uint8_t *miso, size_t len,
                        int64_t start_ns, int64_t now_ns)
{
    if (!link->running) {
        /* All zeros has a valid CRC, which makes it the harder silence for a driver to notice. */
        memset(miso, link->health == AFE_DEAD_OFF ? 0x00 : 0xFF, len);
    } else if (link->corrupt_share > 0 && fabs(rng_symmetric(&link->noise)) < link->corrupt_share) {
        noisy_frame(link, mosi, miso, len, start_ns, now_ns);
    } else {
        link->board->afe->spi_frame(link->chip, mosi, miso, len, start_ns, now_ns);
    }
}
