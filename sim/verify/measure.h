/* Measures a rule's trip point, delay, release point and retry, and judges them. */
#ifndef SIM_VERIFY_MEASURE_H
#define SIM_VERIFY_MEASURE_H

#include "sim/verify/sheet.h"
#include "sim/verify/trial/limits.h"
#include "sim/verify/trial/trial.h"

/* Adds the rule's rows to the sheet. After the bench has failed, they are errors. */
void measure_limit(struct rig *rig, const struct limits *limits, const struct limit *limit,
                   struct sheet *sheet, struct arena *arena);

#endif
