#include "sim/hardware/link/sets.h"

#include <stdio.h>
#include <string.h>

#define NO_AFE_PIN (UINT32_C(1) << 31)
#define PROBE_V    0.01

_Static_assert((int)GATE_CHARGE == LINK_GATE_CHARGE && (int)GATE_DISCHARGE == LINK_GATE_DISCHARGE &&
                   (int)GATE_PRECHARGE == LINK_GATE_PRECHARGE,
               "a gate has one number");

static int32_t to_signed(double value)
{
    return (int32_t)fmax(fmin(value, INT32_MAX), -INT32_MAX);
}

static uint32_t to_unsigned(double value)
{
    return (uint32_t)fmax(fmin(value, UINT32_MAX), 0);
}

/* A gate whose pin has no GPIO stays off. */
static struct link_gate gate_of(const struct board *board, const struct pin_map *map, int gate)
{
    const struct gate_wiring *wire = &board->wiring.gates[gate];
    const struct board_pin *pin = board_pin_of(&board->pins, gate_roles[gate]);
    const bool is_seen = pin != NULL && pin_map_find(map, pin->name) != NULL;
    return (struct link_gate){
        .inputs = wire->needs_mcu && is_seen ? 1U << pin->number : 0,
        .afe_high = wire->needs_mcu && !is_seen ? NO_AFE_PIN : wire->afe_high,
        .afe_low = wire->afe_low,
    };
}

struct link_config config_of_bench(const struct bench *bench, const struct pin_map *map)
{
    const struct board *board = bench->board;
    const struct afe_config *fitted = &bench->afe.config;
    struct rng noise = bench->afe.noise;
    struct link_config config = {
        .n_cells = fitted->n_cells,
        .seed = fitted->seed,
        .cell_offset_uv = fitted->cell_offset_uv,
        .cell_noise_uv = fitted->cell_noise_uv,
        .shunt_gain_ppm = fitted->shunt_gain_ppm,
        .shunt_noise_nv = fitted->shunt_noise_nv,
        .bus_noise_seed = (uint32_t)rng_next(&noise),
        .n_pins = (uint32_t)map->count,
    };
    snprintf(config.chip, sizeof config.chip, "%s", board->afe->name);
    memcpy(config.pins, map->pins, sizeof config.pins);
    for (int gate = 0; gate < GATE_COUNT; gate++) {
        config.gates[gate] = gate_of(board, map, gate);
    }
    if (pin_map_find(map, "comparator") != NULL) {
        config.comparator_nv =
            to_signed(figures_value(&board->figures, "protection.short_circuit.trip") *
                      board->pack.circuit.shunt_ohm * 1e9);
    }
    return config;
}

static double sensed_v(const struct bench *bench, double current_a)
{
    return (current_a * (1 + bench->afe.current_gain_error) + bench->afe.current_offset_a) *
           bench->board->pack.circuit.shunt_ohm;
}

/* The pack's circuit in the instant after these inputs, if it had no inductance. */
static struct circuit without_inductance(const struct pack *pack,
                                         const struct circuit_design *design,
                                         const struct circuit_inputs *in, double extra_v)
{
    const double cells_ohm = pack->cells.stack_ohm;
    const double open_v = pack->voltage_v - cells_ohm * pack->current_a;
    struct circuit circuit = pack->circuit;
    circuit.design = design;
    circuit_apply(&circuit, in, (struct circuit_source){open_v + extra_v, cells_ohm});
    return circuit;
}

static struct link_path path_of(const struct bench *bench, unsigned gates, int64_t age_ns)
{
    const struct pack *pack = &bench->pack;
    struct circuit_design design = pack->design->circuit;
    struct circuit_inputs in = pack->in;
    design.inductance_h = 0;
    in.charge_gate = (gates >> LINK_GATE_CHARGE & 1) != 0;
    in.discharge_gate = (gates >> LINK_GATE_DISCHARGE & 1) != 0;
    in.precharge_gate = (gates >> LINK_GATE_PRECHARGE & 1) != 0;
    const struct circuit at_once = without_inductance(pack, &design, &in, 0);
    struct link_path path = {.settled_nv = to_signed(sensed_v(bench, at_once.current_a) * 1e9),
                             .terminal_mv = to_signed(at_once.terminal_v * 1e3)};
    if (!at_once.dynamic) {
        return path;
    }
    const double probed_a = without_inductance(pack, &design, &in, PROBE_V).current_a;
    const double loop_siemens = fabs(probed_a - at_once.current_a) / PROBE_V;
    path.rise_ns = to_unsigned(pack->design->circuit.inductance_h * loop_siemens * 1e9);
    if (in.load_f > 0 && loop_siemens > 0) {
        const double decay_s = in.load_f / loop_siemens;
        in.load_f = 0;
        const double settled_a = without_inductance(pack, &design, &in, 0).current_a;
        const double left = exp(-to_seconds(age_ns) / decay_s);
        path.settled_nv = to_signed(sensed_v(bench, settled_a) * 1e9);
        path.drive_uv =
            to_signed(sensed_v(bench, settled_a + (at_once.current_a - settled_a) * left) * 1e6);
        path.decay_ns = to_unsigned(decay_s * 1e9);
    }
    return path;
}

uint32_t outputs_of_bench(const struct bench *bench)
{
    const struct pin_table *pins = &bench->board->pins;
    uint32_t outputs = (uint32_t)(bench->now_ns < bench->reset.release_ns) << LINK_OUT_RESET;
    /* A high pin would feed a board that is to be without power. */
    for (const struct board_pin *pin = pins->items;
         bench->afe.powered && pin < pins->items + pins->count; pin++) {
        struct dongle_wire wire;
        if (pin_is_input(pin) && dongle_wire_of_pin(pin, &wire)) {
            outputs |= (uint32_t)socket_pin_read(bench, (enum packsim_pin)pin->number)
                       << wire.index;
        }
    }
    return outputs | (uint32_t)bench->afe.powered << PIN_OUTPUT_POWER;
}

void set_of_bench(struct link_set *set, const struct bench *bench, int64_t age_ns)
{
    static const uint8_t healths[] = {[AFE_HEALTHY] = LINK_HEALTHY,
                                      [AFE_DEAD_HOLDING] = LINK_DEAD_HOLDING,
                                      [AFE_DEAD_OFF] = LINK_DEAD_OFF};
    const struct afe_link *afe = &bench->afe;
    const struct circuit_inputs *in = &bench->pack.in;
    set->outputs = outputs_of_bench(bench);
    set->bus_noise = to_unsigned(afe->corrupt_share * LINK_NOISE_ALWAYS);
    set->health = afe->powered ? healths[afe->health] : LINK_UNPOWERED;
    set->gates =
        (uint8_t)(in->charge_gate << LINK_GATE_CHARGE | in->discharge_gate << LINK_GATE_DISCHARGE |
                  in->precharge_gate << LINK_GATE_PRECHARGE);
    set->chain_break = (uint8_t)afe->in.chain_break;
    set->unloaded = afe->in.unloaded;
    set->stack_mv = afe->in.stack_mv;
    set->die_millicelsius = afe->in.die_millicelsius;
    memcpy(set->thermistor_deciohm, afe->in.thermistor_deciohm, sizeof set->thermistor_deciohm);
    memcpy(set->open_wires, afe->in.open_wires, sizeof set->open_wires);
    for (unsigned gates = 0; gates < LINK_GATE_STATES; gates++) {
        set->paths[gates] = path_of(bench, gates, gates == set->gates ? age_ns : 0);
    }
    for (size_t cell = 0; cell < afe->config.n_cells; cell++) {
        link_set_put_cell(set, cell, afe->in.cell_uv[cell]);
    }
}
