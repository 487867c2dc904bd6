/* A board that answers in the framing it was asked in, with any contents. */
#ifndef TESTS_FUZZ_WIRES_REPLIES_H
#define TESTS_FUZZ_WIRES_REPLIES_H

#include "tests/fuzz/support/frames.h"

/* request is the frame as it was sent. */
struct frame take_reply(struct input *in, uint8_t address, const uint8_t *request);

#endif
