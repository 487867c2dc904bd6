/* A user's view: an installed packsim, and firmware built against it. */
#ifndef TESTS_OWN_FIRMWARE_PROJECT_H
#define TESTS_OWN_FIRMWARE_PROJECT_H

#include "tests/support/test.h"

/* Installs into $TMP/prefix, and puts that in PATH and PKG_CONFIG_PATH. */
void project_install(void);

/* Runs a command in $TMP, which must end with this status. */
#define user_runs(status, ...) user_runs_at(status, test_format(__VA_ARGS__), __LINE__)
struct test_output user_runs_at(int status, const char *command, int line);

/* Writes a scenario, with ' for ", to $TMP/s.json. Its board is the adapters' demo board. */
void project_scenario(const char *steps);

/* Makes $TMP/bms.so of $TMP/file, which gets this source. */
void project_build(const char *compiler, const char *file, const char *source);

#define PLAY "packsim run s.json --firmware bms.so "

#endif
