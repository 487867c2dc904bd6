/* The whole pack: changes to single cells, conservation, size and repeatability. */
#include "tests/models/rig.h"

START_TEST(charge_is_counted_exactly_between_grid_points)
{
    struct rig rig;
    rig_design(&rig);
    rig.design.awake_a = 0.04;
    rig.cell.spread.capacity = 0.1;
    struct pack *pack = rig_start(&rig);
    struct rng rng = rng_seeded(1, RNG_TESTS);
    double charge_as = 0;
    for (int i = 0; i < 5000; i++) {
        set_load(pack, LOAD_CURRENT, 30 + 100 * rng_symmetric(&rng));
        const double seconds = (double)(rng_next(&rng) % 20000) * 1e-6;
        charge_as += (pack->current_a - 0.04) * seconds;
        run_for(pack, seconds);
    }
    pack_set_bleed(pack, 0, true); /* brings the cells up to date */
    for (int i = 0; i < 16; i++) {
        assert_near((pack->cells.soc[i] - 0.5) * pack->cells.capacity_ah[i] * 3600, charge_as,
                    1e-6);
    }
}

/* In the OCV of 3.0 V + 0.6 V SOC, and as heat, counted from half charge and 25 C. */
static double stored_j(const struct cells *cells)
{
    double sum_j = 0;
    for (int i = 0; i < cells->n; i++) {
        const double soc = cells->soc[i];
        sum_j += 180000 * (soc - 0.5) * (3.0 + 0.3 * (soc + 0.5));
        sum_j += 1000 * (cells->core_c[i] - 25) + 100 * (cells->surface_c[i] - 25);
    }
    return sum_j;
}

/* The current reverses within every grid step, and every kind of loss is at work. */
START_TEST(energy_at_the_terminals_is_stored_or_turned_into_heat)
{
    struct rig rig;
    rig_design(&rig);
    add_all_dynamics(&rig.cell);
    rig.cell.thermal.ambient_k_per_w = 1e15;
    rig.design.busbar_ohm = 1e-4;
    rig.design.circuit.fet_k_per_w = 1e9;
    rig.design.circuit.fet_tau_s = 50e9;
    struct pack *pack = rig_start(&rig);
    pack_set_internal_short(pack, 3, 2);
    set_gates(pack, true, true);
    double in_j = 0;
    for (int i = 0; i < 60000; i++) {
        set_load(pack, LOAD_CURRENT, i % 2 ? 40 : -120);
        in_j += pack->current_a * (pack->terminal_v - pack->current_a * 2e-3) * 0.005;
        run_for(pack, 0.005);
    }
    const double fet_j = 50 * (pack->fet_c - 25);
    assert_near(stored_j(&pack->cells) + fet_j, in_j, 1e-6 * in_j);
}

START_TEST(bleed_drains_one_cell_without_warming_it)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    pack_set_bleed(pack, 4, true);
    set_gates(pack, false, false);
    assert_near(pack->cell_v[4], 3.3 * 33 / 33.001, 1e-12);
    run_for(pack, 100.004);
    pack_set_bleed(pack, 4, false);
    pack_apply(pack);
    run_for(pack, 10);
    assert_near(pack->cells.soc[4], 0.5 - 3.3 / 33.001 * 100.004 / 180000, 1e-11);
    ck_assert_double_eq(pack->cells.soc[5], 0.5);
    assert_near(pack->cells.core_c[4], 25, 1e-5);
}

START_TEST(a_bad_busbar_shows_in_its_cell_under_load_only)
{
    struct rig rig;
    rig_design(&rig);
    rig.design.busbar_ohm = 1e-4;
    struct pack *pack = rig_start(&rig);
    pack_set_extra_busbar(pack, 2, 4e-3);
    pack_apply(pack);
    assert_near(pack->cell_v[2], 3.3, 1e-6);
    set_load(pack, LOAD_CURRENT, 50);
    assert_near(pack->cell_v[2], 3.3 - 50 * 5.1e-3, 1e-6);
    assert_near(pack->cell_v[3], 3.3 - 50 * 1.1e-3, 1e-6);
    pack_set_extra_busbar(pack, 2, 0);
    pack_apply(pack);
    ck_assert_double_eq(pack->cell_v[2], pack->cell_v[3]);
}

START_TEST(a_forced_cell_is_an_ideal_source_and_runs_on_underneath)
{
    struct rig rig;
    rig_design(&rig);
    add_slope(&rig.cell);
    struct pack *pack = rig_start(&rig);
    pack_force_voltage(pack, 2, 3.7);
    set_load(pack, LOAD_CURRENT, 50);
    assert_near(pack->voltage_v, 15 * 3.25 + 3.7, 1e-5);
    assert_near(pack->terminal_v, pack->voltage_v - 50 * 4e-3, 1e-5);
    run_for(pack, 36);
    ck_assert_double_eq(pack->cell_v[2], 3.7);
    pack_release_voltage(pack, 2);
    pack_apply(pack);
    assert_near(pack->cell_v[2], 3.25 - 0.006, 1e-6);
}

START_TEST(setters_take_effect_from_their_own_moment)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    set_load(pack, LOAD_CURRENT, 180);
    run_for(pack, 0.004);
    pack_set_soc(pack, 0, 0.9);
    pack_set_capacity(pack, 1, 25);
    pack_set_temperature(pack, 2, 60);
    pack_apply(pack);
    assert_near(pack_soc(pack), (0.9 + 14.5 * (0.5 - 4e-6)) / 15.5, 1e-10);
    run_for(pack, 0.006);
    assert_near(pack->cells.soc[0], 0.9 - 6e-6, 1e-10);
    assert_near(pack->cells.soc[1], 0.5 - 4e-6 - 12e-6, 1e-10);
    assert_near(pack->cells.core_c[2], 60, 0.01);
    assert_near(pack->cells.surface_c[2], 60, 0.01);
}

static const int sizes[] = {1, 2, 3, 5, 15, 191, PACK_MAX_CELLS};

START_TEST(every_cell_of_any_string_behaves_alike)
{
    struct rig rig;
    rig_design(&rig);
    add_pairs(&rig.cell);
    rig.design.n_cells = sizes[_i];
    struct pack *pack = rig_start(&rig);
    set_load(pack, LOAD_CURRENT, 40);
    run_for(pack, 10);
    const double cell_v = 3.3 - 0.040 - 0.020 * (1 - exp(-1)) - 0.032 * (1 - exp(-0.05));
    for (int i = 0; i < sizes[_i]; i++) {
        assert_near(pack->cell_v[i], cell_v, 1e-6);
        ck_assert_double_eq(pack->cells.core_c[i], pack->cells.core_c[0]);
    }
    assert_near(pack->voltage_v, sizes[_i] * pack->cell_v[0], 1e-9);
}

static double voltage_with_seed(uint64_t seed)
{
    struct rig rig;
    rig_design(&rig);
    add_all_dynamics(&rig.cell);
    rig.cell.spread = (struct cell_spread){0.02, 0.05, 0.2, 0.001};
    pack_init(&rig.pack, &rig.design, 0.5, 25, seed);
    set_gates(&rig.pack, true, true);
    set_load(&rig.pack, LOAD_POWER, 2000);
    run_for(&rig.pack, 60);
    return rig.pack.cell_v[9];
}

START_TEST(a_run_depends_on_its_seed_alone)
{
    ck_assert_double_eq(voltage_with_seed(7), voltage_with_seed(7));
    ck_assert_double_ne(voltage_with_seed(7), voltage_with_seed(8));
}

START_TEST(a_nan_anywhere_fails_the_next_grid_step)
{
    for (int which = 0; which < 10; which++) {
        struct rig rig;
        struct pack *pack = rig_plain(&rig);
        pack->awake = _i;
        pack->in = (struct circuit_inputs){.load_kind = LOAD_POWER, .charger_v = 56};
        pack_force_voltage(pack, 9, 3.3);
        double *const places[10] = {
            &pack->cells.soc[9],     &pack->cells.rc_a[1][9], &pack->cells.surface_c[15],
            &pack->cells.core_c[0],  &pack->ambient_c,        &pack->fet_c,
            &pack->in.load_value,    &pack->in.charger_a,     &pack->in.load_f,
            &pack->in.short_siemens,
        };
        *places[which] = NAN;
        pack_apply(pack);
        ck_assert_msg(!pack_advance(pack, pack->due_ns), "NaN number %d went unseen", which);
    }
}

/* 2 A for 900 s is 1 % of the high cell, taken at a mean of 3.477 V. */
START_TEST(the_active_balancer_moves_energy_less_its_loss)
{
    struct rig rig;
    rig_design(&rig);
    add_slope(&rig.cell);
    rig.design.balancer_a = 2;
    rig.design.balancer_efficiency = 0.9;
    struct pack *pack = rig_start(&rig);
    pack->in = (struct circuit_inputs){0};
    pack_set_soc(pack, 3, 0.8);
    pack_set_soc(pack, 7, 0.2);
    pack_set_balancer(pack, true);
    pack_apply(pack);
    run_for(pack, 900);
    pack_set_balancer(pack, false);
    pack_apply(pack);
    run_for(pack, 100);
    const double low = pack->cells.soc[7];
    assert_near(pack->cells.soc[3], 0.79, 1e-9);
    assert_near(pack->cells.soc[0], 0.5, 1e-9);
    assert_near(180000 * (low - 0.2) * (3.0 + 0.3 * (low + 0.2)), 0.9 * 1800 * 3.477, 0.1);
}

START_TEST(an_open_breaker_stops_every_path)
{
    struct rig rig;
    struct pack *pack = rig_plain(&rig);
    pack->in = (struct circuit_inputs){.charge_gate = _i == 0,
                                       .discharge_gate = _i == 0,
                                       .precharge_gate = _i == 1,
                                       .limiter_gate = _i == 1,
                                       .breaker_open = true};
    set_load(pack, LOAD_RESISTANCE, 5);
    assert_near(pack->current_a, 0, 1e-12);
    pack->in.charger_v = 60;
    pack->in.charger_a = 50;
    pack_apply(pack);
    assert_near(pack->current_a, 0, 1e-12);
    assert_near(pack->terminal_v, 60, 0.01);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, charge_is_counted_exactly_between_grid_points);
    tcase_add_test(tests, energy_at_the_terminals_is_stored_or_turned_into_heat);
    tcase_add_test(tests, bleed_drains_one_cell_without_warming_it);
    tcase_add_test(tests, the_active_balancer_moves_energy_less_its_loss);
    tcase_add_loop_test(tests, an_open_breaker_stops_every_path, 0, 2);
    tcase_add_test(tests, a_bad_busbar_shows_in_its_cell_under_load_only);
    tcase_add_test(tests, a_forced_cell_is_an_ideal_source_and_runs_on_underneath);
    tcase_add_test(tests, setters_take_effect_from_their_own_moment);
    tcase_add_loop_test(tests, every_cell_of_any_string_behaves_alike, 0, COUNT_OF(sizes));
    tcase_add_test(tests, a_run_depends_on_its_seed_alone);
    tcase_add_loop_test(tests, a_nan_anywhere_fails_the_next_grid_step, 0, 2);
}
