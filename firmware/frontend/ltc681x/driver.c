/* A chain of LTC6811 or LTC6813 measures and bleeds. The current, the short circuit and the
 * terminal are the MCU's own business. */
#include "firmware/frontend/driver.h"

#include <string.h>

#include "firmware/core/bits.h"
#include "firmware/core/text.h"
#include "firmware/frontend/ltc681x/checks.h"
#include "firmware/frontend/ltc681x/round.h"
#include "firmware/frontend/planning.h"
#include "firmware/hal.h"

#define CONFIG_TRIES  4
#define MAX_FILTER_NF 10
#define ROUND_MS      100
#define CODES_PER_MV  10

/* The cells lie evenly on the lowest inputs of each chip. */
static bool plan_chips(const struct settings *settings, int32_t inputs, int32_t *n_chips)
{
    const char *stated = settings->afe_options.chips;
    const int32_t fewest = (settings->n_cells + inputs - 1) / inputs;
    *n_chips = fewest;
    if (settings->afe_options.cell_inputs[0] != '\0') {
        return settings_refuse("afe_options.cell_inputs", "is not followed by this driver");
    }
    return stated[0] == '\0' ||
           (text_to_fixed(stated, 0, n_chips) && *n_chips >= fewest &&
            *n_chips <= lesser(LTCD_MAX_CHIPS, settings->n_cells)) ||
           settings_refuse("afe_options.chips", "does not suit the cells");
}

/* Two ADOW each way find a loose wire only behind a small filter. */
static bool check_filter(const struct settings *settings)
{
    const char *stated = settings->afe_options.filter;
    int32_t filter_nf = 0;
    return stated[0] == '\0' ||
           (text_to_fixed(stated, 9, &filter_nf) && filter_nf <= MAX_FILTER_NF) ||
           settings_refuse("afe_options.filter", "is too large for the open-wire test");
}

static bool plan_chain(union driver_memory *memory, const struct settings *settings)
{
    static const char *const pins[2][LTCD_NTC_PINS] = {
        {"gpio1", "gpio2", "gpio3", "gpio4", "gpio5", "chip2_gpio1", "chip2_gpio2", "chip2_gpio3",
         "chip2_gpio4"},
        {"gpio1", "gpio2", "gpio3", "gpio4", "gpio5", "gpio6", "gpio7", "gpio8", "gpio9"},
    };
    struct ltcd_memory *chain = &memory->ltc681x;
    const struct limit *limit = &settings->protection[RULE_SHORT_CIRCUIT];
    const bool is_6813 = text_equal(settings->afe, ltc6813_driver.name);
    int32_t n_chips = 0;
    if (!check_filter(settings) || !plan_chips(settings, is_6813 ? 18 : 12, &n_chips)) {
        return false;
    }
    const int32_t short_uv = clamp(plan_short_circuit_uv(settings), 1, HAL_COMPARATOR_MAX_UV);
    struct ltcd_plan plan = {
        .n_cells = settings->n_cells,
        .shunt_nohm = settings->shunt_nohm,
        .short_uv = limit->enabled ? (uint32_t)short_uv : 0,
        .short_us = (uint32_t)lesser(limit->delay_us, HAL_COMPARATOR_MAX_US),
        .is_6813 = is_6813,
        /* Like any reading, it is done without for half of the time allowed. */
        .config_misses = (uint8_t)clamp(settings->failsafe.afe_ms / 2 / ROUND_MS - 1, CONFIG_TRIES,
                                        UINT8_MAX - 1),
        .n_chips = (uint8_t)n_chips,
    };
    memset(plan.ntc, N_NTCS, sizeof plan.ntc);
    const size_t n_pins = is_6813 || plan.n_chips > 1 ? LTCD_NTC_PINS : 5;
    if (!plan_check_shunt(settings, HAL_SHUNT_RANGE_UV) ||
        !plan_ntcs(settings, pins[is_6813], n_pins, plan.ntc)) {
        return false;
    }
    plan_note_rounding(settings, short_uv, HAL_COMPARATOR_MAX_US);
    chain->replanned = chain->replanned || memcmp(&plan, &chain->plan, sizeof plan) != 0;
    chain->plan = plan;
    return true;
}

/* It also opens every bleed switch. */
static bool restart(struct ltcd_memory *chain, bool reference_on)
{
    memset(&chain->run, 0, sizeof chain->run);
    ltcd_wake_chips(&chain->plan);
    bool right = false;
    for (int tries = 0; !right && tries < CONFIG_TRIES; tries++) {
        right = ltcd_align_config(chain, reference_on);
    }
    chain->run.converting_ms = hal_millis();
    return right;
}

/* Every check has to pass before a FET may close. */
static enum setup_result configure(union driver_memory *memory, const struct settings *settings)
{
    (void)settings;
    struct ltcd_memory *chain = &memory->ltc681x;
    if (!chain->checking || chain->replanned) {
        hal_comparator_set(chain->plan.short_uv, chain->plan.short_us);
        chain->replanned = false;
        chain->checking = restart(chain, true);
        return chain->checking ? SETUP_BUSY : SETUP_FAILED;
    }
    ltcd_step(chain);
    chain->checking = !chain->run.failed && chain->run.passed_checks != BIT(LTCD_CHECKS) - 1;
    return chain->checking ? SETUP_BUSY : chain->run.failed ? SETUP_FAILED : SETUP_DONE;
}

static bool is_configured(union driver_memory *memory, const struct settings *settings)
{
    (void)settings;
    return !memory->ltc681x.replanned;
}

/* Left alone, the chips go to sleep within 2.2 s. */
static void go_to_sleep(union driver_memory *memory)
{
    memory->ltc681x.checking = false;
    (void)restart(&memory->ltc681x, false);
}

static bool balance(union driver_memory *memory, const uint32_t cells[CELL_WORDS])
{
    memcpy(memory->ltc681x.run.bleed, cells, sizeof memory->ltc681x.run.bleed);
    return true;
}

static enum read_result read_current(union driver_memory *memory, int32_t *current_ma)
{
    struct ltcd_memory *chain = &memory->ltc681x;
    *current_ma = (int32_t)(hal_shunt_uv() * INT64_C(1000000) / chain->plan.shunt_nohm);
    ltcd_step(chain);
    return chain->run.failed ? READ_UNCONFIGURED : READ_OK;
}

/* By the next tick, the MCU's own pin holds the FET off. */
static bool take_short(union driver_memory *memory)
{
    struct ltcd_memory *chain = &memory->ltc681x;
    if (chain->run.release_due) {
        hal_comparator_set(chain->plan.short_uv, chain->plan.short_us);
    }
    chain->run.release_due = hal_comparator_tripped();
    return chain->run.release_due;
}

static enum read_result read_voltages(union driver_memory *memory, int32_t cell_mv[MAX_CELLS],
                                      int32_t *terminal_mv)
{
    const struct ltcd_memory *chain = &memory->ltc681x;
    const struct ltcd_run *run = &chain->run;
    if (!run->cells_ok) {
        return READ_FAILED;
    }
    for (size_t cell = 0; cell < (size_t)chain->plan.n_cells; cell++) {
        cell_mv[cell] = bit_in(run->open_wires, cell)
                            ? 0
                            : (run->cells[cell] + CODES_PER_MV / 2) / CODES_PER_MV;
    }
    *terminal_mv = hal_terminal_mv();
    return READ_OK;
}

static enum read_result read_ntcs(union driver_memory *memory, uint32_t ntc_ohm[N_NTCS])
{
    const struct ltcd_memory *chain = &memory->ltc681x;
    for (size_t pin = 0; chain->run.ntcs_ok && pin < LTCD_NTC_PINS; pin++) {
        if (chain->plan.ntc[pin] < N_NTCS) {
            ntc_ohm[chain->plan.ntc[pin]] = chain->run.ntc_ohm[pin];
        }
    }
    return chain->run.ntcs_ok ? READ_OK : READ_FAILED;
}

#define DRIVER(chip_name, fewest_cells)                                                            \
    {                                                                                              \
        .name = (chip_name), .min_cells = (fewest_cells), .max_cells = MAX_CELLS,                  \
        .short_hold_ms = 100, .current_age_ms = 5, .keeps_voltages = true, .plan = plan_chain,     \
        .configure = configure, .is_configured = is_configured, .sleep = go_to_sleep,              \
        .balance = balance, .read_current = read_current, .take_short = take_short,                \
        .read_voltages = read_voltages, .read_ntcs = read_ntcs,                                    \
    }

const struct driver ltc6811_driver = DRIVER("ltc6811", 4);
const struct driver ltc6813_driver = DRIVER("ltc6813", 6);
