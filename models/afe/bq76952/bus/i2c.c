/* I2C: a register pointer that steps, with or without a CRC after every data byte. */
#include "models/afe/bq76952/bus/bus.h"
#include "models/afe/bq76952/clock.h"
#include "models/afe/crc8.h"

#define REGISTERS 0x80U

static bool has_port(const struct bq *bq)
{
    return bq_bus_is_up(bq) && bq_uses_i2c(bq);
}

static struct bq *enter(struct afe *afe, int64_t now_ns)
{
    struct bq *bq = (struct bq *)afe;
    bq_enter(bq, now_ns);
    if (!has_port(bq)) {
        bq->i2c.phase = I2C_IGNORING;
    }
    return bq;
}

static void end_part(struct bq *bq)
{
    struct bq_i2c *i2c = &bq->i2c;
    if (i2c->phase == I2C_WRITING && i2c->crc_is_next) {
        afe_warn(&bq->afe, AFE_WARN_BAD_LENGTH);
        bq_note(bq, BQ_NOTE_WRITE | i2c->pointer,
                "was lost: the AFE is set to I2C with CRC, and no CRC followed the byte");
    }
    i2c->phase = I2C_IGNORING;
    i2c->crc_is_next = false;
    i2c->in_word = false;
}

bool bq_i2c_start(struct afe *afe, uint8_t address_byte, int64_t now_ns)
{
    struct bq *bq = enter(afe, now_ns);
    struct bq_i2c *i2c = &bq->i2c;
    const bool reading = (address_byte & 1) != 0;
    const bool continues = reading && i2c->phase == I2C_WRITING;
    end_part(bq);
    if (has_port(bq) && (address_byte & 0xFEU) == i2c->write_address) {
        i2c->phase = reading ? I2C_READING : I2C_POINTER;
        i2c->crc = afe_crc8_add(continues ? i2c->crc : 0, address_byte);
    } else if (bq_uses_i2c(bq) && (address_byte & 0xFEU) == i2c->write_address) {
        bq_bus_note_down(bq, AFE_NO_COMMAND);
    }
    bq_leave(bq);
    return i2c->phase != I2C_IGNORING;
}

static void store(struct bq *bq, uint8_t value)
{
    bq->traffic_ns = bq->clock.now_ns;
    bq_register_write(bq, bq->i2c.pointer++, value);
}

static bool take_data(struct bq *bq, uint8_t byte)
{
    struct bq_i2c *i2c = &bq->i2c;
    if (!bq_uses_i2c_crc(bq)) {
        store(bq, byte);
    } else if (!i2c->crc_is_next) {
        i2c->held = byte;
        i2c->crc = afe_crc8_add(i2c->crc, byte);
        i2c->crc_is_next = true;
    } else if (byte == i2c->crc) {
        i2c->crc = 0;
        i2c->crc_is_next = false;
        store(bq, i2c->held);
    } else {
        afe_warn(&bq->afe, AFE_WARN_BAD_CRC);
        bq_note(bq, BQ_NOTE_WRITE | i2c->pointer,
                "was refused: the AFE is set to I2C with CRC, and the next byte is not the CRC");
        i2c->phase = I2C_IGNORING;
        return false;
    }
    return true;
}

bool bq_i2c_write(struct afe *afe, uint8_t byte, int64_t now_ns)
{
    struct bq *bq = enter(afe, now_ns);
    struct bq_i2c *i2c = &bq->i2c;
    bool acknowledged = false;
    if (i2c->phase == I2C_POINTER) {
        i2c->pointer = byte;
        i2c->crc = afe_crc8_add(i2c->crc, byte);
        i2c->phase = I2C_WRITING;
        acknowledged = true;
    } else if (i2c->phase == I2C_WRITING) {
        acknowledged = take_data(bq, byte);
    }
    bq_leave(bq);
    return acknowledged;
}

/* Control Status and the transfer buffer notice each byte that is read, so they cannot be read
 * ahead. */
static bool is_latched_word(unsigned address)
{
    return address >= 2 && (address < BQ_BUFFER || address > BQ_LENGTH);
}

/* Both bytes of a word are taken together, so one read cannot tear it. */
static uint8_t next_data(struct bq *bq)
{
    struct bq_i2c *i2c = &bq->i2c;
    const unsigned address = i2c->pointer++;
    const bool second_half = i2c->in_word;
    i2c->in_word = (address & 1) == 0;
    bq->traffic_ns = bq->clock.now_ns;
    if (address >= REGISTERS) {
        return bq->assume.unlisted_value;
    }
    if (second_half && is_latched_word(address)) {
        return i2c->held;
    }
    const uint8_t value = bq_register_read(bq, address);
    if (i2c->in_word && is_latched_word(address)) {
        i2c->held = bq_register_read(bq, address + 1);
    } else if (second_half && address == BQ_LENGTH) {
        bq_transfer_step(bq);
    }
    return value;
}

uint8_t bq_i2c_read(struct afe *afe, int64_t now_ns)
{
    struct bq *bq = enter(afe, now_ns);
    struct bq_i2c *i2c = &bq->i2c;
    uint8_t byte = 0xFF;
    if (i2c->phase == I2C_READING) {
        byte = i2c->crc_is_next ? i2c->crc : next_data(bq);
        i2c->crc = afe_crc8_add(i2c->crc, byte); /* which a CRC byte brings back to 0 */
        i2c->crc_is_next = bq_uses_i2c_crc(bq) && !i2c->crc_is_next;
    }
    bq_leave(bq);
    return byte;
}

void bq_i2c_stop(struct afe *afe, int64_t now_ns)
{
    struct bq *bq = enter(afe, now_ns);
    end_part(bq);
    bq_leave(bq);
}
