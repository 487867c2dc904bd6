/* Preloaded into packsim, it writes a 64-bit sample to descriptor 3 every 250 us: an address in the
 * program's file, or one of the two marks below. It needs no privileges, as perf would. */
#include <dlfcn.h>
#include <link.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define SAMPLES_FD 3
#define PERIOD_NS  250000

enum { IN_LIBRARY, IN_FIRMWARE };

static void take_sample(int signal_number, siginfo_t *info, void *context)
{
    (void)signal_number;
    (void)info;
    const mcontext_t *machine = &((const ucontext_t *)context)->uc_mcontext;
    char *address = NULL;
#ifdef __x86_64__
    memcpy(&address, &machine->gregs[REG_RIP], sizeof address);
#else
    memcpy(&address, &machine->pc, sizeof address);
#endif
    struct dl_find_object found;
    uint64_t sample = IN_LIBRARY;
    if (_dl_find_object(address, &found) == 0) {
        const struct link_map *object = found.dlfo_link_map;
        if (object->l_name[0] == '\0') {
            sample = (uintptr_t)address - object->l_addr;
        } else if (strstr(object->l_name, ".so.") == NULL) {
            sample = IN_FIRMWARE;
        }
    }
    if (write(SAMPLES_FD, &sample, sizeof sample) < 0) {
        _exit(1);
    }
}

/* By the wall clock, because the CPU clocks fire only at the scheduler's tick. */
__attribute__((constructor)) static void start_sampling(void)
{
    const struct sigaction action = {.sa_sigaction = take_sample,
                                     .sa_flags = SA_SIGINFO | SA_RESTART};
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGRTMAX};
    const struct itimerspec period = {{0, PERIOD_NS}, {0, PERIOD_NS}};
    timer_t timer = NULL;
    if (sigaction(SIGRTMAX, &action, NULL) != 0 ||
        timer_create(CLOCK_MONOTONIC, &event, &timer) != 0 ||
        timer_settime(timer, 0, &period, NULL) != 0) {
        _exit(1);
    }
}
