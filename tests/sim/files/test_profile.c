/* Load profiles as spreadsheets and loggers save them. */
#include "sim/files/profile.h"
#include "tests/support/test.h"

static struct arena arena;

static const char *const spellings[] = {
    "time_s,current_a\n0,1.5\n90,-1200\n",
    "\xEF\xBB\xBFTime (s);Current (A)\r\n0;1,5\r\n90;-1.200\r\n",
    "Current over time\n\nCurrent [mA]\tnote\tTime [min]\n1500\tx\t10\n\t\t\n-1.2e6\t\t11.5",
    "\"time (ms)\",\"current (A)\"\n\"0\",\"1.5\"\n\"90,000\",\"\u22121,200\"\n",
    "time_s;current_a\n# version 1.2\n0;1,5\n90;-1 200\n",
    "time_s,power_w,current_a\n0,9,1.5\n90,9,-1200\n",
};

START_TEST(every_spelling_gives_the_same_rows)
{
    struct profile profile;
    struct error err = {""};
    const bool ok = profile_load(&profile, &arena, test_write("p.csv", spellings[_i]), &err);
    ck_assert_msg(ok, "%s", err.text);
    ck_assert_int_eq(profile.kind, LOAD_CURRENT);
    ck_assert_uint_eq(profile.count, 2);
    ck_assert_int_eq(profile.rows[0].time_ns, 0);
    ck_assert_double_eq_tol(profile.rows[0].value, 1.5, 1e-9);
    ck_assert_int_eq(profile.rows[1].time_ns, 90000000000);
    ck_assert_double_eq_tol(profile.rows[1].value, -1200, 1e-9);
}

START_TEST(a_power_column_gives_a_power_load)
{
    struct profile profile;
    struct error err;
    ck_assert(profile_load(&profile, &arena, test_write("p.csv", "time_h,power_kW\n0,2.5"), &err));
    ck_assert_int_eq(profile.kind, LOAD_POWER);
    ck_assert_double_eq(profile.rows[0].value, 2500);
}

/* Both rise in voltage with a positive current. Only the first counts its steps, as cyclers do. */
START_TEST(a_cycler_export_is_played_as_recorded_and_a_plain_file_as_drawn)
{
    struct profile profile;
    struct error err;
    const char *text = test_format("Test_Time(s),Current(A),Voltage(V),%s\n0,0,3.3,1\n5,2,3.4,2\n"
                                   "9,-3,3.2,3\n",
                                   _i ? "Note" : "Step_Index");
    ck_assert(profile_load(&profile, &arena, test_write("p.csv", text), &err));
    ck_assert_double_eq(profile.rows[0].value, _i ? 0 : -2);
    ck_assert_double_eq(profile.rows[1].value, _i ? 2 : 3);
}

START_TEST(a_missing_voltage_does_not_turn_an_export_round)
{
    struct profile profile;
    struct error err;
    const char *text = "Test_Time(s),Current(A),Voltage(V),Step\n0,0,3.3,1\n5,2,3.4,2\n9,2,,2\n";
    ck_assert(profile_load(&profile, &arena, test_write("p.csv", text), &err));
    ck_assert_double_eq(profile.rows[1].value, -2);
}

START_TEST(other_columns_cannot_get_a_profile_refused)
{
    struct profile profile;
    struct error err;
    const char *text = "time_s,current_a,voltage_v,temperature_c\n0,1,52,hot\n1,2,,900\n";
    ck_assert(profile_load(&profile, &arena, test_write("p.csv", text), &err));
    ck_assert_double_eq(profile.rows[1].value, 2);
}

static const char *const mistakes[][2] = {
    {"0,1\n", "p.csv:1:1: no header row"},
    {"time,current_a\n0,1\n", "p.csv:1:1: the time column needs its unit"},
    {"time_s,current_a,current_ma\n0,1,1\n", "more than one current column"},
    {"time_s,current_a\n", "no rows"},
    {"time_s;current_a\n0;1,500\n", "p.csv:2:3: 1,500 may have decimals or thousands"},
    {"time_s;current_a\n# version 1.2\n0;1,500\n", "may have decimals or thousands"},
    {"time_s,current_a\n0,1,5\n", "p.csv:2:1: this row has more fields"},
    {"time_s,current_a\n0,1\n5\n", "p.csv:3:1: this row has no current"},
    {"time_s,current_a\n0,1\n#N/A,2\n", "p.csv:3:1: \"#N/A\" is not a number"},
    {"time_s,current_a\n0,nan\n", "p.csv:2:3: \"nan\" is not a number"},
    {"time_s,current_a\n5,1\n4,1\n", "p.csv:3:1: time runs backwards"},
    {"t/s;I/mA;U/V;Step\n0;0;3,301;1\n5;900;3,402;2\n", "no voltage shows whether"},
    {"time_h,current_a\n0,1\n9601,1\n", "may last 400 d"},
};

START_TEST(a_doubtful_profile_is_refused_with_its_place)
{
    struct profile profile;
    struct error err;
    ck_assert(!profile_load(&profile, &arena, test_write("p.csv", mistakes[_i][0]), &err));
    assert_contains(err.text, mistakes[_i][1]);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_spelling_gives_the_same_rows, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, a_cycler_export_is_played_as_recorded_and_a_plain_file_as_drawn, 0,
                        2);
    tcase_add_test(tests, a_missing_voltage_does_not_turn_an_export_round);
    tcase_add_test(tests, other_columns_cannot_get_a_profile_refused);
    tcase_add_test(tests, a_power_column_gives_a_power_load);
    tcase_add_loop_test(tests, a_doubtful_profile_is_refused_with_its_place, 0, COUNT_OF(mistakes));
}
