/* The ways in which the cell update saves time, each against the plain way. */
#include <string.h>

#include "tests/models/rig.h"

static void start_plain(struct cells *cells, int n, double lead_s)
{
    struct cell_type type = plain_cell();
    add_all_dynamics(&type);
    set_table(&type, CELL_SATURATION1_PER_A, 0.01);
    set_table(&type, CELL_LEAD_S, lead_s);
    type.spread.capacity = type.spread.soc = 0.03;
    type.spread.resistance = 0.1;
    struct rng spread = rng_seeded(7, RNG_CELLS);
    cells_init(cells, &type, n, 50, 0.5, 25, &spread);
}

static void start(struct cells *cells, int n)
{
    start_plain(cells, n, 30);
    cells->bleed_siemens[0] = 0.03;
    cells->short_siemens[n - 1] = 0.5;
    cells_changed(cells, 0);
    cells_changed(cells, n - 1);
}

static struct cells_drive any_drive(struct rng *rng, double most_a)
{
    const double current_a = most_a * rng_symmetric(rng);
    return (struct cells_drive){current_a, fabs(current_a), 25 + 10 * rng_symmetric(rng), 1};
}

static bool step_as_the_pack_does(struct cells *cells, const struct cells_drive *drive, int step)
{
    return cells_step_charge(cells, drive, 0.01) && (step % 10 != 0 || cells_catch_up(cells));
}

static const int sizes[] = {1, 3, 16, 17, 191, 192};

static void drive_both(struct cells strings[2])
{
    struct rng rng = rng_seeded(1, RNG_CELLS);
    bool finite = true;
    for (int step = 1; step <= 3003; step++) {
        const struct cells_drive drive = any_drive(&rng, 300);
        for (int i = 0; i < 2; i++) {
            finite &= step % 500 == 0 ? cells_step(&strings[i], &drive, 20)
                                      : step_as_the_pack_does(&strings[i], &drive, step);
        }
    }
    ck_assert(finite);
    ck_assert_double_gt(strings[0].core_c[0], 26);
}

static void assert_same_bits(const struct cells strings[2])
{
    const size_t from = offsetof(struct cells, soc);
    ck_assert(memcmp((const char *)&strings[0] + from, (const char *)&strings[1] + from,
                     sizeof strings[0] - from) == 0);
}

START_TEST(avx2_and_the_portable_path_give_the_same_bits)
{
    static struct cells strings[2];
    for (int i = 0; i < 2; i++) {
        if (_i % 2 == 0) {
            start(&strings[i], sizes[_i / 2]);
        } else {
            start_plain(&strings[i], sizes[_i / 2], 0);
        }
    }
    strings[1].uses_avx2 = false;
    drive_both(strings);
    assert_same_bits(strings);
}

START_TEST(the_short_path_for_plain_cells_gives_the_same_bits)
{
    static struct cells strings[2];
    start_plain(&strings[0], sizes[_i], 0);
    start_plain(&strings[1], sizes[_i], 0);
    ck_assert_int_eq(strings[0].cached.n_plain, sizes[_i]);
    strings[1].cached.n_plain--;
    drive_both(strings);
    strings[1].cached.n_plain++;
    assert_same_bits(strings);
}

static const double peaks_a[] = {50, 1000};

START_TEST(heat_that_waits_leaves_the_cores_within_a_hundredth_of_a_kelvin)
{
    static struct cells prompt;
    static struct cells waiting;
    start(&prompt, 16);
    start(&waiting, 16);
    struct rng rng = rng_seeded(2, RNG_CELLS);
    bool finite = true;
    double worst_k = 0;
    for (int step = 1; step <= 6000; step++) {
        const struct cells_drive drive = any_drive(&rng, peaks_a[_i]);
        finite &=
            cells_step(&prompt, &drive, 0.01) && step_as_the_pack_does(&waiting, &drive, step);
        for (int i = 0; i < 16; i++) {
            worst_k = fmax(worst_k, fabs(prompt.core_c[i] - waiting.core_c[i]));
        }
    }
    ck_assert(finite);
    ck_assert_double_gt(worst_k, 0);
    ck_assert_double_le(worst_k, 0.01);
}

void add_tests(TCase *tests)
{
    static struct cells probe;
    start(&probe, 1);
    if (probe.uses_avx2) {
        tcase_add_loop_test(tests, avx2_and_the_portable_path_give_the_same_bits, 0,
                            2 * COUNT_OF(sizes));
    }
    tcase_add_loop_test(tests, the_short_path_for_plain_cells_gives_the_same_bits, 0,
                        COUNT_OF(sizes));
    tcase_add_loop_test(tests, heat_that_waits_leaves_the_cores_within_a_hundredth_of_a_kelvin, 0,
                        COUNT_OF(peaks_a));
}
