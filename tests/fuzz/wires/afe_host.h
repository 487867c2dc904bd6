/* Plays a driver that talks nonsense to an AFE, mostly in frames that the chip accepts. */
#ifndef TESTS_FUZZ_WIRES_AFE_HOST_H
#define TESTS_FUZZ_WIRES_AFE_HOST_H

#include "models/afe/afe.h"
#include "tests/fuzz/support/fuzz.h"

#define AFE_HOST_MAX_BYTES (AFE_MAX_FRAME + 16)

/* Sends len bytes. On I2C the first is the address, and n_read more are read after them. */
typedef void afe_transfer(const uint8_t *bytes, size_t len, size_t n_read);

const struct afe_chip *take_chip(struct input *in);
uint16_t take_cell_count(struct input *in, const struct afe_chip *chip);
void afe_host_talk(struct input *in, const struct afe_chip *chip, afe_transfer *transfer);

#endif
