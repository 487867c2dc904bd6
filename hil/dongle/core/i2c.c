/* The chip on I2C: acknowledgements, noise and the log. */
#include "hil/dongle/core/internal.h"

/* A transaction's length is not known ahead, and few are shorter than this. */
#define NOISY_BYTES 3U

static bool reach(struct dongle *dongle, int64_t now_ns)
{
    return dongle_reach(dongle, now_ns) && dongle->chip->bus == AFE_BUS_I2C;
}

static void close_transaction(struct dongle *dongle)
{
    struct dongle_bus *bus = &dongle->run.bus;
    if (!bus->i2c_is_open) {
        return;
    }
    bus->i2c_is_open = false;
    bus->log.end_ns = dongle->run.now_ns;
    dongle->run.stats.refused += (bus->log.flags & LINK_REFUSED) != 0;
    dongle_count_transaction(dongle, bus->i2c_bytes);
    if (dongle_has_option(dongle, LINK_LOG_BUS)) {
        dongle_report_transaction(dongle);
    }
}

static bool note_answer(struct dongle *dongle, bool acknowledged)
{
    dongle->run.bus.log.flags |= acknowledged ? 0 : LINK_REFUSED;
    return acknowledged;
}

bool dongle_i2c_start(struct dongle *dongle, uint8_t address_byte, int64_t now_ns)
{
    if (!reach(dongle, now_ns)) {
        return false;
    }
    struct dongle_bus *bus = &dongle->run.bus;
    struct link_transaction *log = &bus->log;
    const bool turns_to_reading =
        bus->i2c_is_open && log->received_len == 0 && address_byte == (log->i2c_address << 1 | 1);
    if (!turns_to_reading) {
        close_transaction(dongle);
        bus->i2c_is_open = true;
        bus->i2c_bytes = 0;
        log->start_ns = dongle->run.now_ns;
        log->sent_len = log->received_len = 0;
        log->flags = LINK_I2C;
        log->i2c_address = address_byte >> 1;
    }
    return note_answer(dongle,
                       dongle->run.socket.running &&
                           dongle->chip->i2c_start(dongle->afe, address_byte, dongle->run.now_ns));
}

/* What noise does to the next byte. */
static uint8_t next_flip(struct dongle *dongle)
{
    const uint32_t byte = dongle->run.bus.i2c_bytes++;
    if (byte >= NOISY_BYTES) {
        return 0;
    }
    const struct dongle_flip flip = dongle_draw_flip(dongle, dongle->run.stats.transactions);
    return flip.place * NOISY_BYTES >> 16 == byte ? flip.bit : 0;
}

static void log_byte(struct link_transaction *log, uint16_t *count, uint8_t byte)
{
    const size_t at = (size_t)log->sent_len + log->received_len;
    if (at < sizeof log->bytes) {
        log->bytes[at] = byte;
        ++*count;
    } else {
        log->flags |= LINK_CUT_SHORT;
    }
}

bool dongle_i2c_write(struct dongle *dongle, uint8_t byte, int64_t now_ns)
{
    if (!reach(dongle, now_ns)) {
        return false;
    }
    struct link_transaction *log = &dongle->run.bus.log;
    log_byte(log, &log->sent_len, byte);
    const uint8_t heard = byte ^ next_flip(dongle);
    return note_answer(dongle, dongle->run.socket.running &&
                                   dongle->chip->i2c_write(dongle->afe, heard, dongle->run.now_ns));
}

uint8_t dongle_i2c_read(struct dongle *dongle, int64_t now_ns)
{
    if (!reach(dongle, now_ns) || !dongle->run.socket.running) {
        return 0xFF;
    }
    struct link_transaction *log = &dongle->run.bus.log;
    const uint8_t byte =
        dongle->chip->i2c_read(dongle->afe, dongle->run.now_ns) ^ next_flip(dongle);
    log_byte(log, &log->received_len, byte);
    return byte;
}

void dongle_i2c_stop(struct dongle *dongle, int64_t now_ns)
{
    if (!reach(dongle, now_ns)) {
        return;
    }
    if (dongle->run.socket.running) {
        dongle->chip->i2c_stop(dongle->afe, dongle->run.now_ns);
    }
    close_transaction(dongle);
}

int64_t dongle_i2c_stretch_until_ns(const struct dongle *dongle)
{
    return dongle->run.socket.running ? dongle_port_time(dongle, dongle->afe->stretch_until_ns) : 0;
}
