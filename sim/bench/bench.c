#include "sim/bench/bench.h"

#include <string.h>

#include "sim/bench/bank.h"

#define CHARGER_DETECT_V 0.5
#define PIN(name)        (UINT64_C(1) << (name))

static const enum packsim_pin gate_pins[GATE_COUNT] = {
    [GATE_CHARGE] = PACKSIM_PIN_CHARGE,
    [GATE_DISCHARGE] = PACKSIM_PIN_DISCHARGE,
    [GATE_PRECHARGE] = PACKSIM_PIN_PRECHARGE,
};

/* The outputs that move power. Their edges explain a failure; a blinking LED's would bury it. */
static const struct {
    enum packsim_pin pin;
    const char *name;
} power_pins[] = {
    {PACKSIM_PIN_CHARGE, "fet.charge"},
    {PACKSIM_PIN_DISCHARGE, "fet.discharge"},
    {PACKSIM_PIN_PRECHARGE, "fet.precharge"},
    {PACKSIM_PIN_LIMITER, "fet.limiter"},
    {PACKSIM_PIN_HEATER, "pin.heater"},
    {PACKSIM_PIN_TRIP, "pin.trip"},
    {PACKSIM_PIN_ACTIVE_BALANCER, "pin.balancer"},
};

static uint64_t resolve_pins(const struct bench *bench)
{
    const uint32_t afe_pins = bench->afe.out.pins;
    uint64_t pins = bench->mcu_pins;
    for (int gate = 0; gate < GATE_COUNT; gate++) {
        const struct gate_wiring *wire = &bench->board->wiring.gates[gate];
        const uint64_t pin = PIN(gate_pins[gate]);
        const bool on = (!wire->needs_mcu || (pins & pin) != 0) &&
                        (afe_pins & wire->afe_high) == wire->afe_high &&
                        (afe_pins & wire->afe_low) == 0;
        pins = on && bench->afe.powered ? pins | pin : pins & ~pin;
    }
    return bench->amplifier.tripped ? pins & ~PIN(PACKSIM_PIN_DISCHARGE) : pins;
}

/* Both of these return whether the pack must be solved again. */
static bool drive_gates(struct bench *bench)
{
    const uint64_t pins = resolve_pins(bench);
    const bool awake = !bench->mcu_asleep && bench->afe.powered;
    bool switched = awake != bench->pack.awake;
    for (size_t i = 0; i < LENGTH_OF(power_pins); i++) {
        const uint64_t pin = PIN(power_pins[i].pin);
        if (((pins ^ bench->pins) & pin) != 0) {
            timeline_add(bench->timeline, bench->now_ns, "%s %s", power_pins[i].name,
                         (pins & pin) != 0 ? "on" : "off");
            switched = true;
        }
    }
    struct circuit_inputs *in = &bench->pack.in;
    in->charge_gate = (pins & PIN(PACKSIM_PIN_CHARGE)) != 0;
    in->discharge_gate = (pins & PIN(PACKSIM_PIN_DISCHARGE)) != 0;
    in->precharge_gate = (pins & PIN(PACKSIM_PIN_PRECHARGE)) != 0;
    in->limiter_gate = (pins & PIN(PACKSIM_PIN_LIMITER)) != 0;
    in->heater_gate = (pins & PIN(PACKSIM_PIN_HEATER)) != 0;
    const bool tripping = (pins & PIN(PACKSIM_PIN_TRIP)) != 0;
    bench->fuse_blown = bench->fuse_blown || (tripping && bench->board->trip_opens == TRIP_FUSE);
    in->breaker_open = bench->fuse_blown || (tripping && bench->board->trip_opens == TRIP_BREAKER);
    pack_set_balancer(&bench->pack, (pins & PIN(PACKSIM_PIN_ACTIVE_BALANCER)) != 0);
    bench->pins = pins;
    bench->pack.awake = awake;
    return switched;
}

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
    bench->pins_moved = false;
    bench->afe.powered = bench->power_returns_ns == NEVER;
    afe_link_reset_pin(&bench->afe, bench_read_pin(bench, PACKSIM_PIN_AFE_RESET), bench->now_ns);
    afe_link_input_pins(&bench->afe, bench_read_pin(bench, PACKSIM_PIN_AFE_PROGRAM),
                        bench_read_pin(bench, PACKSIM_PIN_AFE_CONTROL), bench->now_ns);
    afe_link_advance(&bench->afe, bench->now_ns);
    if (comparator_advance(&bench->amplifier, bench->now_ns)) {
        timeline_add(bench->timeline, bench->now_ns, "the MCU's comparator trips");
    }
    const bool gates_moved = drive_gates(bench);
    const bool bleed_moved = drive_bleed(bench);
    if (bench->turns != NULL) {
        bench->turns_due_ns =
            bleed_turns_follow(bench->turns, bench->bleed_switches[0], bench->now_ns);
        bench->bleed[0] = bench->turns->balanced;
    }
    return bleed_moved || gates_moved;
}

void bench_observe(struct bench *bench)
{
    if (bench->observer.observe != NULL &&
        bench->observer.observe(bench->observer.context, bench)) {
        bench->halted = true;
    }
}

void bench_sense(struct bench *bench, bool ramped)
{
    afe_link_sense(&bench->afe, &bench->pack, &bench->ntcs, bench->now_ns);
    if (bench->amplifier.threshold_nv > 0) {
        comparator_sense(&bench->amplifier, bench->afe.in.shunt_nv, ramped, bench->now_ns);
    }
}

static inline void finish_instant(struct bench *bench, bool ramped)
{
    bench_sense(bench, ramped);
    bench_observe(bench);
    bench_schedule(bench);
}

int64_t bench_switching_due_ns(const struct bench *bench)
{
    const int64_t due_ns = earlier(afe_link_due_ns(&bench->afe),
                                   earlier(bench->stimuli.due_ns, bench->power_returns_ns));
    const int64_t parts_ns = earlier(bench->amplifier.due_ns, bench->turns_due_ns);
    return bench->pins_moved ? bench->now_ns : earlier(due_ns, parts_ns);
}

void bench_schedule(struct bench *bench)
{
    const int64_t asked_ns = earlier(earlier(bench->stop_ns, bench->alarm_ns), bench->turn_ends_ns);
    bench->due_ns = later(bench->now_ns, earlier(earlier(bench->pack.due_ns, asked_ns),
                                                 bench_switching_due_ns(bench)));
}

bool bench_switch(struct bench *bench)
{
    const bool stimulated = bench->stimuli.due_ns <= bench->now_ns;
    if (stimulated) {
        stimuli_update(bench);
    }
    return switch_outputs(bench) || stimulated;
}

void bench_step(struct bench *bench)
{
    bool ramped = bench->pack.circuit.dynamic;
    bench->now_ns = bench->due_ns;
    if (!pack_advance(&bench->pack, bench->now_ns)) {
        bench->diverged = bench->halted = true;
        return;
    }
    if (bench_switching_due_ns(bench) <= bench->now_ns) {
        /* The peak of a short is the instant before its FET opens. */
        bench_observe(bench);
        if (bench_switch(bench)) {
            pack_apply(&bench->pack);
            ramped = ramped && bench->pack.circuit.dynamic;
        }
    }
    finish_instant(bench, ramped);
    /* Whatever else falls on the last instant belongs to the window that ends there. */
    bench->halted = bench->halted || (bench->now_ns >= bench->stop_ns &&
                                      bench_switching_due_ns(bench) > bench->now_ns);
}

void bench_take_changes(struct bench *bench)
{
    const struct charger *charger = &bench->charger;
    const bool runs_away = charger->wanted_a > 0 && charger->runaway_v > 0;
    const double runaway_a = charger->runaway_a > 0 ? charger->runaway_a : charger->wanted_a;
    bench->pack.in.charger_v = runs_away ? charger->runaway_v : charger->voltage_v;
    bench->pack.in.charger_a = runs_away ? runaway_a : charger->current_a;
    stimuli_update(bench);
    switch_outputs(bench);
}

void bench_apply(struct bench *bench)
{
    if (bench->member != NULL) {
        bank_apply(bench->member->bank);
        return;
    }
    bench_take_changes(bench);
    pack_apply(&bench->pack);
    if (pack_advance(&bench->pack, bench->now_ns)) {
        finish_instant(bench, false);
    } else {
        bench->diverged = true;
    }
}

void bench_init(struct bench *bench, const struct board *board, struct bench_start start,
                struct timeline *timeline)
{
    memset(bench, 0, sizeof *bench);
    bench->board = board;
    bench->start = start;
    bench->timeline = timeline;
    bench->stop_ns = bench->alarm_ns = bench->power_returns_ns = bench->turns_due_ns = NEVER;
    bench->turn_ends_ns = NEVER;
    bench->external_switch = true;
    bench->aerosol_contact = !figures_have(&board->figures, "aerosol.normally_open");
    pack_init(&bench->pack, &board->pack, start.soc, start.temperature_c, start.seed);
    if (start.step_ns > 0) {
        pack_set_step(&bench->pack, start.step_ns);
    }
    inverter_bus_create(bench);
    thermistors_init(&bench->ntcs, board, &bench->pack, start.seed);
    afe_link_init(&bench->afe, &bench->arena, board, timeline, start.seed);
    amplifier_init(&bench->amplifier, &bench->afe.config, start.seed);
    if (board->afe->bleeds_in_turns) {
        bench->turns = arena_alloc(&bench->arena, sizeof *bench->turns);
    }
    afe_link_sense(&bench->afe, &bench->pack, &bench->ntcs, 0);
    bench_apply(bench);
}

void bench_free(struct bench *bench)
{
    for (int i = 1; i < bench_count(bench); i++) {
        arena_free(&bench_at(bench, i)->arena);
    }
    arena_free(&bench->arena);
}

static void note_pins_moved(struct bench *bench)
{
    bench->pins_moved = true;
    bench->due_ns = bench->now_ns;
}

void bench_note_traffic(struct bench *bench)
{
    if (bench->member != NULL) {
        note_pins_moved(bench);
    }
}

void bench_write_pin(struct bench *bench, enum packsim_pin pin, bool on)
{
    if (((bench->mcu_pins & PIN(pin)) != 0) != on) {
        bench->mcu_pins ^= PIN(pin);
        note_pins_moved(bench);
    }
}

void bench_log(struct bench *bench, const char *line)
{
    timeline_add(bench->timeline, bench->now_ns, "firmware: %s", line);
    if (line != NULL && log_watch_hear(&bench->log, line)) {
        note_pins_moved(bench);
    }
}

void bench_write_strip(struct bench *bench, struct strip strip)
{
    bench->strip = strip;
    note_pins_moved(bench);
}

void bench_set_asleep(struct bench *bench, bool asleep)
{
    bench->mcu_asleep = asleep;
    note_pins_moved(bench);
}

void bench_set_comparator(struct bench *bench, uint32_t threshold_uv, uint32_t delay_us)
{
    comparator_set(&bench->amplifier, threshold_uv, delay_us, bench->afe.in.shunt_nv,
                   bench->now_ns);
    note_pins_moved(bench);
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
    if (bench->pins_are_real) {
        return;
    }
    bench->mcu_pins = 0;
    bench->strip = (struct strip){0};
    bench_set_asleep(bench, false);
    bench_set_comparator(bench, 0, 0);
    for (int uart = 0; uart < BENCH_UARTS; uart++) {
        serial_open_sender(&bench->uart_from_mcu[uart], 0, bench->now_ns);
        serial_open_receiver(&bench->uart_to_mcu[uart], 0, bench->now_ns);
    }
    can_line_open(&bench->can_from_mcu, 0);
    can_line_open(&bench->can_to_mcu, 0);
}

bool bench_read_pin(const struct bench *bench, enum packsim_pin pin)
{
    switch (pin) {
    case PACKSIM_PIN_AFE_ALERT:
        return bench->afe.out.alert;
    case PACKSIM_PIN_BUTTON:
        return bench->button;
    case PACKSIM_PIN_SWITCH:
        return bench->external_switch;
    case PACKSIM_PIN_AEROSOL:
        return bench->aerosol_contact;
    case PACKSIM_PIN_SHORT:
        return bench->amplifier.tripped;
    case PACKSIM_PIN_CHAIN_IN:
        return bench->chain_in;
    case PACKSIM_PIN_UPSTREAM:
        return bench->upstream;
    case PACKSIM_PIN_DOWNSTREAM:
        return bench->downstream;
    case PACKSIM_PIN_CHARGER:
        return bench->pack.terminal_v >= bench->pack.voltage_v + CHARGER_DETECT_V;
    default:
        return (bench->mcu_pins & PIN(pin)) != 0;
    }
}
