/* A chip that misses a conversion would give its old results with a good PEC. So they are cleared
 * first, and a cleared one spoils the reading. */
#include "firmware/frontend/ltc681x/round.h"

#include <string.h>

#include "firmware/core/bits.h"
#include "firmware/core/text.h"
#include "firmware/core/timer.h"
#include "firmware/frontend/driver.h"
#include "firmware/frontend/ltc681x/checks.h"
#include "firmware/hal.h"

#define NTC_PULL_UP_OHM 10000U
#define GPIOS_ON_6811   5U
#define REFERENCE_PLACE 5U /* among the GPIOs' results */
#define CELL_GROUPS     6U

enum { CFGA_GPIOS = 0x00F8, CFGA_REFON = 0x0004, CFGA_ADCOPT = 0x0001, CFGA_DCC = 0x0FFF };
enum { CFGB_GPIOS = 0x000F, CFGB_DCC = 0x03F0 };

static void convert(struct ltcd_memory *chain, enum ltcd_command command)
{
    chain->run.sound = chain->run.sound && ltcd_convert(&chain->plan, command);
    chain->run.converting_ms = hal_millis();
}

static void begin(struct ltcd_memory *chain, enum ltcd_command clear, enum ltcd_command command)
{
    chain->run.sound = true;
    ltcd_command(&chain->plan, clear);
    convert(chain, command);
}

static bool read_cell_group(struct ltcd_memory *chain, size_t group)
{
    static const enum ltcd_command reads[CELL_GROUPS] = {LTCD_RDCVA, LTCD_RDCVB, LTCD_RDCVC,
                                                         LTCD_RDCVD, LTCD_RDCVE, LTCD_RDCVF};
    const struct ltcd_plan *plan = &chain->plan;
    struct ltcd_groups groups;
    bool sound = ltcd_read(chain, reads[group], plan->n_chips, &groups);
    for (size_t chip = 0; sound && chip < plan->n_chips; chip++) {
        const size_t first = ltcd_first_cell(plan, chip) + group * LTCD_WORDS;
        const size_t end = ltcd_first_cell(plan, chip + 1);
        for (size_t i = 0; i < LTCD_WORDS && first + i < end; i++) {
            chain->run.incoming[first + i] = groups.words[chip][i];
            sound = sound && groups.words[chip][i] != LTCD_CLEARED;
        }
    }
    return sound;
}

/* All groups of a full chain would take 5 ms, so a step reads every other one. */
static void read_half(struct ltcd_memory *chain, size_t half)
{
    const size_t most_cells = ltcd_first_cell(&chain->plan, 1);
    for (size_t group = half;
         chain->run.sound && group < CELL_GROUPS && group * LTCD_WORDS < most_cells; group += 2) {
        chain->run.sound = read_cell_group(chain, group);
    }
}

static void convert_cells(struct ltcd_memory *chain)
{
    begin(chain, LTCD_CLRCELL, LTCD_ADCV);
}

static void fetch_cells(struct ltcd_memory *chain)
{
    read_half(chain, 0);
}

static void finish_cells(struct ltcd_memory *chain)
{
    read_half(chain, 1);
    chain->run.cells_ok = chain->run.sound;
    memcpy(chain->run.cells, chain->run.incoming, sizeof chain->run.cells);
}

static void convert_ntcs(struct ltcd_memory *chain)
{
    begin(chain, LTCD_CLRAUX, LTCD_ADAX);
}

/* Pins past the fifth are further GPIOs on an LTC6813, and those of the second chip otherwise. */
static void finish_ntcs(struct ltcd_memory *chain)
{
    static const enum ltcd_command reads[] = {LTCD_RDAUXA, LTCD_RDAUXB, LTCD_RDAUXC, LTCD_RDAUXD};
    const struct ltcd_plan *plan = &chain->plan;
    struct ltcd_run *run = &chain->run;
    const size_t n_chips = plan->is_6813 || plan->n_chips == 1 ? 1 : 2;
    uint16_t codes[2][LENGTH(reads) * LTCD_WORDS] = {{0}};
    for (size_t group = 0; run->sound && group < (plan->is_6813 ? 4U : 2U); group++) {
        struct ltcd_groups groups;
        run->sound = ltcd_read(chain, reads[group], n_chips, &groups);
        for (size_t chip = 0; run->sound && chip < n_chips; chip++) {
            memcpy(&codes[chip][group * LTCD_WORDS], groups.words[chip], sizeof groups.words[0]);
        }
    }
    for (size_t pin = 0; run->sound && pin < LTCD_NTC_PINS; pin++) {
        const bool further = pin >= GPIOS_ON_6811;
        const uint16_t *of_chip = codes[further && !plan->is_6813];
        const uint32_t code = of_chip[!further        ? pin
                                      : plan->is_6813 ? pin + 1
                                                      : pin - GPIOS_ON_6811];
        const uint32_t reference = of_chip[REFERENCE_PLACE];
        run->sound = code != LTCD_CLEARED && reference != LTCD_CLEARED;
        run->ntc_ohm[pin] =
            code < reference ? NTC_PULL_UP_OHM * code / (reference - code) : NTC_OPEN_OHM;
    }
    run->ntcs_ok = run->sound;
}

static void begin_check(struct ltcd_memory *chain)
{
    const struct ltcd_check *check = &ltcd_checks[chain->run.check];
    begin(chain, check->clear, check->command);
}

/* One pull may not move a loose tap far enough. */
static void repeat_check(struct ltcd_memory *chain)
{
    const struct ltcd_check *check = &ltcd_checks[chain->run.check];
    if (check->command == LTCD_ADOW_UP || check->command == LTCD_ADOW_DOWN) {
        convert(chain, check->command);
    }
}

static void fetch_check(struct ltcd_memory *chain)
{
    if (ltcd_checks[chain->run.check].clear == LTCD_CLRCELL) {
        read_half(chain, 0);
    }
}

/* A check that has passed before is allowed one failure. */
static void finish_check(struct ltcd_memory *chain)
{
    struct ltcd_run *run = &chain->run;
    const struct ltcd_check *check = &ltcd_checks[run->check];
    if (check->clear == LTCD_CLRCELL) {
        read_half(chain, 1);
    }
    const bool passed = run->sound && check->judge(chain, check);
    if (!passed && (run->passed_checks & BIT(run->check)) == 0) {
        LOG("the AFE fails its check: ", check->name);
        run->failed = true;
    }
    run->passed_checks = with_bits(run->passed_checks, BIT(run->check), passed);
    run->check = (uint8_t)((run->check + 1) % LTCD_CHECKS);
}

static uint32_t switches_of(const struct ltcd_memory *chain, size_t chip)
{
    const size_t first = ltcd_first_cell(&chain->plan, chip);
    uint32_t switches = 0;
    for (size_t cell = ltcd_first_cell(&chain->plan, chip + 1); cell-- > first;) {
        switches = switches << 1 | bit_in(chain->run.bleed, cell);
    }
    return switches;
}

/* GPIO bits read as the pins' levels, and the timer as what is left, so they are not compared. */
static bool align_group(struct ltcd_memory *chain, bool second, bool reference_on)
{
    const struct ltcd_plan *plan = &chain->plan;
    struct ltcd_groups groups = {{{0}}};
    bool right = ltcd_read(chain, second ? LTCD_RDCFGB : LTCD_RDCFGA, plan->n_chips, &groups);
    for (size_t chip = 0; chip < plan->n_chips; chip++) {
        const uint32_t switches = switches_of(chain, chip);
        const uint16_t first = second         ? (uint16_t)(switches >> 12 << 4)
                               : reference_on ? CFGA_REFON
                                              : 0;
        const uint16_t last = second ? 0 : switches & CFGA_DCC;
        uint16_t *words = groups.words[chip];
        right = right && (words[0] & (second ? CFGB_DCC : CFGA_REFON | CFGA_ADCOPT)) == first &&
                (second || (words[2] & CFGA_DCC) == last);
        words[0] = first | (second ? CFGB_GPIOS : CFGA_GPIOS);
        words[1] = 0;
        words[2] = last;
    }
    if (!right) {
        ltcd_write(plan, second ? LTCD_WRCFGB : LTCD_WRCFGA, &groups);
    }
    return right;
}

bool ltcd_align_config(struct ltcd_memory *chain, bool reference_on)
{
    const bool right = align_group(chain, false, reference_on);
    return (!chain->plan.is_6813 || align_group(chain, true, reference_on)) && right;
}

static void keep_config(struct ltcd_memory *chain)
{
    struct ltcd_run *run = &chain->run;
    run->n_config_misses = ltcd_align_config(chain, true) ? 0 : (uint8_t)(run->n_config_misses + 1);
    run->failed = run->failed || run->n_config_misses > chain->plan.config_misses;
}

void ltcd_step(struct ltcd_memory *chain)
{
    static void (*const steps[LTCD_STEPS])(struct ltcd_memory *) = {
        convert_cells, fetch_cells,  finish_cells, convert_ntcs, finish_ntcs,
        begin_check,   repeat_check, fetch_check,  finish_check, keep_config,
    };
    struct ltcd_run *run = &chain->run;
    if (time_passed(hal_millis(), run->converting_ms, LTCD_WAIT_MS)) {
        ltcd_wake_ports(&chain->plan);
        steps[run->step](chain);
        run->step = (uint8_t)((run->step + 1) % LTCD_STEPS);
    }
}
