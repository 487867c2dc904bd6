/* Hands a transaction to its chip's describer. */
#include "models/afe/describe/line.h"

/* A record does not say which bus it is from, except that SPI leaves the I2C address 0. */
static afe_describer *find(const struct afe_chip *chip, const struct afe_transaction *transaction)
{
    if (transaction->i2c_address != 0) {
        return chip->describe_i2c;
    }
    return transaction->sent_len == transaction->received_len ? chip->describe_spi : NULL;
}

static void describe_raw(struct afe_line *line, const struct afe_transaction *transaction)
{
    if (transaction->i2c_address != 0) {
        afe_line_text(line, "address ");
        afe_line_hex(line, transaction->i2c_address, 2);
    } else {
        afe_line_text(line, "frame");
    }
    afe_line_bytes(line, transaction->sent, transaction->sent_len);
    afe_line_text(line, transaction->received_len != 0 ? " ->" : "");
    afe_line_bytes(line, transaction->received, transaction->received_len);
}

void afe_describe(const struct afe_chip *chip, struct afe_log_context *context,
                  const struct afe_transaction *transaction, char *line, size_t size)
{
    struct afe_line built = {.size = size};
    built.text = line;
    afe_describer *describer = find(chip, transaction);
    if (describer != NULL) {
        describer(&built, context, transaction);
    }
    if (built.len == 0) {
        describe_raw(&built, transaction);
    }
    afe_line_text(&built, transaction->refused ? " (NACK)" : "");
    afe_line_end(&built);
}
