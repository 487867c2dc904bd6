/* Finds out which way a log's current counts. */
#ifndef SIM_LOGS_SIGN_H
#define SIM_LOGS_SIGN_H

#include "sim/logs/log.h"

/* What a positive current means. */
enum log_sign { SIGN_UNKNOWN, SIGN_CHARGE, SIGN_DISCHARGE };

/* What the voltage says of a current or power column. */
enum log_sign log_sign_by_voltage(const struct log *log, enum log_column column);

/* Makes that column positive on charge, and notes how it knew. `stated` overrides the evidence. */
bool log_orient(struct log *log, enum log_column column, enum log_sign stated, struct error *err);

#endif
