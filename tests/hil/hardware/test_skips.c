/* A case that the dongle cannot drive or see is skipped with the reason, and never passes. */
#include <string.h>

#include "tests/hil/hardware/desk.h"

#define HOLDS        "{'expect':'time >= 0 s'}"
#define STEP(step)   "'steps':[" step "," HOLDS "]"
#define EXPECT(text) "'steps':[{'expect':'" text "'}]"
#define SH           "'afe':'sh367309'"
#define LTC          "'afe':'ltc6811'"

static const struct {
    const char *board;
    const char *scenario;
    const char *reason;
} skips[] = {
    {"", STEP("{'force':'ntc.fet.temperature','to':'30 C'}"), "ntc.fet is on the MCU's own ADC"},
    {"", STEP("{'fault':'ntc_open','ntc':'ambient'}"), "ntc.ambient is on the MCU's own ADC"},
    {SH, STEP("{'force':'ntc.*.temperature','to':'30 C'}"), "ntc.1 is on the MCU's own ADC"},
    {"", "'initial':{'temperature':'-5 C'}," EXPECT("not pin.trip"),
     "ntc.ambient is on the MCU's own ADC, which the dongle cannot drive, and it should be at -5 "
     "C"},
    {SH, STEP("{'load':{'capacitance':'1000 uF'}}"),
     "the terminal voltage is on the MCU's own ADC"},
    {LTC, STEP("{'load':{'current':'1 A'}}"), "the shunt is on the MCU's own ADC"},
    {LTC, STEP("{'fault':'short','resistance':'1 Ohm'}"), "the shunt is on the MCU's own ADC"},
    {"", EXPECT("not pin.buzzer"), "gives dongle.pin.buzzer no pin"},
    {"", "'always':'changes(led.soc1) == 0'," STEP(HOLDS), "gives dongle.led.soc1 no pin"},
    {"", EXPECT("held(pin.dry1) < 1 s"), "gives dongle.pin.dry1 no pin"},
    {"", EXPECT("board.awake"), "gives dongle.asleep no pin"},
    {"", STEP("{'repeat':2,'steps':[{'set':'pin.aerosol','to':'off'}]}"),
     "gives dongle.pin.aerosol no pin"},
    {"'dongle.pin.button':'none'", STEP("{'press':'button','for':'1 s'}"),
     "gives dongle.pin.button no pin"},
    {"'dongle.fet.limiter':'none'", EXPECT("pack.current < 1 A"),
     "gives dongle.fet.limiter no pin"},
    {"", STEP("{'fault':'power_cycle'}"), "gives dongle.power no pin"},
    {"", STEP("{'fault':'chain_break','cell':1}"), "cannot make the fault chain_break"},
    {"", STEP("{'fault':'afe_failure','part':'alert'}"), "cannot make the fault afe_failure"},
    {"", STEP("{'fault':'open_wire','cell':1,'filter':'1 uF'}"), "an open wire's filter"},
    {"", EXPECT("logged(\\u0027on\\u0027) == 0"), "cannot see the firmware's log"},
    {"", EXPECT("afe.transactions > 0"), "the dongle cannot see afe.transactions"},
    {"", EXPECT("strip.red == 0"), "the dongle cannot see strip.red"},
    {"", "'variant':{'heater.enabled':true}," STEP(HOLDS), "it needs a variant of the board"},
    {"", "'packs':2," EXPECT("packs.1.fet.charge"), "it needs a bank of packs"},
    {"", "'initial':{'uptime':'49 d'}," STEP(HOLDS), "it sets the uptime"},
    {"", EXPECT("bms.soc > 0 %"), "bms.soc needs the board's host port; add --host-port"},
    {"", STEP("{'parameter':'protection.cell_overvoltage.trip','to':'3.6 V'}"), "add --host-port"},
    {"", STEP("{'press':'button','for':'49 ms'}"), "a press of 49 ms might not reach the board"},
    {"", STEP("{'force':'cell.1.voltage','to':'4 V','over':'1 ms'}"), "a ramp of 1 ms might not"},
    {"", STEP("{'load':{'profile':'../spike.csv'}}"), "a profile's row of 2 ms might not"},
    {"", EXPECT("can.frames == 0"), "can.frames needs the board's CAN bus; add --can"},
    {"", EXPECT("not inverter.online"), "add --can"},
    {"", STEP("{'send':'305#00'}"), "add --can"},
    {"", STEP("{'fault':'can_silence'}"), "add --can"},
    {"", "'dbc':'pylon'," STEP("{'inverter':{}}"), "the inverter needs the board's CAN bus"},
    {"", STEP("{'inverter':{'protocol':'rs485-pace'}}"), "RS485 port; add --inverter-port"},
    {"", STEP("{'wait':'301 s'}"), "in real time; allow that with --longest"},
};

/* There is no dongle, so a case that was played would be an error. */
START_TEST(what_cannot_be_played_is_skipped_with_its_reason)
{
    test_write("spike.csv", "time_ms,current_a\n0,1\n1000,600\n1002,1\n2000,0\n");
    desk_board("board", skips[_i].board);
    desk_scenario("case", skips[_i].scenario);
    const struct test_output output = desk_run(DONGLE);
    assert_exit(output, 2);
    assert_contains(output.out, "0 passed, 0 failed, 1 skipped");
    assert_contains(output.out, skips[_i].reason);
}
END_TEST

static const struct {
    const char *steps;
    const char *reason;
} late_skips[] = {
    {"{'set':'ambient.temperature','to':'40 C'},{'wait':'0.1 "
     "s'},{'set':'ambient.temperature','to':'70 C'}," HOLDS,
     "it should be at 70 C"},
    {"{'repeat':13,'steps':[{'load':{'current':'1 A'}},{'wait':'1 ms'},{'load':'off'},{'wait':'1 "
     "ms'}]}," HOLDS,
     "follow each other too closely"},
};

START_TEST(what_shows_only_in_playing_is_skipped_then)
{
    desk_board("board", "");
    desk_plug_in("board", "free-running");
    const struct test_output output = desk_run_steps(late_skips[_i].steps, DONGLE FEW_SETS);
    assert_exit(output, 2);
    assert_contains(output.out, "0 passed, 0 failed, 1 skipped");
    assert_contains(output.out, late_skips[_i].reason);
}
END_TEST

START_TEST(a_case_is_skipped_before_a_diagnosis_can_act_on_an_undriven_terminal)
{
    desk_board("board", SH);
    desk_plug_in("board", "");
    desk_scenario("short", "'steps':[" BOOTS ",{'expect':'fet.discharge','for':'2.5 s'}]");
    desk_scenario("long", "'steps':[" BOOTS ",{'expect':'not fet.discharge','within':'10 s'}]");
    const struct test_output output = desk_run(DONGLE);
    assert_contains(output.out, "1 passed, 0 failed, 1 skipped");
    assert_contains(output.out, "after 3 s diagnosis.fets would act on it");
}
END_TEST

START_TEST(the_run_time_is_told_first_and_a_long_case_plays_on_request)
{
    desk_board("board", "");
    desk_plug_in("board", "");
    desk_scenario("long", "'steps':[{'expect':'not pin.trip','for':'6 min'}]");
    desk_scenario("short", "'steps':[" BOOTS ",{'wait':'10 s'}]");
    struct test_output output = desk_run(DONGLE);
    assert_exit(output, 0);
    ck_assert_ptr_eq(
        strstr(output.out, "1 of 2 cases can be played on the real board, in up to 16 s\n"),
        output.out);
    output = desk_run(DONGLE "--longest 6min");
    assert_contains(output.out, "2 passed, 0 failed, 0 skipped");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, what_cannot_be_played_is_skipped_with_its_reason, 0,
                        COUNT_OF(skips));
    tcase_add_loop_test(tests, what_shows_only_in_playing_is_skipped_then, 0, COUNT_OF(late_skips));
    tcase_add_test(tests, a_case_is_skipped_before_a_diagnosis_can_act_on_an_undriven_terminal);
    tcase_add_test(tests, the_run_time_is_told_first_and_a_long_case_plays_on_request);
}
