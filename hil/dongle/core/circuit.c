/* Closes the loop from the gates through the current to the chip, and back to the gates. */
#include <string.h>

#include "hil/dongle/core/internal.h"
#include "models/afe/integer.h"

static uint8_t gate_state(const struct dongle *dongle)
{
    const struct dongle_socket *socket = &dongle->run.socket;
    uint8_t state = 0;
    for (unsigned i = 0; i < LINK_GATES && socket->health != LINK_UNPOWERED; i++) {
        const struct link_gate *gate = &dongle->config.gates[i];
        if ((dongle->pins.board & gate->inputs) == gate->inputs &&
            (socket->out.pins & gate->afe_high) == gate->afe_high &&
            (socket->out.pins & gate->afe_low) == 0) {
            state |= (uint8_t)(1U << i);
        }
    }
    return state;
}

/* The chip need only be told of the current as it passes a level at which something switches. */
static int64_t plan_loop(struct dongle *dongle)
{
    struct dongle_case *run = &dongle->run;
    int32_t levels_nv[AFE_MAX_LEVELS + 1];
    size_t n_levels = run->socket.running && dongle->chip->shunt_levels != NULL
                          ? dongle->chip->shunt_levels(dongle->afe, levels_nv)
                          : 0;
    if (dongle->config.comparator_nv > 0) {
        levels_nv[n_levels++] = -dongle->config.comparator_nv;
    }
    int32_t low_nv = -INT32_MAX;
    int32_t high_nv = INT32_MAX;
    for (size_t i = 0; i < n_levels; i++) {
        if (levels_nv[i] <= run->socket.in.shunt_nv) {
            low_nv = afe_max(low_nv, levels_nv[i]);
        }
        if (levels_nv[i] >= run->socket.in.shunt_nv) {
            high_nv = afe_min(high_nv, levels_nv[i]);
        }
    }
    return loop_due_ns(&run->loop, low_nv, high_nv, run->now_ns);
}

static void sense(struct dongle *dongle)
{
    struct dongle_case *run = &dongle->run;
    run->socket.in.shunt_nv = loop_shunt_nv(&run->loop, run->now_ns);
    run->socket.in.terminal_mv = run->paths[run->gates].terminal_mv;
    dongle_socket_sense(dongle);
    run->loop_due_ns = loop_is_settled(&run->loop) ? AFE_NEVER : plan_loop(dongle);
}

void dongle_settle(struct dongle *dongle)
{
    struct dongle_case *run = &dongle->run;
    dongle_socket_refresh(dongle);
    const int32_t limit_nv = dongle->config.comparator_nv;
    const struct link_edge signals = {
        .at_ns = run->now_ns,
        .inputs = dongle->pins.board,
        .afe_pins = run->socket.out.pins,
        .gates = gate_state(dongle),
        .alert = run->socket.out.alert,
        .comparator = limit_nv > 0 && run->socket.in.shunt_nv < -limit_nv,
        .afe_reset = run->socket.reset,
    };
    dongle_report_signals(dongle, &signals);
    dongle_report_bleed(dongle);
    if (signals.gates != run->gates) {
        run->gates = signals.gates;
        loop_enter(&run->loop, &run->paths[run->gates], false, run->now_ns);
        run->loop_due_ns = run->now_ns;
    }
}

void dongle_follow_loop(struct dongle *dongle)
{
    sense(dongle);
    dongle_settle(dongle);
}

static void take_inputs(struct dongle *dongle, const struct dongle_set *entry)
{
    const struct link_set *set = &entry->set;
    struct afe_inputs *in = &dongle->run.socket.in;
    in->stack_mv = set->stack_mv;
    in->die_millicelsius = set->die_millicelsius;
    in->chain_break = set->chain_break;
    in->unloaded = set->unloaded != 0;
    memcpy(in->thermistor_deciohm, set->thermistor_deciohm, sizeof in->thermistor_deciohm);
    memcpy(in->open_wires, set->open_wires, sizeof in->open_wires);
    if (entry->has_cells) {
        link_set_get_cells(set, in->cell_uv, dongle->config.n_cells);
    }
    memcpy(dongle->run.paths, set->paths, sizeof set->paths);
    dongle->run.bus.noise = set->bus_noise;
}

void dongle_apply_set(struct dongle *dongle, const struct dongle_set *entry)
{
    struct dongle_case *run = &dongle->run;
    const struct link_set *set = &entry->set;
    if (run->clock.sets_applied == 0) {
        dongle_read_inputs(dongle, dongle->port->read_levels(dongle->port->context));
        dongle->pins.signals.gates = LINK_GATE_STATES; /* no state, so that the first is reported */
    }
    if ((set->outputs >> LINK_OUT_RESET & 1) == 0) {
        run->bus.hushed_from_ns = 0;
    } else if (run->bus.hushed_from_ns == 0) {
        run->bus.hushed_from_ns = run->now_ns + LINK_HUSH_NS;
    }
    take_inputs(dongle, entry);
    dongle_socket_set_health(dongle, set->health, set->restarts);
    /* A PC that has not yet seen a gate close takes the capacitor for emptier than it is. */
    loop_enter(&run->loop, &run->paths[run->gates], set->gates != run->gates, run->now_ns);
    dongle_follow_loop(dongle);
    if (set->outputs != dongle->pins.pc_outputs && dongle->mode == DONGLE_RUNNING) {
        dongle->pins.pc_outputs = set->outputs;
        dongle_drive_outputs(dongle);
    }
}
