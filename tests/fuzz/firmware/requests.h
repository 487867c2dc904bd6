/* What a master might send to one of the board's serial ports. */
#ifndef TESTS_FUZZ_FIRMWARE_REQUESTS_H
#define TESTS_FUZZ_FIRMWARE_REQUESTS_H

#include "tests/fuzz/support/frames.h"

struct frame take_ascii_request(struct input *in, uint8_t address);
struct frame take_modbus_request(struct input *in, uint8_t address);
/* Either, or noise, to one of the first few addresses. */
struct frame take_any_request(struct input *in);

#endif
