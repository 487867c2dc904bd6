/* The BQ76952's SPI frames and I2C transactions, in words. */
#include "models/afe/bq76952/describe.h"

#include "models/afe/crc8.h"

enum { CONTROL_STATUS = 0x00, CODE = 0x3E, BUFFER = 0x40, LENGTH = 0x61, WRITE_BIT = 0x80 };

/* Follows the code that the host writes, and returns whether this byte has to do with it. */
static bool follow_code(struct afe_log_context *context, unsigned address, uint8_t value,
                        bool writing)
{
    const bool in_code = writing && ((address & ~1U) == CODE || (address & ~1U) == CONTROL_STATUS);
    if (in_code && (address & 1) == 0) {
        context->code_low = value;
        return false;
    }
    if (in_code) {
        context->code = (uint16_t)(value << 8 | context->code_low);
    }
    return in_code || (address >= BUFFER && address <= LENGTH);
}

static void name_code(struct afe_line *line, const struct afe_log_context *context)
{
    afe_line_text(line, " [");
    afe_line_register(line, bq76952_code_names, context->code);
    afe_line_text(line, "]");
}

static void describe_bytes(struct afe_line *line, struct afe_log_context *context, bool writing,
                           const uint8_t *bytes, size_t count, size_t stride)
{
    bool has_code = false;
    afe_line_text(line, writing ? "write" : "read");
    afe_line_registers(line, bq76952_direct_names, context->pointer, bytes, count, stride);
    for (size_t i = 0; i < count; i++) {
        has_code |= follow_code(context, context->pointer++, bytes[i * stride], writing);
    }
    if (has_code) {
        name_code(line, context);
    }
}

static void describe_reply(struct afe_line *line, const uint8_t *miso, size_t len)
{
    if (miso[0] == 0xFF && miso[1] == 0xFF && (len == 2 || afe_crc8(0, miso, 3) != 0)) {
        afe_line_text(line, len == 2          ? "; no reply"
                            : miso[2] == 0x00 ? "; reply not ready"
                            : miso[2] == 0xAA ? "; last frame rejected"
                                              : "; oscillator off");
        return;
    }
    afe_line_text(line, (miso[0] & WRITE_BIT) != 0 ? "; echo" : "; reply");
    afe_line_registers(line, bq76952_direct_names, miso[0] & 0x7FU, miso + 1, 1, 1);
    afe_line_text(line, len == 3 && afe_crc8(0, miso, 3) != 0 ? " (bad CRC)" : "");
}

void bq76952_describe_spi(struct afe_line *line, struct afe_log_context *context,
                          const struct afe_transaction *transaction)
{
    const uint8_t *mosi = transaction->sent;
    const size_t len = transaction->sent_len;
    if (len != 2 && len != 3) {
        return;
    }
    context->pointer = mosi[0] & 0x7FU;
    if ((mosi[0] & WRITE_BIT) != 0) {
        describe_bytes(line, context, true, mosi + 1, 1, 1);
    } else {
        afe_line_text(line, "read ");
        afe_line_register(line, bq76952_direct_names, mosi[0]);
        if (follow_code(context, mosi[0], 0, false)) {
            name_code(line, context);
        }
    }
    afe_line_text(line, len == 3 && afe_crc8(0, mosi, 3) != 0 ? " (bad CRC)" : "");
    describe_reply(line, transaction->received, len);
}

/* A good CRC brings the register back to 0, which is where that of the next byte starts. */
static bool pairs_are_good(uint8_t crc, const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i += 2, crc = 0) {
        if (i + 1 == len || afe_crc8(crc, bytes + i, 2) != 0) {
            return false;
        }
    }
    return true;
}

static void describe_i2c(struct afe_line *line, struct afe_log_context *context,
                         const struct afe_transaction *transaction, size_t stride)
{
    const uint8_t address_byte = (uint8_t)(transaction->i2c_address << 1);
    const bool writing = transaction->received_len == 0;
    uint8_t crc = 0;
    if (transaction->sent_len > 0) {
        context->pointer = transaction->sent[0];
        crc = afe_crc8_add(afe_crc8_add(0, address_byte), context->pointer);
    }
    if (writing && transaction->sent_len == 1) {
        afe_line_text(line, "point at ");
        afe_line_register(line, bq76952_direct_names, context->pointer);
    } else if (writing ? transaction->sent_len > 1 : transaction->sent_len <= 1) {
        const uint8_t *bytes = writing ? transaction->sent + 1 : transaction->received;
        const size_t len = writing ? transaction->sent_len - 1 : transaction->received_len;
        crc = writing ? crc : afe_crc8_add(crc, address_byte | 1);
        describe_bytes(line, context, writing, bytes, (len + stride - 1) / stride, stride);
        afe_line_text(line, stride == 2 && !pairs_are_good(crc, bytes, len) ? " (bad CRC)" : "");
    }
}

void bq76952_describe_i2c(struct afe_line *line, struct afe_log_context *context,
                          const struct afe_transaction *transaction)
{
    describe_i2c(line, context, transaction, 1);
}

void bq76952_describe_i2c_crc(struct afe_line *line, struct afe_log_context *context,
                              const struct afe_transaction *transaction)
{
    describe_i2c(line, context, transaction, 2);
}
