/* The options by which fit and replay are told what a log does not say. */
#ifndef SIM_CLI_OPTIONS_LOGS_H
#define SIM_CLI_OPTIONS_LOGS_H

#include "sim/cli/command.h"
#include "sim/fit/trial.h"

/* clang-format off */
#define LOG_OPTIONS \
    {"--soc", "0..1", "at the first row; by default counted from where the cell is full or empty"}, \
    {"--last-direction", "WAY", "charge or discharge: the last current before the log"}, \
    {"--capacity", "AH", "the rated capacity, by which 10-90 % SOC is counted"}, \
    {"--ambient", "C", "the air's temperature, for a log without it"}, \
    {"--positive", "WAY", "charge or discharge: what a positive current is; by default inferred"}
/* clang-format on */

bool log_options_read(const struct invocation *call, struct trial_setup *setup, struct error *err);

/* Checks that a file can be written, and that it is none of the logs. */
bool log_options_check_output(const char *path, struct trial_list list, struct error *err);

#endif
