/* Packs in parallel, each on a cable of its own to one bus. The charger, the load and the short are
 * on the bus, and the packs' own inputs have none. */
#ifndef MODELS_DC_BUS_H
#define MODELS_DC_BUS_H

#include "models/pack.h"
#include "models/power/cable.h"

#define DC_BUS_MAX_PACKS 20

struct dc_bus {
    int n_packs;
    struct pack *packs[DC_BUS_MAX_PACKS];

    /* Inputs, like those of a pack. */
    struct cable cables[DC_BUS_MAX_PACKS];
    struct circuit_inputs in; /* its gates mean nothing */

    /* Outputs. */
    double voltage_v;
    double current_a; /* into all the cables */
    bool finite;

    /* Private: the bus is a circuit whose own battery is cut off. */
    struct circuit circuit;
};

/* The packs are borrowed, have the same number of cells and stand at time 0. From here on the next
 * two take the place of pack_apply() and pack_advance(). Start with dc_bus_apply(). */
void dc_bus_add(struct dc_bus *bus, struct pack *pack, struct cable cable);

void dc_bus_apply(struct dc_bus *bus);
/* now_ns is at most the earliest due_ns of the packs. True if any output may have changed. */
bool dc_bus_advance(struct dc_bus *bus, int64_t now_ns);

#endif
