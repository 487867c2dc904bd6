/* What every fuzz target shares. Targets run from the root of the checkout. */
#ifndef TESTS_FUZZ_SUPPORT_FUZZ_H
#define TESTS_FUZZ_SUPPORT_FUZZ_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* What is left of the input. Past its end it reads as zeros. */
struct input {
    const uint8_t *bytes;
    size_t len;
};

/* Each fuzz_*.c defines this. */
void fuzz(struct input *in);

uint8_t take_byte(struct input *in);
uint16_t take_word(struct input *in);
void take_bytes(struct input *in, void *bytes, size_t len);
/* Up to a time of 2 to the power of max_bits, with short ones as likely as long ones. */
int64_t take_duration(struct input *in, unsigned max_bits);
/* Overwrites a few bytes of something sound, which gets further than making all of it up. */
void take_patch(struct input *in, void *bytes, size_t len);

/* Writes the rest of the input to a file in $FUZZ_WORK, and returns its path. */
const char *input_as_file(const struct input *in);
/* A path in $FUZZ_WORK, until the next call. */
const char *work_path(const char *name);

_Noreturn void fuzz_fail(const char *claim, const char *file, int line);
#define require(claim) ((claim) ? (void)0 : fuzz_fail(#claim, __FILE__, __LINE__))

#endif
