/* packsim fit, as a user runs it. */
#include <stdlib.h>
#include <string.h>

#include "sim/files/cell_file.h"
#include "tests/sim/fit/known_cell.h"
#include "tests/support/test.h"

static struct test_output fit(const char *arguments)
{
    return test_shell("p=$(realpath $BUILD/packsim); cd $TMP; $p fit %s", arguments);
}

/* The figure in a column of the table of errors, which are 11 wide. */
static double error_of(const char *report, const char *log, int column)
{
    assert_contains(report, "RMS error");
    const char *line = strstr(strstr(report, "RMS error"), log);
    ck_assert_ptr_nonnull(line);
    while (line[-1] != '\n') {
        line--;
    }
    char *end = NULL;
    const double value = strtod(line + 11 * column, &end);
    ck_assert_ptr_eq(end, line + 11 * (column + 1));
    return value;
}

static const char *section(const char *report, const char *title)
{
    const char *start = strstr(report, title);
    ck_assert_msg(start != NULL, "no \"%s\" in %.900s", title, report);
    return test_format("%.*s", (int)(strstr(start, "\n\n") - start), start);
}

static void assert_is_the_known_cell(const struct cell_type *type)
{
    double warm[CELL_N_TABLES];
    double cold[CELL_N_TABLES];
    cell_type_impedance(type, 0.5, 25, warm);
    cell_type_impedance(type, 0.5, 0, cold);
    const struct ocv_segment half = cell_type_ocv(type, 0.5, 25);
    const double found_true_within[][3] = {
        {type->capacity_ah, 10, 0.01},
        {half.intercept_v + 0.5 * half.slope_v, 3.285, 0.0005},
        {half.hysteresis_v, 0.010, 0.2},
        {warm[CELL_R0_OHM], 4e-3, 0.03},
        {cold[CELL_R0_OHM], 7.17e-3, 0.03},
        {warm[CELL_R1_OHM], 1.556e-3, 0.15},
        {warm[CELL_TAU1_S], 12, 0.15},
        {warm[CELL_R2_OHM], 1.14e-3, 0.25},
        {warm[CELL_TAU2_S], 300, 0.25},
        {type->thermal.ambient_k_per_w, 4, 0.03},
        {type->thermal.core_k_per_w, 1.2, 0.15},
    };
    for (int i = 0; i < COUNT_OF(found_true_within); i++) {
        const double *row = found_true_within[i];
        ck_assert_double_eq_tol(row[0], row[1], row[1] * row[2]);
    }
}

START_TEST(a_known_cell_is_recovered_and_predicts_a_log_that_was_left_out)
{
    known_cell_write_logs();
    const struct test_output run =
        fit("index.csv --leave-out check -o cell.json --credit '\"Us\" \\'");
    ck_assert_msg(run.status == 0, "%s", run.err);
    assert_contains(run.err, "iteration  2");
    ck_assert_double_lt(error_of(run.out, "check.csv (left out)", 1), 3);
    ck_assert_double_lt(error_of(run.out, "check.csv (left out)", 2), 0.1);
    assert_contains(section(run.out, "Identified"), "r0_kj");
    assert_contains(test_read(test_path("cell.svg")), "check.csv (left out)");

    struct cell_type type;
    struct error err;
    ck_assert(cell_file_load(test_path("cell.json"), &type, &err));
    ck_assert_str_eq(type.credit, "\"Us\" \\");
    assert_is_the_known_cell(&type);
}

START_TEST(slow_logs_alone_do_not_identify_dynamics)
{
    known_cell_write_logs();
    const struct test_output run = fit("down.csv up.csv -o cell.json");
    assert_contains(run.out, "from knee to knee is taken as the rated capacity");
    assert_contains(section(run.out, "Not identified"), "tau1_s");
    assert_contains(section(run.out, "Not identified"), "r0_kj");
    assert_contains(section(run.out, "Identified"), "ocv_v@0.5");
}

/* With R0 and all that could stand in for it held, 1 V at 1 A is more than R1 may give. */
START_TEST(a_parameter_on_its_bound_is_named_and_a_name_stays_text_in_the_plot)
{
    const struct test_output run = test_shell(
        "(echo time_s,current_a,voltage_v; echo 0,0,3.3; seq -f %%g,1,4.3 10 10 400) > "
        "\"$TMP/a<b.csv\" "
        "&& $BUILD/packsim fit $TMP/a*.csv --soc 0.5 --capacity 2.5 -o $TMP/cell.json --hold "
        "'r0_mohm=1,r2_mohm=1,ocv*=3.3,hysteresis_mv*=0,entropy*=0,saturation1_a=0,full*=0'");
    ck_assert_msg(run.status == 0, "%s", run.err);
    assert_contains(section(run.out, "On a bound"), "r1_mohm");
    assert_contains(test_read(test_path("cell.svg")), "a&#60;b.csv");
}

static const char *const mistakes[][2] = {
    {"index.csv", "-o CELL.json"},
    {"index.csv --only dow -o c.json", "no log is in \"dow\""},
    {"index.csv --leave-out hot -o c.json", "no log has \"hot\""},
    {"index.csv --leave-out .csv -o c.json", "no log to fit"},
    {"index.csv --hold r0_mohms=1 -o c.json", "did you mean \"r0_mohm\""},
    {"index.csv --hold r0_mohm=0 -o c.json", "cannot be held at 0"},
    {"index.csv --hold r0_mohm -o c.json", "NAME=NUMBER"},
    {"index.csv -o c.json --plot up.csv", "is a log that is being read"},
    {"index.csv up.csv --capacity 20 -o c.json", "choose one with --only"},
    {"check.csv -o c.json", "give --capacity"},
    {"check.csv --capacity 10 -o c.json", "give --soc"},
    {"check.csv --capacity 10 --soc 90 -o c.json", "--soc takes a plain number from 0 to 1"},
    {"check.csv --capacity 10 --soc 0.1 -o c.json", "check the starting SOC"},
    {"absent.csv -o c.json", "absent.csv: cannot be opened"},
    {"bad.csv -o c.json", "bad.csv:2:8: soc_start cannot be 50"},
};

START_TEST(bad_input_is_refused_before_anything_is_written)
{
    known_cell_write_logs();
    test_write("bad.csv", "File;SOC_start\nup.csv;50,0\n");
    const struct test_output run = fit(mistakes[_i][0]);
    ck_assert_int_eq(run.status, 2);
    assert_contains(run.err, mistakes[_i][1]);
    ck_assert_int_ne(test_shell("test -e $TMP/c.json").status, 0);
}

START_TEST(a_fit_follows_a_measured_core_temperature)
{
    const struct test_output run =
        fit(test_format("%s --only a123-core -o c.json", test_data_path("cell-data/index.csv")));
    ck_assert_double_lt(error_of(run.out, "hev_p08", 2), 0.25);
    ck_assert_double_lt(error_of(run.out, "hev_p08", 3), 0.3);
}

/* These logs were fitted, so this guards the file against changes to the model, and no more. */
START_TEST(the_shipped_cell_still_meets_its_logs)
{
    static const struct {
        const char *log, *start;
        double most_mv;
    } logs[] = {{"dynamic_m15", "1 --last-direction charge", 45},
                {"dynamic_m05", "1 --last-direction charge", 16},
                {"dynamic_p25", "1 --last-direction charge", 10},
                {"pulse_heating_p25", "1 --last-direction charge", 10},
                {"cccv_3c_p25", "0.017 --last-direction discharge", 10}};
    for (int i = 0; i < COUNT_OF(logs); i++) {
        const struct test_output run =
            test_shell("$BUILD/packsim replay --cell a123-26650 %s/%s.csv --soc %s",
                       test_data_path("cell-data/a123-a002"), logs[i].log, logs[i].start);
        ck_assert_double_lt(error_of(run.out, logs[i].log, 0), logs[i].most_mv);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_known_cell_is_recovered_and_predicts_a_log_that_was_left_out);
    tcase_add_test(tests, slow_logs_alone_do_not_identify_dynamics);
    tcase_add_test(tests, a_parameter_on_its_bound_is_named_and_a_name_stays_text_in_the_plot);
    tcase_add_loop_test(tests, bad_input_is_refused_before_anything_is_written, 0,
                        COUNT_OF(mistakes));
    add_data_test(tests, a_fit_follows_a_measured_core_temperature);
    add_data_test(tests, the_shipped_cell_still_meets_its_logs);
}
