/* Seplos V3 Modbus: status, history, clock and commands. */
#include "sim/hostport/makers/makers.h"
#include "sim/hostport/pages.h"

#define CLOCK_REGISTER   0x1500
#define HISTORY_REGISTER 0x7000
#define KEY              0x55AA
#define NEXT_RECORD      0xAA55
#define NO_HISTORY       0x81
#define RECORD_DATE_AT   4

/* clang-format off */
static const struct slot pack[] = {
    {FIELD_VOLTAGE,   1, 0, U16(0.01)},
    {FIELD_CURRENT,   1, 2, S16(0.01)},
    {FIELD_REMAINING, 1, 4, U16(0.01 * AH)},
    {0},
};

static const struct slot gauge[] = {
    {FIELD_FULL,            1,  6, U16(0.01 * AH)},
    {FIELD_SOC,             1, 10, U16(0.001)},
    {FIELD_SOH,             1, 12, U16(0.001)},
    {FIELD_CYCLES,          1, 14, U16(1)},
    {FIELD_DISCHARGE_LIMIT, 1, 30, U16(1)},
    {FIELD_CHARGE_LIMIT,    1, 32, U16(1)},
    {0},
};

static const struct slot cells[] = {
    {FIELD_CELL, HOST_CELLS, 0, U16(0.001)},
    {FIELD_NTC,         4,  32, DECIKELVIN},
    {FIELD_NTC_AMBIENT, 2,  48, DECIKELVIN},
    {0},
};

static const struct slot balancing[] = {
    {FIELD_BALANCE, 8, 0, BIT(0)}, {FIELD_BALANCE + 8, 8, 1, BIT(0)}, {0},
};

/* PIC from its byte 8, less the flags that V2 has too. */
static const struct slot flags[] = {
    FLAG(DISCHARGING, 0, 0), FLAG(CHARGING, 0, 1), FLAG(STANDBY, 0, 4), FLAG(OFF, 0, 5),
    BOTH(FET_OT, 3, 4),
    BOTH(CHARGE_OC, 4, 0), PROTECTION(CHARGE_OC_2, 4, 2),
    BOTH(DISCHARGE_OC, 4, 3), PROTECTION(DISCHARGE_OC_2, 4, 5), PROTECTION(SHORT_CIRCUIT, 4, 6),
    LOCK(SHORT_CIRCUIT, 5, 0), LOCK(CHARGE_OC_2, 5, 2), LOCK(DISCHARGE_OC_2, 5, 3),
    BOTH(LOW_SOC, 6, 2), ALARM(CELL_DIFFERENCE, 6, 4),
    FLAG(DISCHARGE_FET, 7, 0), FLAG(CHARGE_FET, 7, 1), FLAG(LIMITER, 7, 2), FLAG(HEATER, 7, 3),
    FLAG(FAULT_NTC, 9, 0), FLAG(FAULT_AFE, 9, 1), FLAG(FAULT_CHARGE_FET, 9, 2),
    FLAG(FAULT_DISCHARGE_FET, 9, 3), FLAG(FAULT_CELL, 9, 4), FLAG(FAULT_CELL_SENSE, 9, 5),
    FLAG(FAULT_AEROSOL, 9, 7),
    {0},
};

static const struct layout pia_layout[] = {{pack, 0}, {gauge, 0}, {0}};
static const struct layout pib_layout[] = {{cells, 0}, {0}};
static const struct layout pic_layout[] = {{balancing, 6}, {flags, 8}, {seplos_level_flags, 9}, {0}};
static const struct layout record_layout[] = {
    {flags, 12}, {seplos_level_flags, 13}, {pack, 22}, {cells, 28}, {0},
};

static const struct host_page pia = {MODBUS_READ(INPUT, 0x1000, 18), pia_layout, NULL};
static const struct host_page pib = {MODBUS_READ(INPUT, 0x1100, 26), pib_layout, NULL};
static const struct host_page pic = {MODBUS_READ(COILS, 0x1200, 144), pic_layout, NULL};
/* clang-format on */

static bool read_clock(struct host_channel *channel, int64_t *clock_s, struct error *err)
{
    static const struct host_message request = MODBUS_READ(INPUT, CLOCK_REGISTER, 4);
    return seplos_read_clock(channel, &request, YEAR_LOW_FIRST, clock_s, err);
}

static bool set_clock(struct host_channel *channel, int64_t clock_s, struct error *err)
{
    uint8_t date[DATE_BYTES + 1] = {0};
    seplos_write_date(date, YEAR_LOW_FIRST, clock_s);
    const struct host_message request = modbus_write(CLOCK_REGISTER, date, sizeof date);
    return host_exchange(channel, &request, err) != NULL;
}

/* Asking again for the next record would skip the one whose reply was lost. */
static bool next_record(struct host_channel *channel, struct history_cursor *cursor,
                        struct host_record *record, struct error *err)
{
    static const struct host_message first = MODBUS_READ(INPUT, HISTORY_REGISTER, KEY);
    static const struct host_message next = MODBUS_READ(INPUT, HISTORY_REGISTER, NEXT_RECORD);
    const struct host_message *reply =
        host_exchange_once(channel, cursor->next++ == 0 ? &first : &next, err);
    if (reply == NULL) {
        cursor->ended = host_was_refused(channel, NO_HISTORY);
        return cursor->ended;
    }
    record->clock_s = seplos_read_date(reply->data + RECORD_DATE_AT, YEAR_LOW_FIRST);
    return host_layout_decode(&channel->client->port, record_layout, reply->data, reply->len,
                              &record->status) ||
           host_fail_malformed(channel, err);
}

static bool act(struct host_channel *channel, enum host_action action, struct error *err)
{
    static const struct {
        uint16_t address;
        uint16_t value;
    } writes[HOST_ACTIONS] = {
        [ACTION_HOLD_DISCHARGE] = {0x1510, KEY},   [ACTION_FREE_DISCHARGE] = {0x1510, 0},
        [ACTION_HOLD_CHARGE] = {0x1511, KEY},      [ACTION_FREE_CHARGE] = {0x1511, 0},
        [ACTION_RESTORE_DEFAULTS] = {0x1516, KEY}, [ACTION_SHUT_DOWN] = {0x1517, KEY},
        [ACTION_RESTART] = {0x1518, KEY},
    };
    uint8_t value[2];
    if (writes[action].address == 0) {
        return fail_with(err, "seplos-v3 has no command for this");
    }
    put_u16(value, writes[action].value);
    const struct host_message request = modbus_write(writes[action].address, value, sizeof value);
    return host_exchange(channel, &request, err) != NULL;
}

const struct host_protocol seplos_v3 = {
    .name = "seplos-v3",
    .summary = "Seplos V3 Modbus RTU",
    .framing = &modbus_framing,
    .timeout_ns = 500 * NS_PER_MS,
    .attempts = 3,
    .pages = {&pia, &pib, &pic},
    .blocks = {&seplos_v3_parameters, &seplos_v3_enables},
    .selector = &seplos_v3_selector,
    .services = {read_clock, set_clock, next_record, act},
};
