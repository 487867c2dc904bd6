/* What each step and fault does to a pack whose figures can be worked out by hand. */
#include "tests/e2e/play.h"

#define NEAR(signal, value, margin) "{'expect':'abs(" signal " - " value ") < " margin "'}"
#define AMPS(value)                 NEAR("pack.current", value " A", "10 mA")
#define VOLTS(signal, value)        NEAR(signal ".voltage", value " V", "1 mV")
#define WAIT(time)                  "{'wait':'" time "'},"
#define SETTLE                      WAIT("50 ms")
#define LOAD_10_A                   "{'load':{'current':'10 A'}}," SETTLE
#define CHARGE_5_A                  "{'charger':{'voltage':'12.85 V','current':'10 A'}}," SETTLE

/* clang-format off */
static const char *const passing[] = {
    WAIT("2 min") "{'expect':'time == 120.001 s'}," NEAR("pack.soc", "50 %", "0.001 %") "," NEAR("cell.1.temperature", "25 C", "0.001 K"),

    /* Loads and chargers. */
    LOAD_10_A AMPS("-10") "," VOLTS("pack", "12.76") "," VOLTS("terminal", "12.7") "," VOLTS("cell.last", "3.19"),
    "{'load':{'resistance':'1.27 Ohm'}}," SETTLE AMPS("-10"),
    "{'load':{'power':'127 W'}}," SETTLE AMPS("-10"),
    LOAD_10_A "{'load':'off'}," SETTLE AMPS("0"),
    "{'load':{'current':'10 A'}}," WAIT("36 s") NEAR("pack.soc", "49 %", "0.001 %"),
    "{'load':{'current':'pack.voltage / 2 Ohm'}}," SETTLE AMPS("-6.4"),
    /* An overdamped RLC: 1306.4 A exp(-10.102 t / s) once the fast root has died. */
    "{'load':{'capacitance':'10 F'}}," WAIT("100 ms") NEAR("pack.current", "-475.7 A", "5 A"),
    CHARGE_5_A AMPS("5") ",{'charger':'off'}," SETTLE AMPS("0"),
    "{'charger':{'voltage':'14 V','current':'10 A'}}," SETTLE AMPS("10"),
    "{'charger':{'voltage':'12 V','current':'10 A'}}," SETTLE AMPS("0"),
    "{'load':{'profile':'p.csv'}}," WAIT("1 s") AMPS("-10") "," WAIT("2 s") AMPS("4") "," WAIT("1 min") AMPS("-1"),
    "{'load':{'profile':'p.csv','loop':true}}," WAIT("41 s") AMPS("-10") "," WAIT("2 s") AMPS("4"),
    "{'load':{'profile':'p.csv'}},{'load':'off'}," WAIT("3 s") AMPS("0"),

    /* Force, release and set. */
    "{'force':'cell.2.voltage','to':'3.7 V'}," VOLTS("pack", "13.3") "," VOLTS("cell.max", "3.7") "," VOLTS("cell.min", "3.2")
    ",{'release':'cell.2.voltage'}," VOLTS("pack", "12.8"),
    "{'force':'cell.*.voltage','to':'3 V'}," VOLTS("pack", "12") ",{'release':'cell.*.voltage'}," VOLTS("pack", "12.8"),
    "{'force':'cell.1.voltage','to':'4.2 V','over':'10 s'}," WAIT("2.5 s") NEAR("cell.1.voltage", "3.45 V", "2 mV") ","
    WAIT("10 s") VOLTS("cell.1", "4.2"),
    "{'force':'cell.1.voltage','to':'4.2 V','over':'10 s'}," WAIT("1 s") "{'release':'cell.1.voltage'}," WAIT("1 s") VOLTS("cell.1", "3.2"),
    "{'force':'ntc.*.temperature','to':'-5 C'},"
    "{'expect':'ntc.1.temperature == -5 C and ntc.last.temperature == -5 C and ntc.ambient.temperature == 25 C'},"
    "{'release':'ntc.1.temperature'},{'expect':'ntc.1.temperature == 25 C and ntc.2.temperature == -5 C'}",
    "{'set':'cell.3.soc','to':'90 %'},{'expect':'cell.max.soc == 90 % and pack.soc == 60 %'}",
    "{'set':'cell.3.capacity','to':'5 Ah'},{'load':{'current':'10 A'}}," WAIT("36 s") NEAR("cell.3.soc", "48 %", "0.001 %"),
    "{'set':'cell.*.temperature','to':'40 C'},{'expect':'cell.min.core_temperature == 40 C and ntc.1.temperature == 40 C'}",
    "{'set':'ambient.temperature','to':'45 C','over':'20 s'}," WAIT("10 s") NEAR("ntc.ambient.temperature", "35 C", "0.05 K"),
    "{'expect':'pin.switch'},{'set':'pin.switch','to':'off'},{'expect':'not pin.switch'}",

    /* Presses, repeats, choices, marks and counts. */
    "{'press':'button'},{'expect':'time == 201 ms and not pin.button and changes(pin.button) == 2'}",
    "{'repeat':3,'steps':[{'repeat':2,'steps':[{'press':'button','for':'1 s'}]}]},"
    "{'expect':'time == 6.001 s and changes(pin.button) == 12'}",
    "{'if':'has(heater)','steps':[{'wait':'1 s'},{'expect':'spec.heater.power < 0 W'}]},"
    "{'if':'spec.cells == 4','steps':[{'wait':'2 s'}]},{'expect':'time == 2.001 s'}",
    "{'press':'button'},{'mark':'m'},{'press':'button'},{'expect':'changes(pin.button) == 2','since':'m'},"
    "{'expect':'changes(pin.button) == 0','for':'1 s'}",
    "{'mark':'m'}," WAIT("1 s") "{'expect':'fet.charge','for':'3 s','since':'m'},{'expect':'time == 3.001 s'}",

    /* Faults. 12.8 V over 40 mOhm, with a time constant of 250 us, pass 200 A after 245.2 us. */
    "{'fault':'short','resistance':'30 mOhm'},{'expect':'pack.current < -200 A','after':'244 us','within':'247 us'},"
    SETTLE AMPS("-320") ",{'clear':'short'}," SETTLE AMPS("0"),
    "{'fault':'cell_short','cell':2,'resistance':'319 mOhm'}," WAIT("36 s") NEAR("cell.2.soc", "49 %", "0.001 %") ","
    VOLTS("cell.2", "3.19") ",{'expect':'cell.1.soc > 49.999 % and cell.2.core_temperature > 29 C'},{'clear':'cell_short'}," VOLTS("cell.2", "3.2"),
    "{'fault':'busbar','cell':'last','resistance':'10 mOhm'}," LOAD_10_A VOLTS("cell.4", "3.09")
    ",{'clear':'busbar','cell':1}," VOLTS("cell.4", "3.09") ",{'clear':'busbar','cell':4}," SETTLE VOLTS("cell.4", "3.19"),
    "{'fault':'fet_stuck_off','fet':'discharge'}," LOAD_10_A AMPS("0") ",{'expect':'fet.discharge'},{'clear':'fet_stuck_off'}," SETTLE AMPS("-10"),
    "{'fault':'fet_stuck_off','fet':'charge'}," LOAD_10_A AMPS("-10") "," NEAR("terminal.voltage", "12 V", "10 mV"),
    "{'fault':'mcu_reset','for':'1 min'}," LOAD_10_A AMPS("0") ",{'fault':'fet_stuck_on','fet':'discharge'}," SETTLE AMPS("-10")
    ",{'expect':'not fet.discharge'},{'clear':'fet_stuck_off'}," SETTLE AMPS("-10"),
    CHARGE_5_A "{'fault':'charger_runaway'}," SETTLE AMPS("10") ",{'clear':'charger_runaway'}," SETTLE AMPS("5"),
    CHARGE_5_A "{'fault':'charger_runaway','current':'1 kA'}," SETTLE AMPS("520"),
    CHARGE_5_A "{'fault':'charger_runaway','voltage':'12.88 V'}," SETTLE AMPS("8"),
    "{'fault':'charger_runaway'}," SETTLE AMPS("0"),
    "{'fault':'mcu_reset'},{'expect':'not fet.charge and board.awake'},{'expect':'fet.charge','after':'0.999 ms','within':'1.001 ms'}",
    "{'fault':'power_cycle'},{'expect':'not fet.charge'},{'expect':'board.awake','after':'99.999 ms','within':'100 ms'}",
    "{'fault':'mcu_reset','for':'1 s'},{'fault':'power_cycle'},{'expect':'board.awake','after':'99 ms','within':'100 ms'},"
    "{'expect':'fet.charge','after':'899 ms','within':'901 ms'}",
};
/* clang-format on */

START_TEST(steps_act_on_the_pack_as_worked_out_by_hand)
{
    test_write("p.csv", "time_s,current_a\n0,10\n2,-4\n4,1\n");
    assert_status(play_steps(test_format(WAIT("1 ms") "%s", passing[_i]), CLOSED_FETS), 0);
}

START_TEST(the_initial_state_is_the_one_asked_for)
{
    assert_status(play_file("{'initial':{'soc':'80 %','temperature':'-5 \u00b0C'},'steps':["
                            "{'expect':'pack.soc == 80 % and cell.min.temperature == -5 C and "
                            "ambient.temperature == -5 C and fet.temperature == -5 C'}]}",
                            CLOSED_FETS),
                  0);
}

/* 51.2 V over 50 mOhm and 50 uH reach 480 A after 1 ms ln(1024 / 544) = 632.5 us. The delay adds
 * 300 us and the comparator up to 8 us. */
START_TEST(a_short_trips_when_the_closed_form_says)
{
    assert_status(test_shell("cp tests/fixtures/flat-cell.json $TMP"), 0);
    assert_status(
        play_file("{'board':'kosun-48300','variant':{'cell':'flat-cell.json','capacity':'10 Ah',"
                  "'circuit':{'shunt':'0.125 mOhm','switch':'0.5 mOhm','wiring':'0.375 mOhm',"
                  "'busbar':'0 Ohm','inductance':'50 uH'}},'steps':["
                  "{'expect':'fet.discharge and fet.charge','within':'10 s'},{'wait':'2 s'},"
                  "{'fault':'short','resistance':'33 mOhm'},"
                  "{'expect':'not fet.discharge','after':'932 us','within':'942 us'}]}",
                  "--afe bq76952"),
        0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, steps_act_on_the_pack_as_worked_out_by_hand, 0, COUNT_OF(passing));
    tcase_add_test(tests, the_initial_state_is_the_one_asked_for);
    tcase_add_test(tests, a_short_trips_when_the_closed_form_says);
}
