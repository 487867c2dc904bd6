/* Heat in cells used alone, against closed forms. */
#include "tests/models/rig.h"

static void start(struct cells *cells, int n)
{
    const struct cell_type type = plain_cell();
    cells_init(cells, &type, n, 50, 0.5, 25, NULL);
}

static void repeat(struct cells *cells, struct cells_drive drive, int n_steps, double step_s)
{
    bool finite = true;
    for (int i = 0; i < n_steps; i++) {
        finite &= cells_step(cells, &drive, step_s);
    }
    ck_assert(finite);
}

/* 50 A makes 2.5 W, which crosses 0.5 K/W and then 3 K/W. So does a ripple of 50 A RMS. */
START_TEST(steady_heat_sets_the_two_temperatures)
{
    struct cells cells;
    start(&cells, 5);
    const struct cells_drive drive = {
        .current_a = _i ? 50 : 0, .variance_a2 = _i ? 0 : 2500, .ambient_c = 10};
    repeat(&cells, drive, 100, 1000);
    assert_near(cells.surface_c[2], 17.5, 1e-6);
    assert_near(cells.core_c[2], 18.75, 1e-6);
}

static const int step_counts[] = {1, 10, 60000};

/* Surface rise / heat = 3 / (1 + 3800 s + 150000 s^2), from the network's four values. */
START_TEST(warming_follows_the_two_time_constants_at_any_step)
{
    struct cells cells;
    start(&cells, 1);
    const int n_steps = step_counts[_i];
    repeat(&cells, (struct cells_drive){.current_a = 50, .ambient_c = 25}, n_steps,
           600.0 / n_steps);
    const double slow_s = 1900 + sqrt(1900.0 * 1900 - 150000);
    const double fast_s = 150000 / slow_s;
    const double left =
        (slow_s * exp(-600 / slow_s) - fast_s * exp(-600 / fast_s)) / (slow_s - fast_s);
    assert_near(cells.surface_c[0], 25 + 7.5 * (1 - left), 1e-8);
}

/* 7 W leaves one surface by 3 K/W, beside 2 + 3 K/W through the other: 1.875 K/W in all. */
START_TEST(a_hot_busbar_warms_the_neighbour_too)
{
    struct cells cells;
    start(&cells, 2);
    cells.busbar_ohm[_i] = 7.0 / 100;
    cells_changed(&cells, _i);
    repeat(&cells, (struct cells_drive){.current_a = 10, .ambient_c = 25}, 100, 1000);
    const double own_k = 0.1 * 3;
    assert_near(cells.surface_c[_i], 25 + own_k + 7 * 1.875, 1e-6);
    assert_near(cells.surface_c[1 - _i], 25 + own_k + 7 * 1.875 * 3 / 5, 1e-6);
}

START_TEST(insulated_cells_share_their_heat_and_lose_none)
{
    struct cell_type type = plain_cell();
    type.thermal.ambient_k_per_w = 1e15;
    struct cells cells;
    cells_init(&cells, &type, 7, 50, 0.5, 20, NULL);
    cells.core_c[1] = cells.surface_c[1] = 90;
    cells_changed(&cells, 1);
    repeat(&cells, (struct cells_drive){.ambient_c = 20}, 50, 5000);
    for (int i = 0; i < 7; i++) {
        assert_near(cells.core_c[i], 30, 1e-6);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, steady_heat_sets_the_two_temperatures, 0, 2);
    tcase_add_loop_test(tests, warming_follows_the_two_time_constants_at_any_step, 0,
                        COUNT_OF(step_counts));
    tcase_add_loop_test(tests, a_hot_busbar_warms_the_neighbour_too, 0, 2);
    tcase_add_test(tests, insulated_cells_share_their_heat_and_lose_none);
}
