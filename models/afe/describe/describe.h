/* Puts a recorded bus transaction into words. */
#ifndef MODELS_AFE_DESCRIBE_DESCRIBE_H
#define MODELS_AFE_DESCRIBE_DESCRIBE_H

#include "models/afe/afe.h"

/* An SPI frame, where both lengths are equal; or I2C from START to STOP: bytes written, then bytes
 * read after a repeated START. Address bytes are in neither. */
struct afe_transaction {
    const uint8_t *sent; /* by the host */
    size_t sent_len;
    const uint8_t *received;
    size_t received_len;
    uint8_t i2c_address; /* 7 bits; 0 for SPI */
    bool refused;        /* I2C: it ended in the chip's NACK */
};

/* What earlier transactions have set up. Zero it at the start of a log. */
struct afe_log_context {
    uint16_t code;
    uint8_t code_low;
    uint8_t pointer;
};

/* Writes one line, without a newline. A line too long for size, which is at least 4, ends in "...".
 */
void afe_describe(const struct afe_chip *chip, struct afe_log_context *context,
                  const struct afe_transaction *transaction, char *line, size_t size);

#endif
