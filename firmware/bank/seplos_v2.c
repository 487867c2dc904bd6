/* Seplos V2: one summary from each slave. It has no limits, so the master works them out. */
#include "firmware/host/maps/seplos_v2/seplos_v2.h"

#include "firmware/bank/dialects.h"
#include "firmware/host/maps/slots.h"

enum { SUMMARY = 0x5A, SUMMARY_SIZE = 32, CONTROL = 0x45 };

/* The two extremes stand in for the cells, and for their sensors. */
static void read_summary(const uint8_t *data, struct pack_report *report)
{
    report->now = (struct snapshot){
        .n_cells = 2,
        .cell_mv = {get16(data + 2), get16(data + 4)},
        .n_cell_ntcs = 2,
        .ntc_decic = {get16(data + 6) - ZERO_C_DK, get16(data + 8) - ZERO_C_DK},
        .current_ma = 10 * (int16_t)get16(data + 10),
        .pack_mv = 10 * get16(data + 12),
        .remaining_mah = 10 * get16(data + 14),
        .full_mah = 10 * get16(data + 16),
        .soc_permille = get16(data + 18),
        .terminal_mv = 10 * get16(data + 20),
    };
    v2_get_flags(data + 22, &report->now);
}

static uint32_t if_status(const struct snapshot *now, enum status status, uint32_t bits)
{
    return snapshot_has(now, GROUP_STATUS, status) ? bits : 0;
}

/* What this pack would ask for in the slave's state. */
static struct demands demands_in(const struct snapshot *now, const struct settings *settings)
{
    struct state state = {
        .value = {[CELL_MAX_MV] = now->cell_mv[0], [CELL_MIN_DECIC] = now->ntc_decic[1]},
        .flags = {[GROUP_ALARM] = now->flags[GROUP_ALARM],
                  [GROUP_PROTECTION] = now->flags[GROUP_PROTECTION],
                  [GROUP_FAULT] = now->flags[GROUP_FAULT] & ~BIT(FAULT_STORAGE),
                  [GROUP_HOLD] = if_status(now, STATUS_LIMITER, BIT(HOLD_LIMITER))},
        .blocked_paths = snapshot_blocked_paths(now),
        .held_paths = if_status(now, STATUS_OFF, PATH_DISCHARGE),
        .closed_paths = if_status(now, STATUS_CHARGE_FET, PATH_CHARGE) |
                        if_status(now, STATUS_DISCHARGE_FET, PATH_DISCHARGE),
        .outputs = if_status(now, STATUS_LIMITER, BIT(HAL_LIMITER)) |
                   if_status(now, STATUS_HEATER, BIT(HAL_HEATER)),
    };
    return demands_for(settings, &state);
}

static void sum_up(struct pack_report *report, const struct settings *settings,
                   struct summary *summary)
{
    report->now.rated_mah = settings->capacity_mah;
    report->limits = demands_in(&report->now, settings);
    summary_from_snapshot(&report->now, &report->limits, summary);
    summary->cell_mv.mean = report->now.pack_mv / settings->n_cells;
    summary->cell_mv.highest.place = summary->cell_mv.lowest.place = 0;
    summary->cell_decic.highest.place = summary->cell_decic.lowest.place = 0;
    summary->fet_decic = summary->ambient_decic = (struct extremes){0};
    summary->soh_permille = summary->cycles = (struct extremes){0};
}

static const struct pack_poll polls[] = {{{SUMMARY, 0, {0}}, SUMMARY_SIZE, read_summary}};

const struct dialect seplos_v2_dialect = {
    .protocol = &seplos_v2_protocol,
    .polls = polls,
    .n_polls = LENGTH(polls),
    .sum_up = sum_up,
    .on = {CONTROL, 3, {0x00, 0x04, 0x10}},
    .off = {CONTROL, 3, {0x00, 0x04, 0x1F}},
};
