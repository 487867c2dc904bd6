/* What each check must find. */
#include "firmware/frontend/ltc681x/checks.h"

#include <string.h>

#include "firmware/core/bits.h"

#define PATTERN_1      0x9555U
#define PATTERN_2      0x6AAAU
#define OPEN_WIRE_FALL 4000 /* 400 mV */
#define MUXFAIL        0x0200U

static bool keep_pulled_up(struct ltcd_memory *chain, const struct ltcd_check *check)
{
    (void)check;
    memcpy(chain->run.pulled_up, chain->run.incoming, sizeof chain->run.pulled_up);
    return true;
}

/* A step in the load between the two readings can look the same, so it takes two findings. */
static void note_wire(struct ltcd_run *run, size_t cell, bool open)
{
    set_bit_in(run->open_wires, cell, open && !bit_in(run->sound_wires, cell));
    set_bit_in(run->sound_wires, cell, !open);
}

static bool judge_wires(struct ltcd_memory *chain, const struct ltcd_check *check)
{
    (void)check;
    struct ltcd_run *run = &chain->run;
    const uint16_t *up = run->pulled_up;
    const uint16_t *down = run->incoming;
    for (size_t chip = 0; chip < chain->plan.n_chips; chip++) {
        const size_t first = ltcd_first_cell(&chain->plan, chip);
        const size_t top = ltcd_first_cell(&chain->plan, chip + 1) - 1;
        for (size_t cell = first; cell <= top; cell++) {
            const bool above =
                cell == top ? down[cell] == 0 : down[cell + 1] - up[cell + 1] > OPEN_WIRE_FALL;
            note_wire(run, cell, above || (cell == first && up[cell] == 0));
        }
    }
    return true;
}

static bool cells_match(struct ltcd_memory *chain, const struct ltcd_check *check)
{
    bool match = true;
    for (int32_t cell = 0; cell < chain->plan.n_cells; cell++) {
        match = match && chain->run.incoming[cell] == check->min;
    }
    return match;
}

static bool words_match(struct ltcd_memory *chain, const struct ltcd_check *check)
{
    const uint16_t mask = check->command == LTCD_DIAGN ? MUXFAIL : UINT16_MAX;
    struct ltcd_groups groups;
    bool match = ltcd_read(chain, check->read, chain->plan.n_chips, &groups);
    for (size_t chip = 0; match && chip < chain->plan.n_chips; chip++) {
        for (size_t i = check->first_word; i < LTCD_WORDS; i++) {
            const uint16_t word = groups.words[chip][i] & mask;
            match = match && word >= check->min && word <= check->max;
        }
    }
    return match;
}

/* clang-format off */
const struct ltcd_check ltcd_checks[LTCD_CHECKS] = {
    {"pull-up",       LTCD_CLRCELL, LTCD_ADOW_UP,        .judge = keep_pulled_up},
    {"pull-down",     LTCD_CLRCELL, LTCD_ADOW_DOWN,      .judge = judge_wires},
    {"cell filter",   LTCD_CLRCELL, LTCD_CVST_1,         cells_match, .min = PATTERN_1},
    {"cell filter",   LTCD_CLRCELL, LTCD_CVST_2,         cells_match, .min = PATTERN_2},
    {"GPIO filter",   LTCD_CLRAUX,  LTCD_AXST_1,         words_match, LTCD_RDAUXA,  0, PATTERN_1, PATTERN_1},
    {"status filter", LTCD_CLRSTAT, LTCD_STATST_1,       words_match, LTCD_RDSTATA, 0, PATTERN_1, PATTERN_1},
    {"multiplexer",   LTCD_CLRSTAT, LTCD_DIAGN,          words_match, LTCD_RDSTATB, 2, 0, 0},
    {"reference",     LTCD_CLRAUX,  LTCD_ADAX_REFERENCE, words_match, LTCD_RDAUXB,  2, 29700, 30300},
};
/* clang-format on */
