/* Stands in for every serial port and pseudo-terminal, so that a target opens none. */
#ifndef TESTS_FUZZ_WIRES_FAR_END_H
#define TESTS_FUZZ_WIRES_FAR_END_H

#include "tests/fuzz/support/fuzz.h"

struct far_end {
    /* Returns how many bytes it has put there. With none, a serial port is gone. */
    size_t (*speak)(uint8_t *bytes, size_t capacity);
    void (*hear)(const uint8_t *bytes, size_t len);
};

extern struct far_end far_end;

#endif
