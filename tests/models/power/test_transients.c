/* Loop inductance and load capacitance, against closed forms. */
#include "tests/models/rig.h"

/* A 40 mOhm short: 880 A with a time constant of 25 us. */
#define SHORT_OHM 0.040
#define SHORT_A   880.0
#define SHORT_S   25e-6

static const double fractions[] = {0.05, 0.3, 0.63, 0.9, 0.98};

START_TEST(a_short_crosses_each_threshold_within_a_microsecond)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    set_short(pack, SHORT_OHM);
    assert_near(pack->current_a, 0, 1e-3);
    while (-pack->current_a < fractions[_i] * SHORT_A && pack->now_ns < 1000000) {
        step_towards(pack, INT64_MAX);
    }
    assert_near(pack->now_ns * 1e-9, -SHORT_S * log(1 - fractions[_i]), 1e-6);
}

START_TEST(a_short_starts_from_the_current_that_was_flowing)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    set_charger(pack, 56, 100);
    set_short(pack, SHORT_OHM);
    assert_near(pack->current_a, 100, 1e-3);
    run_for(pack, SHORT_S);
    const double final_a = -(RIG_V - 100 * SHORT_OHM) / (RIG_OHM + SHORT_OHM);
    assert_near(pack->current_a, final_a + (100 - final_a) * exp(-1), 1);
}

START_TEST(steps_return_to_the_grid_once_settled)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    pack->in.load_f = _i ? 0.01 : 0;
    set_short(pack, SHORT_OHM);
    ck_assert_int_eq(pack->due_ns, 100);
    ck_assert_int_lt(run_for(pack, 0.1), 10000);
    assert_near(pack->current_a, -SHORT_A, 1e-3);
    ck_assert_int_eq(run_for(pack, 1), 100);
}

START_TEST(early_calls_do_not_change_the_rise)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    set_short(pack, SHORT_OHM);
    while (pack->now_ns < 25000) {
        step_towards(pack, pack->now_ns + 1);
        step_towards(pack, pack->now_ns);
    }
    assert_near(pack->current_a, -SHORT_A * (1 - exp(-1)), 0.01);
}

/* The FETs hold 100 s / 2 K/W = 50 J/K. Their channels add 2 mOhm I^2 for 300 us less 1.5 tau. */
START_TEST(an_opening_gate_cuts_the_current_and_takes_the_inductors_energy)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    set_short(pack, SHORT_OHM);
    run_for(pack, 300e-6);
    set_gates(pack, true, false);
    ck_assert_double_eq(pack->current_a, 0);
    assert_near(pack->terminal_v, 0, 1e-9);
    run_for(pack, 0.01);
    const double heat_j = SHORT_A * SHORT_A * (1.5e-6 / 2 + 2e-3 * (300e-6 - 1.5 * SHORT_S));
    assert_near((pack->fet_c - 25) * 50, heat_j, 0.005 * heat_j);
}

START_TEST(an_opening_gate_leaves_only_the_precharge_current)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    pack->in.precharge_gate = true;
    set_short(pack, SHORT_OHM);
    run_for(pack, 300e-6);
    set_gates(pack, true, false);
    ck_assert_double_lt(-pack->current_a, RIG_V / 10);
    run_for(pack, 10e-6);
    assert_near(pack->current_a, -RIG_V / 10.059, 1e-3);
}

START_TEST(precharge_fills_a_capacitor_exponentially)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    pack->in.precharge_gate = true;
    pack->in.load_f = 0.02;
    set_gates(pack, true, false);
    assert_near(pack->terminal_v, 0, 1e-9);
    for (int taus = 1; taus <= 5; taus++) {
        run_for(pack, 10.019 * 0.02);
        assert_near(pack->terminal_v, RIG_V * (1 - exp(-taus)), 0.02);
    }
    run_for(pack, 4);
    const double divider_as = RIG_V / DIVIDER_OHM * 5;
    assert_near((0.5 - pack_soc(pack)) * 180000, 0.02 * pack->terminal_v + divider_as, 2e-5);
}

START_TEST(inrush_rings_as_a_series_rlc_circuit)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    pack->in.load_f = 2e-3;
    pack_apply(pack);
    const double damping = RIG_OHM / (2 * 1.5e-6);
    const double omega = sqrt(1 / (1.5e-6 * 2e-3) - damping * damping);
    for (int i = 1; i <= 30; i++) {
        run_for(pack, 20e-6);
        const double t = i * 20e-6;
        const double current_a = RIG_V / (omega * 1.5e-6) * exp(-damping * t) * sin(omega * t);
        assert_near(pack->current_a, -current_a, 2);
    }
}

START_TEST(added_capacitance_arrives_empty_and_a_load_drains_it)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    pack->in.load_f = 0.01;
    pack_apply(pack);
    run_for(pack, 0.1);
    pack->in.load_f = 0.02;
    set_gates(pack, false, false);
    assert_near(pack->terminal_v, RIG_V / 2, 1e-4);
    set_load(pack, LOAD_CURRENT, 2);
    run_for(pack, 0.1);
    assert_near(pack->terminal_v, RIG_V / 2 - 10, 1e-3);
    run_for(pack, 3);
    assert_near(pack->terminal_v, 0, 1e-6);
}

static double pick(struct rng *rng, double low, double high)
{
    return low * pow(high / low, (rng_symmetric(rng) + 1) / 2);
}

static bool chance(struct rng *rng, unsigned one_in)
{
    return rng_next(rng) % one_in == 0;
}

static struct circuit_inputs random_inputs(struct rng *rng)
{
    struct circuit_inputs in = {0};
    bool *const gates[] = {&in.charge_gate, &in.discharge_gate, &in.precharge_gate,
                           &in.limiter_gate, &in.heater_gate};
    for (int i = 0; i < COUNT_OF(gates); i++) {
        *gates[i] = chance(rng, 2);
    }
    in.charger_v = pick(rng, 30, 80);
    in.charger_a = chance(rng, 2) ? pick(rng, 0.01, 300) : 0;
    in.load_kind = (enum load_kind)(rng_next(rng) % 4);
    in.load_value = pick(rng, 0.001, 1e4);
    in.load_value *= in.load_kind != LOAD_RESISTANCE && chance(rng, 4) ? -0.01 : 1;
    in.load_f = chance(rng, 2) ? pick(rng, 1e-7, 1) : 0;
    in.short_siemens = chance(rng, 4) ? pick(rng, 0.001, 1000) : 0;
    return in;
}

static bool respects_the_gates(const struct pack *pack)
{
    const struct circuit_inputs *in = &pack->in;
    const double most_a = in->charge_gate ? 1e4 : in->limiter_gate ? 10 + 1e-6 : 0;
    const double least_a = in->discharge_gate ? -1e4 : in->precharge_gate ? -100 : 0;
    return pack->current_a <= most_a && pack->current_a >= least_a;
}

START_TEST(no_sequence_of_inputs_gets_current_past_an_open_fet)
{
    struct rig rig;
    rig_design(&rig);
    add_all_dynamics(&rig.cell);
    struct pack *pack = rig_start(&rig);
    struct rng rng = rng_seeded(1, RNG_TESTS);
    for (int event = 0; event < 20000; event++) {
        pack->in = random_inputs(&rng);
        pack_apply(pack);
        for (int i = (int)pick(&rng, 1, 300); i >= 0; i--) {
            if (!respects_the_gates(pack) || pack->due_ns <= pack->now_ns) {
                ck_abort_msg("event %d: %g A", event, pack->current_a);
            }
            step_towards(pack, pack->now_ns + 100000);
        }
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_short_crosses_each_threshold_within_a_microsecond, 0,
                        COUNT_OF(fractions));
    tcase_add_test(tests, a_short_starts_from_the_current_that_was_flowing);
    tcase_add_loop_test(tests, steps_return_to_the_grid_once_settled, 0, 2);
    tcase_add_test(tests, early_calls_do_not_change_the_rise);
    tcase_add_test(tests, an_opening_gate_cuts_the_current_and_takes_the_inductors_energy);
    tcase_add_test(tests, an_opening_gate_leaves_only_the_precharge_current);
    tcase_add_test(tests, precharge_fills_a_capacitor_exponentially);
    tcase_add_test(tests, inrush_rings_as_a_series_rlc_circuit);
    tcase_add_test(tests, added_capacitance_arrives_empty_and_a_load_drains_it);
    tcase_add_test(tests, no_sequence_of_inputs_gets_current_past_an_open_fet);
}
