/* --step: results must not depend on the grid of the physics. */
#include <stdlib.h>

#include "tests/e2e/play.h"

#define BOARD " --board enjie-1103d "

/* The largest difference of any voltage between rows of the same instant, and how many rows that
 * were. Of a jump's rows, the first are compared. */
static const char compare_traces[] =
    "awk -F, 'FNR == 1 { for (i = 1; i <= NF; i++) volts[i] = $i ~ /voltage$/; next }"
    " seen[FILENAME, $1]++ { next }"
    " FNR == NR { coarse[$1] = $0; next }"
    " $1 in coarse { rows++; split(coarse[$1], other);"
    "   for (i = 2; i <= NF; i++) { gap = volts[i] * ($i - other[i]);"
    "     if (gap > worst) worst = gap; if (-gap > worst) worst = -gap } }"
    " END { print worst + 0, rows + 0 }'";

static const char *const loads[] = {
    "{'steps':[{'wait':'6 s'},{'repeat':2,'steps':[{'load':{'current':'45 A'}},{'wait':'10.003 s'},"
    "{'charger':{'voltage':'56 V','current':'40 A'}},{'load':'off'},{'wait':'10 s'},"
    "{'charger':'off'}]},{'expect':'fet.charge'}]}",
    /* At a constant voltage near the upper knee, and at a constant power in the cold. */
    "{'initial':{'soc':'97 %'},'steps':[{'wait':'6 s'},"
    "{'charger':{'voltage':'54.8 V','current':'45 A'}},{'expect':'fet.charge','for':'40 s'}]}",
    "{'initial':{'soc':'30 %','temperature':'-5 C'},'steps':[{'wait':'6 s'},"
    "{'load':{'power':'2000 W'}},{'expect':'fet.discharge','for':'40 s'}]}",
};

START_TEST(halving_the_step_moves_no_voltage_by_a_millivolt)
{
    assert_status(play_file(loads[_i], BOARD "--trace $TMP/coarse.csv"), 0);
    assert_status(play_file(loads[_i], BOARD "--trace $TMP/fine.csv --step 5ms"), 0);
    ck_assert_int_eq(test_shell("cmp -s $TMP/coarse.csv $TMP/fine.csv").status, 1);
    char *rest = NULL;
    const double worst_v =
        strtod(test_shell("%s $TMP/coarse.csv $TMP/fine.csv", compare_traces).out, &rest);
    ck_assert_int_ge(strtol(rest, NULL, 10), 10);
    ck_assert_double_le(worst_v, 1e-3);
}

/* make test plays the same cases at the usual step. */
START_TEST(halving_the_step_changes_no_verdict)
{
    assert_status(test_shell("$BUILD/packsim run scenarios/voltage scenarios/current" BOARD
                             "--quiet --step 5ms"),
                  0);
}

START_TEST(a_step_above_ten_milliseconds_is_refused)
{
    const struct test_output output = play_file(loads[0], BOARD "--step 11ms");
    assert_status(output, 2);
    assert_contains(output.err, "--step");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, halving_the_step_moves_no_voltage_by_a_millivolt, 0,
                        COUNT_OF(loads));
    tcase_add_test(tests, halving_the_step_changes_no_verdict);
    tcase_add_test(tests, a_step_above_ten_milliseconds_is_refused);
}
