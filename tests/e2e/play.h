/* Runs the packsim program on scenarios that a test spells out. Their JSON has ' for ". */
#ifndef TESTS_E2E_PLAY_H
#define TESTS_E2E_PLAY_H

#include "tests/support/test.h"

/* Four flat cells: 12.8 V and 10 Ah behind 10 mOhm and 10 uH. 4 mOhm of that are the cells'. */
#define PLAIN_BOARD    " --board tests/fixtures/plain-board.json "
#define FIRMWARE(name) " --firmware $BUILD/tests/fixtures/" name ".so "
#define CLOSED_FETS    PLAIN_BOARD FIRMWARE("closed")

/* Writes test_path(name) and returns it. */
const char *write_json(const char *name, const char *json);

/* Both run test_path("s.json"). */
struct test_output play_file(const char *json, const char *options);
struct test_output play_steps(const char *steps, const char *options);

/* Makes the "misbehave" firmware do this one second after it has turned fet.charge on. */
const char *misbehaving(const char *act);

#define assert_status(output, expected) assert_status_at(output, expected, __LINE__)
void assert_status_at(struct test_output output, int expected, int line);

#endif
