/* The power path between the cells and the terminals, and what is connected there. */
#ifndef MODELS_POWER_CIRCUIT_H
#define MODELS_POWER_CIRCUIT_H

#include <stdbool.h>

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
    enum fet_health charge_fet;
    enum fet_health discharge_fet;

    double charger_v; /* a CC/CV source that never sinks */
    double charger_a;
    enum load_kind load_kind;
    double load_value; /* A, W or Ohm; a negative current or power feeds the terminals */
    double load_f;     /* capacitance that is added arrives empty */
    double short_siemens;
};

#endif
