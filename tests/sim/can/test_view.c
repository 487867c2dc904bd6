/* When a can.* signal is known, and that the shipped files read real batteries' frames. */
#include "tests/sim/can/heard.h"
#include "tests/support/test.h"

#define MIXED "tests/fixtures/mixed.dbc"
#define PYLON "models/dbc/pylon.dbc"
#define AH    3600.0

struct expectation {
    const char *name;
    double value;
};

static void expect(const char *path, const char *frames, int64_t now_ns,
                   struct expectation expected)
{
    struct arena arena = {0};
    struct error err;
    const struct dbc *dbc = dbc_load(&arena, path, &err);
    ck_assert_msg(dbc != NULL, "%s", err.text);
    const double value = heard(dbc, frames, expected.name, now_ns);
    ck_assert_msg(isnan(expected.value)
                      ? isnan(value)
                      : fabs(value - expected.value) <= 1e-12 * fabs(expected.value),
                  "%s is %.17g, not %g", expected.name, value, expected.value);
    arena_free(&arena);
}

/* clang-format off */
static const struct {
    const char *path;
    const char *frames;
    int ms;
    struct expectation expected;
} cases[] = {
    {MIXED, "", 0, {"can.Status.Voltage", NAN}},
    {MIXED, "", 0, {"can.Status.State.Idle", NAN}},
    {MIXED, "", 0, {"can.Status.age", NAN}},
    {MIXED, "", 0, {"can.Status.length", NAN}},
    {MIXED, "", 9000, {"can.Status.count", 0}},
    {MIXED, "100# 100#00 7FF#", 9000, {"can.Status.count", 2}},
    {MIXED, "100# 100#00 7FF#", 9000, {"can.frames", 3}},
    {MIXED, "100#", 9000, {"can.Status.age", 9}},
    /* Three cycles of 100 ms; for one of three pages nine; without a cycle time 5 s. */
    {MIXED, "100#8214", 300, {"can.Status.Voltage", 52.5}},
    {MIXED, "100#8214", 301, {"can.Status.Voltage", NAN}},
    {MIXED, "200#00E40CE50C 200#010CE60000", 900, {"can.Cells.Cell2", 3.301}},
    {MIXED, "200#00E40CE50C", 901, {"can.Cells.Cell2", NAN}},
    {MIXED, "200#00E40CE50C", 0, {"can.Cells.Cell3", NAN}},
    {MIXED, "00000100#FEFF", 5000, {"can.StatusTwin.Word", -2}},
    {MIXED, "00000100#FEFF", 5001, {"can.StatusTwin.Word", NAN}},
    {MIXED, "00000100#FEFF", 0, {"can.Status.Voltage", NAN}},
    {MIXED, "100#FEFF", 0, {"can.StatusTwin.Word", NAN}},
    /* A short frame gives what it holds, and takes away what it does not. */
    {MIXED, "100#0000FFE0", 0, {"can.Status.Current", -1}},
    {MIXED, "100#0000FFE0 100#0000FF", 0, {"can.Status.Current", NAN}},
    {MIXED, "100#0000FF", 0, {"can.Status.length", 3}},
    {MIXED, "200#", 0, {"can.Cells.Cell1", NAN}},
    {PYLON, "351#1402740E740E", 0, {"can.limits.discharge_current_limit", 370}},
    {PYLON, "351#1402740E740E", 0, {"can.limits.discharge_voltage_limit", NAN}},
    {PYLON, "35C#80", 0, {"can.requests.charge_allowed", 1}},
    {PYLON, "359#0000000002504E", 0, {"can.alarms.mark.PN", 1}},
    {PYLON, "35E#50594C4F4E202020", 0, {"can.maker.name.PYLON", 1}},
    {PYLON, "35E#51594C4F4E202020", 0, {"can.maker.name.PYLON", 0}},
    {MIXED, "100#00000002", 0, {"can.Status.State.Pre_charge_slow", 1}},
    {MIXED, "100#00000007", 0, {"can.Status.State.Fault", 1}},
    {MIXED, "100#000000000003", 0, {"can.Status.Trend.Falling", 1}},
    {MIXED, "18FF50E5#0000800000000007", 0, {"can.Limits.MaxDischarge", 0}},
    {MIXED, "18FF50E5#0000800000000007", 2000, {"can.Limits.age", 7}},
    {MIXED, "18FF50E5#0000800000000007", 2000, {"can.Limits._age", 2}},
    {MIXED, "300#0000807F", 0, {"can.Floats.Little", NAN}},
};

/* As the people who recorded them state them. */
static const struct expectation seplos[] = {
    {"can.limits.charge_voltage_limit", 57.6}, {"can.limits.charge_current_limit", 300},
    {"can.limits.discharge_current_limit", 585}, {"can.limits.discharge_voltage_limit", 46.4},
    {"can.gauge.soc", 0.29}, {"can.gauge.soh", 1}, {"can.measurements.voltage", 52.5},
    {"can.measurements.current", 4.5}, {"can.gauge.cell_voltage_max", 3.289},
    {"can.gauge.cell_voltage_min", 3.252}, {"can.extremes.cell_voltage_max", 3.289},
    {"can.extremes.cell_voltage_min", 3.252}, {"can.measurements.temperature", 24.5},
    {"can.measurements.temperature_min", 22.7}, {"can.extremes.temperature_max", 24.5},
    {"can.extremes.temperature_min", 22.7}, {"can.alarms.modules", 3}, {"can.alarms.capacity", 840 * AH},
    {"can.alarms.online", 7}, {"can.requests.cycles", 310}, {"can.requests.charge_allowed", 1},
    {"can.maker.name.SHEnergy", 1}, {"can.keep_alive.count", 3},
};

static const struct expectation victron[] = {
    {"can.limits.charge_voltage_limit", 57.9}, {"can.limits.charge_current_limit", 100},
    {"can.limits.discharge_current_limit", 195}, {"can.limits.discharge_voltage_limit", 46.4},
    {"can.gauge.soc_fine", 0.602}, {"can.measurements.voltage", 52.17}, {"can.measurements.current", -30.1},
    {"can.measurements.temperature", 23.5}, {"can.measurements.cycles", 26}, {"can.identity.capacity", 304 * AH},
    {"can.extremes.cell_voltage_min", 3.257}, {"can.extremes.cell_voltage_max", 3.266},
    {"can.extremes.temperature_min", 295 - 273.15}, {"can.extremes.temperature_max", 296 - 273.15},
    {"can.alarms.alarm_general.clear", 1}, {"can.alarms.warning_cell_spread.clear", 1},
    {"can.modules.healthy", 1}, {"can.name_1.text.CAN_SMAR", 1}, {"can.temperature_min_place.text.Pack_01", 1},
    {"can.energy.charged", NAN},
};
/* clang-format on */

START_TEST(a_value_is_known_only_while_it_is_fresh_and_whole)
{
    expect(cases[_i].path, cases[_i].frames, cases[_i].ms * NS_PER_MS, cases[_i].expected);
}

START_TEST(a_seplos_bank_on_a_deye_reads_as_stated)
{
    const char *frames = test_shell("cut -d' ' -f3 '%s'",
                                    test_data_path("protocols/captures/seplos-v2-pylon-can.log"))
                             .out;
    for (int i = 0; i < COUNT_OF(seplos); i++) {
        expect("models/dbc/seplos.dbc", frames, 0, seplos[i]);
    }
}

START_TEST(a_seplos_pack_on_a_victron_reads_as_stated)
{
    const char *frames = test_read(test_data_path("protocols/captures/seplos-v2-victron-can.txt"));
    for (int i = 0; i < COUNT_OF(victron); i++) {
        expect("models/dbc/victron.dbc", frames, 0, victron[i]);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_value_is_known_only_while_it_is_fresh_and_whole, 0,
                        COUNT_OF(cases));
    add_data_test(tests, a_seplos_bank_on_a_deye_reads_as_stated);
    add_data_test(tests, a_seplos_pack_on_a_victron_reads_as_stated);
}
