/* Bus traffic written as text, for any chip on the bench. */
#ifndef TESTS_MODELS_AFE_WIRE_H
#define TESTS_MODELS_AFE_WIRE_H

#include "tests/models/afe/rig.h"

/* Reads "00 1F ..." and returns how many bytes that was. */
size_t wire_parse(const char *hex, uint8_t *bytes);
const char *wire_format(const uint8_t *bytes, size_t len);

/* Plays one I2C transaction, such as "34 40 01 Sr 35 [70 C6]", and checks what the chip does. Bytes
 * in brackets are the chip's, and a "!" follows a byte that gets NACK. It takes no time. */
void wire_i2c(struct rig *rig, const char *script);

/* One SPI frame at 1 MHz. */
void wire_spi(struct rig *rig, const uint8_t *mosi, uint8_t *miso, size_t len);

/* The sum of all the warnings. */
unsigned wire_warnings(const struct rig *rig);

#endif
