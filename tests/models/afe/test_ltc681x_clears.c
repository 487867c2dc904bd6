/* A clear that comes during a conversion touches only what it clears. */
#include "tests/models/afe/ltc_host.h"

enum { CLRCELL = 0x711, CLRAUX = 0x712, CLRSTAT = 0x713, ADCV_1 = 0x361, ADCVAX = 0x56F };
enum { CLEARED = 0xFFFF, CELL_3300_MV = 33000, HALF_OF_3_V = 15000, OPEN_GPIO = 30000 };

static const struct afe_chip *const parts[] = {&ltc6811_chip, &ltc6813_chip};

/* With thresholds of 2.5008 V and 3.6496 V, so that cells at 3.3 V clear their flags. */
static void clear_during(struct rig *rig, const struct afe_chip *part, int conversion, int clear)
{
    ltc_power(rig, part, part->cells_per_chip);
    ltc_write(rig, WRCFGA, "FC 1A 96 8E 00 00");
    ltc_run(rig, ADAX);
    ltc_command(rig, conversion, 0);
    ltc_run(rig, clear);
}

static const struct {
    int conversion;
    int clear;
    int cell;
    int gpio;
    int n_overruns;
} pairs[] = {
    {ADCV, CLRAUX, CELL_3300_MV, CLEARED, 0},   {ADCV, CLRSTAT, CELL_3300_MV, HALF_OF_3_V, 0},
    {ADCV, CLRCELL, CLEARED, HALF_OF_3_V, 1},   {ADAX, CLRSTAT, CLEARED, HALF_OF_3_V, 0},
    {ADAX, CLRAUX, CLEARED, CLEARED, 1},        {ADCVAX, CLRAUX, CELL_3300_MV, CLEARED, 1},
    {ADSTAT, CLRSTAT, CLEARED, HALF_OF_3_V, 1},
};

START_TEST(a_conversion_loses_only_the_results_that_are_cleared)
{
    struct rig rig;
    const int row = _i / 2;
    clear_during(&rig, parts[_i % 2], pairs[row].conversion, pairs[row].clear);
    ck_assert_int_eq(ltc_cell(&rig, 1, 1), pairs[row].cell);
    ck_assert_int_eq(ltc_cell(&rig, 1, rig.n_cells), pairs[row].cell);
    ck_assert_int_eq(ltc_word(&rig, RDAUXA, 1, 0), pairs[row].gpio);
    assert_warned(&rig, COMMAND_OVERRUN, pairs[row].n_overruns);
}

START_TEST(gpio9_and_the_upper_flags_share_a_group_and_not_a_fate)
{
    struct rig rig;
    clear_during(&rig, &ltc6813_chip, ADCV, CLRAUX);
    ck_assert_int_eq(ltc_word(&rig, RDAUXD, 1, 0), CLEARED);
    ck_assert_int_eq(ltc_word(&rig, RDAUXD, 1, 2), 0xF000);
    ltc_command(&rig, ADAX, 0);
    ltc_run(&rig, CLRSTAT);
    assert_near(ltc_word(&rig, RDAUXD, 1, 0), OPEN_GPIO, 1);
    ck_assert_int_eq(ltc_word(&rig, RDAUXD, 1, 2), 0xFFFF);
}

/* Channel 1 is the cells 1 and 7, whose flags are bits 1:0 and 13:12. */
START_TEST(a_conversion_refreshes_its_own_flags_after_clrstat)
{
    struct rig rig;
    clear_during(&rig, &ltc6811_chip, ADCV, CLRAUX);
    ck_assert_int_eq(ltc_word(&rig, RDSTATB, 1, 1), 0);
    ltc_command(&rig, ADCV_1, 0);
    ltc_run(&rig, CLRSTAT);
    ck_assert_int_eq(ltc_word(&rig, RDSTATB, 1, 1), 0xCFFC);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_conversion_loses_only_the_results_that_are_cleared, 0,
                        2 * COUNT_OF(pairs));
    tcase_add_test(tests, gpio9_and_the_upper_flags_share_a_group_and_not_a_fate);
    tcase_add_test(tests, a_conversion_refreshes_its_own_flags_after_clrstat);
}
