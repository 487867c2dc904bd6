/* Rules into levels. */
#include "firmware/inverter/rs485/levels.h"

uint32_t level_of(const struct report *report, uint32_t low_rules, uint32_t high_rules)
{
    const uint32_t *flags = report->summary.now.flags;
    const bool tripped = (flags[GROUP_PROTECTION] & (low_rules | high_rules)) != 0;
    const uint32_t raised = flags[tripped ? GROUP_PROTECTION : GROUP_ALARM];
    const uint32_t side = (raised & high_rules) != 0  ? LEVEL_HIGH
                          : (raised & low_rules) != 0 ? LEVEL_LOW
                                                      : LEVEL_NORMAL;
    return tripped ? LEVEL_TRIPPED | side : side;
}

/* Those of the rules that the value at this place is to blame for. */
static uint32_t blamed(const struct report *report, uint32_t of_rules, const int32_t *values,
                       int32_t count, int32_t place)
{
    for (enum rule_id id = 0; id < N_RULES; id++) {
        if ((of_rules & BIT(id)) != 0 &&
            (flags_offenders(&report->summary.now, report->settings, id, values, count) &
             BIT(place)) == 0) {
            of_rules &= ~BIT(id);
        }
    }
    return of_rules;
}

uint32_t level_of_cell(const struct report *report, int32_t cell)
{
    const struct snapshot *now = &report->summary.now;
    return level_of(report,
                    blamed(report, BIT(RULE_CELL_UNDERVOLTAGE), now->cell_mv, now->n_cells, cell),
                    blamed(report, BIT(RULE_CELL_OVERVOLTAGE), now->cell_mv, now->n_cells, cell));
}

uint32_t level_of_ntc(const struct report *report, int32_t ntc)
{
    const struct snapshot *now = &report->summary.now;
    return level_of(report, blamed(report, CELL_COLD_RULES, now->ntc_decic, now->n_cell_ntcs, ntc),
                    blamed(report, CELL_HOT_RULES, now->ntc_decic, now->n_cell_ntcs, ntc));
}
