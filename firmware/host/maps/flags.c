/* Flags into bits, and enables into bits and back. */
#include "firmware/host/maps/flags.h"

#include "firmware/storage/parameters/kept.h"

const struct flag_bit seplos_levels[N_SEPLOS_LEVELS] = {
    LEVELS(0, 0, CELL_OVERVOLTAGE),          LEVELS(0, 2, CELL_UNDERVOLTAGE),
    LEVELS(0, 4, PACK_OVERVOLTAGE),          LEVELS(0, 6, PACK_UNDERVOLTAGE),
    LEVELS(1, 0, CHARGE_OVERTEMPERATURE),    LEVELS(1, 2, CHARGE_UNDERTEMPERATURE),
    LEVELS(1, 4, DISCHARGE_OVERTEMPERATURE), LEVELS(1, 6, DISCHARGE_UNDERTEMPERATURE),
};

void flags_put(uint8_t *bytes, const struct flag_bit *rows, size_t n_rows,
               const struct snapshot *snapshot)
{
    for (size_t i = 0; i < n_rows; i++) {
        if (snapshot_has(snapshot, rows[i].group, rows[i].index)) {
            bit_put(bytes, rows[i].bit, true);
        }
    }
}

void flags_take(uint8_t *bytes, const struct flag_bit *rows, size_t n_rows,
                struct snapshot *snapshot)
{
    for (size_t i = 0; i < n_rows; i++) {
        if (bit_get(bytes, rows[i].bit)) {
            bit_put(bytes, rows[i].bit, false);
            snapshot->flags[rows[i].group] |= BIT(rows[i].index);
        }
    }
}

uint32_t flags_offenders(const struct snapshot *snapshot, const struct settings *settings,
                         enum rule_id id, const int32_t *values, int32_t count)
{
    if (!snapshot_has(snapshot, GROUP_ALARM, id) && !snapshot_has(snapshot, GROUP_PROTECTION, id)) {
        return 0;
    }
    const struct limit *limit =
        settings->alarm[id].enabled ? &settings->alarm[id] : &settings->protection[id];
    uint32_t offenders = 0;
    int32_t worst = 0;
    for (int32_t i = 0; i < count; i++) {
        offenders = with_bits(offenders, BIT(i), rule_beyond(&rules[id], values[i], limit->trip));
        worst = rule_beyond(&rules[id], values[worst], values[i]) ? worst : i;
    }
    return offenders | BIT(worst);
}

static struct switch_bit enable_of(struct flag_bit row, size_t first_byte)
{
    const size_t level = row.group == GROUP_ALARM ? PLACE(alarm) : PLACE(protection);
    const size_t member =
        row.group == GROUP_LOCK ? offsetof(struct limit, lock) : offsetof(struct limit, enabled);
    return (struct switch_bit){(uint8_t)(8 * first_byte + row.bit),
                               (uint16_t)(level + row.index * sizeof(struct limit) + member)};
}

static size_t count_switches(const struct switch_map *map)
{
    return N_SEPLOS_LEVELS + map->n_rules + map->n_functions;
}

static struct switch_bit switch_at(const struct switch_map *map, size_t i)
{
    if (i < N_SEPLOS_LEVELS) {
        return enable_of(seplos_levels[i], map->levels_byte);
    }
    i -= N_SEPLOS_LEVELS;
    return i < map->n_rules ? enable_of(map->rules[i], 0) : map->functions[i - map->n_rules];
}

void switches_get(const struct switch_map *map, const struct settings *settings,
                  const struct kept *kept, uint8_t *bytes)
{
    for (size_t i = 0; i < map->n_bytes; i++) {
        bytes[i] = (uint8_t)kept_get(kept, map->kept + i, map->fallback[i]);
    }
    for (size_t i = 0; i < count_switches(map); i++) {
        const struct switch_bit each = switch_at(map, i);
        if (setting_exists(settings, each.place)) {
            bit_put(bytes, each.bit, setting_get(settings, each.place) != 0);
        }
    }
}

void switches_set(const struct switch_map *map, struct settings *settings, struct kept *kept,
                  const uint8_t *bytes)
{
    uint8_t before[16];
    switches_get(map, settings, kept, before);
    for (size_t i = 0; i < map->n_bytes; i++) {
        if (bytes[i] != before[i]) {
            kept_put(kept, map->kept + i, bytes[i]);
        }
    }
    for (size_t i = 0; i < count_switches(map); i++) {
        const struct switch_bit each = switch_at(map, i);
        if (setting_exists(settings, each.place) &&
            bit_get(bytes, each.bit) != bit_get(before, each.bit)) {
            setting_put(settings, each.place, bit_get(bytes, each.bit));
        }
    }
    /* The makers switch active and passive limiting apart; here one enable covers both. */
    if (settings->limiter.active && !bit_get(before, map->active_limiter_bit)) {
        settings->limiter.enabled = 1;
    }
    if (bit_get(bytes, map->history_bit) != bit_get(before, map->history_bit)) {
        kept_put(kept, KEPT_HISTORY_OFF, !bit_get(bytes, map->history_bit));
    }
}
