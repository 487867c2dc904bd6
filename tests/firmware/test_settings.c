/* The factory page: what it gives, and that a senseless one keeps the FETs off. */
#include "firmware/core/text.h"
#include "tests/firmware/board.h"

START_TEST(figures_arrive_in_the_firmwares_units)
{
    struct settings settings = {0};
    ck_assert(settings_load(&settings, page_with(kosun_48300)));
    ck_assert_int_eq(settings.n_cells, 16);
    ck_assert_int_eq(settings.shunt_nohm, 125000);
    ck_assert_str_eq(settings.ntc.wiring[2], "afe.dfetoff");
    ck_assert_int_eq(settings.alarm[RULE_CELL_OVERVOLTAGE].trip, 3500);
    ck_assert_int_eq(settings.protection[RULE_CELL_OVERVOLTAGE].trip, 3650);
    ck_assert_int_eq(settings.protection[RULE_CHARGE_UNDERTEMPERATURE].trip, -10);
    ck_assert_int_eq(settings.protection[RULE_CHARGE_OVERCURRENT].trip, 315000);
    ck_assert_int_eq(settings.protection[RULE_CHARGE_OVERCURRENT_2].trip, 350000);
    ck_assert_int_eq(settings.protection[RULE_CHARGE_OVERCURRENT_2].retry_ms, 600000);
    ck_assert_int_eq(settings.protection[RULE_SHORT_CIRCUIT].delay_us, 300);
    ck_assert_int_eq(settings.protection[RULE_SHORT_CIRCUIT].lock, 1);
    ck_assert_int_eq(settings.protection[RULE_SHORT_CIRCUIT].lock_after, 3);
}

START_TEST(absent_figures_take_defaults_and_absent_rules_are_off)
{
    struct settings settings = {0};
    ck_assert(settings_load(&settings, page_without("failsafe.")));
    ck_assert_int_eq(settings.failsafe.open_wire_ms, 8000);
    ck_assert_int_eq(settings.relief[OVERCURRENT].current_ma, 0);
    ck_assert_int_eq(settings.protection[RULE_CELL_DIFFERENCE].enabled, 0);
}

static const struct {
    const char *text;
    uint32_t decimals;
    int32_t value;
} numbers[] = {
    {"3.65\nnext=1", 3, 3650},
    {"-0.25", 1, -3},
    {"3.6499999999999999", 3, 3650},
    {"0.0003", 6, 300},
    {"0.0004", 3, 0},
    {"2147483.647", 3, INT32_MAX},
    {"16", 0, 16},
    {"007.5", 2, 750},
};

START_TEST(decimals_are_scaled_and_rounded)
{
    int32_t value = -1;
    ck_assert(text_to_fixed(numbers[_i].text, numbers[_i].decimals, &value));
    ck_assert_int_eq(value, numbers[_i].value);
}

static const struct {
    const char *lines;
    const char *complaint;
} senseless[] = {
    {"cells=17\n", "cells is more or fewer"},
    {"cells=2\n", "cells is out of range"},
    {"cells=\n", "cells is not a usable number"},
    {"cells=99999999999999999999999\n", "cells is not a usable number"},
    {"circuit.shunt=2e-4\n", "circuit.shunt is not a usable number"},
    {"circuit.shunt=0\n", "circuit.shunt is out of range"},
    {"circuit.shunt=0.002\n", "circuit.shunt puts a limit past"},
    {"afe=bq7695\n", "afe names no chip"},
    {"afe=bq76952bq76952bq76952\n", "afe is too long"},
    {"mode.charge.leave=1\n", "mode.charge.leave is above enter"},
    {"protection.cell_overvoltage.release=3.7\n", "cell_overvoltage.release is not inside"},
    {"protection.charge_undertemperature.release=-11\n", "temperature.release is not inside"},
    {"protection.charge_overcurrent.trip=-0.5\n", "charge_overcurrent.trip is out of range"},
    {"protection.cell_difference.enabled=1\n", "cell_difference.trip is missing"},
    {"protection.cell_undervoltage.trip=3.7\nprotection.cell_undervoltage.release=3.8\n",
     "is above overvoltage"},
    {"balance.stop=0.03\n", "balance.stop is not under start"},
    {"heater.on=10\n", "heater.on is not under off"},
    {"limiter.enabled=1\n", "limiter.enabled needs a limiter"},
    {"limiter.enabled=1\nlimiter.current=10\n", "limiter.start is not above"},
    {"button.reset=10\n", "button.reset needs"},
    {"leds.charge=on soc off\n", "leds has a row"},
    {"leds.charge=on off\n", "leds has a row"},
    {"dry.1=alarms\n", "dry takes"},
    {"ntc.count=5\n", "wiring.ntc needs"},
    {"wiring.ntc.2=afe.ts1\n", "wiring.ntc needs"},
    {"wiring.ntc.fet=adc.8\n", "wiring.ntc needs"},
    {"wiring.ntc.2=afe.hdq\n", "wiring.ntc names a pin"},
};

static void assert_refused(const char *page, const char *complaint)
{
    board_power_on(page);
    assert_stays(0, 6000);
    ck_assert_int_eq(board.n_precharges, 0);
    assert_contains(board.log, complaint);
    assert_contains(board.log, "fault settings on");
}

START_TEST(a_senseless_page_keeps_the_fets_off_and_says_why)
{
    assert_refused(page_with(senseless[_i].lines), senseless[_i].complaint);
}

START_TEST(an_incomplete_page_keeps_the_fets_off_and_says_why)
{
    assert_refused("", "cells is missing");
    assert_refused(page_without("protection."), "protection.cell_overvoltage is missing");
    assert_refused(page_without("protection.cell_under"), "cell_undervoltage is missing");
    assert_refused(page_without("protection.short_circuit.enabled"), "enabled is missing");
    assert_refused(page_without("wiring.ntc.fet"), "wiring.ntc needs");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, figures_arrive_in_the_firmwares_units);
    tcase_add_test(tests, absent_figures_take_defaults_and_absent_rules_are_off);
    tcase_add_loop_test(tests, decimals_are_scaled_and_rounded, 0, COUNT_OF(numbers));
    tcase_add_loop_test(tests, a_senseless_page_keeps_the_fets_off_and_says_why, 0,
                        COUNT_OF(senseless));
    tcase_add_test(tests, an_incomplete_page_keeps_the_fets_off_and_says_why);
}
