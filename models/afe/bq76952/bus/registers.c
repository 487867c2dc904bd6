/* The direct commands. Each byte is worked out when it is read, so a word can tear. */
#include "models/afe/bq76952/bus/bus.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/measure/measure.h"
#include "models/afe/bq76952/protect/protect.h"

enum address {
    CONTROL_STATUS = 0x00,
    SAFETY = 0x02,
    SAFETY_END = 0x08,
    PERMANENT = 0x0A,
    BATTERY_STATUS = 0x12,
    CELLS = 0x14,
    DIVIDERS = 0x34,
    CURRENT = 0x3A,
    ALARM_STATUS = 0x62,
    ALARM_RAW = 0x64,
    ALARM_ENABLE = 0x66,
    DIE = 0x68,
    PINS = 0x6A,
    PINS_END = 0x7C,
    FET_STATUS = 0x7E, /* its high byte */
};

#define CONTROL_MARKER 0xFFA5

static int32_t bit(bool set, unsigned position)
{
    return (int32_t)set << position;
}

static int32_t control_status(struct bq *bq, unsigned byte)
{
    if ((bq->transfer.marker_bytes >> byte & 1) != 0) {
        bq->transfer.marker_bytes &= (uint8_t) ~(1U << byte);
        return CONTROL_MARKER;
    }
    return bit(bq_load_detect_is_on(bq), 0) | bit(bq_load_detect_timed_out(bq), 1) |
           bit(bq->power.mode == MODE_DEEPSLEEP, 2);
}

/* OTPB, bit 7, is always set: a pack's voltage is never right for writing OTP. */
static int32_t battery_status(const struct bq *bq)
{
    const struct bq_power *power = &bq->power;
    return bit(power->mode == MODE_CONFIG, 0) | bit(bq->fets.precharging, 1) |
           bit(power->sleep_enabled, 2) | bit(power->por, 3) | bit(bq_open_wire_check_runs(bq), 5) |
           bit(true, 7) | (int32_t)bq->access << 8 | bit(power->fuse, 10) |
           bit(bq->protection.flags.status != 0, 11) | bit(bq->permanent.status != 0, 12) |
           bit(power->shutting_down, 13) | bit(bq_is_asleep(bq), 15);
}

/* Each group's alert byte is followed by its status byte. */
static int32_t flag_pair(const struct bq_flags *flags, unsigned offset)
{
    const unsigned shift = 4 * offset;
    return (int32_t)((flags->alert >> shift & 0xFF) | (flags->status >> shift & 0xFF) << 8);
}

static bool is_within(unsigned address, unsigned first, unsigned end)
{
    return address >= first && address < end;
}

static int32_t read_word(struct bq *bq, unsigned address, unsigned byte)
{
    if (is_within(address, DIVIDERS, CURRENT)) {
        const unsigned channel = CH_STACK + (address - DIVIDERS) / 2;
        bq_scan_catch_up(bq);
        return bq_user_volts(bq, bq_divider_mv(bq, channel, bq->scan.sample[channel]));
    }
    if (is_within(address, PINS, PINS_END)) {
        return bq->summary.pin[(address - PINS) / 2];
    }
    if (is_within(address, SAFETY, SAFETY_END)) {
        return flag_pair(&bq->protection.flags, address - SAFETY);
    }
    if (is_within(address, PERMANENT, BATTERY_STATUS)) {
        return flag_pair(&bq->permanent, address - PERMANENT);
    }
    switch (address) {
    case CONTROL_STATUS:
        return control_status(bq, byte);
    case BATTERY_STATUS:
        return battery_status(bq);
    case CURRENT:
        bq_measure_catch_up(bq);
        return bq_current_user(bq, bq_window_counts(bq, &bq->current.cc2));
    case ALARM_STATUS:
        return bq->alarms.status;
    case ALARM_RAW:
        return bq->alarms.raw;
    case ALARM_ENABLE:
        return bq->alarms.enable;
    case DIE:
        return bq->summary.of[Q_DIE];
    case FET_STATUS:
        return bq_fet_status(bq) << 8 | bq->assume.unlisted_value;
    default:
        return bq->assume.unlisted_value * 0x101;
    }
}

uint8_t bq_register_read(struct bq *bq, unsigned address)
{
    const unsigned byte = address & 1;
    if (is_within(address, CELLS, DIVIDERS)) {
        bq_scan_catch_up(bq);
        return (uint8_t)(bq_cell_reading(bq, (address - CELLS) / 2) >> (8 * byte));
    }
    if (is_within(address, BQ_CODE, BQ_LENGTH + 1)) {
        return bq_transfer_read(bq, address);
    }
    return (uint8_t)(read_word(bq, address - byte, byte) >> (8 * byte));
}

void bq_register_write(struct bq *bq, unsigned address, uint8_t value)
{
    const unsigned byte = address & 1;
    const unsigned word = address - byte;
    const unsigned bits = (unsigned)value << (8 * byte);
    struct bq_alarms *alarms = &bq->alarms;
    if (is_within(address, BQ_CODE, BQ_LENGTH + 1)) {
        bq_transfer_write(bq, address, value);
    } else if (word == CONTROL_STATUS) {
        bq_transfer_write(bq, BQ_CODE + byte, value);
        bq->transfer.marker_bytes = 3;
    } else if (word == ALARM_STATUS && (alarms->status & bits) != 0) {
        alarms->status &= (uint16_t)~bits;
        bq_alarms_refresh(bq);
    } else if (word == ALARM_ENABLE) {
        alarms->enable = (uint16_t)((alarms->enable & (0xFF00U >> (8 * byte))) | bits);
        bq_alarms_refresh(bq);
    }
}
