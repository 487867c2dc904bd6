#include "sim/bench/pins.h"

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

bool pins_drive(struct bench *bench)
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

bool pins_read(const struct bench *bench, enum packsim_pin pin)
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
        return bench->link_cables.chain_in;
    case PACKSIM_PIN_UPSTREAM:
        return bench->link_cables.upstream;
    case PACKSIM_PIN_DOWNSTREAM:
        return bench->link_cables.downstream;
    case PACKSIM_PIN_CHARGER:
        return bench->pack.terminal_v >= bench->pack.voltage_v + CHARGER_DETECT_V;
    default:
        return (bench->mcu_pins & PIN(pin)) != 0;
    }
}
