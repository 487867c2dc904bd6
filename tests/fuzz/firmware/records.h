/* Images and flash records with sound CRCs, laid out as docs/host-port.md and storage.md say. */
#ifndef TESTS_FUZZ_FIRMWARE_RECORDS_H
#define TESTS_FUZZ_FIRMWARE_RECORDS_H

#include "tests/fuzz/support/fuzz.h"

#define MAX_IMAGE 2200 /* a little over a sector */

/* Returns the length of the image that it has made, whatever its header may claim. */
size_t take_image(struct input *in, uint8_t image[MAX_IMAGE]);
/* Puts a header before the len bytes of payload in a slot. */
void record_seal(uint8_t *slot, uint32_t number, uint16_t len);

#endif
