#include "sim/bench/sensing/afe_link.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "sim/bench/sensing/afe_notes.h"

/* Shares of the board's stated accuracy. The rest is left for quantisation and firmware. */
#define FIXED_ERROR_SHARE 0.4
#define NOISE_SHARE       0.1
#define SHUNT_NOISE_NV    1000

static int32_t saturate(double value)
{
    return __builtin_expect(fabs(value) < INT32_MAX, 1) ? (int32_t)value
           : value < 0                                  ? -INT32_MAX
                                                        : INT32_MAX;
}

#ifdef __SSE2__
/* saturate() for two cells, which compilers would do with a dozen masks. */
static __m128i microvolts_of(const double *cell_v)
{
    const __m128d most = _mm_set1_pd(INT32_MAX);
    const __m128d below_max = _mm_min_pd(_mm_mul_pd(_mm_loadu_pd(cell_v), _mm_set1_pd(1e6)), most);
    return _mm_cvttpd_epi32(_mm_max_pd(below_max, -most));
}
#endif

static void sense_cells(int32_t *cell_uv, const double *cell_v, int n_cells)
{
    int i = 0;
#ifdef __SSE2__
    for (; i + 4 <= n_cells; i += 4) {
        _mm_storeu_si128(
            (__m128i_u *)&cell_uv[i],
            _mm_unpacklo_epi64(microvolts_of(&cell_v[i]), microvolts_of(&cell_v[i + 2])));
    }
#endif
    for (; i < n_cells; i++) {
        cell_uv[i] = saturate(cell_v[i] * 1e6);
    }
}

void afe_link_init(struct afe_link *link, struct arena *arena, const struct board *board,
                   struct timeline *timeline, uint64_t seed)
{
    const double cell_uv = figures_value(&board->figures, "accuracy.cell") * 1e6;
    const double current_ppm = figures_value(&board->figures, "accuracy.current") * 1e6;
    struct rng rng = rng_seeded(seed, RNG_AFE);
    *link = (struct afe_link){
        .board = board,
        .timeline = timeline,
        .model = board->afe,
        .chip = arena_alloc(arena, board->afe->state_size),
        .config =
            {
                .n_cells = (uint16_t)board->pack.n_cells,
                .seed = (uint32_t)rng_next(&rng),
                .cell_offset_uv = saturate(FIXED_ERROR_SHARE * cell_uv),
                .cell_noise_uv = saturate(NOISE_SHARE * cell_uv),
                .shunt_gain_ppm = saturate(FIXED_ERROR_SHARE * current_ppm),
                .shunt_noise_nv = current_ppm > 0 ? SHUNT_NOISE_NV : 0,
                .options = &board->afe_options,
            },
        .powered = true,
        .noise = rng_seeded(seed, RNG_BUS_NOISE),
    };
    link->chip->note_hook = (struct afe_note_hook){afe_notes_hear, link};
    for (int slot = 0; slot < board->sensors.count; slot++) {
        if (board->sensors.items[slot].reader == NTC_ON_AFE) {
            link->ntc_slots[link->n_ntcs++] = slot;
        }
    }
    const uint32_t spare_ohm = board->afe->usual_circuit.spare_input_ohm;
    for (int i = 0; i < AFE_MAX_THERMISTORS; i++) {
        link->in.thermistor_deciohm[i] = spare_ohm > 0 ? spare_ohm * 10 : AFE_OPEN_CIRCUIT;
    }
}

void afe_link_fit(struct afe_link *link, const struct afe_chip *model, struct afe *state)
{
    link->model = model;
    link->chip = state;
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
    in->unloaded = pack->circuit.unloaded;
    sense_cells(in->cell_uv, pack->cell_v, board->pack.n_cells);
    for (int i = 0; i < link->n_ntcs; i++) {
        const int slot = link->ntc_slots[i];
        const double deciohm = thermistor_ohm(ntcs, slot) * 10;
        in->thermistor_deciohm[board->sensors.items[slot].channel] =
            deciohm < AFE_OPEN_CIRCUIT ? (uint32_t)deciohm : AFE_OPEN_CIRCUIT;
    }
    if (link->running) {
        link->model->sense(link->chip, in, now_ns);
    }
    afe_link_note_warnings(link, now_ns);
}

static void drive_input_pins(struct afe_link *link, int64_t now_ns)
{
    const struct afe_chip *chip = link->model;
    const struct afe_pin *pin = NULL;
    for (unsigned i = 0; link->running && (pin = afe_pin_at(chip, AFE_PIN_INPUT, i)) != NULL; i++) {
        const bool asserted =
            pin->driver == AFE_BY_PROGRAM ? link->program_asserted : link->control_asserted;
        chip->input_pin(link->chip, i, asserted, now_ns);
    }
}

void afe_link_advance(struct afe_link *link, int64_t now_ns)
{
    const struct afe_chip *chip = link->model;
    const bool was_running = link->running;
    link->running = link->powered && link->health == AFE_HEALTHY;
    if (link->running && !was_running) {
        chip->power_on(link->chip, &link->config, &link->in, now_ns);
        if (chip->reset_pin != NULL) {
            chip->reset_pin(link->chip, link->reset_asserted, now_ns);
        }
        drive_input_pins(link, now_ns);
    }
    if (link->running) {
        link->is_advancing = true;
        chip->advance(link->chip, now_ns);
        link->is_advancing = false;
        link->out = link->chip->out;
        link->out.alert = link->out.alert && (link->in.failures & AFE_FAILURE(ALERT)) == 0;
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
    if (link->running && asserted != link->reset_asserted && link->model->reset_pin != NULL) {
        link->model->reset_pin(link->chip, asserted, now_ns);
    }
    link->reset_asserted = asserted;
}

void afe_link_input_pins(struct afe_link *link, bool program, bool control, int64_t now_ns)
{
    if (program != link->program_asserted || control != link->control_asserted) {
        link->program_asserted = program;
        link->control_asserted = control;
        drive_input_pins(link, now_ns);
    }
}

/* Only the first of each kind goes into the timeline, which they would otherwise fill. */
__attribute__((noinline)) static void take_warnings(struct afe_link *link, int64_t now_ns)
{
    const uint32_t *counted = link->chip->warnings;
    for (int warning = 0; warning < AFE_WARNINGS; warning++) {
        const uint32_t n_new = counted[warning] - link->chip_warnings[warning];
        if (n_new > 0 && link->warnings[warning] == 0) {
            timeline_add(link->timeline, now_ns, "AFE warning %s: %s",
                         afe_warning_texts[warning].name, afe_warning_texts[warning].text);
        }
        link->warnings[warning] += n_new;
        link->chip_warnings[warning] = counted[warning];
    }
}

void afe_link_note_warnings(struct afe_link *link, int64_t now_ns)
{
    uint32_t news = 0;
#pragma GCC unroll 4
    for (int warning = 0; warning < AFE_WARNINGS; warning++) {
        news |= link->chip->warnings[warning] ^ link->chip_warnings[warning];
    }
    if (news != 0) {
        take_warnings(link, now_ns);
    }
}
