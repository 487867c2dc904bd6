/* Sums up one pack. */
#include "firmware/inverter/summary.h"

#include "firmware/bms.h"
#include "firmware/host/maps/figures.h"

static struct extremes extremes_of(const int32_t *values, int32_t count)
{
    const struct spread spread = spread_of(values, count);
    return (struct extremes){{spread.max, 1, (uint8_t)(spread.max_at + 1)},
                             {spread.min, 1, (uint8_t)(spread.min_at + 1)},
                             spread.mean};
}

void summary_from_snapshot(const struct snapshot *now, const struct demands *limits,
                           struct summary *summary)
{
    *summary = (struct summary){
        .now = *now,
        .limits = *limits,
        .online_packs = 1,
        .n_online = 1,
        .n_no_charge = limits->charge_ma == 0,
        .n_no_discharge = limits->discharge_ma == 0,
        .n_healthy = limits->charge_ma != 0 && limits->discharge_ma != 0,
        .tripped_pack = (now->flags[GROUP_PROTECTION] | now->flags[GROUP_FAULT]) != 0,
    };
    /* Either fault opens the FETs, and makes the reading worthless. */
    if ((now->flags[GROUP_FAULT] & (BIT(FAULT_AFE) | BIT(FAULT_CURRENT_SENSOR))) != 0) {
        summary->now.current_ma = 0;
    }
    summary->cell_mv = extremes_of(now->cell_mv, now->n_cells);
    summary->cell_decic = extremes_of(now->ntc_decic, now->n_cell_ntcs);
    summary->fet_decic = extremes_of(&now->ntc_decic[NTC_FET], 1);
    summary->ambient_decic = extremes_of(&now->ntc_decic[NTC_AMBIENT], 1);
    summary->soc_permille = extremes_of(&now->soc_permille, 1);
    summary->soh_permille = extremes_of(&now->soh_permille, 1);
    summary->cycles = extremes_of(&now->cycles, 1);
}

void summary_take(const struct bms *bms, struct summary *summary)
{
    struct snapshot now;
    snapshot_take(bms, &now);
    /* Some protocols have only this temperature, and 0 C would stop the charge. */
    if (bms->settings.ntc.wiring[NTC_AMBIENT][0] == '\0') {
        now.ntc_decic[NTC_AMBIENT] = spread_of(now.ntc_decic, now.n_cell_ntcs).mean;
    }
    const struct demands limits = demands_of(bms);
    summary_from_snapshot(&now, &limits, summary);
    summary->requests = limits.charge_ma != 0 ? requests_of(&bms->inverter.requests) : 0;
    summary->charged_centiah = bms->state.gauge.charged_centiah;
    summary->discharged_centiah = bms->state.gauge.discharged_centiah;
}
