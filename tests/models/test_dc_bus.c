/* How packs share a DC bus, against closed forms and the conservation laws. */
#include "models/random.h"
#include "tests/models/rig_bank.h"

/* Each pack's voltage sense takes 53 uA, which the closed forms leave out. */
#define LEAK_A 2e-4

START_TEST(a_load_divides_by_the_conductances)
{
    struct rig_bank *bank = rig_bank();
    add_pack(bank, 0.5, 0);
    add_pack(bank, 0.5, 0.010);
    add_pack(bank, 0.5, 0.040);
    load_bus(bank, LOAD_CURRENT, 60);
    assert_near(bank->packs[0].current_a, -30, LEAK_A);
    assert_near(bank->packs[1].current_a, -20, LEAK_A);
    assert_near(bank->packs[2].current_a, -10, LEAK_A);
    assert_near(bank->bus.voltage_v, RIG_V - 30 * RIG_OHM, 1e-5);
    assert_near(bank->packs[2].terminal_v, RIG_V - 10 * RIG_OHM, 1e-5);
    assert_near(bank->bus.current_a, -60, 1e-9);
}

START_TEST(twenty_packs_share_a_power_load_equally)
{
    struct rig_bank *bank = rig_bank();
    for (int i = 0; i < 20; i++) {
        add_pack(bank, 0.5, 0.005);
    }
    load_bus(bank, LOAD_POWER, 50000);
    const double each_a = (RIG_V - sqrt(RIG_V * RIG_V - 4 * 0.025 * 2500)) / (2 * 0.025);
    for (int i = 0; i < 20; i++) {
        assert_near(bank->packs[i].current_a, -each_a, LEAK_A);
    }
}

/* Each pack is a capacitor of 50 Ah / 9.6 V, and the two are in series around 50 mOhm. */
START_TEST(a_full_pack_and_an_empty_one_level_out_exponentially)
{
    struct rig_bank *bank = rig_bank();
    const struct pack *full = add_pack(bank, 0.9, 0.005);
    const struct pack *empty = add_pack(bank, 0.1, 0.005);
    const double tau_s = 0.050 * (50 * 3600 / 9.6) / 2;
    bank->packs[0].awake = bank->packs[1].awake = _i == 0;
    dc_bus_apply(&bank->bus);
    for (int n = 0; n <= 2; n++) {
        run_bus_until(bank, n * tau_s);
        const double expected_a = 0.8 * 9.6 / 0.050 * exp(-n);
        assert_near(empty->current_a, expected_a, expected_a * (_i == 0 ? 1e-4 : 5e-3));
        assert_near(full->current_a, -empty->current_a, LEAK_A);
        assert_near(pack_soc(full) + pack_soc(empty), 1, 1e-6);
    }
}

/* The second pack stands 4.8 V below or above the first, around 40 mOhm when all FETs are on. The
 * channel of the FET that is named for the direction is 1 mOhm of them; the limiter or the
 * precharge resistor takes its place. The other FET adds its body diode while it is off. */
static const struct {
    double soc;
    struct circuit_inputs in;
    double current_a;
} paths[] = {
    {0, {.charge_gate = true, .discharge_gate = true}, 4.8 / 0.040},
    {0, {.discharge_gate = true}, 0},
    {0, {.charge_gate = true}, (4.8 - 0.7) / 0.040},
    {0, {.discharge_gate = true, .limiter_gate = true}, 10},
    {0, {.charge_gate = true, .discharge_gate = true, .breaker_open = true}, 0},
    {0, {.charge_fet = FET_STUCK_ON, .discharge_gate = true}, 4.8 / 0.040},
    {1, {.charge_gate = true}, 0},
    {1, {.discharge_gate = true}, -(4.8 - 0.7) / 0.040},
    {1, {.charge_gate = true, .precharge_gate = true}, -4.8 / (10 + 0.039)},
    {1, {.precharge_gate = true}, -(4.8 - 0.7) / (10 + 0.039)},
};

START_TEST(each_packs_own_switches_decide_its_share)
{
    struct rig_bank *bank = rig_bank();
    add_pack(bank, 0.5, 0);
    struct pack *other = add_pack(bank, paths[_i].soc, 0);
    other->in = paths[_i].in;
    dc_bus_apply(&bank->bus);
    assert_near(other->current_a, paths[_i].current_a, LEAK_A);
    assert_near(bank->packs[0].current_a, -paths[_i].current_a, LEAK_A);
}

START_TEST(a_charger_holds_its_voltage_on_the_bus_and_never_sinks)
{
    struct rig_bank *bank = rig_bank();
    add_pack(bank, 0.5, 0.005);
    add_pack(bank, 0.5, 0.030);
    struct circuit_inputs *in = &bank->bus.in;
    const struct {
        double voltage_v, current_a, first_a;
    } chargers[] = {{56, 30, 20}, {RIG_V + 0.1, 30, 4}, {50, 30, 0}};
    for (int i = 0; i < COUNT_OF(chargers); i++) {
        in->charger_v = chargers[i].voltage_v;
        in->charger_a = chargers[i].current_a;
        dc_bus_apply(&bank->bus);
        assert_near(bank->packs[0].current_a, chargers[i].first_a, LEAK_A);
        assert_near(bank->packs[1].current_a, chargers[i].first_a / 2, LEAK_A);
    }
}

START_TEST(a_heater_is_fed_through_its_packs_cable)
{
    struct rig_bank *bank = rig_bank();
    add_pack(bank, 0.5, 0);
    struct pack *cold = add_pack(bank, 0.5, 5);
    cold->in = (struct circuit_inputs){.heater_gate = true};
    dc_bus_apply(&bank->bus);
    const double heater_a = RIG_V / (RIG_OHM + 5 + 20);
    assert_near(bank->bus.cables[1].current_a, heater_a, LEAK_A);
    assert_near(cold->terminal_v, 20 * heater_a, 1e-3);
    ck_assert_double_eq(cold->current_a, 0);
}

START_TEST(the_bus_keeps_its_load_when_the_first_pack_is_unplugged)
{
    struct rig_bank *bank = rig_bank();
    add_pack(bank, 0.9, 0);
    add_pack(bank, 0.5, 0);
    bank->bus.cables[0].connected = false;
    load_bus(bank, LOAD_CURRENT, 40);
    run_bus_until(bank, 0.05);
    assert_near(bank->packs[0].current_a, 0, LEAK_A);
    assert_near(bank->packs[0].terminal_v, 48 + 0.9 * 9.6, 1e-4);
    assert_near(bank->packs[1].current_a, -40, LEAK_A);
    ck_assert(bank->packs[0].circuit.unloaded && !bank->packs[1].circuit.unloaded);

    bank->bus.cables[1].connected = false;
    dc_bus_apply(&bank->bus);
    ck_assert_double_eq(bank->bus.voltage_v, 0);
}

/* Two like loops in parallel have half the resistance and half the inductance. */
START_TEST(a_short_rises_with_the_packs_joint_inductance)
{
    struct rig_bank *bank = rig_bank();
    add_pack(bank, 0.5, 0);
    add_pack(bank, 0.5, 0);
    dc_bus_apply(&bank->bus);
    bank->bus.in.short_siemens = 1 / 0.040;
    dc_bus_apply(&bank->bus);
    const double tau_s = 0.75e-6 / 0.050;
    run_bus_until(bank, tau_s);
    assert_near(bank->bus.current_a, -RIG_V / 0.050 * (1 - exp(-1)), 2);

    const double before_a = bank->packs[0].current_a;
    bank->packs[1].in.discharge_gate = false;
    dc_bus_apply(&bank->bus);
    assert_near(bank->packs[0].current_a, before_a, 1e-3);
    ck_assert_double_eq(bank->packs[1].current_a, 0);
    run_bus_until(bank, 1e-3);
    assert_near(bank->packs[0].current_a, -RIG_V / 0.060, 0.1);
}

static double uniform(struct rng *rng, double low, double high)
{
    return low + (high - low) * (rng_symmetric(rng) + 1) / 2;
}

static bool toss(struct rng *rng)
{
    return rng_symmetric(rng) > -0.3;
}

static void stir(struct rig_bank *bank, struct rng *rng)
{
    for (int i = 0; i < bank->bus.n_packs; i++) {
        struct circuit_inputs *in = &bank->packs[i].in;
        in->charge_gate = toss(rng);
        in->discharge_gate = toss(rng);
        in->precharge_gate = !toss(rng);
        in->limiter_gate = !toss(rng);
        in->heater_gate = !toss(rng);
        bank->bus.cables[i].connected = i == 0 || toss(rng);
    }
    load_bus(bank, LOAD_RESISTANCE, uniform(rng, 0.1, 10));
}

/* What the FETs, the precharge resistor or the limiter take is the voltage across them, and none of
 * them may give power back. */
static void check_pack(const struct pack *pack, const struct cable *cable, double bus_v)
{
    const double across_v = pack->terminal_v - pack->voltage_v - 0.002 * pack->current_a;
    const double own_a =
        pack->terminal_v * ((pack->in.heater_gate ? 1 / 20.0 : 0) + 1 / DIVIDER_OHM);
    ck_assert_double_ge(across_v * pack->current_a, -1e-9);
    assert_near(cable->current_a, pack->current_a + own_a, 1e-6);
    if (cable->connected) {
        assert_near(bus_v - pack->terminal_v, cable->current_a * cable->ohm, 1e-9);
    }
    if (pack->in.charge_gate && pack->in.discharge_gate) {
        assert_near(across_v, 0.002 * pack->current_a, 1e-6);
    }
    ck_assert(pack->in.charge_gate || pack->current_a <= (pack->in.limiter_gate ? 10 + 1e-9 : 0));
    ck_assert(pack->in.discharge_gate || pack->in.precharge_gate || pack->current_a >= 0);
}

START_TEST(any_bank_keeps_kirchhoffs_laws_and_its_charge)
{
    struct rng rng = rng_seeded((uint64_t)_i, RNG_TESTS);
    struct rig_bank *bank = rig_bank();
    double stored_as[DC_BUS_MAX_PACKS] = {0};
    for (int i = 0; i < 1 + _i * 19 / 9; i++) {
        stored_as[i] =
            pack_soc(add_pack(bank, uniform(&rng, 0.05, 0.95), uniform(&rng, 0, 0.05))) * 50 * 3600;
    }
    for (int step = 1; step <= 100; step++) {
        stir(bank, &rng);
        assert_near(bank->bus.current_a, -bank->bus.voltage_v / bank->bus.in.load_value, 1e-5);
        for (int i = 0; i < bank->bus.n_packs; i++) {
            check_pack(&bank->packs[i], &bank->bus.cables[i], bank->bus.voltage_v);
            stored_as[i] += bank->packs[i].current_a * 0.01;
        }
        run_bus_until(bank, step * 0.01);
    }
    for (int i = 0; i < bank->bus.n_packs; i++) {
        assert_near(pack_soc(&bank->packs[i]) * 50 * 3600, stored_as[i], 1e-6);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_load_divides_by_the_conductances);
    tcase_add_test(tests, twenty_packs_share_a_power_load_equally);
    tcase_add_loop_test(tests, a_full_pack_and_an_empty_one_level_out_exponentially, 0, 2);
    tcase_add_loop_test(tests, each_packs_own_switches_decide_its_share, 0, COUNT_OF(paths));
    tcase_add_test(tests, a_charger_holds_its_voltage_on_the_bus_and_never_sinks);
    tcase_add_test(tests, a_heater_is_fed_through_its_packs_cable);
    tcase_add_test(tests, the_bus_keeps_its_load_when_the_first_pack_is_unplugged);
    tcase_add_test(tests, a_short_rises_with_the_packs_joint_inductance);
    tcase_add_loop_test(tests, any_bank_keeps_kirchhoffs_laws_and_its_charge, 0, 10);
}
