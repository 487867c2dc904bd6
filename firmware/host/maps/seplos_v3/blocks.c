/* Seplos V3: the table of blocks, with the clock, commands, identity and history. */
#include "firmware/bms.h"
#include "firmware/host/maps/figures.h"
#include "firmware/host/maps/seplos_v3/seplos_v3.h"
#include "firmware/host/maps/slots.h"
#include "firmware/inverter/selection.h"

#define DO_IT         0x55AAU
#define NEXT_RECORD   0xAA55U
#define HISTORY_START 0x7000U
#define RECORD_SIZE   80U
#define NO_HISTORY    0x81U

/* Registers from 1500. */
enum {
    CLOCK = 0x00,
    TIMED_START = 0x04,
    TIMED_END = 0x08,
    TIMED_INTERVAL = 0x0C,
    DISCHARGE_OFF = 0x10,
    CHARGE_OFF = 0x11,
    FACTORY_RESET = 0x16,
    POWER_OFF = 0x17,
    RESTART = 0x18,
    N_COMMANDS = 0x1A,
};

/* Registers from 1700. */
enum { BOARD_SERIAL = 0x15, PACK_SERIAL = 0x24 };

static void read_sca(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    const struct kept *kept = &bms->services.parameters.kept;
    const uint32_t interval_s = kept_get(kept, KEPT_TIMED_INTERVAL_S, 0);
    put_date(bytes + 2 * CLOCK, now->clock_s, true);
    put_date(bytes + 2 * TIMED_START, kept_get32(kept, KEPT_TIMED_START), true);
    put_date(bytes + 2 * TIMED_END, kept_get32(kept, KEPT_TIMED_END), true);
    put8(put8(bytes + 2 * TIMED_INTERVAL, interval_s), interval_s >> 8);
    put16(bytes + 2 * DISCHARGE_OFF,
          snapshot_has(now, GROUP_STATUS, STATUS_DISCHARGE_HELD) ? DO_IT : 0);
    put16(bytes + 2 * CHARGE_OFF, snapshot_has(now, GROUP_STATUS, STATUS_CHARGE_HELD) ? DO_IT : 0);
}

static enum exception write_times(struct bms *bms, const uint8_t *bytes, size_t first, size_t end)
{
    uint32_t times_s[3];
    for (size_t i = 0; i < LENGTH(times_s); i++) {
        if (!get_date(bytes + 8 * i, true, &times_s[i])) {
            return MODBUS_VALUE;
        }
    }
    if (end > TIMED_START) {
        struct kept *kept = &draft_open(bms)->kept;
        uint8_t words[10];
        uint8_t *at = put32(put32(words, times_s[1]), times_s[2]);
        put8(put8(at, bytes[2 * TIMED_INTERVAL + 1]), bytes[2 * TIMED_INTERVAL]);
        kept_text_set(kept, KEPT_TIMED_START, words, sizeof words);
        if (!draft_commit(bms)) {
            return MODBUS_VALUE;
        }
    }
    if (first < TIMED_START) {
        hal_rtc_write(times_s[0]);
    }
    return MODBUS_OK;
}

static enum exception write_sca(struct bms *bms, const uint8_t *bytes, size_t first, size_t count)
{
    const size_t end = first + count;
    if (end <= TIMED_INTERVAL + 1) {
        return write_times(bms, bytes, first, end);
    }
    if (first >= DISCHARGE_OFF && end <= CHARGE_OFF + 1) {
        state_set(&bms->state, GROUP_HOLD, HOLD_HOST_DISCHARGE,
                  get16(bytes + 2 * DISCHARGE_OFF) == DO_IT);
        state_set(&bms->state, GROUP_HOLD, HOLD_HOST_CHARGE,
                  get16(bytes + 2 * CHARGE_OFF) == DO_IT);
        return MODBUS_OK;
    }
    if (count != 1 || first < FACTORY_RESET || first > RESTART) {
        return MODBUS_ADDRESS;
    }
    if (get16(bytes + 2 * first) != DO_IT) {
        return MODBUS_VALUE;
    }
    if (first == FACTORY_RESET) {
        return draft_restore_factory(bms) ? MODBUS_OK : MODBUS_DEVICE;
    }
    bms->services.host.sequel = first == POWER_OFF ? SEQUEL_SHUTDOWN : SEQUEL_RESTART;
    return MODBUS_OK;
}

/* The record that was last asked for at 7000. */
static void read_hia(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    (void)now;
    struct snapshot record;
    uint32_t number = bms->services.host.history_next - 1;
    if (history_find(bms, &number, &record)) {
        v3_put_record(bytes, &record, bms->services.history.ring.end - (number + 1));
    }
}

static void read_via(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    (void)now;
    const struct kept *kept = &bms->services.parameters.kept;
    /* Clients recognise the protocol by this maker's name. The model tells them what it is. */
    bytes = put_text(put_text(bytes, "XZH-ElecTech Co.,Ltd", 20, '\0'), "PACKSIM", 20, '\0');
    bytes = put8(put8(bytes, '0' + VERSION_MAJOR), '0' + VERSION_MINOR);
    bytes = kept_text_get(bytes, kept, KEPT_BOARD_SERIAL, SERIAL_SIZE, DEFAULT_SERIAL, '\0');
    kept_text_get(bytes, kept, KEPT_PACK_SERIAL, SERIAL_SIZE, DEFAULT_SERIAL, '\0');
}

static enum exception write_via(struct bms *bms, const uint8_t *bytes, size_t first, size_t count)
{
    (void)count;
    if (first < BOARD_SERIAL) {
        return MODBUS_ADDRESS;
    }
    struct kept *kept = &draft_open(bms)->kept;
    kept_text_set(kept, KEPT_BOARD_SERIAL, bytes + 2 * BOARD_SERIAL, SERIAL_SIZE);
    kept_text_set(kept, KEPT_PACK_SERIAL, bytes + 2 * PACK_SERIAL, SERIAL_SIZE);
    return draft_commit(bms) ? MODBUS_OK : MODBUS_VALUE;
}

/* The chosen inverter protocol, low byte first, and its bit rate. The names stay empty. */
static void read_pct(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    (void)now;
    put16(
        put8(put8(bytes, selection_v3(&bms->settings.inverter, &bms->services.parameters.kept)), 0),
        500);
}

static const struct block blocks[] = {
    {0x1000, 18, READ_INPUT, v3_read_pia, NULL},
    {0x1100, 26, READ_INPUT, v3_read_pib, NULL},
    {0x1200, 144, READ_COILS, v3_read_pic, NULL},
    {0x1300, V3_N_PARAMETERS, READ_INPUT, v3_read_spa, v3_write_spa},
    {0x1400, 80, READ_COILS, v3_read_sfa, v3_write_sfa},
    {0x1500, N_COMMANDS, READ_INPUT, read_sca, write_sca},
    {0x1600, RECORD_SIZE / 2, READ_INPUT, read_hia, NULL},
    {0x1700, 51, READ_INPUT, read_via, write_via},
    {0x1800, 36, READ_INPUT, read_pct, NULL},
    {0x2000, 26, READ_INPUT, v3_read_eia, NULL},
    {0x2100, 22, READ_INPUT, v3_read_eib, NULL},
    {0x2200, 80, READ_COILS, v3_read_eic, NULL},
};

static uint8_t tell_history(struct bms *bms, uint16_t which, struct message *reply)
{
    struct snapshot record;
    uint32_t n_left = 0;
    if (which != DO_IT && which != NEXT_RECORD) {
        return MODBUS_VALUE;
    }
    if (!history_step(bms, which == DO_IT, &record, &n_left)) {
        return NO_HISTORY;
    }
    put_zeros(put8(reply->data, RECORD_SIZE), RECORD_SIZE);
    v3_put_record(reply->data + 1, &record, n_left);
    reply->len = 1 + RECORD_SIZE;
    return MODBUS_OK;
}

static uint8_t serve(struct bms *bms, const struct message *request, struct message *reply)
{
    if (request->command == READ_INPUT && get16(request->data) == HISTORY_START) {
        return tell_history(bms, get16(request->data + 2), reply);
    }
    return (uint8_t)registers_serve(bms, blocks, LENGTH(blocks), request, reply);
}

const struct protocol seplos_v3_protocol = {"seplos-v3", &modbus_framing, &seplos_v3_ranges, serve};
