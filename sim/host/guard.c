#include "sim/host/guard.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "sim/host/crash/source_lines.h"
#include "sim/host/mcu.h"
#include "sim/mcu/blame.h"

/* Ticks are counted, not timed: a process that is stopped or starved misses them, and so is never
 * mistaken for one that spins. */
#define TICK_US     250000
#define STUCK_TICKS 8
/* The bench gets longer, since it may be waiting for a slow disk. */
#define BENCH_TICKS 240

static const struct {
    int number;
    const char *cause;
} crashes[] = {
    {SIGSEGV, "SIGSEGV, an invalid memory access"},
    {SIGBUS, "SIGBUS, an invalid memory access"},
    {SIGFPE, "SIGFPE, a division by zero or an overflow"},
    {SIGILL, "SIGILL, an illegal instruction"},
    {SIGTRAP, "SIGTRAP, a breakpoint"},
    {SIGABRT, "SIGABRT, abort() or a failed assertion"},
};

static struct error *last_words;

static bool firmware_is_running(void)
{
    return running_mcu != NULL && *running_mcu->in_firmware;
}

static const char *loaded_file(const struct mcu *mcu)
{
    return mcu->firmware.copy != NULL ? mcu->firmware.copy->path : mcu->firmware_path;
}

__attribute__((noreturn)) static void fail_in_chain(struct error *message,
                                                    const struct call_chain *chain)
{
    source_lines_append(message, chain, loaded_file(running_mcu));
    error_append(last_words, "%s %s", blame_of(running_mcu->mark).text, message->text);
    mcu_fail(running_mcu, "the firmware %s", message->text);
}

__attribute__((noreturn)) static void report_crash(const char *cause, const siginfo_t *info,
                                                   void *context)
{
    struct error message = {""};
    struct call_chain chain;
    call_chain_of_crash(&chain, loaded_file(running_mcu), info, context);
    error_append(&message, "crashed: %s", cause);
    fail_in_chain(&message, &chain);
}

/* It returns only in the copy of the process that looks for the loop. There a call to the board
 * must crash, and not play the case a second time. */
static void report_loop(void)
{
    struct error message = {""};
    struct call_chain chain;
    if (call_chain_of_loop(&chain, loaded_file(running_mcu))) {
        error_append(&message,
                     "is stuck in an endless loop: it called nothing in packsim.h for "
                     "%d s of real time",
                     STUCK_TICKS * TICK_US / 1000000);
        fail_in_chain(&message, &chain);
    }
    running_mcu = NULL;
}

static void on_crash(int number, siginfo_t *info, void *context)
{
    /* The stack may just as well run out inside a call to the board. */
    if (number == SIGSEGV && running_mcu != NULL &&
        fiber_overflowed(&running_mcu->fiber, info->si_addr)) {
        report_crash("SIGSEGV, a stack overflow", info, context);
    }
    for (size_t i = 0; i < LENGTH_OF(crashes) && firmware_is_running(); i++) {
        if (crashes[i].number == number) {
            report_crash(crashes[i].cause, info, context);
        }
    }
    signal(number, SIG_DFL);
    raise(number);
}

/* Caught here, the report has the exact time and the trace is kept. */
static void on_leaving(int status, void *context)
{
    (void)context;
    if (firmware_is_running()) {
        mcu_fail(running_mcu, "the firmware called exit(%d); it must loop for ever", status);
    }
}

/* Stepping through the firmware looks just like spinning. This is safe in a signal handler. */
static bool is_debugged(void)
{
    static const char field[] = "TracerPid:\t";
    char status[512] = "";
    const int saved_errno = errno;
    const int file = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
    const char *tracer = read(file, status, sizeof status - 1) > 0 ? strstr(status, field) : NULL;
    close(file);
    errno = saved_errno;
    return tracer != NULL && tracer[sizeof field - 1] != '0';
}

/* Null without AddressSanitizer, which may take seconds to write a report. */
__attribute__((weak)) int asan_is_reporting(void) __asm__("__asan_report_present");

static bool is_held_up(void)
{
    return (asan_is_reporting != NULL && asan_is_reporting() != 0) || is_debugged();
}

static void on_tick(int number, siginfo_t *info, void *context)
{
    (void)number;
    (void)info;
    (void)context;
    static int64_t seen_ns = -1;
    static int n_stuck;
    static int n_spinning;
    const int64_t now_ns = running_mcu != NULL ? mcu_now_ns(running_mcu) : 0;
    n_stuck = now_ns == seen_ns && !is_held_up() ? n_stuck + 1 : 0;
    n_spinning = n_stuck > 0 && firmware_is_running() ? n_spinning + 1 : 0;
    seen_ns = now_ns;
    if (n_spinning >= STUCK_TICKS) {
        report_loop();
    } else if (n_stuck >= BENCH_TICKS) {
        raise(SIGXCPU);
    }
}

static bool handle(int number, void (*handler)(int, siginfo_t *, void *))
{
    struct sigaction action = {.sa_sigaction = handler,
                               .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
    sigaddset(&action.sa_mask, SIGALRM);
    return sigaction(number, &action, NULL) == 0;
}

bool guard_start(struct error *crash, struct error *err)
{
    last_words = crash;
    /* Handlers need a stack of their own, because the crash may be that the firmware's is full. */
    static unsigned char handler_stack[256 << 10];
    const stack_t stack = {.ss_sp = handler_stack, .ss_size = sizeof handler_stack};
    const struct itimerval ticks = {{0, TICK_US}, {0, TICK_US}};
    bool ok = sigaltstack(&stack, NULL) == 0 && handle(SIGALRM, on_tick) &&
              on_exit(on_leaving, NULL) == 0;
    for (size_t i = 0; i < LENGTH_OF(crashes); i++) {
        ok = ok && handle(crashes[i].number, on_crash);
    }
    return (ok && (is_debugged() || setitimer(ITIMER_REAL, &ticks, NULL) == 0)) ||
           fail_with(err, "cannot watch the firmware: %s", strerror(errno));
}

void guard_stop(void)
{
    const struct itimerval never = {{0, 0}, {0, 0}};
    setitimer(ITIMER_REAL, &never, NULL);
}
