#include "sim/bench/bench.h"

#include <string.h>

#include "sim/bench/bank.h"
#include "sim/bench/pins.h"
#include "sim/bench/socket.h"

/* Returns whether the pack must be solved again. */
static bool drive_bleed(struct bench *bench)
{
    const uint32_t *wanted = bench->afe.out.bleed;
    if (memcmp(wanted, bench->bleed_switches, sizeof bench->bleed_switches) == 0) {
        return false;
    }
    memcpy(bench->bleed_switches, wanted, sizeof bench->bleed_switches);
    memcpy(bench->bleed, wanted, sizeof bench->bleed);
    for (int cell = 0; cell < bench->board->pack.n_cells && bench->board->pack.bleed_ohm > 0;
         cell++) {
        pack_set_bleed(&bench->pack, cell, (wanted[cell / 32] >> (cell % 32) & 1) != 0);
    }
    return true;
}

__attribute__((noinline)) static bool switch_outputs(struct bench *bench)
{
    if (bench->now_ns >= bench->power_returns_ns) {
        bench->power_returns_ns = NEVER;
    }
    bench->event_requested = false;
    bench->afe.powered = bench->power_returns_ns == NEVER;
    afe_link_reset_pin(&bench->afe, pins_mcu_sets(bench, PIN_AFE_RESET), bench->now_ns);
    afe_link_input_pins(&bench->afe, pins_mcu_sets(bench, PIN_AFE_PROGRAM),
                        pins_mcu_sets(bench, PIN_AFE_CONTROL), bench->now_ns);
    afe_link_advance(&bench->afe, bench->now_ns);
    if (comparator_advance(&bench->amplifier, bench->now_ns)) {
        timeline_add(bench->timeline, bench->now_ns, "the MCU's comparator trips");
    }
    const bool gates_moved = pins_drive(bench);
    const bool bleed_moved = drive_bleed(bench);
    if (bench->turns != NULL) {
        bench->turns_due_ns =
            bleed_turns_follow(bench->turns, bench->bleed_switches[0], bench->now_ns);
        bench->bleed[0] = bench->turns->balanced;
    }
    return bleed_moved || gates_moved;
}

void bench_sense(struct bench *bench, bool ramped)
{
    afe_link_sense(&bench->afe, &bench->pack, &bench->ntcs, bench->now_ns);
    if (bench->amplifier.threshold_nv > 0) {
        comparator_sense(&bench->amplifier, bench->afe.in.shunt_nv, ramped, bench->now_ns);
    }
}

int64_t bench_switching_due_ns(const struct bench *bench)
{
    const int64_t due_ns = earlier(afe_link_due_ns(&bench->afe),
                                   earlier(bench->stimuli.due_ns, bench->power_returns_ns));
    const int64_t parts_ns = earlier(bench->amplifier.due_ns, bench->turns_due_ns);
    return bench->event_requested ? bench->now_ns : earlier(due_ns, parts_ns);
}

bool bench_switch(struct bench *bench)
{
    const bool stimulated = bench->stimuli.due_ns <= bench->now_ns;
    if (stimulated) {
        stimuli_update(bench);
    }
    return switch_outputs(bench) || stimulated;
}

void bench_take_changes(struct bench *bench)
{
    stimuli_update(bench);
    switch_outputs(bench);
}

void bench_init(struct bench *bench, const struct board *board, struct bench_start start)
{
    struct arena *arena = &bench->bank->arena;
    bench->board = board;
    bench->start = start;
    bench->timer_ns = bench->turn_ends_ns = bench->power_returns_ns = bench->turns_due_ns = NEVER;
    bench->is_automatic = figures_have(&board->figures, "bank.automatic");
    pins_init(bench);
    pack_init(&bench->pack, &board->pack, start.soc, start.temperature_c, start.seed);
    if (start.step_ns > 0) {
        pack_set_step(&bench->pack, start.step_ns);
    }
    thermistors_init(&bench->ntcs, board, &bench->pack, start.seed);
    afe_link_init(&bench->afe, arena, board, bench->timeline, start.seed);
    amplifier_init(&bench->amplifier, &bench->afe.config, start.seed);
    if (board->afe->bleeds_in_turns) {
        bench->turns = arena_alloc(arena, sizeof *bench->turns);
    }
    afe_link_sense(&bench->afe, &bench->pack, &bench->ntcs, 0);
    /* The chip powers up on a pack at rest, before any cable joins that to others. */
    bench_take_changes(bench);
    pack_apply(&bench->pack);
    bench_sense(bench, false);
}

void bench_reset_mcu(struct bench *bench, enum packsim_reset_cause cause, int64_t hold_ns)
{
    /* A reset during a power cut neither shortens it nor hides it from the firmware. */
    const bool unpowered = bench->power_returns_ns != NEVER;
    bench->reset = (struct mcu_reset){
        .pending = true,
        .cause = unpowered ? PACKSIM_RESET_POWER_ON : cause,
        .release_ns = later(bench->now_ns + hold_ns, bench->reset.release_ns),
    };
    if (bench->has_cpu) {
        socket_reset(bench);
    }
}
