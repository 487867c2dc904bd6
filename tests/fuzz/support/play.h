/* Plays what a reader has accepted, since a value that it should have refused shows only then. */
#ifndef TESTS_FUZZ_SUPPORT_PLAY_H
#define TESTS_FUZZ_SUPPORT_PLAY_H

#include "sim/run/session.h"
#include "tests/fuzz/support/fuzz.h"

extern const struct library tree_library;
/* Its target turns both gates on, and cuts the case off after a few hundred events. The host target
 * would take libFuzzer's signals. */
extern const struct play_options without_firmware;

/* A board that ships, with these keys changed. It lives as long as the program. */
const struct board *lasting_board(const char *id, const char *changes);

/* The options name the target. */
void play_briefly(const struct scenario *scenario, const struct play_options *options);
void play_text(const char *json, const struct board *board, const struct play_options *options);
/* Charges, discharges and shorts the pack. */
void play_workout(const struct board *board);

#endif
