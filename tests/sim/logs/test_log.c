/* Logs as cyclers and spreadsheets write them. */
#include "sim/logs/sign.h"
#include "tests/support/test.h"

static struct arena arena;

static bool try_load(const char *path, struct log *log, struct error *err)
{
    return log_load(log, &arena, path, LOG_OF_CELL, err) &&
           log_orient(log, LOG_CURRENT, SIGN_UNKNOWN, err);
}

static struct log load(const char *path)
{
    struct log log;
    struct error err = {""};
    const bool ok = try_load(path, &log, &err);
    ck_assert_msg(ok, "%s", err.text);
    return log;
}

/* Each is a rest at 3.3 V, a 2.5 A discharge at 90 s, and a 1.25 A charge at 180 s. */
static const char *const exports[] = {
    "time_s,current_a,voltage_v\n0,0,3.3\n90,-2.5,3.25\n180,1.25,3.35\n",
    "time_s,current_a,voltage_v\n0,0,3.3\n90,2.5,3.25\n180,-1.25,3.35\n",
    "t;U;I;n\n[min];[mV];[mA];-\n1;3300;0\n2,5;3250;-2500\n4;3350;1250\n",
    "Timestamp,Amps,Volts\n2024-12-31T23:59:00Z,0,3.3\n2025-01-01T01:00:30+01:00,-2.5,3.25\n"
    "2025-01-01T00:02:00Z,1.25,3.35\n",
    "Time,Current [uA],Voltage\n28/02/2023 23:59:00,0,3.3\n01/03/2023 00:00:30,-2.5e6,3.25\n"
    "01/03/2023 00:02:00,1.25e6,3.35\n",
    "Time (s),Current (A),Voltage (V),Status\n0,0,3.3,IDLE\n90,2.5,3.25,DSG\n180,1.25,3.35,CHG\n",
    "Date,Time,Amps,Volts\n31.12.24,09:00:00,0,3.3\n31.12.24,09:01:30,-2.5,3.25\n"
    "31.12.24,09:03:00,1.25,3.35\n",
    "t/s,Current density (mA cm-2),I/A,U/V,Mode\n0,0,0,3.3,Rest\n90,9,2.5,3.25,Discharge\n"
    "180,4,1.25,3.35,Pulse\n",
    /* Arbin */
    "Data_Point,Test_Time,DateTime,Step_Time,Current,Voltage,dV/dt\n0,0,1.5e9,0,0,3.3,0\n"
    "1,90,1.5e9,90,-2.5,3.25,0\n2,180,1.5e9,90,1.25,3.35,0\n",
    "Date_Time,Step_Time(s),Test_Time(s),Aux_Voltage_1(V),Voltage(V),Current(A),Power(W)\n"
    "x,0,0,0,3.3,0,0\nx,90,90,0,3.25,-2.5,8\nx,90,180,0,3.35,1.25,4\n",
    /* Neware */
    "Step Type,Time,Total Time,Current(mA),Voltage(V)\nRest,0:00:00,23:59:00,0,3.3\n"
    "CC DChg,0:01:30,24:00:30.000,-2500,3.25\nCC Chg,0:01:30,24:02:00,1250,3.35\n",
    "Status,Cur(mA),Vol(mV),Relative Time(h:min:s.ms),Absolute Time\n"
    "Rest,0,3300,0:10:00.000,2022-05-18 16:00:00\nCC_DChg,2500,3250,0:01:30.000,2022-05-18 "
    "16:01:30\n"
    "CC_Chg,1250,3350,0:01:30.000,2022-05-18 16:03:00\n",
    "Cycle,Chg. Cap.(Ah)\n,Step,Step Type\n,,Total Time,Current(A),Voltage(V)\n1,2.5\n,1,Rest\n"
    ",,0:00:00,0,3.3\n,2,CC DChg\n,,0:01:30,-2.5,3.25\n,,0:03:00,1.25,3.35\n",
    /* Maccor */
    "Description\t\x04 \xFF\xFE\r\nCh. max. I\t5.000 A\r\n\r\n"
    "TestTime\tStepTime\tCurrent [A]\tVoltage [V]\tMd\tDPT Time\r\n\r\n"
    "0.0\t0\t0\t3.3\tR\t5/11/2021 11:59:00 AM\r\n1.5\t1.5\t2.5\t3.25\tD\t5/11/2021 12:00:30 PM\r\n"
    "3.0\t1.5\t1.25\t3.35\tC\t5/11/2021 12:02:00 PM\r\n",
    "Rec#\tTestTime\tAmps\tVolts\tState\n1\t  0d 23:59:00\t0\t3.3\tR\n"
    "2\t  1d 00:00:30\t2.5\t3.25\tD\n3\t  1d 00:02:00\t1.25\t3.35\tC\n",
    "Step (Sec)\tTest (Min)\tAmps\tVolts\n0\t0\t0\t3.3\n9\t1.5\t-2.5\t3.25\n9\t3\t1.25\t3.35\n",
    /* BioLogic */
    "EC-Lab ASCII FILE\nNb header lines : 5\nElectrode surface area : 0,001 cm\xB2\n\n"
    "mode\ttime/s\tcontrol/V/mA\tEwe/V\t<I>/mA\tP/W\t\n3\t0,0E+000\t0\t3,3E+000\t0\t0\n"
    "1\t9,0E+001\t-1\t3,25E+000\t-2,5E+003\t8\n1\t1,8E+002\t1\t3,35E+000\t1,25E+003\t4\n",
};

START_TEST(every_export_gives_the_same_rows)
{
    static const double rows[3][3] = {{0, 0, 3.3}, {90, -2.5, 3.25}, {180, 1.25, 3.35}};
    const struct log log = load(test_write("log.txt", exports[_i]));
    ck_assert_uint_eq(log.count, 3);
    for (int i = 0; i < 3; i++) {
        ck_assert_double_eq_tol(log.values[LOG_TIME][i], rows[i][0], 1e-6);
        ck_assert_double_eq_tol(log.values[LOG_CURRENT][i], rows[i][1], 1e-9);
        ck_assert_double_eq_tol(log.values[LOG_VOLTAGE][i], rows[i][2], 1e-9);
    }
}

START_TEST(utf16_reads_the_same_and_a_reversed_sign_is_reported)
{
    ck_assert_int_eq(
        test_shell("iconv -t UTF-16 %s > $TMP/wide", test_write("log", exports[1])).status, 0);
    const struct log log = load(test_path("wide"));
    ck_assert_double_eq(log.values[LOG_CURRENT][1], -2.5);
    assert_contains(log.notes, "positive current is discharge, by the voltage");
}

START_TEST(a_steady_current_takes_its_sign_from_the_trend)
{
    const struct log log = load(test_write("log", "t/s,I/A,U/V\n0,1,3.3\n60,1,3.28\n"));
    ck_assert_double_eq(log.values[LOG_CURRENT][1], -1);
}

START_TEST(temperatures_are_told_apart_converted_and_filled_in)
{
    const struct log log = load(test_write(
        "log", "time_s,current_a,Chamber Temp (K),Aux_Temperature_1(\xB0"
               "F),Aux_Temperature_2(C),T core [C]\n0,0,298.15,,1,40\n1,0,N/A,86,1,41\n"));
    ck_assert_double_eq_tol(log.values[LOG_AMBIENT][1], 25, 1e-9);
    ck_assert_double_eq_tol(log.values[LOG_SURFACE][0], 30, 1e-9);
    ck_assert_double_eq(log.values[LOG_CORE][1], 41);
    assert_contains(log.notes, "of several, \"Aux_Temperature_1");
}

#define PULSE "t/s,I/A,U/V,Mode\n0,0,3.3,Rest\n1,2,3.4,Charge\n2,0,3.3,Rest\n3,2,3.2,Pulse\n"

START_TEST(the_stated_sign_holds_in_steps_that_name_no_direction)
{
    struct log log;
    struct error err;
    ck_assert(log_load(&log, &arena, test_write("log", PULSE), LOG_OF_CELL, &err));
    ck_assert(log_orient(&log, LOG_CURRENT, SIGN_DISCHARGE, &err));
    ck_assert_double_eq(log.values[LOG_CURRENT][1], 2);
    ck_assert_double_eq(log.values[LOG_CURRENT][3], -2);
}

static const char *const doubts[][2] = {
    {"TestTime,Amps\n0,1\n1,1\n", "log:1:1: the time column needs its unit"},
    {"time_s,Current\n0,1\n", "log:1:8: the current column needs its unit"},
    {"time_s,Current (mA/g)\n0,1\n", "the current column needs its unit"},
    {"time_s,current_a,Voltage\n0,1,3300\n", "log:2:5: a voltage of 3300 V is outside"},
    {"time_s,current_a,Temp\n0,1,298\n", "a temperature of 298 C is outside"},
    {"time_s,current_a,cell 1 voltage (V),cell 2 voltage (V)\n0,1,3,3\n", "more than one voltage"},
    {"time,current_a\n01:30,1\n", "log:2:1: \"01:30\" is not a time"},
    {"Date,Amps\n01/02/2024 23:00:00,1\n02/02/2024 01:00:00,1\n", "day or the month first"},
    {"Step Time (s),Amps\n0,1\n9,1\n0,2\n", "log:4:1: time runs backwards"},
    {"t/s,I/A\n0,0\n1,1\n", "no voltage shows whether"},
    {"time_s,current_a,voltage_v\n0,0,3.3\n1,1,3.4\n2,0,3.3\n3,1,3.2\n4,0,3.3\n",
     "the current has one sign"},
    {"time_s,current_a,voltage_v\n0,0,3.3\n1,1\n", "log:3:1: this row has no voltage"},
    {"time_s,Current (10 mA)\n0,1\n", "log:1:8: the unit of this current seems to have a factor"},
    {"time_s,current_10ma\n0,1\n", "the unit of this current seems"},
    {"time_s,Current (milli-amps)\n0,1\n", "the unit of this current seems"},
    {"time_s,Current [mA cm-2]\n0,1\n", "the unit of this current seems"},
    {"time_s,current_a,Temp (0.1 C)\n0,1,150\n", "the unit of this temperature seems"},
    {"Time (100 ms),current_a\n0,1\n", "the time column needs its unit"},
    {"Time (h:min:s.ms),current_a\n0,1\n0.00104,1\n", "the time column needs its unit"},
    {"Date,Amps\n24-12-30 23:59:00,1\n24-12-31 00:01:00,1\n", "log:3:1: a year passes"},
    {"Date,Amps\n12/31/2024 10:05,0\n12/31/2024 10:05,5\n", "log:3:1: this date has no seconds"},
    {"Date,Time,Amps\n2024-12-30,09:00:00,1\n2024-12-31,10:00:00,1\n", "log:3:1: the date changes"},
    {"Date,Amps\n2024-12-30 09:00:00,1\nTotal,1\n", "log:3:1: \"Total\" is not a time"},
    {PULSE, "neither charge nor discharge"},
    {"t/s,I/A,U/V\n0,0,3.3\n1,5,3.2\n2,0,3.3\n3,5,3.2\n4,0,3.3\n5,0,3.3\n900,2.5,3.35\n",
     "the current has one sign"},
    {"PK\x03\x04\xFF\xFF", "in a text file"},
};

START_TEST(a_doubtful_log_is_refused_with_the_cause)
{
    struct log log;
    struct error err;
    ck_assert(!try_load(test_write("log", doubts[_i][0]), &log, &err));
    assert_contains(err.text, doubts[_i][1]);
}

/* The last row of each, as it stands in the file. */
static const struct {
    const char *name;
    size_t count;
    double time_s, current_a, voltage_v;
} samples[] = {
    {"arbin.csv", 250, 894.7464, 1.09978676, 3.4050651},
    {"neware.csv", 1000, 13 * 3600 + 26 * 60, -0.00024871, 0.2093},
    {"maccor.txt", 985, 621.775833 * 60, 0.0001603, 2.9026},
};

START_TEST(real_exports_are_read_to_their_last_row)
{
    const struct log log = load(test_data_path(test_format("cell-data/raw/%s", samples[_i].name)));
    ck_assert_uint_eq(log.count, samples[_i].count);
    ck_assert_double_eq_tol(log.values[LOG_TIME][log.count - 1], samples[_i].time_s, 1e-6);
    ck_assert_double_eq_tol(log.values[LOG_CURRENT][log.count - 1], samples[_i].current_a, 1e-8);
    ck_assert_double_eq_tol(log.values[LOG_VOLTAGE][log.count - 1], samples[_i].voltage_v, 1e-6);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_export_gives_the_same_rows, 0, COUNT_OF(exports));
    tcase_add_test(tests, utf16_reads_the_same_and_a_reversed_sign_is_reported);
    tcase_add_test(tests, a_steady_current_takes_its_sign_from_the_trend);
    tcase_add_test(tests, temperatures_are_told_apart_converted_and_filled_in);
    tcase_add_test(tests, the_stated_sign_holds_in_steps_that_name_no_direction);
    tcase_add_loop_test(tests, a_doubtful_log_is_refused_with_the_cause, 0, COUNT_OF(doubts));
    add_data_test(tests, real_exports_are_read_to_their_last_row);
}
