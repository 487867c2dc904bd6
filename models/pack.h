/* The physical pack: cells in series, the power path, and whatever is on the terminals.
 * SI units, except charge in Ah and temperature in Celsius. SOC is 0..1. Charge current is
 * positive. */
#ifndef MODELS_PACK_H
#define MODELS_PACK_H

#include <stdbool.h>
#include <stdint.h>

#include "models/battery/cells.h"
#include "models/power/circuit.h"

#define PACK_STEP_NS 10000000 /* of the grid, unless pack_set_step() makes it shorter */

struct pack_design {
    const struct cell_type *cell; /* borrowed for the pack's life */
    int n_cells;                  /* 1..PACK_MAX_CELLS */
    double capacity_ah;           /* the cell type is scaled to this size */
    double busbar_ohm;            /* each joint, inside its cell's sense wires */
    double bleed_ohm;
    double balancer_a; /* that an active balancer draws from the highest cell; 0 if not fitted */
    double balancer_efficiency; /* the share of that power which reaches the lowest */
    double awake_a; /* the board's own draw, taken from the cells and not through the shunt */
    double asleep_a;
    struct circuit_design circuit;
};

/* Integrals over the time by which the cells lag behind the pack's clock. */
struct pack_backlog {
    double charge_as;
    double square_a2s;
    double fet_j;
    double heater_j;
};

struct pack {
    const struct pack_design *design;
    int64_t now_ns;
    int64_t due_ns; /* pack_advance() must be called by this time */

    /* Inputs. Advance to the moment of the change, write them, then call pack_apply(). */
    struct circuit_inputs in;
    double ambient_c;
    bool awake; /* asleep and nearly without current, the pack takes long steps */

    /* Outputs, valid after every call below. Cell arrays count from 0. */
    double current_a; /* through the shunt */
    double voltage_v; /* the sum of cell_v */
    double terminal_v;
    double fet_c;
    double cell_v[PACK_MAX_CELLS]; /* between the sense wires */
    struct cells cells;            /* soc[], capacity_ah[], core_c[], surface_c[] */

    /* Private. */
    struct circuit circuit;
    double board_a;
    bool balancer_on;
    int64_t balancer_due_ns; /* it chooses its two cells again */
    int64_t cells_ns;        /* the cells and fet_c stand at this time */
    int64_t grid_ns;         /* the first grid point after it */
    int64_t cells_due_ns;    /* the grid point at which their step ends */
    int64_t heat_due_ns;     /* the cells' temperatures catch up */
    struct pack_backlog backlog;
    int64_t step_ns; /* of the grid */
    double step_s;
    double steps_per_s;
    double fet_grid_gain;
    bool finite;
};

/* At rest at time 0, with every gate off and nothing on the terminals. */
void pack_init(struct pack *pack, const struct pack_design *design, double soc,
               double temperature_c, uint64_t seed);

/* Call before time has passed. */
void pack_set_step(struct pack *pack, int64_t step_ns);

/* Moves to now_ns, which lies between pack->now_ns and pack->due_ns.
 * False if some state is no longer a finite number. */
bool pack_advance(struct pack *pack, int64_t now_ns);

/* Solves the power circuit again at pack->now_ns, after inputs or cells were changed. */
void pack_apply(struct pack *pack);

/* An input like the others. */
void pack_set_balancer(struct pack *pack, bool on);

/* Changes to one cell. Like inputs, they show after pack_apply(). */
void pack_set_soc(struct pack *pack, int cell, double soc);
void pack_set_capacity(struct pack *pack, int cell, double capacity_ah); /* keeps its SOC */
void pack_set_resistance_fade(struct pack *pack, int cell, double fade);
void pack_set_temperature(struct pack *pack, int cell, double temperature_c);
void pack_set_bleed(struct pack *pack, int cell, bool on);
void pack_set_internal_short(struct pack *pack, int cell, double siemens); /* 0 mends it */
void pack_set_extra_busbar(struct pack *pack, int cell, double ohm);       /* 0 mends it */
/* Pins cell_v, as a bench supply in the cell's place would. The cell's own states run on. */
void pack_force_voltage(struct pack *pack, int cell, double voltage_v);
void pack_release_voltage(struct pack *pack, int cell);

/* The sum over the cells. */
double pack_capacity_ah(const struct pack *pack);
/* The mean over the cells, weighted by capacity. */
double pack_soc(const struct pack *pack);

/* pack_advance() and pack_apply() in parts, between which dc_bus.h solves the circuit. */
struct circuit_source pack_source(const struct pack *pack);
void pack_update_draw(struct pack *pack);
/* Lets the present current flow until now_ns. True if the cells have taken a step. */
bool pack_flow(struct pack *pack, int64_t now_ns);
void pack_plan_cells(struct pack *pack);
void pack_publish(struct pack *pack);

#endif
