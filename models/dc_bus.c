#include "models/dc_bus.h"

#include <assert.h>
#include <math.h>

/* Keeps a bus with nothing on it solvable. */
#define INSULATION_SIEMENS 1e-12

static const struct circuit_design bare_bus;
static const struct circuit_source no_source;

void dc_bus_add(struct dc_bus *bus, struct pack *pack, struct cable cable)
{
    assert(bus->n_packs < DC_BUS_MAX_PACKS && pack->now_ns == 0);
    circuit_init(&bus->circuit, &bare_bus, pack->design->n_cells);
    bus->circuit.leak_siemens = INSULATION_SIEMENS;
    bus->packs[bus->n_packs] = pack;
    bus->cables[bus->n_packs++] = cable;
}

/* Returns the greatest change in a pack, as circuit_change() counts it. */
static double solve(struct dc_bus *bus, double per_s)
{
    struct branch branches[DC_BUS_MAX_PACKS];
    struct node node = bus->circuit.node;
    int n_branches = 0;
    for (int i = 0; i < bus->n_packs; i++) {
        const struct pack *pack = bus->packs[i];
        if (bus->cables[i].connected) {
            node.siemens += cable_branch(&bus->cables[i], &pack->circuit, pack_source(pack), per_s,
                                         &branches[n_branches++]);
        }
    }
    const struct node_sources sources = circuit_sources(&bus->circuit, no_source, per_s);
    const double before_v = bus->circuit.terminal_v;
    bus->voltage_v = bus->circuit.terminal_v =
        node_solve_shared(&node, &sources, branches, n_branches, before_v) + 0.0;

    double change = circuit_change(&bus->circuit, 0, before_v);
    const struct branch *branch = branches;
    bus->current_a = 0;
    for (int i = 0; i < bus->n_packs; i++) {
        struct circuit *circuit = &bus->packs[i]->circuit;
        if (bus->cables[i].connected) {
            const double before_a = circuit->current_a;
            cable_follow(&bus->cables[i], circuit, branch++, bus->voltage_v);
            change = fmax(change, circuit_change(circuit, before_a, circuit->terminal_v));
            bus->current_a += bus->cables[i].current_a;
        }
    }
    return change;
}

static void publish(struct dc_bus *bus, bool plans_cells)
{
    bus->finite = isfinite(bus->voltage_v);
    for (int i = 0; i < bus->n_packs; i++) {
        struct pack *pack = bus->packs[i];
        pack->circuit.step_ns = bus->circuit.step_ns;
        if (plans_cells) {
            pack_plan_cells(pack);
        }
        pack_publish(pack);
        bus->finite = bus->finite && pack->finite;
    }
}

void dc_bus_apply(struct dc_bus *bus)
{
    struct circuit_inputs outside = bus->in;
    outside.breaker_open = true;
    circuit_take_inputs(&bus->circuit, &outside, no_source);
    for (int i = 0; i < bus->n_packs; i++) {
        struct pack *pack = bus->packs[i];
        pack_update_draw(pack);
        if (bus->cables[i].connected) {
            pack->backlog.fet_j +=
                circuit_take_inputs(&pack->circuit, &pack->in, pack_source(pack));
            pack->circuit.dynamic = bus->circuit.dynamic;
            pack->circuit.unloaded = bus->circuit.unloaded;
        } else {
            pack->backlog.fet_j += circuit_apply(&pack->circuit, &pack->in, pack_source(pack));
            bus->cables[i].current_a = 0;
        }
    }
    solve(bus, CIRCUIT_INSTANT_PER_S);
    publish(bus, true);
}

bool dc_bus_advance(struct dc_bus *bus, int64_t now_ns)
{
    const int64_t step_ns = now_ns - bus->packs[0]->now_ns;
    const bool dynamic = bus->circuit.dynamic;
    if (step_ns == 0) {
        return false;
    }
    if (dynamic) {
        circuit_choose_step(&bus->circuit, step_ns, solve(bus, 1e9 / (double)step_ns));
    }
    bool stepped = false;
    for (int i = 0; i < bus->n_packs; i++) {
        struct pack *pack = bus->packs[i];
        if (pack_flow(pack, now_ns)) {
            stepped = true;
            if (!bus->cables[i].connected) {
                circuit_settle(&pack->circuit, pack_source(pack));
            }
        }
    }
    if (stepped && !dynamic) {
        solve(bus, 0);
    }
    if (stepped || dynamic) {
        publish(bus, stepped);
    }
    return stepped || dynamic;
}
