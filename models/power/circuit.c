/* Turns gates and loads into a node to solve, and integrates its inductance and capacitance. */
#include "models/power/circuit.h"

#include <math.h>

#define DIVIDER_OHM           1e6 /* the board's terminal voltage sense */
#define LEAST_LOAD_OHM        1e-9
#define KNEE_V_PER_CELL       0.5
#define COMPLIANCE_V_PER_CELL 4.5

#define FIRST_STEP_NS   100
#define LONGEST_STEP_NS 1e12
#define STEP_CHANGE     0.001 /* of the current and of the voltage, or of the floors below */
#define FLOOR_A         0.1
#define FLOOR_V         1.0

void circuit_init(struct circuit *circuit, const struct circuit_design *design, int n_cells)
{
    *circuit = (struct circuit){
        .design = design,
        .leak_siemens = 1 / DIVIDER_OHM,
        .node.siemens = 1 / DIVIDER_OHM,
        .node.knee_v = KNEE_V_PER_CELL * n_cells,
        .node.compliance_v = COMPLIANCE_V_PER_CELL * n_cells,
    };
}

static bool conducts(enum fet_health health, bool gate)
{
    return health == FET_STUCK_ON || (health == FET_HEALTHY && gate);
}

/* Each FET blocks the direction it is named for, and passes the other through its body diode. */
static void set_paths(struct node *node, const struct circuit_design *design,
                      const struct circuit_inputs *in)
{
    const bool charge_on = conducts(in->charge_fet, in->charge_gate);
    const bool discharge_on = conducts(in->discharge_fet, in->discharge_gate);
    const double precharge_ohm = in->precharge_gate && !discharge_on ? design->precharge_ohm : 0;
    const double limiter_a = in->limiter_gate ? design->limiter_a : 0;

    node->charge = (struct path){
        .limit_a = charge_on ? INFINITY : limiter_a,
        .diode_v = discharge_on ? 0 : design->diode_v,
        .fet_ohm = design->switch_ohm / (charge_on ? 1 : 2),
        .bypass_ohm = precharge_ohm,
    };
    node->discharge = (struct path){
        .limit_a = discharge_on || precharge_ohm > 0 ? INFINITY : 0,
        .diode_v = charge_on ? 0 : design->diode_v,
        .fet_ohm = design->switch_ohm / (discharge_on ? 1 : 2),
        .series_ohm = precharge_ohm,
    };
    if (in->breaker_open) {
        node->charge.limit_a = node->discharge.limit_a = 0;
        node->charge.bypass_ohm = node->discharge.series_ohm = 0;
    }
}

static void set_terminals(struct circuit *circuit, const struct circuit_inputs *in)
{
    const double heater_ohm = circuit->design->heater_ohm;
    circuit->heater_siemens = in->heater_gate && heater_ohm > 0 ? 1 / heater_ohm : 0;

    struct node *node = &circuit->node;
    node->siemens = circuit->leak_siemens + circuit->heater_siemens + in->short_siemens;
    if (in->load_kind == LOAD_RESISTANCE) {
        node->siemens += 1 / (in->load_value + LEAST_LOAD_OHM);
    }
    node->load_a = in->load_kind == LOAD_CURRENT ? in->load_value : 0;
    node->load_w = in->load_kind == LOAD_POWER ? in->load_value : 0;
    node->charger_v = in->charger_v;
    node->charger_a = in->charger_a;

    if (in->load_f > circuit->load_f) {
        circuit->terminal_v *= circuit->load_f / in->load_f;
    }
    circuit->load_f = in->load_f;
    circuit->dynamic = in->load_f != 0 || in->short_siemens != 0;
    circuit->unloaded = in->load_kind == LOAD_NONE && in->short_siemens == 0;
}

static const struct path *path_in_use(const struct circuit *circuit)
{
    return circuit->current_a > 0 ? &circuit->node.charge : &circuit->node.discharge;
}

/* An opening FET avalanches until the current is down to what the remaining path can carry. */
static double cut_current(struct circuit *circuit, double source_v, bool was_precharging)
{
    const struct path *path = path_in_use(circuit);
    double limit_a = path->limit_a;
    if (path->series_ohm > 0 && !was_precharging) {
        limit_a = fmax(0, source_v - circuit->terminal_v) / path->series_ohm;
    }
    const double before_a = circuit->current_a;
    if (!(fabs(before_a) > limit_a)) {
        return 0;
    }
    circuit->current_a = copysign(limit_a, before_a);
    return circuit->design->inductance_h * (before_a * before_a - limit_a * limit_a) / 2;
}

struct node_sources circuit_sources(const struct circuit *circuit, struct circuit_source source,
                                    double per_s)
{
    const struct circuit_design *design = circuit->design;
    struct node_sources sources = {
        .battery_v = source.voltage_v,
        .battery_ohm = source.ohm + design->shunt_ohm + design->wiring_ohm,
    };
    if (circuit->dynamic) {
        const double inductor_ohm = design->inductance_h * per_s;
        sources.battery_v -= inductor_ohm * circuit->current_a;
        sources.battery_ohm += inductor_ohm;
        sources.capacitor_v = circuit->terminal_v;
        sources.capacitor_siemens = circuit->load_f * per_s;
    }
    return sources;
}

static void solve(struct circuit *circuit, struct circuit_source source, double per_s)
{
    const struct node_sources sources = circuit_sources(circuit, source, per_s);
    const struct node_solution solution = node_solve(&circuit->node, &sources, circuit->terminal_v);
    /* Adding zero turns -0 into 0, which prints better. */
    circuit->terminal_v = solution.terminal_v + 0.0;
    circuit->current_a = solution.current_a + 0.0;
    circuit->loop_siemens = solution.loop_siemens;
}

double circuit_take_inputs(struct circuit *circuit, const struct circuit_inputs *in,
                           struct circuit_source source)
{
    const bool was_precharging = circuit->node.discharge.series_ohm > 0;
    set_paths(&circuit->node, circuit->design, in);
    set_terminals(circuit, in);
    circuit->step_ns = FIRST_STEP_NS;
    return cut_current(circuit, source.voltage_v, was_precharging);
}

double circuit_apply(struct circuit *circuit, const struct circuit_inputs *in,
                     struct circuit_source source)
{
    const double cut_j = circuit_take_inputs(circuit, in, source);
    solve(circuit, source, CIRCUIT_INSTANT_PER_S);
    return cut_j;
}

void circuit_settle(struct circuit *circuit, struct circuit_source source)
{
    solve(circuit, source, 0);
}

static double relative_change(double before, double after, double floor)
{
    return fabs(after - before) / fmax(fabs(after), floor);
}

double circuit_change(const struct circuit *circuit, double before_a, double before_v)
{
    return fmax(relative_change(before_a, circuit->current_a, FLOOR_A),
                relative_change(before_v, circuit->terminal_v, FLOOR_V));
}

void circuit_choose_step(struct circuit *circuit, int64_t last_step_ns, double change)
{
    double next_ns = fmin(2 * (double)circuit->step_ns, LONGEST_STEP_NS);
    if (change > 0) {
        next_ns = fmin(next_ns, (double)last_step_ns * STEP_CHANGE / change);
    }
    circuit->step_ns = (int64_t)fmax(next_ns, FIRST_STEP_NS);
}

void circuit_integrate(struct circuit *circuit, struct circuit_source source, int64_t step_ns)
{
    const double before_a = circuit->current_a;
    const double before_v = circuit->terminal_v;
    solve(circuit, source, 1e9 / (double)step_ns);
    circuit_choose_step(circuit, step_ns, circuit_change(circuit, before_a, before_v));
}

double circuit_fet_loss_w(const struct circuit *circuit)
{
    const struct path *path = path_in_use(circuit);
    const double current_a = fabs(circuit->current_a);
    const bool bypassed = path->bypass_ohm > 0 && current_a * path->bypass_ohm < path->diode_v;
    return current_a * (current_a * path->fet_ohm + (bypassed ? 0 : path->diode_v));
}
