/* The power path between the cells and the terminals, and what is connected there. */
#ifndef MODELS_POWER_CIRCUIT_H
#define MODELS_POWER_CIRCUIT_H

#include <stdbool.h>
#include <stdint.h>

#include "models/power/node.h"

struct circuit_design {
    double shunt_ohm;
    double wiring_ohm;
    double inductance_h;
    double switch_ohm; /* both FETs together, half each */
    double diode_v;
    double fet_k_per_w; /* FETs to ambient */
    double fet_tau_s;
    double precharge_ohm; /* across the discharge FET; 0 if not fitted */
    double limiter_a;     /* across the charge FET; 0 if not fitted */
    double heater_ohm;    /* across the terminals, warming the cells; 0 if not fitted */
};

enum fet_health { FET_HEALTHY, FET_STUCK_ON, FET_STUCK_OFF };

enum load_kind { LOAD_NONE, LOAD_CURRENT, LOAD_POWER, LOAD_RESISTANCE };

/* All zero is every gate off and nothing connected. */
struct circuit_inputs {
    bool charge_gate;
    bool discharge_gate;
    bool precharge_gate;
    bool limiter_gate;
    bool heater_gate;
    bool breaker_open; /* in series with the whole path */
    enum fet_health charge_fet;
    enum fet_health discharge_fet;

    double charger_v; /* a CC/CV source that never sinks */
    double charger_a;
    enum load_kind load_kind;
    double load_value; /* A, W or Ohm; a negative current or power feeds the terminals */
    double load_f;     /* capacitance that is added arrives empty */
    double short_siemens;
};

/* The cells, as the circuit sees them. */
struct circuit_source {
    double voltage_v;
    double ohm;
};

struct circuit {
    const struct circuit_design *design;
    struct node node; /* the inputs as of circuit_apply() */
    double load_f;
    double heater_siemens;
    double leak_siemens; /* on the terminals at all times */
    bool unloaded;       /* by a load or a short */
    bool dynamic;        /* the loop inductance and the load capacitance are states */
    int64_t step_ns;     /* the longest next step that keeps a dynamic circuit accurate */

    double current_a;
    double terminal_v;
    double loop_siemens; /* a bound on how strongly the current follows the source's voltage */
};

/* Every gate off and nothing connected. n_cells sets the voltages at which loads give way. */
void circuit_init(struct circuit *circuit, const struct circuit_design *design, int n_cells);

/* Takes new inputs, in no time. Returns the joules of inductor energy that a FET had to absorb. */
double circuit_apply(struct circuit *circuit, const struct circuit_inputs *in,
                     struct circuit_source source);

/* Follows a change of the source, in a circuit that is not dynamic. */
void circuit_settle(struct circuit *circuit, struct circuit_source source);

/* Takes a backward Euler step of a dynamic circuit, and chooses the next step_ns. */
void circuit_integrate(struct circuit *circuit, struct circuit_source source, int64_t step_ns);

/* In the channels and body diodes. */
double circuit_fet_loss_w(const struct circuit *circuit);

/* The parts of the functions above, from which models/dc_bus.h solves several circuits as one. */

/* circuit_apply() without the solution, which is then due over a step so short that the
 * states stay put and the rest of the circuit fits itself to them. */
double circuit_take_inputs(struct circuit *circuit, const struct circuit_inputs *in,
                           struct circuit_source source);
#define CIRCUIT_INSTANT_PER_S (1 / 1e-15)
/* Backward Euler makes each state a source behind a resistance. per_s is 1 / step. */
struct node_sources circuit_sources(const struct circuit *circuit, struct circuit_source source,
                                    double per_s);
/* How far the circuit has moved from these values, and the next step after such a move. */
double circuit_change(const struct circuit *circuit, double before_a, double before_v);
void circuit_choose_step(struct circuit *circuit, int64_t last_step_ns, double change);

#endif
