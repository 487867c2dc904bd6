/* Seplos V2 ASCII: status, history, clock and remote control. */
#include <string.h>

#include "sim/hostport/makers/makers.h"
#include "sim/hostport/pages.h"

enum command {
    TELEMETRY = 0x42,
    ALARMS = 0x44,
    REMOTE_CONTROL = 0x45,
    HISTORY = 0x4B,
    READ_CLOCK = 0x4D,
    SET_CLOCK = 0x4E,
};

#define CELL_COUNT_AT  2
#define TEMPERATURES   6
#define LAST_RECORD_AT 1
#define RECORD_DATE_AT 2

/* clang-format off */
static const struct slot cell_count[] = {{FIELD_CELLS, 1, CELL_COUNT_AT, U8(1)}, {0}};
static const struct slot cells[] = {{FIELD_CELL, HOST_CELLS, 0, U16(0.001)}, {0}};

static const struct slot measurements[] = {
    {FIELD_NTC,         4,  0, DECIKELVIN},
    {FIELD_NTC_AMBIENT, 2,  8, DECIKELVIN},
    {FIELD_CURRENT,     1, 12, S16(0.01)},
    {FIELD_VOLTAGE,     1, 14, U16(0.01)},
    {FIELD_REMAINING,   1, 16, U16(0.01 * AH)},
    {0},
};

static const struct slot gauge[] = {
    {FIELD_FULL,             1,  0, U16(0.01 * AH)},
    {FIELD_SOC,              1,  2, U16(0.001)},
    {FIELD_RATED,            1,  4, U16(0.01 * AH)},
    {FIELD_CYCLES,           1,  6, U16(1)},
    {FIELD_SOH,              1,  8, U16(0.001)},
    {FIELD_TERMINAL_VOLTAGE, 1, 10, U16(0.01)},
    {0},
};

/* Events 1 to 6, less the flags that V3 has too. */
static const struct slot events[] = {
    FLAG(FAULT_AFE, 0, 0), FLAG(FAULT_NTC, 0, 1), FLAG(FAULT_CURRENT_SENSOR, 0, 2),
    ALARM(CELL_DIFFERENCE, 0, 4), FLAG(FAULT_CHARGE_FET, 0, 5), FLAG(FAULT_DISCHARGE_FET, 0, 6),
    PROTECTION(FET_OT, 3, 4), ALARM(FET_OT, 3, 5), FLAG(FAULT_SECOND_LEVEL, 3, 7),
    BOTH(CHARGE_OC, 4, 0), BOTH(DISCHARGE_OC, 4, 2), PROTECTION(DISCHARGE_OC_2, 4, 4),
    PROTECTION(SHORT_CIRCUIT, 4, 5), LOCK(DISCHARGE_OC_2, 4, 6), LOCK(SHORT_CIRCUIT, 4, 7),
    BOTH(LOW_SOC, 5, 2),
    {0},
};

static const struct slot event_8[] = {FLAG(FAULT_STORAGE, 0, 0), {0}};

static const struct slot switches[] = {
    FLAG(DISCHARGE_FET, 0, 0), FLAG(CHARGE_FET, 0, 1), FLAG(LIMITER, 0, 2), FLAG(HEATER, 0, 3),
    {FIELD_BALANCE, 8, 1, BIT(0)}, {FIELD_BALANCE + 8, 8, 2, BIT(0)},
    {0},
};

static const struct slot state[] = {
    FLAG(DISCHARGING, 0, 0), FLAG(CHARGING, 0, 1), FLAG(STANDBY, 0, 4), FLAG(OFF, 0, 5), {0},
};

static const struct layout telemetry_layout[] = {
    {cell_count, 0}, {cells, 3}, {measurements, 36}, {gauge, 55}, {0},
};
static const struct layout alarm_layout[] = {
    {cell_count, 0}, {events, 29}, {seplos_level_flags, 30}, {switches, 35}, {state, 38},
    {event_8, 42}, {0},
};
static const struct layout record_layout[] = {
    {state, 9}, {events, 11}, {seplos_level_flags, 12}, {event_8, 20}, {cells, 27},
    {measurements, 59}, {gauge, 77}, {0},
};
/* clang-format on */

/* A reply has an entry for each of the board's cells, and the layouts are for sixteen. */
static bool pad_cells(struct host_message *reply, size_t entry_size)
{
    const size_t n_cells = reply->data[CELL_COUNT_AT];
    const size_t end = CELL_COUNT_AT + 1 + n_cells * entry_size;
    const size_t padded_end = CELL_COUNT_AT + 1 + HOST_CELLS * entry_size;
    if (n_cells > HOST_CELLS || reply->len <= end || reply->data[end] != TEMPERATURES ||
        reply->len - end + padded_end > HOST_MAX_DATA) {
        return false;
    }
    memmove(reply->data + padded_end, reply->data + end, reply->len - end);
    reply->len += padded_end - end;
    return true;
}

static bool pad_telemetry(struct host_message *reply)
{
    return pad_cells(reply, 2);
}

static bool pad_alarms(struct host_message *reply)
{
    return pad_cells(reply, 1);
}

static bool read_clock(struct host_channel *channel, int64_t *clock_s, struct error *err)
{
    static const struct host_message request = {.code = READ_CLOCK};
    return seplos_read_clock(channel, &request, YEAR_HIGH_FIRST, clock_s, err);
}

static bool set_clock(struct host_channel *channel, int64_t clock_s, struct error *err)
{
    struct host_message request = {.code = SET_CLOCK, .len = DATE_BYTES};
    seplos_write_date(request.data, YEAR_HIGH_FIRST, clock_s);
    return host_exchange(channel, &request, err) != NULL;
}

/* Asking again for the next record would skip the one whose reply was lost. */
static bool next_record(struct host_channel *channel, struct history_cursor *cursor,
                        struct host_record *record, struct error *err)
{
    const struct host_message request = {HISTORY, 2, {0, cursor->next++ > 0}};
    cursor->ended = cursor->was_last;
    if (cursor->ended) {
        return true;
    }
    const struct host_message *reply = host_exchange_once(channel, &request, err);
    if (reply == NULL) {
        return false;
    }
    cursor->ended = reply->len == 0;
    cursor->was_last = reply->data[LAST_RECORD_AT] != 0;
    record->clock_s = seplos_read_date(reply->data + RECORD_DATE_AT, YEAR_HIGH_FIRST);
    return cursor->ended ||
           host_layout_decode(&channel->client->port, record_layout, reply->data, reply->len,
                              &record->status) ||
           host_fail_malformed(channel, err);
}

static bool act(struct host_channel *channel, enum host_action action, struct error *err)
{
    static const struct host_message requests[HOST_ACTIONS] = {
        [ACTION_SHUT_DOWN] = {REMOTE_CONTROL, 3, {0, 4, 0x1F}},
        [ACTION_RESTART] = {REMOTE_CONTROL, 3, {0, 6, 0}},
    };
    if (requests[action].code == 0) {
        return fail_with(err, "seplos-v2 has no command for this alone");
    }
    if (action != ACTION_RESTART) {
        return host_exchange(channel, &requests[action], err) != NULL;
    }
    /* A restart gets no reply. */
    return host_exchange_once(channel, &requests[action], err) != NULL ||
           channel->client->state == CLIENT_SILENT;
}

static const struct host_page telemetry = {{TELEMETRY, 1, {0}}, telemetry_layout, pad_telemetry};
static const struct host_page alarms = {{ALARMS, 1, {0}}, alarm_layout, pad_alarms};

const struct host_protocol seplos_v2 = {
    .name = "seplos-v2",
    .summary = "Seplos V2 ASCII (YD/T 1363.3)",
    .framing = &ascii_framing,
    .timeout_ns = 500 * NS_PER_MS,
    .attempts = 3,
    .pages = {&telemetry, &alarms},
    .blocks = {&seplos_v2_parameters},
    .selector = &seplos_v2_selector,
    .services = {read_clock, set_clock, next_record, act},
};
