/* A cable R and a conductance G behind it divide the bus's voltage by n = 1 + R G. Seen from the
 * bus, the battery is behind a transformer of that ratio, and the cable counts as R / n. */
#include "models/power/cable.h"

static double ratio_of(const struct cable *cable, const struct circuit *circuit)
{
    return 1 + cable->ohm * circuit->node.siemens;
}

static struct path transformed(const struct path *path, double ratio)
{
    const double square = ratio * ratio;
    return (struct path){
        .limit_a = path->limit_a / ratio,
        .diode_v = path->diode_v * ratio,
        .fet_ohm = path->fet_ohm * square,
        .series_ohm = path->series_ohm * square,
        .bypass_ohm = path->bypass_ohm * square,
    };
}

double cable_branch(const struct cable *cable, const struct circuit *circuit,
                    struct circuit_source source, double per_s, struct branch *branch)
{
    const double ratio = ratio_of(cable, circuit);
    const struct node_sources sources = circuit_sources(circuit, source, per_s);
    *branch = (struct branch){
        .charge = transformed(&circuit->node.charge, ratio),
        .discharge = transformed(&circuit->node.discharge, ratio),
        .battery_v = sources.battery_v * ratio,
        .battery_ohm = (sources.battery_ohm * ratio + cable->ohm) * ratio,
    };
    return circuit->node.siemens / ratio;
}

void cable_follow(struct cable *cable, struct circuit *circuit, const struct branch *branch,
                  double bus_v)
{
    const double ratio = ratio_of(cable, circuit);
    const struct node_solution solution = branch_at(branch, bus_v);
    /* Adding zero turns -0 into 0, which prints better. */
    circuit->current_a = solution.current_a * ratio + 0.0;
    circuit->terminal_v = (bus_v - cable->ohm * circuit->current_a) / ratio + 0.0;
    circuit->loop_siemens = solution.loop_siemens * ratio * ratio;
    cable->current_a = circuit->current_a + circuit->node.siemens * circuit->terminal_v;
}
