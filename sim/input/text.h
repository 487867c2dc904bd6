/* The one place where a text file's bytes become characters. */
#ifndef SIM_INPUT_TEXT_H
#define SIM_INPUT_TEXT_H

#include <stdint.h>

#include <stdint.h>

#include "sim/input/arena.h"
#include "sim/input/error.h"

/* Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark and with any line ends.
 * Returns UTF-8 with "\n" line ends, or NULL. */
const char *text_load(struct arena *arena, const char *path, size_t max_bytes, struct error *err);
/* The same for a format whose meaning is in ASCII: bytes that are not UTF-8 are read as Latin-1. */
const char *text_load_any_code_page(struct arena *arena, const char *path, size_t max_bytes,
                                    struct error *err);

/* A copy that is safe to show: valid UTF-8 on one line, without control characters. */
const char *text_printable(struct arena *arena, const char *text);

struct text_cursor {
    const char *next;
    struct location at;
};

void text_advance(struct text_cursor *cursor, size_t n_bytes);

/* Whether the len bytes at text spell word. */
bool text_is(const char *text, size_t len, const char *word);
/* Ignores case. */
bool text_has_suffix(const char *text, const char *suffix);

/* FNV-1a. It goes on from the hash of earlier texts, or from TEXT_HASH_START. */
#define TEXT_HASH_START 2166136261U
uint32_t text_hash(uint32_t hash, const char *text);

#endif
