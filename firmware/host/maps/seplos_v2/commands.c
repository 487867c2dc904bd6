/* Seplos V2: the table of commands, and those that are short. */
#include "firmware/bms.h"
#include "firmware/host/maps/figures.h"
#include "firmware/host/maps/seplos_v2/seplos_v2.h"
#include "firmware/host/maps/slots.h"
#include "firmware/inverter/selection.h"

#define TEXT_SIZE 20U

enum { CONTROL_POWER = 4, CONTROL_ERASE = 5, CONTROL_RESTART = 6 };
enum { POWER_ON = 0x10, POWER_OFF = 0x1F };
enum { INDEX_FULL = 0x3A, INDEX_REMAINING = 0x3B };

static const char *const can_protocols[N_V2_SELECTIONS] = {
    "CAN:PNG_DYE_Luxp_TBB", "CAN:Growatt_SPF_SPH", "CAN:Victron",
    "CAN:SMA_SOFAR",        "CAN:GINLONG",         "CAN:Studer",
};

static uint8_t *put_nothing(uint8_t *at, const struct bms *bms, const struct snapshot *now)
{
    (void)bms;
    (void)now;
    return put_zeros(at, 0);
}

static uint8_t *put_clock(uint8_t *at, const struct bms *bms, const struct snapshot *now)
{
    (void)bms;
    return put_date(at, now->clock_s, false);
}

static uint8_t *put_identity(uint8_t *at, const struct bms *bms, const struct snapshot *now)
{
    (void)now;
    const struct kept *kept = &bms->services.parameters.kept;
    const size_t chosen = selection_v2(&bms->settings.inverter) - 1U;
    at = kept_text_get(at, kept, KEPT_NAME, V2_NAME_SIZE, V2_DEFAULT_NAME, ' ');
    at = put8(put8(at, VERSION_MAJOR), VERSION_MINOR);
    return put_text(at, can_protocols[chosen], TEXT_SIZE, ' ');
}

/* Clients send these with any INFO or none. */
static const struct {
    uint8_t command;
    uint8_t *(*put)(uint8_t *at, const struct bms *bms, const struct snapshot *now);
} reports[] = {
    {0x42, v2_put_telemetry}, {0x44, v2_put_alarms}, {0x47, v2_put_parameters}, {0x4D, put_clock},
    {0x4F, put_nothing},      {0x51, put_identity},  {0x5A, v2_put_summary},
};

static enum rtn control(struct bms *bms, const struct message *request, struct message *reply)
{
    (void)reply;
    struct host_port *port = &bms->services.host;
    const uint8_t type = request->data[1];
    const uint8_t argument = request->len > 2 ? request->data[2] : 0;
    if (type == CONTROL_POWER && (argument == POWER_ON || argument == POWER_OFF)) {
        port->silent = request->address == ASCII_EVERYONE;
        port->switched_off = argument == POWER_OFF;
        state_set(&bms->state, GROUP_HOLD, HOLD_HOST_DISCHARGE, port->switched_off);
    } else if (type == CONTROL_ERASE) {
        struct gauge_record *gauge = &bms->state.gauge;
        gauge->cycles = gauge->cycle_mah = 0;
        gauge->charged_centiah = gauge->discharged_centiah = 0;
        history_erase(bms);
    } else if (type == CONTROL_RESTART) {
        port->silent = true;
        port->sequel = SEQUEL_RESTART;
    } else {
        return RTN_COMMAND;
    }
    return RTN_OK;
}

static enum rtn set_charge(struct bms *bms, const struct message *request, struct message *reply)
{
    (void)reply;
    const uint8_t index = request->data[1];
    const int32_t given_mah = 10 * get16(request->data + 2);
    if (index != INDEX_FULL && index != INDEX_REMAINING) {
        return RTN_COMMAND;
    }
    const int32_t full_mah = index == INDEX_FULL ? given_mah : bms->state.gauge.full_mah;
    const int32_t remaining_mah =
        index == INDEX_FULL ? lesser(bms->state.gauge.remaining_mah, full_mah) : given_mah;
    if (!counters_fit(full_mah, remaining_mah)) {
        return RTN_VALUE;
    }
    counters_set_charge(bms, full_mah, remaining_mah);
    return RTN_OK;
}

static enum rtn tell_history(struct bms *bms, const struct message *request, struct message *reply)
{
    struct snapshot record;
    uint32_t n_left = 0;
    if (history_step(bms, request->data[1] == 0, &record, &n_left)) {
        reply->len = (size_t)(v2_put_record(reply->data, &record, n_left == 0) - reply->data);
    }
    return RTN_OK;
}

static enum rtn set_clock(struct bms *bms, const struct message *request, struct message *reply)
{
    (void)bms;
    (void)reply;
    uint32_t clock_s = 0;
    if (!get_date(request->data, false, &clock_s)) {
        return RTN_VALUE;
    }
    hal_rtc_write(clock_s);
    return RTN_OK;
}

static enum rtn set_block(struct bms *bms, const struct message *request, struct message *reply)
{
    (void)reply;
    return v2_set_parameters(bms, request->data);
}

/* A2 and A3 read and write the pack's, A4 and A5 the board's. */
static enum rtn keep_serial(struct bms *bms, const struct message *request, struct message *reply)
{
    const size_t index = request->command < 0xA4 ? KEPT_PACK_SERIAL : KEPT_BOARD_SERIAL;
    if (request->command % 2 == 0) {
        kept_text_get(reply->data, &bms->services.parameters.kept, index, SERIAL_SIZE,
                      DEFAULT_SERIAL, ' ');
        reply->len = SERIAL_SIZE;
        return RTN_OK;
    }
    kept_text_set(&draft_open(bms)->kept, index, request->data, SERIAL_SIZE);
    return draft_commit(bms) ? RTN_OK : RTN_VALUE;
}

static enum rtn choose_can(struct bms *bms, const struct message *request, struct message *reply)
{
    (void)reply;
    if (!selection_set_v2(&draft_open(bms)->settings.inverter, request->data[0])) {
        return RTN_COMMAND;
    }
    return draft_commit(bms) ? RTN_OK : RTN_VALUE;
}

static const struct {
    uint8_t command;
    uint8_t least_len;
    enum rtn (*run)(struct bms *bms, const struct message *request, struct message *reply);
} commands[] = {
    {0x45, 2, control},
    {0x49, 4, set_charge},
    {0x4B, 2, tell_history},
    {0x4E, 7, set_clock},
    {0xA1, V2_PARAMETERS_SIZE, set_block},
    {0xA2, 0, keep_serial},
    {0xA3, SERIAL_SIZE, keep_serial},
    {0xA4, 0, keep_serial},
    {0xA5, SERIAL_SIZE, keep_serial},
    {0xA6, 1, choose_can},
};

static uint8_t serve(struct bms *bms, const struct message *request, struct message *reply)
{
    for (size_t i = 0; i < LENGTH(reports); i++) {
        if (reports[i].command == request->command) {
            struct snapshot now;
            snapshot_take(bms, &now);
            reply->len = (size_t)(reports[i].put(reply->data, bms, &now) - reply->data);
            return RTN_OK;
        }
    }
    for (size_t i = 0; i < LENGTH(commands); i++) {
        if (commands[i].command == request->command && request->len >= commands[i].least_len) {
            return (uint8_t)commands[i].run(bms, request, reply);
        }
    }
    return RTN_COMMAND;
}

const struct protocol seplos_v2_protocol = {"seplos-v2", &ascii_framing, &seplos_v2_ranges, serve};
