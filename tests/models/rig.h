/* A cell and a pack of round numbers, for which results can be worked out by hand. */
#ifndef TESTS_MODELS_RIG_H
#define TESTS_MODELS_RIG_H

#include <math.h>

#include "models/pack.h"
#include "tests/support/test.h"

#define assert_near(value, expected, tolerance) ck_assert_double_eq_tol(value, expected, tolerance)

static inline void set_table(struct cell_type *type, enum cell_table table, double value)
{
    type->impedance.table[table][0][0] = value;
}

/* 50 Ah, 3.3 V at any SOC, 1 mOhm and no other dynamics. All cells are alike. */
static inline struct cell_type plain_cell(void)
{
    struct cell_type type = {
        .capacity_ah = 50,
        .ocv = {.n_points = 2, .soc = {0, 1}, .voltage_v = {3.3, 3.3}, .hysteresis_soc = 0.02},
        .impedance = {.n_temperatures = 1, .n_socs = 1},
        .thermal = {.core_j_per_k = 1000,
                    .surface_j_per_k = 100,
                    .core_k_per_w = 0.5,
                    .ambient_k_per_w = 3,
                    .neighbour_k_per_w = 2},
        .self_discharge_doubling_k = 10,
    };
    set_table(&type, CELL_R0_OHM, 1e-3);
    set_table(&type, CELL_TAU1_S, 10);
    set_table(&type, CELL_TAU2_S, 200);
    return type;
}

/* OCV = 3.0 V + 0.6 V SOC */
static inline void add_slope(struct cell_type *type)
{
    type->ocv.voltage_v[0] = 3.0;
    type->ocv.voltage_v[1] = 3.6;
}

/* 0.5 mOhm with 10 s, and 0.8 mOhm with 200 s. */
static inline void add_pairs(struct cell_type *type)
{
    set_table(type, CELL_R1_OHM, 0.5e-3);
    set_table(type, CELL_R2_OHM, 0.8e-3);
}

static inline void add_hysteresis(struct cell_type *type)
{
    type->ocv.hysteresis_v[0] = 0.015;
    type->ocv.hysteresis_v[1] = 0.015;
}

static inline void add_all_dynamics(struct cell_type *type)
{
    add_slope(type);
    add_pairs(type);
    add_hysteresis(type);
}

struct rig {
    struct cell_type cell;
    struct pack_design design;
    struct pack pack;
};

/* Of the rig as rig_design() leaves it: 16 mOhm of cells and 4 mOhm of the rest. */
#define RIG_V       52.8
#define RIG_OHM     0.020
#define DIVIDER_OHM 1e6

/* Change the cell or the design between this and rig_start(). */
static inline void rig_design(struct rig *rig)
{
    rig->cell = plain_cell();
    rig->design = (struct pack_design){
        .cell = &rig->cell,
        .n_cells = 16,
        .capacity_ah = 50,
        .bleed_ohm = 33,
        .circuit = {.shunt_ohm = 0.5e-3,
                    .wiring_ohm = 1.5e-3,
                    .inductance_h = 1.5e-6,
                    .switch_ohm = 2e-3,
                    .diode_v = 0.7,
                    .fet_k_per_w = 2,
                    .fet_tau_s = 100,
                    .precharge_ohm = 10,
                    .limiter_a = 10,
                    .heater_ohm = 20},
    };
}

/* At half charge and 25 C, with both FETs on. */
static inline struct pack *rig_start(struct rig *rig)
{
    pack_init(&rig->pack, &rig->design, 0.5, 25, 1);
    rig->pack.in.charge_gate = true;
    rig->pack.in.discharge_gate = true;
    pack_apply(&rig->pack);
    return &rig->pack;
}

static inline struct pack *rig_plain(struct rig *rig)
{
    rig_design(rig);
    return rig_start(rig);
}

/* One step, to due_ns or end_ns. Check's own assertions are too slow to pass a million times. */
static inline void step_towards(struct pack *pack, int64_t end_ns)
{
    if (!pack_advance(pack, pack->due_ns < end_ns ? pack->due_ns : end_ns)) {
        ck_abort_msg("the pack is not finite at %g s", (double)pack->now_ns * 1e-9);
    }
}

/* Returns the number of steps. */
static inline int run_for(struct pack *pack, double seconds)
{
    const int64_t end_ns = pack->now_ns + llround(seconds * 1e9);
    int n_steps = 0;
    for (; pack->now_ns < end_ns; n_steps++) {
        step_towards(pack, end_ns);
    }
    return n_steps;
}

static inline void set_load(struct pack *pack, enum load_kind kind, double value)
{
    pack->in.load_kind = kind;
    pack->in.load_value = value;
    pack_apply(pack);
}

static inline void set_charger(struct pack *pack, double voltage_v, double current_a)
{
    pack->in.charger_v = voltage_v;
    pack->in.charger_a = current_a;
    pack_apply(pack);
}

static inline void set_gates(struct pack *pack, bool charge, bool discharge)
{
    pack->in.charge_gate = charge;
    pack->in.discharge_gate = discharge;
    pack_apply(pack);
}

static inline void set_short(struct pack *pack, double ohm)
{
    pack->in.short_siemens = 1 / ohm;
    pack_apply(pack);
}

#endif
