/* The packsim program and a virtual dongle, as a user has them on the desk. JSON has ' for ". */
#ifndef TESTS_HIL_HARDWARE_DESK_H
#define TESTS_HIL_HARDWARE_DESK_H

#include "tests/support/test.h"

#define BOOTS     "{'expect':'fet.charge and fet.discharge','within':'5 s'}"
#define DONGLE    " --board $TMP/board.json --dongle $TMP/dongle "
#define HOST_PORT " --host-port $TMP/host "
/* A virtual dongle that runs free costs a round trip for each period. */
#define FEW_SETS " --period 10ms "

/* Writes $TMP/NAME.json: a Seplos V3 with these keys changed. */
void desk_board(const char *name, const char *keys);
/* Starts the dongle with the board of $TMP/NAME.json on it. It ends with the test. */
void desk_plug_in(const char *name, const char *words);
/* Writes $TMP/cases/NAME.json. */
void desk_scenario(const char *name, const char *keys);

/* Both leave the JSON report in $TMP/report.json. */
struct test_output desk_run(const char *options);
struct test_output desk_run_steps(const char *steps, const char *options);

void assert_exit(struct test_output output, int expected);

#endif
