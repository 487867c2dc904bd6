/* The watchdog, and the ports that go idle and are woken one after another. */
#include "models/afe/ltc681x/state.h"

static void fall_asleep(struct ltc *ltc, struct ltc_chip *chip)
{
    const bool timed = chip->discharge_end_ns != AFE_NEVER;
    if (!timed && ltc_bled_cells(chip) != 0) {
        afe_warn(&ltc->afe, AFE_WARN_WATCHDOG);
    }
    chip->asleep = true;
    ltc_groups_settle(chip, AFE_NEVER);
    ltc_groups_clear(ltc, chip, OP_CLRCELL);
    ltc_groups_clear(ltc, chip, OP_CLRAUX);
    ltc_config_reset(ltc, chip, timed);
}

static int64_t next_event_ns(const struct ltc_chip *chip)
{
    return afe_earlier(chip->asleep ? AFE_NEVER : chip->sleep_ns, chip->discharge_step_ns);
}

static void run_timers(struct ltc *ltc, struct ltc_chip *chip, int64_t now_ns)
{
    for (int64_t at_ns = next_event_ns(chip); at_ns <= now_ns; at_ns = next_event_ns(chip)) {
        if (at_ns == chip->discharge_step_ns) {
            ltc_discharge_step(ltc, chip);
        } else {
            fall_asleep(ltc, chip);
        }
    }
}

void ltc_plan(struct ltc *ltc)
{
    int64_t event_ns = AFE_NEVER;
    for (unsigned i = 0; i < ltc->n_chips; i++) {
        event_ns = afe_earlier(event_ns, next_event_ns(&ltc->chips[i]));
    }
    ltc->event_ns = event_ns;
}

/* spi_end() leaves a conversion's arithmetic to the next call, which a live target may interrupt.
 * The inputs cannot have changed in between. */
struct ltc *ltc_enter(struct afe *afe, int64_t now_ns)
{
    struct ltc *ltc = (struct ltc *)afe;
    if (ltc->has_jobs || now_ns >= ltc->event_ns) {
        for (struct ltc_chip *chip = ltc->chips; chip < ltc->chips + ltc->n_chips; chip++) {
            if (chip->job.op != OP_UNKNOWN) {
                ltc_convert(ltc, chip);
                chip->job.op = OP_UNKNOWN;
            }
            run_timers(ltc, chip, now_ns);
        }
        ltc->has_jobs = false;
        ltc_plan(ltc);
    }
    return ltc;
}

void ltc_leave(struct ltc *ltc, int64_t now_ns)
{
    ltc->afe.due_ns = ltc->out_changed || ltc->has_jobs ? now_ns : ltc->event_ns;
}

unsigned ltc_count_hearing(const struct ltc *ltc, int64_t start_ns)
{
    const unsigned n_linked = ltc->n_linked;
    if (n_linked <= ltc->n_stirred && start_ns >= ltc->all_ready_ns &&
        start_ns < ltc->all_deaf_ns) {
        return n_linked;
    }
    unsigned n = 0;
    for (const struct ltc_chip *chip = ltc->chips; n < n_linked && ltc_hears(chip, start_ns);
         chip++) {
        n++;
    }
    return n;
}

static inline void keep_awake(const struct ltc *ltc, struct ltc_chip *chip, int64_t idle_ns)
{
    const bool idles = chip != ltc->chips || ltc->assume.first_port == LTC681X_ISOSPI;
    chip->deaf_ns = idles ? afe_earlier(idle_ns, chip->sleep_ns) : chip->sleep_ns;
}

static void feed_watchdog(const struct ltc *ltc, struct ltc_chip *chip, int64_t now_ns)
{
    chip->asleep = false;
    chip->sleep_ns = now_ns + ltc->assume.watchdog_ns;
}

/* Each chip that wakes sends a pulse to the next, until one is found that needed none. */
static void wake_from(struct ltc *ltc, unsigned first, int64_t pulse_ns, int64_t now_ns)
{
    for (struct ltc_chip *chip = ltc->chips + first; chip < ltc->chips + ltc->n_linked; chip++) {
        if (pulse_ns < chip->deaf_ns) {
            keep_awake(ltc, chip, afe_later(chip->ready_ns, now_ns) + ltc->assume.idle_ns);
            return;
        }
        if (!chip->asleep && pulse_ns + ltc->assume.ready_ns >= chip->sleep_ns) {
            fall_asleep(ltc, chip);
        }
        pulse_ns += chip->asleep ? ltc->assume.wake_ns : ltc->assume.ready_ns;
        if (chip->asleep) {
            feed_watchdog(ltc, chip, pulse_ns);
        }
        chip->ready_ns = pulse_ns;
        keep_awake(ltc, chip, afe_later(chip->ready_ns, now_ns) + ltc->assume.idle_ns);
    }
}

static void note_common_hearing(struct ltc *ltc)
{
    int64_t ready_ns = 0;
    int64_t deaf_ns = AFE_NEVER;
    for (const struct ltc_chip *chip = ltc->chips; chip < ltc->chips + ltc->n_linked; chip++) {
        ready_ns = afe_later(ready_ns, chip->ready_ns);
        deaf_ns = afe_earlier(deaf_ns, chip->deaf_ns);
    }
    ltc->all_ready_ns = ready_ns;
    ltc->all_deaf_ns = deaf_ns;
    ltc->n_stirred = ltc->n_linked;
}

void ltc_ports_stir(struct ltc *ltc, unsigned n_fed, int64_t start_ns, int64_t now_ns)
{
    const unsigned n_hearing = ltc_count_hearing(ltc, start_ns);
    const int64_t idle_ns = now_ns + ltc->assume.idle_ns;
    for (struct ltc_chip *chip = ltc->chips; chip < ltc->chips + n_fed; chip++) {
        feed_watchdog(ltc, chip, now_ns);
    }
    for (struct ltc_chip *chip = ltc->chips; chip < ltc->chips + n_hearing; chip++) {
        keep_awake(ltc, chip, idle_ns);
    }
    wake_from(ltc, n_hearing, start_ns, now_ns);
    note_common_hearing(ltc);
    /* Mere traffic on a chain that is awake moves no timer. */
    if (n_fed != 0 || n_hearing != ltc->n_linked) {
        ltc_plan(ltc);
    }
}
