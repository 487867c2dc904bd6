/* Finds the voltage at which the currents at the pack's terminals balance. */
#ifndef MODELS_POWER_NODE_H
#define MODELS_POWER_NODE_H

/* The way through the FETs in one direction. Currents and voltages are magnitudes. */
struct path {
    double limit_a;    /* 0 if blocked, infinite if unlimited */
    double diode_v;    /* 0 unless a body diode conducts */
    double fet_ohm;    /* warms the FETs */
    double series_ohm; /* the precharge resistor, when it is the only way */
    double bypass_ohm; /* the same, when it is beside a conducting diode; else 0 */
};

struct node {
    struct path charge;
    struct path discharge;

    double siemens; /* everything resistive on the terminals; never 0 */
    double load_a;
    double load_w;
    double knee_v;       /* below it, load_a and load_w turn into resistances */
    double compliance_v; /* above it, they stop feeding the terminals */
    double charger_v;
    double charger_a;
};

/* One of several batteries on a node. */
struct branch {
    struct path charge;
    struct path discharge;
    double battery_v;
    double battery_ohm;
};

/* What changes from one solution to the next, with inductance and capacitance folded in. */
struct node_sources {
    double battery_v;
    double battery_ohm;
    double capacitor_v;
    double capacitor_siemens;
};

struct node_solution {
    double terminal_v;
    double current_a;    /* into the battery */
    double loop_siemens; /* a bound on d(current_a) / d(battery_v) */
};

/* A constant-power load can balance at several voltages. This is the one that the terminals
 * would drift to from start_v. NaN in gives NaN out. */
struct node_solution node_solve(const struct node *node, const struct node_sources *sources,
                                double start_v);

/* The same for a node that has these batteries beside its own. Returns the voltage. */
double node_solve_shared(const struct node *node, const struct node_sources *sources,
                         const struct branch *branches, int n_branches, double start_v);
/* What one of them takes at that voltage. */
struct node_solution branch_at(const struct branch *branch, double node_v);

#endif
