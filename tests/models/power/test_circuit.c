/* The power path without inductance or capacitance, against Ohm's law. */
#include "tests/models/rig.h"

/* The sense divider's current, and a little. */
#define TOLERANCE_A 1e-4
#define TOLERANCE_V 1e-4

#define CHARGER  .charger_v = 56, .charger_a = 20
#define BOTH_ON  .charge_gate = true, .discharge_gate = true
#define AMPS(a)  .load_kind = LOAD_CURRENT, .load_value = (a)
#define WATTS(w) .load_kind = LOAD_POWER, .load_value = (w)
#define OHMS(r)  .load_kind = LOAD_RESISTANCE, .load_value = (r)

/* 52.8 V behind 20 mOhm, or 19 mOhm with one FET bypassed. Loads give way below 8 V. */
static const struct {
    const char *name;
    struct circuit_inputs in;
    double current_a;
    double terminal_v;
} points[] = {
    {"all off", {0}, 0, 0},
    {"idle", {BOTH_ON}, 0, 52.8},
    {"current load", {BOTH_ON, AMPS(50)}, -50, 51.8},
    {"resistance", {BOTH_ON, OHMS(0.98)}, -52.8, 51.744},
    {"no resistance", {BOTH_ON, OHMS(0)}, -52.8 / (0.02 + 2e-9), 0},
    {"power load", {BOTH_ON, WATTS(5080)}, -100, 50.8},
    {"more power than there is", {BOTH_ON, WATTS(64000)}, -52.8 / (0.021 + 1e-9), 52.8 / 21},
    {"current fed in", {BOTH_ON, AMPS(-50)}, 50, 53.8},
    {"power fed in", {BOTH_ON, WATTS(-5480)}, 100, 54.8},
    {"current fed into an open FET", {.discharge_gate = true, AMPS(-50)}, 0, 72},
    {"power fed into an open FET", {WATTS(-500)}, 0, 72},
    {"constant current", {BOTH_ON, CHARGER}, 20, 53.2},
    {"constant voltage", {BOTH_ON, .charger_v = 53, .charger_a = 20}, 10, 53},
    {"a charger never sinks", {BOTH_ON, .charger_v = 48, .charger_a = 20}, 0, 52.8},
    {"charger and load", {BOTH_ON, CHARGER, AMPS(30)}, -10, 52.6},
    {"charger alone", {CHARGER}, 0, 56},
    {"charger feeds the load", {CHARGER, AMPS(15)}, 0, 56},
    {"load collapses the charger", {CHARGER, AMPS(40)}, 0, 4},
    {"charge blocked", {.discharge_gate = true, CHARGER}, 0, 56},
    {"discharge blocked", {.charge_gate = true, AMPS(50)}, 0, 0},
    {"power load blocked", {.charge_gate = true, WATTS(500)}, 0, 0},
    {"discharge through a diode", {.discharge_gate = true, AMPS(50)}, -50, 51.1},
    {"charge through a diode", {.charge_gate = true, CHARGER}, 20, 53.9},
    {"too little for the diode", {.charge_gate = true, .charger_v = 53.4, .charger_a = 9}, 0, 53.4},
    {"limiter", {.discharge_gate = true, .limiter_gate = true, CHARGER}, 10, 56},
    {"limiter and diode", {.limiter_gate = true, .precharge_gate = true, CHARGER}, 10, 56},
    {"below the limiter",
     {.discharge_gate = true, .limiter_gate = true, .charger_v = 56, .charger_a = 5},
     5,
     52.895},
    {"limiter beside a closed FET", {BOTH_ON, .limiter_gate = true, CHARGER}, 20, 53.2},
    {"precharge",
     {.precharge_gate = true, OHMS(10)},
     -52.1 / 20.019,
     52.1 / (1 + 10.019 * (0.1 + 1 / DIVIDER_OHM))},
    {"precharge into a current load",
     {.precharge_gate = true, AMPS(80)},
     -52.1 / 10.119,
     5.21 / 10.119},
    {"charge through the precharge resistor",
     {.charge_gate = true, .precharge_gate = true, .charger_v = 53.301, .charger_a = 9},
     0.05,
     53.301},
    {"diode beside the precharge resistor",
     {.charge_gate = true, .precharge_gate = true, CHARGER},
     20,
     53.9},
    {"stuck on", {.charge_gate = true, .discharge_fet = FET_STUCK_ON, AMPS(50)}, -50, 51.8},
    {"stuck off", {BOTH_ON, .charge_fet = FET_STUCK_OFF, CHARGER}, 0, 56},
    {"stuck off keeps its diode", {BOTH_ON, .charge_fet = FET_STUCK_OFF, AMPS(50)}, -50, 51.1},
    {"heater", {BOTH_ON, .heater_gate = true}, -52.8 / 20.02, 52.8 * 20 / 20.02},
};

/* From every other point, since the solver starts where it last stood. */
START_TEST(each_operating_point_is_reached_at_once)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    for (int from = 0; from < COUNT_OF(points); from++) {
        pack->in = points[from].in;
        pack_apply(pack);
        pack->in = points[_i].in;
        pack_apply(pack);
        ck_assert_msg(fabs(pack->current_a - points[_i].current_a) < TOLERANCE_A &&
                          fabs(pack->terminal_v - points[_i].terminal_v) < TOLERANCE_V,
                      "%s after %s: %.6f A, %.6f V", points[_i].name, points[from].name,
                      pack->current_a, pack->terminal_v);
    }
}

START_TEST(parts_that_are_not_fitted_conduct_nothing)
{
    struct rig rig;
    rig_design(&rig);
    rig.design.circuit.precharge_ohm = 0;
    rig.design.circuit.limiter_a = 0;
    rig.design.circuit.heater_ohm = 0;
    struct pack *pack = rig_start(&rig);
    pack->in = (struct circuit_inputs){.precharge_gate = true, .limiter_gate = true, AMPS(5)};
    pack_apply(pack);
    ck_assert_double_eq(pack->current_a, 0);
    set_charger(pack, 56, 20);
    ck_assert_double_eq(pack->current_a, 0);
    pack->in = (struct circuit_inputs){BOTH_ON, .heater_gate = true};
    pack_apply(pack);
    assert_near(pack->current_a, 0, TOLERANCE_A);
}

/* The string is a capacitor of 180000 As / 9.6 V = 18750 F, so its time constant is 375 s. */
START_TEST(a_charger_goes_from_constant_current_to_constant_voltage)
{
    struct rig rig;
    rig_design(&rig);
    add_slope(&rig.cell);
    struct pack *pack = rig_start(&rig);
    set_charger(pack, 54.4, 40);
    run_for(pack, 374);
    assert_near(pack->current_a, 40, TOLERANCE_A);
    run_for(pack, 1 + 375);
    ck_assert_double_eq(pack->terminal_v, 54.4);
    assert_near(pack->current_a, 40 * exp(-1), 1e-3);
}

START_TEST(a_power_load_holds_its_power_as_the_cells_sag)
{
    struct rig rig;
    rig_design(&rig);
    add_all_dynamics(&rig.cell);
    struct pack *pack = rig_start(&rig);
    set_load(pack, LOAD_POWER, 2000);
    const double first_a = pack->current_a;
    run_for(pack, 600);
    ck_assert_double_lt(pack->current_a, first_a - 1);
    assert_near(-pack->current_a * pack->terminal_v, 2000, 0.01);
}

/* 50 A loses 5 W in the channels, and 35 W more in a diode. */
START_TEST(fets_warm_with_their_loss)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    set_gates(pack, !_i, true);
    set_load(pack, LOAD_CURRENT, 50);
    run_for(pack, 100);
    assert_near(pack->fet_c, 25 + 2 * (_i ? 40 : 5) * (1 - exp(-1)), 1e-3);
}

/* 40 V on 20 Ohm is 5 W for each cell, which leaves by 3 K/W. */
START_TEST(a_charger_can_heat_the_cells_with_the_fets_off)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    pack->in = (struct circuit_inputs){.heater_gate = true};
    pack->awake = false;
    set_charger(pack, 40, 10);
    run_for(pack, 60000);
    assert_near(pack->cells.core_c[0], 40, 1e-3);
    ck_assert_double_eq(pack->cells.soc[0], 0.5);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_operating_point_is_reached_at_once, 0, COUNT_OF(points));
    tcase_add_test(tests, parts_that_are_not_fitted_conduct_nothing);
    tcase_add_test(tests, a_charger_goes_from_constant_current_to_constant_voltage);
    tcase_add_test(tests, a_power_load_holds_its_power_as_the_cells_sag);
    tcase_add_loop_test(tests, fets_warm_with_their_loss, 0, 2);
    tcase_add_test(tests, a_charger_can_heat_the_cells_with_the_fets_off);
}
