/* The electrical side of cells used alone, against closed forms. */
#include "tests/models/rig.h"

static void start(struct cells *cells, const struct cell_type *type, double soc, double celsius)
{
    cells_init(cells, type, 1, type->capacity_ah, soc, celsius, NULL);
}

static void drive(struct cells *cells, double current_a, double seconds, double step_s)
{
    const struct cells_drive drive = {.current_a = current_a, .ambient_c = cells->surface_c[0]};
    bool finite = true;
    for (long i = lround(seconds / step_s); i > 0; i--) {
        finite &= cells_step(cells, &drive, step_s);
    }
    ck_assert(finite);
}

static double voltage_v(const struct cells *cells, double current_a)
{
    double voltages_v[PACK_MAX_CELLS] = {0};
    cells_voltages(cells, current_a, voltages_v);
    return voltages_v[0];
}

static const double steps_s[] = {0.001, 0.01, 1, 30};

START_TEST(a_current_step_follows_the_two_exponentials_at_any_step)
{
    struct cell_type type = plain_cell();
    add_slope(&type);
    add_pairs(&type);
    struct cells cells;
    start(&cells, &type, 0.5, 25);
    assert_near(voltage_v(&cells, -40), 3.3 - 0.040, 1e-12);

    drive(&cells, -40, 30, steps_s[_i]);
    const double ocv_v = 3.3 - 0.6 * 40 * 30 / 180000;
    const double u1_v = 0.020 * (1 - exp(-3));
    const double u2_v = 0.032 * (1 - exp(-0.15));
    assert_near(voltage_v(&cells, -40), ocv_v - 0.040 - u1_v - u2_v, 1e-9);

    drive(&cells, 0, 60, steps_s[_i]);
    assert_near(voltage_v(&cells, 0), ocv_v - u1_v * exp(-6) - u2_v * exp(-0.3), 1e-9);
}

/* 50 A moves 2 % of the charge in 72 s. */
START_TEST(hysteresis_moves_with_charge_and_stays_at_rest)
{
    struct cell_type type = plain_cell();
    add_hysteresis(&type);
    struct cells cells;
    start(&cells, &type, 0.5, 25);
    drive(&cells, 50, 36, steps_s[_i]);
    assert_near(voltage_v(&cells, 0), 3.3075, 1e-9);
    drive(&cells, 0, 86400, 600);
    assert_near(voltage_v(&cells, 0), 3.3075, 1e-9);
    drive(&cells, -25, 288, steps_s[_i]);
    assert_near(voltage_v(&cells, 0), 3.285, 1e-9);
}

START_TEST(small_cycles_leave_a_cell_on_its_branch)
{
    struct cell_type type = plain_cell();
    add_hysteresis(&type);
    struct cells cells;
    start(&cells, &type, 0.5, 25);
    drive(&cells, -50, 100, 1);
    for (int i = 0; i < 100; i++) {
        drive(&cells, 50, 10, 1);
        drive(&cells, -50, 10, 1);
    }
    assert_near(voltage_v(&cells, 0), 3.285, 1e-9);
}

/* After one time constant, 63 % of the 100 A passes the resistor. At 50 A that has halved. */
START_TEST(a_pair_saturates_and_has_its_own_resistance_on_charge)
{
    struct cell_type type = plain_cell();
    set_table(&type, CELL_R1_OHM + _i, 1e-3);
    set_table(&type, CELL_R1_ON_CHARGE + _i, 2e-3);
    set_table(&type, CELL_SATURATION1_PER_A + _i, 1.0 / 50);
    const double through_a = 100 * (1 - exp(-1));
    for (int sign = -1; sign <= 1; sign += 2) {
        struct cells cells;
        start(&cells, &type, 0.5, 25);
        drive(&cells, sign * 100, _i ? 200 : 10, 0.1);
        const double ohm = (sign > 0 ? 3e-3 : 1e-3) * 50 / (50 + through_a);
        assert_near(voltage_v(&cells, 0), 3.3 + sign * ohm * through_a, 1e-9);
    }
}

/* 90 s of 100 A are 5 % of 50 Ah, and on charge 180 s are 10 %. The OCV rises 0.6 V over all. */
START_TEST(the_ocv_is_read_ahead_by_a_lead_that_saturates)
{
    struct cell_type type = plain_cell();
    add_slope(&type);
    set_table(&type, CELL_LEAD_S, 90);
    set_table(&type, CELL_LEAD_ON_CHARGE, 90);
    for (int sign = -1; sign <= 1; sign += 2) {
        struct cells cells;
        start(&cells, &type, 0.5, 25);
        drive(&cells, sign * 100, 30, steps_s[_i]);
        const double linear = (sign > 0 ? 0.1 : 0.05) * (1 - exp(-3));
        const double moved = sign / 60.0;
        assert_near(cells.soc[0], 0.5 + moved, 1e-9);
        assert_near(voltage_v(&cells, 0),
                    3.3 + 0.6 * (moved + sign * linear * 0.05 / (0.05 + linear)), 1e-9);
        drive(&cells, 0, 300, 30);
        assert_near(voltage_v(&cells, 0), 3.3 + 0.6 * moved, 1e-9);
    }
}

START_TEST(entropy_shifts_the_ocv_and_cools_a_cell_on_charge)
{
    struct cell_type type = plain_cell();
    type.ocv.entropy_v_per_k[0] = type.ocv.entropy_v_per_k[1] = -0.2e-3;
    struct cells cells;
    start(&cells, &type, 0.5, 45);
    assert_near(voltage_v(&cells, 0), 3.296, 1e-12);
    drive(&cells, 10, 0.01, 0.01);
    assert_near((cells.core_c[0] - 45) * 1000 / 0.01, 0.1 - 10 * 318.15 * 0.2e-3, 1e-4);
}

START_TEST(a_faded_cell_holds_less_and_sags_more)
{
    struct cell_type type = plain_cell();
    add_pairs(&type);
    type.fade = (struct cell_fade){.capacity = 0.2, .resistance = 0.5};
    struct cells cells;
    start(&cells, &type, 0.5, 25);
    drive(&cells, -4, 3600, 10);
    assert_near(cells.soc[0], 0.4, 1e-12);
    assert_near(voltage_v(&cells, -4), 3.3 - 4 * 1.5 * 2.3e-3, 1e-9);
}

START_TEST(hysteresis_does_not_overshoot_in_one_huge_step)
{
    struct cell_type type = plain_cell();
    add_hysteresis(&type);
    struct cells cells;
    start(&cells, &type, 0, 25);
    drive(&cells, 50, 3600, 3600);
    assert_near(voltage_v(&cells, 0), 3.315, 1e-12);
}

START_TEST(the_voltage_turns_each_corner_of_the_ocv_table_and_is_level_beyond)
{
    struct cell_type type = plain_cell();
    type.ocv = (struct cell_ocv){.n_points = 4,
                                 .soc = {-0.05, 0, 1, 1.01},
                                 .voltage_v = {0, 3, 3.5, 4.5},
                                 .hysteresis_soc = 1};
    struct cells cells;
    start(&cells, &type, _i ? 1.1 : -0.1, 25);
    const struct cells_drive drive = {.current_a = _i ? -50 : 50, .ambient_c = 25};
    double worst_v = 0;
    for (int i = 0; i < 43200 && cells_step(&cells, &drive, 0.1); i++) {
        const double soc = cells.soc[0];
        const double ocv_v = soc < 0   ? fmax(0, 3 + 60 * soc)
                             : soc < 1 ? 3 + 0.5 * soc
                                       : fmin(4.5, 3.5 + 100 * (soc - 1));
        worst_v = fmax(worst_v, fabs(voltage_v(&cells, 0) - ocv_v));
    }
    assert_near(cells.soc[0], _i ? -0.1 : 1.1, 1e-9);
    ck_assert_double_lt(worst_v, 1e-9);
}

/* R0 in mOhm: 4 and 2 at 0 C, 2 and 1 at 40 C, for SOC 0.2 and 0.8. */
static struct cell_type tabled_cell(void)
{
    struct cell_type type = plain_cell();
    type.impedance = (struct cell_impedance){
        .n_temperatures = 2,
        .n_socs = 2,
        .temperature_c = {0, 40},
        .soc = {0.2, 0.8},
        .table = {[CELL_R0_OHM] = {{4e-3, 2e-3}, {2e-3, 1e-3}},
                  [CELL_TAU1_S] = {{1, 1}, {1, 1}},
                  [CELL_TAU2_S] = {{1, 1}, {1, 1}}},
    };
    return type;
}

static const struct {
    double soc, celsius, r0_ohm;
} table_points[] = {{0.2, 0, 4e-3}, {0.5, 10, 2.625e-3}, {0, -30, 4e-3}, {1, 70, 1e-3}};

START_TEST(resistance_is_bilinear_inside_its_table_and_level_outside)
{
    const struct cell_type type = tabled_cell();
    struct cells cells;
    start(&cells, &type, table_points[_i].soc, table_points[_i].celsius);
    assert_near(cells.stack_ohm, table_points[_i].r0_ohm, 1e-12);
}

/* The tolerance is what 0.1 % of SOC and 0.05 K are worth in this table. */
START_TEST(resistance_follows_soc_and_temperature_as_they_move)
{
    const struct cell_type type = tabled_cell();
    struct cells cells;
    start(&cells, &type, 0.2, 0);
    const struct cells_drive drive = {.current_a = _i ? 50 : 0, .ambient_c = 30};
    for (int i = 0; i < 180000; i++) {
        cells_step(&cells, &drive, 0.01);
    }
    ck_assert_double_gt(cells.core_c[0], 5);
    const double r0_ohm = 4e-3 * (1 - (cells.soc[0] - 0.2) / 1.2) * (1 - cells.core_c[0] / 80);
    assert_near(cells.stack_ohm, r0_ohm, 6e-6);
}

START_TEST(self_discharge_doubles_with_temperature)
{
    struct cell_type type = plain_cell();
    type.self_discharge_per_month = 0.01;
    struct cells cells;
    start(&cells, &type, 0.5, 25 + 10 * _i);
    drive(&cells, 0, 30 * 86400, 600);
    assert_near(cells.soc[0], 0.5 - 0.01 * (1 << _i), 1e-6);
}

START_TEST(self_discharge_does_not_reverse_a_cell)
{
    struct cell_type type = plain_cell();
    type.ocv = (struct cell_ocv){
        .n_points = 3, .soc = {-0.1, 0, 1}, .voltage_v = {-2.5, 2.5, 3.6}, .hysteresis_soc = 1};
    type.self_discharge_per_month = 0.1;
    struct cells cells;
    start(&cells, &type, 0, 25);
    drive(&cells, 0, 90 * 86400, 600);
    assert_near(voltage_v(&cells, 0), 0, 0.06);
}

START_TEST(a_cell_of_eight_times_the_size_is_twice_as_long)
{
    const struct cell_type type = plain_cell();
    struct cells cells;
    cells_init(&cells, &type, 1, 400, 0.5, 25, NULL);
    assert_near(cells.stack_ohm, 1e-3 / 8, 1e-15);
    assert_near(cells.type.thermal.core_j_per_k, 8000, 1e-9);
    assert_near(cells.type.thermal.core_k_per_w, 0.5 / 2, 1e-12);
    assert_near(cells.type.thermal.ambient_k_per_w, 3.0 / 4, 1e-12);
    drive(&cells, 400, 360, 1);
    assert_near(cells.soc[0], 0.6, 1e-12);
}

static void assert_fills_range(const double values[PACK_MAX_CELLS], double centre, double bound)
{
    double low = INFINITY;
    double high = -INFINITY;
    for (int i = 0; i < PACK_MAX_CELLS; i++) {
        low = fmin(low, (values[i] - centre) / bound);
        high = fmax(high, (values[i] - centre) / bound);
    }
    assert_near(low, -0.95, 0.05);
    assert_near(high, 0.95, 0.05);
}

START_TEST(spread_fills_its_bounds_but_leaves_full_cells_full)
{
    struct cell_type type = plain_cell();
    type.spread = (struct cell_spread){0.02, 0.05, 0.2, 0.001};
    struct rng rng = rng_seeded(1, RNG_TESTS);
    struct cells cells;
    cells_init(&cells, &type, PACK_MAX_CELLS, 50, 0.5, 25, &rng);
    assert_fills_range(cells.capacity_ah, 50, 1);
    assert_fills_range(cells.cached.r0_ohm, 1e-3, 0.05e-3);
    assert_fills_range(cells.self_discharge_factor, 1, 0.2);
    assert_fills_range(cells.soc, 0.5, 0.001);
    cells_init(&cells, &type, PACK_MAX_CELLS, 50, 1, 25, &rng);
    ck_assert_double_eq(cells.soc[7], 1);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_current_step_follows_the_two_exponentials_at_any_step, 0,
                        COUNT_OF(steps_s));
    tcase_add_loop_test(tests, hysteresis_moves_with_charge_and_stays_at_rest, 0, 2);
    tcase_add_test(tests, small_cycles_leave_a_cell_on_its_branch);
    tcase_add_loop_test(tests, a_pair_saturates_and_has_its_own_resistance_on_charge, 0, 2);
    tcase_add_loop_test(tests, the_ocv_is_read_ahead_by_a_lead_that_saturates, 0,
                        COUNT_OF(steps_s));
    tcase_add_test(tests, entropy_shifts_the_ocv_and_cools_a_cell_on_charge);
    tcase_add_test(tests, a_faded_cell_holds_less_and_sags_more);
    tcase_add_test(tests, hysteresis_does_not_overshoot_in_one_huge_step);
    tcase_add_loop_test(tests, the_voltage_turns_each_corner_of_the_ocv_table_and_is_level_beyond,
                        0, 2);
    tcase_add_loop_test(tests, resistance_is_bilinear_inside_its_table_and_level_outside, 0,
                        COUNT_OF(table_points));
    tcase_add_loop_test(tests, resistance_follows_soc_and_temperature_as_they_move, 0, 2);
    tcase_add_loop_test(tests, self_discharge_doubles_with_temperature, 0, 3);
    tcase_add_test(tests, self_discharge_does_not_reverse_a_cell);
    tcase_add_test(tests, a_cell_of_eight_times_the_size_is_twice_as_long);
    tcase_add_test(tests, spread_fills_its_bounds_but_leaves_full_cells_full);
}
