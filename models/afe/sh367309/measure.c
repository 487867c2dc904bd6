/* How the pack reaches the pins, and the two converters. */
#include "models/afe/sh367309/state.h"

#define SCAN_NS           (100 * AFE_MS)
#define CADC_NS           (250 * AFE_MS)
#define TEMPERATURE_SCANS 10
#define CURRENT_RANGE_NV  200000000
#define CUR_FULL_SCALE    26837
#define CADC_FULL_SCALE   21470
/* How far the terminals must be above the stack to show a charger, and below it to show a load. */
#define CHARGER_MV 250
#define LOAD_MV    1000

/* Keys of the seeded errors, after those of the cells. */
enum { KEY_CUR = SH_CELLS, KEY_CADC, KEYS };

static void sum_current(struct sh *sh)
{
    if (sh->timer_ns[SH_TIMER_CADC] != AFE_NEVER) {
        sh->cadc_sum += sh->in.shunt_nv * (sh->now_ns - sh->cadc_summed_ns);
        sh->cadc_summed_ns = sh->now_ns;
    }
}

void sh_inputs_take(struct sh *sh, const struct afe_inputs *in)
{
    struct sh_inputs *pins = &sh->in;
    const unsigned n_cells = sh->config.n_cells;
    const int64_t above_stack_mv = (int64_t)in->terminal_mv - in->stack_mv;
    sum_current(sh);
    for (unsigned cell = 0; cell < n_cells; cell++) {
        pins->cell_uv[cell] = in->cell_uv[cell];
    }
    for (size_t i = 0; i < SH_THERMISTORS; i++) {
        pins->deciohm[i] = in->thermistor_deciohm[i];
    }
    pins->shunt_nv = in->shunt_nv;
    pins->failures = in->failures;
    pins->open_wires = (uint16_t)(in->open_wires[0] & ((1U << n_cells) - 1));
    pins->taps_down &= pins->open_wires;
    pins->taps_up &= pins->open_wires;
    /* Behind closed FETs only the current tells. */
    pins->charger = above_stack_mv > CHARGER_MV || in->shunt_nv > sh->settings.direction_nv;
    pins->loaded = above_stack_mv < -LOAD_MV && !in->unloaded;
    if (!sh_is_bleed_slot(sh)) {
        sh_cells_compare(sh);
    }
}

/* The cell inputs: the pack's own voltages, or a copy in scratch with the floating taps moved. */
static const int32_t *cell_pins(const struct sh *sh, int32_t *scratch)
{
    const struct sh_inputs *in = &sh->in;
    if ((in->taps_down | in->taps_up) == 0) {
        return in->cell_uv;
    }
    for (unsigned cell = 0; cell < SH_CELLS; cell++) {
        scratch[cell] = in->cell_uv[cell];
    }
    for (unsigned cell = 0; cell < SH_CELLS; cell++) {
        const int32_t direction = (in->taps_up >> cell & 1) - (in->taps_down >> cell & 1);
        if (direction != 0) {
            afe_move_tap(scratch, sh->config.n_cells, cell + 1, direction * AFE_LIMIT_UV);
        }
    }
    return scratch;
}

void sh_cells_compare(struct sh *sh)
{
    int32_t scratch[SH_CELLS];
    const int32_t *cell_uv = cell_pins(sh, scratch);
    int32_t lowest_uv = INT32_MAX;
    int32_t highest_uv = INT32_MIN;
    for (unsigned cell = 0; cell < sh->settings.n_cells; cell++) {
        lowest_uv = afe_min(lowest_uv, cell_uv[cell]);
        highest_uv = afe_max(highest_uv, cell_uv[cell]);
    }
    sh->lowest_uv = lowest_uv;
    sh->highest_uv = highest_uv;
}

static void put(struct sh *sh, unsigned address, int32_t code, unsigned dead_bits)
{
    const uint32_t bits = (uint32_t)afe_saturate16(code) >> dead_bits << dead_bits;
    SH_RAM(sh, address) = (uint8_t)(bits >> 8);
    SH_RAM(sh, address + 1) = (uint8_t)bits;
}

static int32_t noise(const struct sh *sh, unsigned key, int32_t limit)
{
    return afe_error(sh->config.seed, sh->conversions * KEYS + key, limit);
}

static void convert_cells(struct sh *sh)
{
    int32_t scratch[SH_CELLS];
    const int32_t *cell_uv = cell_pins(sh, scratch);
    sh->over_balance_level = 0;
    for (unsigned cell = 0; cell < sh->config.n_cells; cell++) {
        const int64_t uv = (int64_t)cell_uv[cell] + noise(sh, cell, sh->config.cell_noise_uv) +
                           afe_error(~sh->config.seed, cell, sh->config.cell_offset_uv);
        /* 6.4 counts to the millivolt. */
        const int32_t code = (afe_clamp(uv, 0, AFE_LIMIT_UV) * 4 + 312) / 625;
        put(sh, SH_CELL + 2 * cell, code, sh->assume.dead_bits);
        sh->over_balance_level |= (uint16_t)((cell_uv[cell] > sh->settings.balance_uv) << cell);
    }
}

static int32_t current_code(const struct sh *sh, int64_t nv, unsigned key, int32_t full_scale)
{
    const int32_t gain_ppm = afe_error(~sh->config.seed, KEY_CUR, sh->config.shunt_gain_ppm);
    const int64_t read_nv =
        nv + nv * gain_ppm / 1000000 + noise(sh, key, sh->config.shunt_noise_nv);
    return (int32_t)afe_divide((int64_t)afe_clamp(read_nv, -CURRENT_RANGE_NV, CURRENT_RANGE_NV) *
                                   full_scale,
                               CURRENT_RANGE_NV);
}

static void announce(struct sh *sh, enum sh_bflag2 flag)
{
    SH_RAM(sh, SH_BFLAG2) |= (uint8_t)flag;
    sh->conversions++;
    sh_alarm_pulse(sh);
}

static void convert_all(struct sh *sh)
{
    const unsigned dead_bits = sh->assume.dead_bits;
    put(sh, SH_CUR, current_code(sh, sh->in.shunt_nv, KEY_CUR, CUR_FULL_SCALE), dead_bits);
    if (!sh_is_bleed_slot(sh)) {
        convert_cells(sh);
    }
    if (++sh->scans == TEMPERATURE_SCANS) {
        sh->scans = 0;
        for (unsigned i = 0; i < SH_THERMISTORS; i++) {
            put(sh, SH_TEMP + 2 * i,
                afe_divider(sh->in.deciohm[i], sh->settings.reference_deciohm, 32768), dead_bits);
        }
    }
    announce(sh, SH_VADC);
}

void sh_scan_done(struct sh *sh)
{
    if ((sh->in.failures & AFE_FAILURE(CONVERTER)) == 0) {
        convert_all(sh);
    }
    sh_balance_step(sh);
}

void sh_cadc_done(struct sh *sh)
{
    const int64_t sum = sh->cadc_sum + sh->in.shunt_nv * (sh->now_ns - sh->cadc_summed_ns);
    put(sh, SH_CADCD, current_code(sh, afe_divide(sum, CADC_NS), KEY_CADC, CADC_FULL_SCALE), 0);
    announce(sh, SH_CADC);
}

/* Returns whether this started the timer. */
static bool keep_running(struct sh *sh, unsigned timer, bool wanted, int64_t period_ns)
{
    const bool stopped = sh->timer_ns[timer] == AFE_NEVER;
    if (wanted && stopped) {
        sh_timer_after(sh, timer, period_ns);
    } else if (!wanted && !stopped) {
        sh_timer_cancel(sh, timer);
    }
    return wanted && stopped;
}

void sh_converters_update(struct sh *sh)
{
    const bool on = sh->mode == SH_MODE_NORMAL && !sh_has(sh, IS(PF));
    keep_running(sh, SH_TIMER_SCAN, on, SCAN_NS);
    if (keep_running(sh, SH_TIMER_CADC, on && sh_conf(sh, SH_CADCON), CADC_NS)) {
        sh->cadc_sum = 0;
        sh->cadc_summed_ns = sh->now_ns;
    }
    if (!on && sh->balance_slot != 0) {
        sh->balance_slot = 0;
        sh_cells_compare(sh);
    }
}
