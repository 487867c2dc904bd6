#include "sim/bench/stimuli.h"

#include "sim/bench/bank.h"

/* A ramp moves in this many stairs at least, and in finer ones if it is long. */
#define RAMP_STAIRS       1000
#define RAMP_MAX_STAIR_NS (100 * NS_PER_MS)

void stimuli_cancel_ramp(struct bench *bench, bench_writer write, int index)
{
    struct stimuli *stimuli = &bench->stimuli;
    for (size_t i = 0; i < stimuli->n_ramps; i++) {
        if (stimuli->ramps[i].write == write && stimuli->ramps[i].index == index) {
            stimuli->ramps[i] = stimuli->ramps[--stimuli->n_ramps];
            return;
        }
    }
}

void stimuli_ramp(struct bench *bench, struct ramp ramp)
{
    struct stimuli *stimuli = &bench->stimuli;
    stimuli_cancel_ramp(bench, ramp.write, ramp.index);
    if (stimuli->n_ramps == stimuli->n_allocated) {
        stimuli->ramps =
            arena_grow(&bench->bank->arena, stimuli->ramps, stimuli->n_allocated++, sizeof ramp);
    }
    stimuli->ramps[stimuli->n_ramps++] = ramp;
}

/* Whichever pack keeps the profile's time, the load is the bank's. */
void stimuli_play(struct bank *bank, const struct profile *profile, bool loops)
{
    struct stimuli *stimuli = &bank->benches[0]->stimuli;
    stimuli->profile = profile;
    stimuli->loops = loops;
    stimuli->profile_start_ns = bank->now_ns;
    stimuli->next_row = 0;
}

static int64_t update_ramps(struct bench *bench)
{
    struct stimuli *stimuli = &bench->stimuli;
    int64_t due_ns = NEVER;
    for (size_t i = stimuli->n_ramps; i-- > 0;) {
        const struct ramp ramp = stimuli->ramps[i];
        const int64_t length_ns = ramp.end_ns - ramp.start_ns;
        if (bench->now_ns >= ramp.end_ns) {
            ramp.write(bench, ramp.index, ramp.to);
            stimuli->ramps[i] = stimuli->ramps[--stimuli->n_ramps];
        } else {
            const double done = (double)(bench->now_ns - ramp.start_ns) / (double)length_ns;
            const int64_t stair_ns = earlier(length_ns / RAMP_STAIRS + 1, RAMP_MAX_STAIR_NS);
            ramp.write(bench, ramp.index, ramp.from + done * (ramp.to - ramp.from));
            due_ns = earlier(due_ns, earlier(bench->now_ns + stair_ns, ramp.end_ns));
        }
    }
    return due_ns;
}

static int64_t update_profile(struct bench *bench)
{
    struct stimuli *stimuli = &bench->stimuli;
    const struct profile *profile = stimuli->profile;
    while (profile != NULL && stimuli->next_row < profile->count) {
        const struct profile_row *row = &profile->rows[stimuli->next_row];
        if (stimuli->profile_start_ns + row->time_ns > bench->now_ns) {
            return stimuli->profile_start_ns + row->time_ns;
        }
        bench->bank->outside->load_kind = profile->kind;
        bench->bank->outside->load_value = row->value;
        if (++stimuli->next_row == profile->count && stimuli->loops && row->time_ns > 0) {
            stimuli->profile_start_ns += row->time_ns;
            stimuli->next_row = 0;
        }
    }
    return NEVER;
}

void stimuli_update(struct bench *bench)
{
    bench->stimuli.due_ns = earlier(update_ramps(bench), update_profile(bench));
}
