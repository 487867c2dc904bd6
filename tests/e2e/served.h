/* A battery that packsim serve keeps on $TMP/bms while a test talks to it. */
#ifndef TESTS_E2E_SERVED_H
#define TESTS_E2E_SERVED_H

#include "tests/e2e/play.h"

/* Returns once the steps have been played. They start with a board that has closed its FETs. */
void served_start(const char *board, const char *steps, const char *options);
/* The same with only the ports that the options name. */
void served_start_on(const char *board, const char *steps, const char *options);
/* Sends the signal and returns the exit status. */
int served_stop(int signal_number);
int served_pid(void);

/* Runs packsim monitor on the served board. */
struct test_output served_monitor(const char *words);

/* The signed value that a run of mbpoll printed for this register. */
long mbpoll_value(struct test_output run, int number);

#endif
