/* The long steps of a sleeping pack. */
#include "tests/models/rig.h"

#define MONTH_S (30 * 86400.0)

START_TEST(a_sleeping_month_takes_minute_steps_and_loses_the_right_charge)
{
    struct rig rig;
    rig_design(&rig);
    rig.cell.self_discharge_per_month = 0.01;
    rig.design.awake_a = 0.04;
    rig.design.asleep_a = 200e-6;
    struct pack *pack = rig_start(&rig);
    pack->awake = false;
    set_gates(pack, false, false);
    ck_assert_int_eq(run_for(pack, MONTH_S), 30 * 1440);
    assert_near(pack_soc(pack), 0.5 - 0.01 - 200e-6 * MONTH_S / 180000, 1e-9);
}

START_TEST(waking_in_mid_step_returns_to_the_grid)
{
    struct rig rig;
    rig_design(&rig);
    rig.design.asleep_a = 0.018;
    struct pack *pack = rig_start(&rig);
    pack->awake = false;
    set_gates(pack, false, false);
    ck_assert_int_eq(run_for(pack, 12.345), 1);
    assert_near(pack_soc(pack), 0.5 - 12.345e-7, 1e-13);
    pack->awake = true;
    pack_apply(pack);
    ck_assert_int_eq(pack->due_ns, 12350000000);
    ck_assert_int_eq(run_for(pack, 1.005), 101);
}

START_TEST(the_board_cannot_reverse_its_own_cells)
{
    struct rig rig;
    rig_design(&rig);
    rig.cell.ocv.voltage_v[0] = -1;
    rig.design.asleep_a = 0.05;
    struct pack *pack = rig_start(&rig);
    pack->awake = false;
    set_gates(pack, false, false);
    run_for(pack, MONTH_S);
    assert_near(pack->voltage_v, 0, 1e-3);
}

static void rest_after_a_load(struct pack *pack)
{
    set_load(pack, LOAD_CURRENT, 100);
    run_for(pack, 100);
    set_gates(pack, false, false);
}

static void float_on_the_knee(struct pack *pack)
{
    for (int i = 0; i < 16; i++) {
        pack_set_soc(pack, i, 0.995);
    }
    set_charger(pack, 16 * 3.6, 2);
}

static void short_a_cell_softly(struct pack *pack)
{
    pack_set_internal_short(pack, 0, 0.1);
    pack_set_bleed(pack, 1, true);
}

static void short_a_cell_hard(struct pack *pack)
{
    pack_set_internal_short(pack, 0, 100);
}

static void meet_a_frost(struct pack *pack)
{
    pack->ambient_c = -20;
    pack_set_temperature(pack, 1, 60);
}

static void precharge_a_leaky_capacitor(struct pack *pack)
{
    pack->in = (struct circuit_inputs){.precharge_gate = true, .load_f = 1};
    set_load(pack, LOAD_RESISTANCE, 1000);
}

static void (*const situations[])(struct pack *) = {
    rest_after_a_load, float_on_the_knee, short_a_cell_softly,
    short_a_cell_hard, meet_a_frost,      precharge_a_leaky_capacitor,
};

static struct pack *enter(struct rig *rig, int situation, bool awake)
{
    rig_design(rig);
    add_pairs(&rig->cell);
    rig->cell.ocv = (struct cell_ocv){.n_points = 4,
                                      .soc = {-0.05, 0.02, 0.99, 1.01},
                                      .voltage_v = {0, 3.1, 3.4, 4.2},
                                      .hysteresis_v = {0, 0.015, 0.015, 0.015},
                                      .hysteresis_soc = 0.02};
    struct pack *pack = rig_start(rig);
    situations[situation](pack);
    pack->awake = awake;
    pack_apply(pack);
    return pack;
}

START_TEST(long_steps_agree_with_short_ones)
{
    struct rig rigs[2];
    struct pack *awake = enter(&rigs[0], _i, true);
    struct pack *asleep = enter(&rigs[1], _i, false);
    int n_steps = 0;
    for (int i = 0; i < 36; i++) {
        run_for(awake, 100);
        n_steps += run_for(asleep, 100);
        assert_near(asleep->current_a, awake->current_a, 1e-3 + 0.01 * fabs(awake->current_a));
        assert_near(asleep->fet_c, awake->fet_c, 0.05);
        for (int cell = 0; cell < 3; cell++) {
            assert_near(asleep->cell_v[cell], awake->cell_v[cell], 0.5e-3);
            assert_near(asleep->cells.surface_c[cell], awake->cells.surface_c[cell], 0.05);
        }
    }
    ck_assert_int_lt(n_steps, 360000 / 10);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_sleeping_month_takes_minute_steps_and_loses_the_right_charge);
    tcase_add_test(tests, waking_in_mid_step_returns_to_the_grid);
    tcase_add_test(tests, the_board_cannot_reverse_its_own_cells);
    tcase_add_loop_test(tests, long_steps_agree_with_short_ones, 0, COUNT_OF(situations));
}
