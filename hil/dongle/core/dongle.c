/* The order in which things fall due, and the end of a case. */
#include <string.h>

#include "hil/dongle/core/internal.h"
#include "models/afe/integer.h"

/* Of things due in one instant, the first here goes first. */
enum event { EVENT_CHIP, EVENT_LOOP, EVENT_SET, EVENT_REPORT, EVENT_SILENCE };

struct appointment {
    int64_t at_ns;
    enum event event;
};

void dongle_init(struct dongle *dongle, const struct dongle_port *port)
{
    memset(dongle, 0, sizeof *dongle);
    dongle->port = port;
    dongle->afe = (void *)dongle->chip_state;
}

static const struct dongle_set *next_set(const struct dongle *dongle)
{
    return &dongle->sets[dongle->run.clock.sets_applied % DONGLE_SET_QUEUE];
}

static inline void consider(struct appointment *first, int64_t at_ns, enum event event)
{
    if (at_ns < first->at_ns) {
        *first = (struct appointment){at_ns, event};
    }
}

static inline struct appointment first_appointment(const struct dongle *dongle)
{
    const struct dongle_case *run = &dongle->run;
    struct appointment first = {dongle_socket_due_ns(dongle), EVENT_CHIP};
    consider(&first, run->loop_due_ns, EVENT_LOOP);
    if (run->sets_received != run->clock.sets_applied) {
        consider(&first, next_set(dongle)->set.at_ns, EVENT_SET);
    }
    consider(&first, run->report_due_ns, EVENT_REPORT);
    consider(&first, run->silence_due_ns, EVENT_SILENCE);
    return first;
}

int64_t dongle_due_ns(const struct dongle *dongle)
{
    return dongle->mode == DONGLE_RUNNING
               ? dongle_port_time(dongle, first_appointment(dongle).at_ns)
               : AFE_NEVER;
}

bool dongle_waits_for_pc(const struct dongle *dongle)
{
    return dongle->mode != DONGLE_RUNNING || dongle->run.report_due_ns == AFE_NEVER;
}

static void move_to(struct dongle *dongle, int64_t case_ns)
{
    if (case_ns > dongle->run.now_ns) {
        dongle->run.now_ns = case_ns;
    }
}

static void note_lag(struct dongle *dongle, int64_t lag_ns)
{
    const uint32_t lag_us = (uint32_t)afe_clamp(lag_ns, 0, INT32_MAX) / (uint32_t)AFE_US;
    if (lag_us > dongle->run.clock.worst_lag_us) {
        dongle->run.clock.worst_lag_us = lag_us;
    }
}

bool dongle_step(struct dongle *dongle, int64_t now_ns)
{
    if (dongle->mode != DONGLE_RUNNING) {
        return false;
    }
    const int64_t case_ns = now_ns - dongle->run.origin_ns;
    const struct appointment first = first_appointment(dongle);
    if (first.at_ns > case_ns) {
        return false;
    }
    move_to(dongle, first.at_ns);
    const uint64_t levels = dongle->pins.levels;
    switch (first.event) {
    case EVENT_CHIP:
        dongle_settle(dongle);
        break;
    case EVENT_LOOP:
        dongle_follow_loop(dongle);
        break;
    case EVENT_SET:
        dongle_apply_set(dongle, next_set(dongle));
        dongle->run.clock.sets_applied++;
        break;
    case EVENT_REPORT:
        dongle_report_clock(dongle);
        break;
    case EVENT_SILENCE:
        dongle_halt(dongle, LINK_PC_SILENT, dongle->config.silence_us);
        break;
    }
    if (dongle->pins.levels != levels) {
        note_lag(dongle, case_ns - dongle->run.now_ns);
    }
    return true;
}

void dongle_advance(struct dongle *dongle, int64_t now_ns)
{
    while (dongle_step(dongle, now_ns)) {
    }
}

bool dongle_reach(struct dongle *dongle, int64_t port_ns)
{
    dongle_advance(dongle, port_ns);
    if (dongle->mode != DONGLE_RUNNING) {
        return false;
    }
    move_to(dongle, port_ns - dongle->run.origin_ns);
    return true;
}

void dongle_halt(struct dongle *dongle, enum link_cause cause, uint32_t detail)
{
    if (dongle->mode != DONGLE_RUNNING) {
        return;
    }
    dongle->mode = DONGLE_HALTED;
    dongle_make_safe(dongle);
    dongle_drive_outputs(dongle);
    dongle->run.halted = (struct link_halted){dongle->run.now_ns, cause, detail};
    dongle_answer(dongle, LINK_HALTED, &dongle->run.halted, sizeof dongle->run.halted);
}
