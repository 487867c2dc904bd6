/* A pack's cable to a DC bus, and the pack's power path as the bus sees it through that cable. */
#ifndef MODELS_POWER_CABLE_H
#define MODELS_POWER_CABLE_H

#include "models/power/circuit.h"

struct cable {
    bool connected;
    double ohm;       /* both leads */
    double current_a; /* an output: into the pack's terminals */
};

/* What is on the pack's own terminals, the heater above all, is behind the cable too. The bus sees
 * it as the conductance that this returns, beside the branch. per_s is as in circuit_sources(). */
double cable_branch(const struct cable *cable, const struct circuit *circuit,
                    struct circuit_source source, double per_s, struct branch *branch);

/* Sets the currents and the pack's terminal voltage from the bus's. */
void cable_follow(struct cable *cable, struct circuit *circuit, const struct branch *branch,
                  double bus_v);

#endif
