#include "sim/bench/pins.h"

#include <assert.h>

#define CHARGER_DETECT_V 0.5
#define MAX_INPUTS       32

static uint64_t bit_of(int number)
{
    return UINT64_C(1) << (unsigned)number % PIN_FIRST_INPUT;
}

void pins_init(struct bench *bench)
{
    const struct board *board = bench->board;
    struct pin_masks *masks = &bench->pin_masks;
    *masks = (struct pin_masks){.last_output = -1, .last_input = PIN_FIRST_INPUT - 1};
    for (size_t i = 0; i < board->pins.count; i++) {
        const struct board_pin *pin = &board->pins.items[i];
        int *last = pin_is_input(pin) ? &masks->last_input : &masks->last_output;
        assert(pin->number >= 0 && pin->number < PIN_FIRST_INPUT + MAX_INPUTS);
        *last = pin->number > *last ? pin->number : *last;
        masks->of_role[pin->role] |= bit_of(pin->number);
        masks->moves_power |= pin_moves_power(pin) ? bit_of(pin->number) : 0;
    }
    pins_set_inputs(bench, PIN_SWITCH, true);
    pins_set_inputs(bench, PIN_AEROSOL, !figures_have(&board->figures, "aerosol.normally_open"));
}

static void set_bits(struct bench *bench, uint64_t bits, bool on)
{
    bench->set_inputs = (uint32_t)(on ? bench->set_inputs | bits : bench->set_inputs & ~bits);
}

void pins_set_input(struct bench *bench, int number, bool on)
{
    set_bits(bench, bit_of(number), on);
}

void pins_set_inputs(struct bench *bench, enum pin_role role, bool on)
{
    set_bits(bench, bench->pin_masks.of_role[role], on);
}

uint32_t pins_inputs(const struct bench *bench)
{
    const uint64_t *of_role = bench->pin_masks.of_role;
    const bool sees_charger = bench->pack.terminal_v >= bench->pack.voltage_v + CHARGER_DETECT_V;
    return (uint32_t)(bench->set_inputs | (bench->afe.out.alert ? of_role[PIN_AFE_ALERT] : 0) |
                      (bench->amplifier.tripped ? of_role[PIN_COMPARATOR] : 0) |
                      (sees_charger ? of_role[PIN_CHARGER_DETECT] : 0));
}

bool pins_read(const struct bench *bench, enum packsim_pin pin)
{
    return ((pin >= PIN_FIRST_INPUT ? pins_inputs(bench) : bench->mcu_pins) & bit_of((int)pin)) !=
           0;
}

static uint64_t resolve_gates(const struct bench *bench)
{
    const uint64_t *of_role = bench->pin_masks.of_role;
    const uint32_t afe_pins = bench->afe.out.pins;
    uint64_t pins = bench->mcu_pins;
    for (int gate = 0; gate < GATE_COUNT; gate++) {
        const struct gate_wiring *wire = &bench->board->wiring.gates[gate];
        const uint64_t bits = of_role[gate_roles[gate]];
        const bool afe_allows = bench->afe.powered &&
                                (afe_pins & wire->afe_high) == wire->afe_high &&
                                (afe_pins & wire->afe_low) == 0;
        pins = !afe_allows ? pins & ~bits : wire->needs_mcu ? pins : pins | bits;
    }
    return bench->amplifier.tripped ? pins & ~of_role[PIN_DISCHARGE_GATE] : pins;
}

/* Only the outputs that move power: their edges explain a failure, and a blinking LED's would bury
 * it. */
static void note_edges(struct bench *bench, uint64_t moved)
{
    const struct pin_table *pins = &bench->board->pins;
    for (const struct board_pin *pin = pins->items; pin < pins->items + pins->count; pin++) {
        if (!pin_is_input(pin) && (moved & bit_of(pin->number)) != 0) {
            timeline_add(bench->timeline, bench->now_ns, "%s %s", pin->name,
                         (bench->pins & bit_of(pin->number)) != 0 ? "on" : "off");
        }
    }
}

static bool is_on(const struct bench *bench, enum pin_role role)
{
    return (bench->pins & bench->pin_masks.of_role[role]) != 0;
}

static void switch_power(struct bench *bench)
{
    struct circuit_inputs *in = &bench->pack.in;
    in->charge_gate = is_on(bench, PIN_CHARGE_GATE);
    in->discharge_gate = is_on(bench, PIN_DISCHARGE_GATE);
    in->precharge_gate = is_on(bench, PIN_PRECHARGE_GATE);
    in->limiter_gate = is_on(bench, PIN_LIMITER);
    in->heater_gate = is_on(bench, PIN_HEATER);
    const bool tripping = is_on(bench, PIN_TRIP);
    bench->fuse_blown = bench->fuse_blown || (tripping && bench->board->trip_opens == TRIP_FUSE);
    in->breaker_open = bench->fuse_blown || (tripping && bench->board->trip_opens == TRIP_BREAKER);
    pack_set_balancer(&bench->pack, is_on(bench, PIN_BALANCER));
}

bool pins_drive(struct bench *bench)
{
    const uint64_t pins = resolve_gates(bench);
    const uint64_t moved = (pins ^ bench->pins) & bench->pin_masks.moves_power;
    const bool awake = !bench->mcu_asleep && bench->afe.powered;
    const bool switched = moved != 0 || awake != bench->pack.awake;
    bench->pins = pins;
    bench->pack.awake = awake;
    if (moved != 0) {
        note_edges(bench, moved);
    }
    switch_power(bench);
    return switched;
}
