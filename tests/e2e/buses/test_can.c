/* can.*, "send", the inverter and the bus's faults, on a board that sends back every frame. A full
 * frame takes 222 us each way. */
#include "tests/e2e/play.h"

#define ECHO               PLAIN_BOARD FIRMWARE("echo")
#define WAIT(time)         "{'wait':'" time "'},"
#define HOLDS(what)        "{'expect':'" what "'},"
#define SOON(what)         "{'expect':'" what "','within':'2 ms'},"
#define AT(what, from, to) "{'expect':'" what "','after':'" from "','within':'" to "'},"
#define AMPS(value)        "abs(pack.current - " value " A) < 10 mA"
#define SEND(frame)        "{'send':'" frame "'},"
#define LIMITS(volts, in, out, floor)                                                              \
    "{'send':'can.limits','every':'1 s','with':{'charge_voltage_limit':'" volts                    \
    " V','charge_current_limit':'" in " A','discharge_current_limit':'" out                        \
    " A','discharge_voltage_limit':'" floor " V'}},"
#define INVERTER(keys) "{'inverter':{" keys "}},"
#define DRAWING        INVERTER("'discharge':'50 A'") LIMITS("14", "10", "20", "10") WAIT("1.5 s")

struct script {
    const char *dbc;
    const char *steps;
    const char *message;
};

/* clang-format off */
static const struct script passing[] = {
    {"mixed.dbc", SEND("100#8214FFE941000000") AT("can.Status.count == 1", "444 us", "450 us")
        HOLDS("can.Status.Voltage == 52.5 V and can.Status.Current == -1 A and can.Status.State.Charging and can.Status.Closed and can.Status.Temperature == 25 C")
        AT("can.Status.age > 2 s", "2 s", "3 s"), NULL},
    {"mixed.dbc", "{'send':'can.Status','with':{'Voltage':'spec.cells * 3 V','State':'Pre-charge (slow)','Closed':true,'Trend':-2}},"
        SOON("can.Status.Voltage == 12 V and can.Status.State == 2 and can.Status.Closed and can.Status.Trend == -2 and can.Status.Temperature == 25 C"), NULL},
    {"mixed.dbc", "{'send':'can.Cells','with':{'Cell3':'3.3 V','Page':1}}," SOON("can.Cells.Cell3 == 3.3 V and can.Cells.length == 5"), NULL},
    {"mixed.dbc", "{'send':'100#','every':'100 ms'}," WAIT("950 ms") "{'send':'off'}," WAIT("1 s") HOLDS("can.frames == 10"), NULL},
    {"mixed.dbc", "{'send':'100#00000008','every':'100 ms'}," WAIT("50 ms") SEND("100#00000000") SEND("100#00000008") WAIT("1 s") HOLDS("changes(can.Status.Closed) == 2"), NULL},
    {"mixed.dbc", "{'if':'has(can.Gone.x)','steps':[{'expect':'can.Gone.x > 3 V'},{'send':'can.Gone'}]},{'if':'has(can.Status) and has(can.Status.State.Idle)','steps':[{'send':'100#'}]}," SOON("can.frames == 1"), NULL},

    /* Faults. Each frame crosses the bus twice, and 1000 of them leave a deviation of 14. */
    {"mixed.dbc", "{'fault':'can_silence'}," SEND("100#") WAIT("1 s") HOLDS("can.frames == 0") "{'clear':'can_silence'}," SEND("100#") SOON("can.frames == 1"), NULL},
    {"mixed.dbc", "{'fault':'can_loss','rate':'50 %'},{'send':'100#','every':'1 ms'}," WAIT("1 s") HOLDS("abs(can.frames - 250) < 50"), NULL},
    {"mixed.dbc", SEND("00000100#0000") WAIT("100 us") "{'fault':'can_corruption','rate':'100 %'}," SOON("can.StatusTwin.Word != 0"), NULL},

    /* The inverter. */
    {"pylon", INVERTER("'discharge':'50 A','charge':'5 A'") "{'expect':'" AMPS("0") " and not inverter.online','for':'10 s'}," HOLDS("can.keep_alive.count == 10"), NULL},
    {"pylon", INVERTER("'discharge':'50 A','delay':'2 s'") LIMITS("14", "10", "20", "10") SOON("inverter.online and inverter.discharge_current_limit == 20 A")
        AT(AMPS("-20"), "1.9999 s", "2.0001 s"), NULL},
    {"pylon", DRAWING LIMITS("14", "10", "70", "10") AT(AMPS("-50"), "1 s", "1.001 s"), NULL},
    {"pylon", DRAWING LIMITS("14", "10", "5", "10") WAIT("300 ms") LIMITS("14", "10", "9", "10") AT(AMPS("-5"), "700 ms", "701 ms") AT(AMPS("-9"), "299 ms", "301 ms"), NULL},
    {"pylon", DRAWING "{'fault':'can_silence'}," AT(AMPS("0") " and not inverter.online", "4.5 s", "4.501 s") "{'clear':'can_silence'}," AT(AMPS("-20"), "1.999 s", "2.001 s"), NULL},
    {"pylon", DRAWING "{'send':'351#8C006400','every':'1 s'}," AT(AMPS("0"), "4.5 s", "4.501 s"), NULL},
    {"pylon", DRAWING "{'send':'35C#80','every':'1 s'}," AT(AMPS("0"), "1 s", "1.001 s") HOLDS("inverter.charge_allowed and not inverter.discharge_allowed"), NULL},
    {"pylon", DRAWING INVERTER("'charge':'50 A'") HOLDS(AMPS("10")) "{'inverter':'off'}," HOLDS(AMPS("0") " and not inverter.online"), NULL},
    {"pylon", DRAWING "{'load':{'current':'1 A'}},{'expect':'" AMPS("-1") "','for':'3 s'},", NULL},
    /* 12.8 V behind 10 mOhm. */
    {"pylon", DRAWING INVERTER("'discharge':'127 W'") WAIT("1 s") HOLDS(AMPS("-10")), NULL},
    {"pylon", INVERTER("'charge':'50 A'") LIMITS("12.9", "40", "0", "10") WAIT("2 s") HOLDS(AMPS("10")) INVERTER("'charge':'50 A','voltage':'12.85 V'") HOLDS(AMPS("5")), NULL},
    {"pylon", INVERTER("'charge':'15 A'") LIMITS("14", "0", "0", "10") WAIT("2 s") HOLDS(AMPS("0")) "{'fault':'charger_runaway'}," HOLDS(AMPS("15"))
        "{'fault':'can_silence'}," WAIT("6 s") HOLDS(AMPS("15")) "{'clear':'charger_runaway'}," HOLDS(AMPS("0")), NULL},
    {"pylon", DRAWING LIMITS("14", "10", "20", "12.7") WAIT("1.2 s") "{'expect':'" AMPS("0") "','for':'3 s'},", NULL},
    {"mixed.dbc", INVERTER("'discharge':'50 A','delay':0,'reads':{'charge_current_limit':'can.Limits.MaxCharge','discharge_current_limit':'can.Limits.MaxDischarge'}")
        "{'send':'can.Limits','with':{'MaxDischarge':'-7 A'}}," SOON(AMPS("-7")), NULL},
    /* A request of 8 bytes, 200 ms of patience and a gap of 120 ms. */
    {"pylon", INVERTER("'protocol':'rs485-pace'") AT("inverter.failures == 2", "536 ms", "537 ms") HOLDS("inverter.replies == 0"), NULL},
};

#define BOTH_WAYS(before, condition, seen)                                                         \
    {"mixed.dbc", before HOLDS(condition), seen}, {"mixed.dbc", before HOLDS("not (" condition ")"), seen}

static const struct script failing[] = {
    BOTH_WAYS("", "can.Status.Closed", "can.Status.Closed = unknown"),
    BOTH_WAYS("", "can.Status.age > 1 s", "can.Status.age: no frame has carried it"),
    BOTH_WAYS("", "changes(can.Status.Closed) == 0", "= unknown"),
    BOTH_WAYS("", "inverter.soc > 1 %", "inverter.soc = unknown"),
    BOTH_WAYS(SEND("100#0000000000000000") WAIT("302 ms"), "can.Status.Voltage == 0", "ms old, and lasts 300 ms"),
    BOTH_WAYS(SEND("100#0000000000000000") SEND("100#00") WAIT("2 ms"), "can.Status.State.Idle", "its frame was too short"),
    BOTH_WAYS(SEND("100#00000000") WAIT("1 s") SEND("100#00000000") WAIT("2 ms"), "changes(can.Status.Closed) == 0", "= unknown"),
    {"mixed.dbc", SEND("100#00000000") WAIT("1 s") "{'mark':'m'}," WAIT("1 s") SEND("100#00000008") WAIT("2 ms") "{'expect':'changes(can.Status.Closed) == 0','since':'m'},", "= unknown"},
    {"mixed.dbc", SEND("100#0000") WAIT("1 ms") SEND("100#0100") SEND("100#0000") "{'expect':'can.Status.Voltage == 0','for':'100 ms'},", "can.Status.Voltage = 10 mV"},
    {"mixed.dbc", SEND("100#0000") WAIT("1 ms") "{'expect':'can.Status.Voltage == 0','for':'310 ms'},", "= unknown"},
};

static const struct script refused[] = {
    {"pylno", "", "did you mean \"pylon\"?"},
    {"gone.dbc", "", "cannot open the dbc file"},
    {"pylon", HOLDS("can.limit.age > 0"), "unknown CAN message \"limit\"; did you mean \"limits\"?"},
    {"pylon", HOLDS("can.gauge.sco > 0"), "unknown CAN signal \"sco\"; did you mean \"soc\"?"},
    {"pylon", HOLDS("can.gauge.soc > 3 V"), "percentage"},
    {"pylon", HOLDS("inverter.onlin"), "did you mean \"inverter.online\"?"},
    {"pylon", SEND("35#00"), "3 hex digits"},
    {"pylon", SEND("800#00"), "the id 800 is too large"},
    {"pylon", SEND("351#0"), "two hex digits each"},
    {"pylon", SEND("351#001122334455667788"), "up to 8 bytes"},
    {"pylon", SEND("351#R"), "remote frames"},
    {"pylon", "{'send':'351#','every':'1 us'},", "use 1 ms to"},
    {"pylon", "{'send':'351#','with':{}},", "\"with\" needs a message"},
    {"pylon", "{'send':'can.gauge','with':{'soc':'-1 %'}},", "does not fit in the 16 bits of soc"},
    {"pylon", "{'send':'can.gauge','with':{'soc':5}},", "unit mismatch"},
    {"pylon", "{'send':'can.gauge','with':{'soc':'pack.soc'}},", "known before the run"},
    {"mixed.dbc", "{'send':'can.Cells','with':{'Cell3':0}},", "give Page the value that selects it"},
    {"pylon", "{'inverter':'on'},", "takes \"off\" or an object"},
    {"pylon", INVERTER("'protocol':'pylon'"), "rs485-pylon"},
    {"pylon", INVERTER("'baud':9600"), "\"baud\" is for RS485"},
    {"pylon", INVERTER("'charge':'-1 A'"), "use 0 A to"},
    {"pylon", INVERTER("'reads':{'soc':'can.measurements.voltage'}"), "unit mismatch"},
    {"pylon", INVERTER("'reads':{'soc':'can.gauge.age'}"), "name a signal of the DBC"},
    {"mixed.dbc", INVERTER(""), "has no signal charge_current_limit"},
};
/* clang-format on */

static struct test_output play_script(const struct script *script, const char *options)
{
    test_write("mixed.dbc", test_read("tests/fixtures/mixed.dbc"));
    return play_file(test_format("{'dbc':'%s','steps':[{'wait':'1 ms'},%s{'expect':'time > 0'}]}",
                                 script->dbc, script->steps),
                     options);
}

START_TEST(frames_and_the_inverter_act_as_worked_out)
{
    assert_status(play_script(&passing[_i], ECHO), 0);
}

START_TEST(what_is_absent_stale_or_cut_off_satisfies_nothing)
{
    const struct test_output run = play_script(&failing[_i], ECHO);
    assert_status(run, 1);
    assert_contains(run.out, failing[_i].message);
}

START_TEST(a_mistake_is_refused_before_the_run)
{
    const struct test_output run = play_script(&refused[_i], ECHO);
    assert_status(run, 2);
    assert_contains(run.err, "s.json:1:");
    assert_contains(run.err, refused[_i].message);
}

/* The value is 0 where the text is refused. */
static const struct {
    const char *text;
    int value;
} labels[] = {{"\u653e", 2}, {"> 5 V", 4}, {"\u505c", 0}, {">5 V", 0}};

START_TEST(a_value_is_sent_by_its_exact_text_where_names_are_alike)
{
    test_write("m.dbc", "BO_ 256 M: 1 B\n SG_ S : 0|3@1+ (1,0) [0|7] \"\" T\n"
                        "VAL_ 256 S 1 \"\u5145\" 2 \"\u653e\" 3 \"< 5 V\" 4 \"> 5 V\";\n");
    const struct script script = {
        "m.dbc",
        test_format("{'send':'can.M','with':{'S':'%s'}}," SOON("can.M.S == %d"), labels[_i].text,
                    labels[_i].value),
        NULL};
    assert_status(play_script(&script, ECHO), labels[_i].value != 0 ? 0 : 2);
}

START_TEST(the_scenarios_own_frames_are_not_the_boards)
{
    assert_status(
        play_steps(SEND("100#00") "{'expect':'can.frames == 0','for':'1 s'}", CLOSED_FETS), 0);
}

static const char *board_with(const char *keys)
{
    test_shell("cp tests/fixtures/plain-board.json tests/fixtures/flat-cell.json "
               "tests/fixtures/mixed.dbc $TMP");
    return test_format(
        "--board %s" FIRMWARE("echo"),
        write_json("b.json", test_format("{'based_on':'plain-board.json','can':{%s}}", keys)));
}

START_TEST(the_board_file_names_the_dbc_and_how_long_values_last)
{
    const char *steps =
        WAIT("1 ms") SEND("100#8214") WAIT("2 s") "{'expect':'can.Status.Voltage == 52.5 V'}";
    assert_status(play_steps(steps, board_with("'dbc':'mixed.dbc','timeout':'2.1 s'")), 0);
    assert_status(play_steps(steps, board_with("'dbc':'mixed.dbc','timeout':'1.9 s'")), 1);
    assert_contains(test_shell("$BUILD/packsim list signals --board $TMP/b.json").out,
                    "can.Status.State ");
    assert_contains(play_steps(steps, ECHO).err, "needs a DBC file");
    const struct test_output skipped =
        play_file(test_format("{'requires':'can.dbc','steps':[%s]}", steps), ECHO);
    assert_contains(skipped.out, "requires can.dbc");
}

START_TEST(a_board_at_the_wrong_bit_rate_is_not_reached)
{
    const char *steps = WAIT("1 ms") SEND("100#") "{'expect':'can.frames == 1','within':'1 s'}";
    assert_status(play_steps(steps, board_with("'bit_rate':500000")), 0);
    assert_status(play_steps(steps, board_with("'bit_rate':250000")), 1);
}

START_TEST(the_log_is_one_that_python_can_reads)
{
    const struct script script = {
        "mixed.dbc", SEND("0A0#01.02") WAIT("1 s") SEND("18FF50E5#") SOON("can.Limits.count == 1"),
        NULL};
    assert_status(play_script(&script, ECHO "--can-log $TMP/can.log --trace $TMP/t.csv"), 0);
    assert_contains(test_read(test_path("can.log")), "(0000000000.001126) can0 0A0#0102\n");
    assert_contains(test_read(test_path("t.csv")), ",can.Limits.count\n");
    const struct test_output read = test_shell(
        "/usr/bin/python3 -c \"import can\nfor m in can.CanutilsLogReader('$TMP/can.log'): "
        "print(int(m.timestamp), m.arbitration_id, m.is_extended_id, list(m.data))\"");
    ck_assert_str_eq(
        read.out,
        "0 160 False [1, 2]\n0 160 False [1, 2]\n1 419385573 True []\n1 419385573 True []\n");
}

/* An SH367309 ends a short-circuit protection 0.5 s after the load has gone. */
START_TEST(an_inverter_that_is_off_leaves_no_load_behind)
{
    const char *json =
        "{'dbc':'pylon','variant':{'cells':8,'afe':'sh367309','wiring.ntc.1':'adc.1',"
        "'wiring.fet.discharge':'mcu and afe.dsg'},'steps':["
        "{'expect':'fet.discharge','within':'5 s'},{'inverter':{'discharge':'1 A'}},"
        "{'fault':'short','resistance':'1 mOhm'},{'expect':'not fet.discharge','within':'1 ms'},"
        "{'clear':'short'},{'expect':'not fet.discharge','for':'2 s'},{'inverter':'off'},"
        "{'expect':'fet.discharge','after':'0.4 s','within':'0.7 s'}]}";
    assert_status(play_file(json, CLOSED_FETS), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_inverter_that_is_off_leaves_no_load_behind);
    tcase_add_loop_test(tests, frames_and_the_inverter_act_as_worked_out, 0, COUNT_OF(passing));
    tcase_add_loop_test(tests, what_is_absent_stale_or_cut_off_satisfies_nothing, 0,
                        COUNT_OF(failing));
    tcase_add_loop_test(tests, a_mistake_is_refused_before_the_run, 0, COUNT_OF(refused));
    tcase_add_loop_test(tests, a_value_is_sent_by_its_exact_text_where_names_are_alike, 0,
                        COUNT_OF(labels));
    tcase_add_test(tests, the_scenarios_own_frames_are_not_the_boards);
    tcase_add_test(tests, the_board_file_names_the_dbc_and_how_long_values_last);
    tcase_add_test(tests, a_board_at_the_wrong_bit_rate_is_not_reached);
    tcase_add_test(tests, the_log_is_one_that_python_can_reads);
}
