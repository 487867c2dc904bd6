/* packsim replay, on a cell whose response can be worked out by hand. */
#include "tests/support/test.h"

/* 1 Ah and 10 mOhm; 3 V + SOC, and 20 mV to either branch; too massive to warm. */
static const char cell[] =
    "{\"format\": 1, \"description\": \"\", \"estimate\": true, \"capacity_ah\": 1,"
    "\"ocv\": {\"soc\": [0, 1], \"voltage_v\": [3, 4], \"hysteresis_v\": 0.02,"
    "\"hysteresis_soc\": 0.01}, \"impedance\": {\"temperature_c\": [25], \"soc\": [0],"
    "\"r0_mohm\": 10, \"r1_mohm\": 0, \"r2_mohm\": 0, \"tau1_s\": 1, \"tau2_s\": 1},"
    "\"thermal\": {\"core_j_per_k\": 1e6, \"surface_j_per_k\": 1e6, \"core_k_per_w\": 1,"
    "\"ambient_k_per_w\": 1e6, \"neighbour_k_per_w\": 1},"
    "\"self_discharge\": {\"soc_per_month\": 0, \"doubling_k\": 10},"
    "\"spread\": {\"capacity\": 0.1, \"resistance\": 0.1, \"self_discharge\": 0, \"soc\": 0.1}}";

static struct test_output replay(const char *log, const char *options)
{
    return test_shell("$BUILD/packsim replay --cell %s %s --out $TMP/out.csv %s",
                      test_write("cell.json", cell), test_write("log.csv", log), options);
}

/* A row's current flows in the interval that ends at it. The measurements are off by 4, 3 and 3 mV,
 * of which the first is above 90 %, and by 0, 0 and 0.3 K. */
START_TEST(it_writes_a_row_for_each_and_prints_the_errors)
{
    const struct test_output run =
        replay("time_s,current_a,voltage_v,temperature_c\n5,0,3.974,20\n365,-2,3.713,20\n"
               "365,0,3.727,20.3\n",
               "--soc 0.95 --last-direction charge");
    ck_assert_msg(run.status == 0, "%s", run.err);
    ck_assert_str_eq(test_read(test_path("out.csv")),
                     "time_s,voltage_v,temperature_c\n5,3.970000,20.0000\n365,3.710000,20.0000\n"
                     "365,3.730000,20.0000\n");
    assert_contains(run.out, "3.0        3.4       0.17          -");
}

START_TEST(a_log_without_voltage_needs_its_sign_stated)
{
    const char *log = "t/s,I/A\n0,0\n360,1\n";
    const struct test_output asked = replay(log, "--soc 0.5");
    ck_assert_int_eq(asked.status, 2);
    assert_contains(asked.err, "--positive");
    replay(log, "--soc 0.5 --last-direction discharge --positive discharge --ambient -5 --core");
    assert_contains(test_read(test_path("out.csv")),
                    "core_c\n0,3.480000,-5.0000,-5.0000\n360,3.370000,");
}

START_TEST(core_temperatures_beside_a_log_must_have_its_times)
{
    const char *log = "time_s,current_a,ambient_c\n0,0,25\n1,0,25\n";
    test_write("log.core.csv", "time_s,core_c\n0,27\n1,27\n");
    assert_contains(replay(log, "--soc 0.5").out, "-       2.00");
    test_write("log.core.csv", "time_s,core_c\n0,27\n2,27\n");
    assert_contains(replay(log, "--soc 0.5").err, "row for row");
}

START_TEST(a_cell_can_be_based_on_a_shipped_one)
{
    const struct test_output run = test_shell(
        "$BUILD/packsim replay --cell %s %s --soc 1",
        test_write("4p.json", "{\"format\": 1, \"description\": \"\", \"estimate\": true,"
                              "\"based_on\": \"lfp-50ah\", \"parallel\": 4}"),
        test_write("log.csv", "time_s,current_a\n0,0\n1800,-100\n"));
    assert_contains(run.out, "from SOC 1.000 to 0.750");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_writes_a_row_for_each_and_prints_the_errors);
    tcase_add_test(tests, a_log_without_voltage_needs_its_sign_stated);
    tcase_add_test(tests, core_temperatures_beside_a_log_must_have_its_times);
    tcase_add_test(tests, a_cell_can_be_based_on_a_shipped_one);
}
