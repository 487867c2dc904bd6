/* Serial frames with sound lengths and checksums around whatever the fuzzer has made up. */
#ifndef TESTS_FUZZ_SUPPORT_FRAMES_H
#define TESTS_FUZZ_SUPPORT_FRAMES_H

#include "tests/fuzz/support/fuzz.h"

#define FRAME_MAX_DATA 300 /* more than either framing allows */

struct frame {
    size_t len;
    uint8_t bytes[18 + 2 * FRAME_MAX_DATA];
};

/* data is what stands between the function and the CRC. */
struct frame frame_modbus(uint8_t address, uint8_t function, const uint8_t *data, size_t len);
/* YD/T 1363.3. code is the command or the return code. */
struct frame frame_ascii(uint8_t address, uint8_t code, const uint8_t *data, size_t len);
struct frame frame_noise(struct input *in);

/* Mostly leaves the frame alone. Else it is cut short, or has bytes overwritten. */
void frame_spoil(struct input *in, struct frame *frame);

#endif
