/* An MCU on the plain board, for tests that play the firmware themselves by calling packsim.h. */
#ifndef TESTS_SIM_HOST_PLAIN_MCU_H
#define TESTS_SIM_HOST_PLAIN_MCU_H

#include "sim/bench/bank.h"
#include "sim/host/mcu.h"
#include "tests/support/test.h"

/* Replaces the last one. Its bench never halts, so no second stack is needed. */
struct bench *plain_mcu_start(uint64_t seed);
/* changes is a JSON object of board keys. */
struct bench *plain_mcu_start_with(uint64_t seed, const char *changes);

/* amounts is NULL to clear the fault. */
void plain_mcu_inject(const char *fault, int place, const double *amounts);
/* Halts the bank where the MCU stands, and takes in what the test has changed. */
void plain_mcu_apply(struct bench *bench);

#endif
