/* The direct commands. Each byte is worked out when it is read, so a word can tear. */
#include "models/afe/bq76952/bus/bus.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/measure/measure.h"
#include "models/afe/bq76952/protect/protect.h"

enum address {
    CONTROL_STATUS = 0x00,
    SAFETY = 0x02,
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
    FET_STATUS = 0x7F,
};

#define CONTROL_MARKER 0xFFA5

static int32_t bit(bool set, unsigned position)
{
    return (int32_t)set << position;
}

/* Each reader returns the byte at its address, which is one half of a word. */
static uint8_t half(int32_t word, unsigned address)
{
    return (uint8_t)(word >> (8 * (address & 1)));
}

static uint8_t control_status(struct bq *bq, unsigned address)
{
    if ((bq->transfer.marker_bytes >> address & 1) != 0) {
        bq->transfer.marker_bytes &= (uint8_t) ~(1U << address);
        return half(CONTROL_MARKER, address);
    }
    return half(bit(bq_load_detect_is_on(bq), 0) | bit(bq_load_detect_timed_out(bq), 1) |
                    bit(bq->power.mode == MODE_DEEPSLEEP, 2),
                address);
}

/* OTPB, bit 7, is always set: a pack's voltage is never right for writing OTP. */
static uint8_t battery_status(struct bq *bq, unsigned address)
{
    const struct bq_power *power = &bq->power;
    return half(bit(power->mode == MODE_CONFIG, 0) | bit(bq->fets.precharging, 1) |
                    bit(power->sleep_enabled, 2) | bit(power->por, 3) |
                    bit(bq_open_wire_check_runs(bq), 5) | bit(true, 7) | (int32_t)bq->access << 8 |
                    bit(power->fuse, 10) | bit(bq->protection.flags.status != 0, 11) |
                    bit(bq->permanent.status != 0, 12) | bit(power->shutting_down, 13) |
                    bit(bq_is_asleep(bq), 15),
                address);
}

/* Each group's alert byte is followed by its status byte. */
static uint8_t flag_byte(const struct bq_flags *flags, unsigned offset)
{
    return (uint8_t)((offset & 1 ? flags->status : flags->alert) >> (8 * (offset / 2)));
}

static uint8_t safety(struct bq *bq, unsigned address)
{
    return flag_byte(&bq->protection.flags, address - SAFETY);
}

static uint8_t permanent(struct bq *bq, unsigned address)
{
    return flag_byte(&bq->permanent, address - PERMANENT);
}

/* Elsewhere a reading of 0 mends itself within a scan, but here no waiting helps. */
static void check_measured(const struct bq *bq, unsigned channel, unsigned address)
{
    if (bq->power.mode == MODE_CONFIG && bq->scan.stamp[channel] == 0) {
        bq_note(bq, BQ_NOTE_READ | (address & ~1U),
                "gave 0: CONFIG_UPDATE stopped the AFE before its first scan; if the MCU boots "
                "later, set the board's mcu.boot_delay");
    }
}

static uint8_t cell(struct bq *bq, unsigned address)
{
    struct bq_scan *scan = &bq->scan;
    const unsigned input = (address - CELLS) / 2;
    bq_scan_catch_up(bq);
    if (scan->stamp[input] != scan->read_stamp || scan->read_stamp == 0) {
        check_measured(bq, input, address);
        scan->read_stamp = scan->stamp[input];
        scan->read_mv = bq_cell_reading(bq, input);
    }
    return half(scan->read_mv, address);
}

static uint8_t divider(struct bq *bq, unsigned address)
{
    const unsigned channel = CH_STACK + (address - DIVIDERS) / 2;
    bq_scan_catch_up(bq);
    check_measured(bq, channel, address);
    return half(bq_user_volts(bq, bq_divider_mv(bq, channel, bq->scan.sample[channel])), address);
}

static uint8_t current(struct bq *bq, unsigned address)
{
    return half(bq_current_reading(bq), address);
}

static uint8_t alarm(struct bq *bq, unsigned address)
{
    const struct bq_alarms *alarms = &bq->alarms;
    return half(address < ALARM_RAW      ? alarms->status
                : address < ALARM_ENABLE ? alarms->raw
                                         : alarms->enable,
                address);
}

static uint8_t temperature(struct bq *bq, unsigned address)
{
    return half(address < PINS ? bq->summary.of[Q_DIE] : bq->summary.pin[(address - PINS) / 2],
                address);
}

/* FET Status shares its word with an unlisted byte. */
static uint8_t unlisted(struct bq *bq, unsigned address)
{
    return address == FET_STATUS ? bq_fet_status(bq) : bq->assume.unlisted_value;
}

#define TIMES_2(reader)  reader, reader
#define TIMES_3(reader)  reader, reader, reader
#define TIMES_4(reader)  TIMES_2(reader), TIMES_2(reader)
#define TIMES_8(reader)  TIMES_4(reader), TIMES_4(reader)
#define TIMES_16(reader) TIMES_8(reader), TIMES_8(reader)

uint8_t bq_register_read(struct bq *bq, unsigned address)
{
    /* One for each word. */
    static uint8_t (*const readers[64])(struct bq *, unsigned) = {
        [CONTROL_STATUS / 2] = control_status,
        [SAFETY / 2] = TIMES_3(safety),
        unlisted,
        [PERMANENT / 2] = TIMES_4(permanent),
        [BATTERY_STATUS / 2] = battery_status,
        [CELLS / 2] = TIMES_16(cell),
        [DIVIDERS / 2] = TIMES_3(divider),
        [CURRENT / 2] = current,
        unlisted,
        [BQ_CODE / 2] = bq_transfer_read,
        [BQ_BUFFER / 2] = TIMES_16(bq_transfer_read),
        [BQ_CHECKSUM / 2] = bq_transfer_read,
        [ALARM_STATUS / 2] = TIMES_3(alarm),
        [DIE / 2] = TIMES_2(temperature),
        TIMES_8(temperature),
        TIMES_2(unlisted),
    };
    return readers[address / 2](bq, address);
}

void bq_register_write(struct bq *bq, unsigned address, uint8_t value)
{
    const unsigned byte = address & 1;
    const unsigned word = address - byte;
    const unsigned bits = (unsigned)value << (8 * byte);
    struct bq_alarms *alarms = &bq->alarms;
    if (address >= BQ_CODE && address <= BQ_LENGTH) {
        bq_transfer_write(bq, address, value);
    } else if (word == CONTROL_STATUS) {
        bq_transfer_write(bq, BQ_CODE + byte, value);
        bq->transfer.marker_bytes = 3;
    } else if (word == ALARM_STATUS) {
        if ((alarms->status & bits) != 0) {
            alarms->status &= (uint16_t)~bits;
            bq_alarms_refresh(bq);
        }
    } else if (word == ALARM_ENABLE) {
        alarms->enable = (uint16_t)((alarms->enable & (0xFF00U >> (8 * byte))) | bits);
        bq_alarms_refresh(bq);
    } else if (address != BQ_STOP_ADDRESS || value != BQ_STOP_VALUE) {
        afe_warn(&bq->afe, AFE_WARN_READ_ONLY);
        bq_note(bq, BQ_NOTE_WRITE | address, "was ignored: it cannot be written");
    }
}
