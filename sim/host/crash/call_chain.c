#include "sim/host/crash/call_chain.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
#include <unwind.h>

#include "sim/input/arena.h"

/* The copy's time is counted in ticks, which a starved process misses. */
#define TICK_US    10000
#define WALK_TICKS 500
#define LOOP_TICKS 25

/* Memory that is filled with this raises SIGILL wherever it is entered. */
#ifdef __x86_64__
#define ILLEGAL_BYTE  0x06
#define ILLEGAL_BYTES 1
#else
#define ILLEGAL_BYTE  0x00
#define ILLEGAL_BYTES 4
#endif
#define MAX_TRAP_BYTES ((size_t)1 << 16)

struct trap {
    unsigned char *code;
    size_t len;
    unsigned char saved[MAX_TRAP_BYTES];
};

/* Only the copy uses this. It is a global because signal handlers take no argument. */
static struct {
    struct call_chain *chain; /* shared with the process that waits for it */
    struct stat file;
    volatile sig_atomic_t ticks_left;
    struct trap traps[2];
} copy;

static void *pointer_to(uintptr_t address)
{
    return (void *)address; /* NOLINT(performance-no-int-to-ptr) */
}

static bool is_firmware(const Dl_info *object)
{
    struct stat file;
    return stat(object->dli_fname, &file) == 0 && file.st_dev == copy.file.st_dev &&
           file.st_ino == copy.file.st_ino;
}

static bool is_simulator(const Dl_info *object)
{
    Dl_info own;
    return dladdr(&copy, &own) != 0 && own.dli_fbase == object->dli_fbase;
}

static bool holds(const struct call_chain *chain, uintptr_t resume)
{
    for (size_t i = 0; i < chain->count; i++) {
        if (chain->frames[i].resume == resume) {
            return true;
        }
    }
    return false;
}

static _Unwind_Reason_Code visit_frame(struct _Unwind_Context *frame, void *context)
{
    struct call_chain *chain = copy.chain;
    bool *past_handler = context;
    int interrupted = 0;
    const uintptr_t resume = _Unwind_GetIPInfo(frame, &interrupted);
    const uintptr_t address = resume - (interrupted != 0 ? 0 : 1);
    Dl_info object;
    *past_handler = *past_handler || interrupted != 0;
    if (!*past_handler || holds(chain, resume) || dladdr(pointer_to(address), &object) == 0) {
        return _URC_NO_REASON;
    }
    if (!is_firmware(&object)) {
        chain->in_library = chain->in_library || chain->count == 0;
        /* What lies beyond the simulator did not call these frames: they interrupted it. */
        return chain->count > 0 && is_simulator(&object) ? _URC_END_OF_STACK : _URC_NO_REASON;
    }
    const uintptr_t function = (uintptr_t)_Unwind_FindEnclosingFunction(pointer_to(address + 1));
    chain->frames[chain->count] = (struct frame){function != 0 ? function : resume, resume,
                                                 address - (uintptr_t)object.dli_fbase};
    return ++chain->count < CALL_CHAIN_FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

static void walk_stack(void)
{
    bool past_handler = false;
    *copy.chain = (struct call_chain){0};
    _Unwind_Backtrace(visit_frame, &past_handler);
}

static void leave(int number)
{
    (void)number;
    _exit(0);
}

static void count_tick(int number)
{
    if (--copy.ticks_left <= 0) {
        leave(number);
    }
}

static void handle(int number, void (*handler)(int))
{
    const struct sigaction action = {.sa_handler = handler, .sa_flags = SA_ONSTACK | SA_RESTART};
    sigaction(number, &action, NULL);
}

/* The copy has no files, so that nothing is written twice, and ends quietly whatever happens. */
static void prepare_copy(struct call_chain *shared, const char *file)
{
    static const int endings[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT};
    const struct itimerval ticks = {{0, TICK_US}, {0, TICK_US}};
    sigset_t none;
    copy.chain = shared;
    copy.ticks_left = WALK_TICKS;
    stat(file, &copy.file);
    for (size_t i = 0; i < LENGTH_OF(endings); i++) {
        handle(endings[i], leave);
    }
    handle(SIGALRM, count_tick);
    setitimer(ITIMER_REAL, &ticks, NULL);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    closefrom(0);
}

/* True in the copy. In the caller's process it returns once the copy has ended. */
static bool enter_copy(struct call_chain *chain, const char *file)
{
    struct call_chain *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    *chain = (struct call_chain){0};
    if (shared == MAP_FAILED) {
        return false;
    }
    /* fork() would wait for the heap's lock, which the crash may hold. */
    const pid_t child = _Fork();
    if (child == 0) {
        prepare_copy(shared, file);
        return true;
    }
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR) {
    }
    *chain = *shared;
    munmap(shared, sizeof *shared);
    return false;
}

/* After a call through a bad pointer there is no code to unwind from. This takes the call back. */
static void undo_wild_call(const siginfo_t *info, ucontext_t *context)
{
#if defined(__x86_64__)
    greg_t *registers = context->uc_mcontext.gregs;
    if (info->si_signo == SIGSEGV && (greg_t)info->si_addr == registers[REG_RIP]) {
        registers[REG_RIP] = *(const greg_t *)pointer_to((uintptr_t)registers[REG_RSP]) - 1;
        registers[REG_RSP] += (greg_t)sizeof(greg_t);
    }
#else
    (void)info;
    (void)context;
#endif
}

void call_chain_of_crash(struct call_chain *chain, const char *file, const siginfo_t *info,
                         ucontext_t *context)
{
    if (enter_copy(chain, file)) {
        undo_wild_call(info, context);
        walk_stack();
        _exit(0);
    }
}

static void set_trap(struct trap *trap, uintptr_t start, size_t len)
{
    const uintptr_t in_page = start % (uintptr_t)getpagesize();
    if (len <= MAX_TRAP_BYTES && mprotect(pointer_to(start - in_page), in_page + len,
                                          PROT_READ | PROT_WRITE | PROT_EXEC) == 0) {
        trap->code = pointer_to(start);
        trap->len = len;
        memcpy(trap->saved, trap->code, len);
        memset(trap->code, ILLEGAL_BYTE, len);
        __builtin___clear_cache((char *)trap->code, (char *)trap->code + len);
    }
}

static void clear_trap(struct trap *trap)
{
    if (trap->len > 0) {
        memcpy(trap->code, trap->saved, trap->len);
        __builtin___clear_cache((char *)trap->code, (char *)trap->code + trap->len);
        trap->len = 0;
    }
}

/* The loop runs on, with traps on the earlier code of its function and on the return to its caller.
 * Each one that springs moves the answer back or outward, until the loop stays clear of both. */
static void close_in_on_loop(int number)
{
    (void)number;
    const struct call_chain *chain = copy.chain;
    copy.ticks_left = WALK_TICKS;
    clear_trap(&copy.traps[1]);
    clear_trap(&copy.traps[0]);
    const struct frame before = chain->frames[0];
    const bool was_in_library = chain->in_library;
    walk_stack();
    const struct frame *inner = &chain->frames[0];
    const size_t caller = chain->in_library ? 0 : 1;
    if (chain->count == 0 || (!was_in_library && inner->resume == before.resume)) {
        _exit(0);
    }
    if (!chain->in_library) {
        set_trap(&copy.traps[0], inner->function, inner->resume - inner->function);
    }
    if (caller < chain->count) {
        set_trap(&copy.traps[1], chain->frames[caller].resume, ILLEGAL_BYTES);
    }
    copy.ticks_left = LOOP_TICKS;
}

bool call_chain_of_loop(struct call_chain *chain, const char *file)
{
    if (!enter_copy(chain, file)) {
        return true;
    }
    handle(SIGILL, close_in_on_loop);
    close_in_on_loop(SIGALRM);
    return false;
}
