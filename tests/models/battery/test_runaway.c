/* Self-heating and its spread, against the rates and the heat that define it. */
#include "tests/models/rig.h"

/* Nothing is lost to the air. */
static void start(struct cells *cells, int n, double soc, double vented)
{
    struct cell_type type = plain_cell();
    type.thermal.ambient_k_per_w = 1e15;
    type.runaway = (struct cell_runaway){100, 200, 500, vented};
    cells_init(cells, &type, n, 50, soc, 25, NULL);
}

static void heat(struct cells *cells, int cell, double celsius)
{
    cells->core_c[cell] = cells->surface_c[cell] = celsius;
    cells_changed(cells, cell);
}

static void rest(struct cells *cells, int n_steps, double step_s)
{
    bool finite = true;
    for (int i = 0; i < n_steps; i++) {
        finite &= cells_step(cells, &(struct cells_drive){.ambient_c = 25}, step_s);
    }
    ck_assert(finite);
}

static const double rates[][2] = {{99.9, 0}, {100, 0.02}, {200, 60}};

START_TEST(self_heating_has_the_stated_rates_at_onset_and_trigger)
{
    struct cells cells;
    start(&cells, 1, 1, 0);
    heat(&cells, 0, rates[_i][0]);
    rest(&cells, 1, 0.01);
    const double mean_c = (1000 * cells.core_c[0] + 100 * cells.surface_c[0]) / 1100;
    assert_near((mean_c - rates[_i][0]) * 6000, rates[_i][1], 1e-4 * rates[_i][1] + 1e-8);
}

START_TEST(the_heat_is_given_once_and_the_voltage_is_lost)
{
    struct cells cells;
    start(&cells, 1, _i, 0);
    heat(&cells, 0, 200);
    rest(&cells, 20000, 0.1);
    assert_near(cells.surface_c[0], 200 + (_i ? 500 : 150), 0.01);
    assert_near(cells.reacted[0], 1, 1e-9);
    ck_assert_double_eq(cells.stack_v, 0);
}

/* Empty cells have 150 K each: with the 225 K put in, five of them could reach 100 C at most. */
START_TEST(runaway_spreads_through_full_cells_but_not_through_empty_ones)
{
    struct cells cells;
    start(&cells, 5, _i, 0.1);
    heat(&cells, 2, 250);
    rest(&cells, 100000, 0.2);
    assert_near(cells.reacted[0], _i, 0.01);
    assert_near(cells.reacted[4], _i, 0.01);
}

START_TEST(a_sleeping_pack_shortens_its_steps_for_a_hot_cell)
{
    struct cells cells;
    start(&cells, 1, 1, 0);
    heat(&cells, 0, 200);
    ck_assert_double_le(cells_quiet_step_s(&cells, &(struct cells_drive){.ambient_c = 25}, 0), 0.1);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, self_heating_has_the_stated_rates_at_onset_and_trigger, 0,
                        COUNT_OF(rates));
    tcase_add_loop_test(tests, the_heat_is_given_once_and_the_voltage_is_lost, 0, 2);
    tcase_add_loop_test(tests, runaway_spreads_through_full_cells_but_not_through_empty_ones, 0, 2);
    tcase_add_test(tests, a_sleeping_pack_shortens_its_steps_for_a_hot_cell);
}
