/* Flags, permissions and small figures. */
#include "firmware/inverter/telling.h"

#include "firmware/storage/calendar.h"
#include "firmware/storage/upgrade/image.h"

enum { GROWATT_SOFT_START, GROWATT_STANDBY, GROWATT_CHARGING, GROWATT_DISCHARGING };
#define GROWATT_FIRST_YEAR 2000U

static uint32_t invited_paths(const struct summary *summary)
{
    return (summary->limits.charge_ma != 0 ? PATH_CHARGE : 0U) |
           (summary->limits.discharge_ma != 0 ? PATH_DISCHARGE : 0U);
}

void soften_protections(struct summary *summary)
{
    uint32_t *flags = summary->now.flags;
    for (enum rule_id id = 0; id < N_RULES; id++) {
        if ((rules[id].stops & invited_paths(summary)) != 0) {
            flags[GROUP_ALARM] |= flags[GROUP_PROTECTION] & BIT(id);
            flags[GROUP_PROTECTION] &= ~BIT(id);
        }
    }
}

bool has_failed(const struct summary *summary)
{
    return (summary->now.flags[GROUP_FAULT] & ~BIT(FAULT_STORAGE)) != 0 &&
           invited_paths(summary) == PATH_NONE;
}

bool is_full(const struct summary *summary)
{
    return summary->now.soc_permille >= 1000;
}

bool forces_charge(const struct summary *summary)
{
    return (summary->requests & (REQUEST_CHARGE_NOW | REQUEST_CHARGE_SOON)) != 0;
}

bool has_status(const struct summary *summary, enum status status)
{
    return snapshot_has(&summary->now, GROUP_STATUS, status);
}

uint32_t flag_word(const struct flag_bit *rows, size_t n_rows, const struct summary *summary)
{
    uint32_t word = 0;
    for (const struct flag_bit *row = rows; row < rows + n_rows; row++) {
        word |= bit_if(snapshot_has(&summary->now, row->group, row->index), row->bit);
    }
    return word;
}

uint32_t permissions_of(const struct summary *summary)
{
    return bit_if(summary->limits.charge_ma != 0, 7) |
           bit_if(summary->limits.discharge_ma != 0, 6) | summary->requests;
}

uint32_t growatt_status_of(const struct summary *summary)
{
    const uint32_t activity = has_status(summary, STATUS_CHARGING)      ? GROWATT_CHARGING
                              : has_status(summary, STATUS_DISCHARGING) ? GROWATT_DISCHARGING
                              : has_status(summary, STATUS_PRECHARGING) ? GROWATT_SOFT_START
                                                                        : GROWATT_STANDBY;
    const bool has_error = summary->now.flags[GROUP_PROTECTION] != 0 || has_failed(summary);
    return activity | bit_if(has_error, 2) | bit_if(summary->now.balancing_cells == 0, 3) |
           bit_if(summary->limits.discharge_ma != 0, 5) |
           bit_if(summary->limits.charge_ma != 0, 6) | bit_if(summary->n_online > 1, 8);
}

bool growatt_start_failed(const struct summary *summary)
{
    const uint32_t faults = BIT(FAULT_PRECHARGE_SHORT) | BIT(FAULT_PRECHARGE_ABNORMAL);
    return (summary->now.flags[GROUP_FAULT] & faults) != 0 && summary->limits.discharge_ma == 0;
}

uint32_t growatt_date_of(const struct summary *summary)
{
    const struct date date = date_from_seconds(summary->now.clock_s);
    if (date.year < GROWATT_FIRST_YEAR) {
        return 0;
    }
    return (date.year - GROWATT_FIRST_YEAR) << 26 | (uint32_t)date.month << 22 |
           (uint32_t)date.day << 17 | (uint32_t)date.hour << 12 | (uint32_t)date.minute << 6 |
           date.second;
}

int32_t minutes_left(const struct summary *summary)
{
    const int32_t drawn_ma = -summary->now.current_ma;
    if (!has_status(summary, STATUS_DISCHARGING) || drawn_ma <= 0) {
        return 0;
    }
    return lesser(summary->now.remaining_mah, INT32_MAX / 60) * 60 / drawn_ma;
}

uint8_t *put_percent(uint8_t *at, int32_t permille)
{
    return put8(at, (uint32_t)divide_rounded(permille, 10));
}

uint8_t *put_version(uint8_t *at)
{
    return put8(put8(at, VERSION_MAJOR), VERSION_MINOR);
}
