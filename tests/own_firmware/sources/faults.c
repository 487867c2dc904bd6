/* Firmware that calls the function FAULT. A test finds each line by the word in its comment. */
#include <assert.h>
#include <packsim.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#ifndef FAULT
#define FAULT store
#endif
#define APART static __attribute__((noinline, unused)) void

/* A count after a call keeps that from becoming a jump. */
static volatile int zero, count;
static char *volatile nowhere;
static void (*volatile hook)(void);

/* A stripped file still has this name. */
void exported(void)
{
    count++;
}

APART store(void)
{
    *nowhere = 1; /* store */
}

APART divide(void)
{
    count = count / zero; /* divide */
}

APART check(void)
{
    assert(zero); /* check */
    count++;
}

APART copy(void)
{
    memcpy(nowhere, nowhere + 8192, 4096 + (size_t)zero); /* copy */
    count++;
}

APART load(void)
{
    packsim_flash_read(0, nowhere, 4); /* load */
    count++;
}

APART jump(void)
{
    hook(); /* jump */
    count++;
}

/* clang-format off */
APART recurse(void) { if (!zero) { recurse(); } count++; } /* recurse */
/* clang-format on */

static inline __attribute__((always_inline)) void inner(void)
{
    *nowhere = 1; /* inner */
}

APART outer(void)
{
    inner(); /* outer */
    count++;
}

/* A block this large comes from the end of the heap, and leaves no way to make that grow. */
APART spoil_heap(void)
{
    nowhere = (char *)malloc(100000);
    memset(nowhere - 16, 0x55, 100064 + (size_t)zero);
    free(nowhere); /* spoil_heap */
    count++;
}

/* clang-format off */
APART smash(void) { char bytes[8]; nowhere = bytes; memset(nowhere, 0x55, 64 + (size_t)zero); nowhere = NULL; } /* smash */
/* clang-format on */

APART idle(void)
{
    for (int i = 0; i < 100000; i++) {
        count++;
    }
}

/* It is hardly ever caught on its first line. */
APART spin(void)
{
    for (;;) {
        count = 0; /* spin */
        idle();
        for (int i = 0; i < 100000; i++) {
            count--;
        }
    }
}

APART task(void *deep)
{
    (deep != NULL ? recurse : store)(); /* task */
    count++;
}

APART in_thread(void)
{
    packsim_thread_create("task", task, NULL, 1, 0);
}

APART deep_in_thread(void)
{
    static int deep;
    packsim_thread_create("task", task, &deep, 1, 0);
}

APART in_handler(void)
{
    packsim_timer_start(packsim_timer_create(task, NULL), 5, 0);
}

/* The process dies as it closes its trace, as it would of a heap that is spoiled further. */
APART doom(void)
{
    const struct rlimit nothing = {0, 0};
    signal(SIGXFSZ, SIG_DFL);
    setrlimit(RLIMIT_CORE, &nothing);
    setrlimit(RLIMIT_FSIZE, &nothing);
    store(); /* doom */
    count++;
}

APART in_later_pack(void)
{
    if (packsim_pin_read(PACKSIM_PIN_UPSTREAM)) {
        store(); /* in_later_pack */
    }
    count++;
}

static void start(void)
{
    packsim_delay_ms(1);
    FAULT(); /* start */
    for (;;) {
        packsim_delay_ms(1);
    }
}

PACKSIM_FIRMWARE(start);
