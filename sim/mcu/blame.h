/* Whose code a case's process is running. Its parent reads this if the process dies. */
#ifndef SIM_MCU_BLAME_H
#define SIM_MCU_BLAME_H

#include <signal.h>
#include <stdio.h>

/* The mark of a pack's firmware; pack is 0 outside a bank. The simulator's own mark is 0. */
static inline sig_atomic_t blame_mark(int pack)
{
    return 1 + pack;
}

struct blame {
    char text[40];
};

/* "the firmware" or "pack 2: the firmware", for a mark that is not 0. */
static inline struct blame blame_of(sig_atomic_t mark)
{
    struct blame blame = {"the firmware"};
    if (mark > blame_mark(0)) {
        snprintf(blame.text, sizeof blame.text, "pack %d: the firmware", mark - blame_mark(0));
    }
    return blame;
}

#endif
