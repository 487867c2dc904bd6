/* Runs a bank with a CPU in each pack's socket. */
#ifndef SIM_MCU_SCHEDULER_H
#define SIM_MCU_SCHEDULER_H

#include "sim/bench/bank.h"
#include "sim/mcu/cpu.h"

struct scheduler {
    struct bank *bank;
    struct cpu *cpus[BANK_MAX_PACKS]; /* borrowed, in the order of the packs */
    int64_t turn_ns[BANK_MAX_PACKS];  /* each resume_ns, side by side for the search */
    int64_t told_ns;                  /* when a CPU last asked for an event */
};

/* Runs until the bank halts: at until_ns, or earlier if its observer says so. False if a CPU has
 * failed; the bank's clock then stands at that moment. */
bool scheduler_run(struct scheduler *scheduler, int64_t until_ns, struct error *err);

#endif
