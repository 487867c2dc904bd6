/* A CPU without firmware or a stack: at fixed times it calls a function, which works the socket. */
#ifndef TESTS_SIM_MCU_SCRIPTED_CPU_H
#define TESTS_SIM_MCU_SCRIPTED_CPU_H

#include "sim/mcu/scheduler.h"

struct scripted_cpu {
    struct cpu cpu;
    /* Returns the time until its next call. */
    int64_t (*act)(struct scripted_cpu *self);
    int64_t next_ns;
    int64_t booted_ns;
    int n_boots;
    int n_acts; /* since the boot */
};

struct scripted_bank {
    struct arena arena;
    struct board board;
    struct timeline timeline;
    struct bank *bank;
    struct scheduler scheduler;
    struct scripted_cpu cpus[BANK_MAX_PACKS];
};

/* Plain boards that all run this script. n_packs is as for bank_open(). */
struct scripted_bank *scripted_bank(int n_packs, int64_t (*act)(struct scripted_cpu *self));
void scripted_run(struct scripted_bank *rig, int64_t until_ns);

#endif
