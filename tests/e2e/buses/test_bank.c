/* Scenarios with several packs: their buses, their own firmware, and what is refused. */
#include <stdlib.h>
#include <string.h>

#include "tests/e2e/play.h"

#define SIBLING PLAIN_BOARD FIRMWARE("sibling")

/* The roles of the "sibling" firmware. Its bytes take 1 ms, and its loop about 10 us. */
#define LISTENS    "{'address':0}"
#define TALKS      "{'address':1}"
#define TALKS_FAST "{'address':2}"
#define CRASHES    "{'address':3}"
#define VANISHES   "{'address':4}"
#define SLEEPS     "{'address':5}"
#define HANGS      "{'address':6}"
#define SENDS_CAN  "{'address':7}"

#define PUSH(n) "{'set':'packs." n ".pin.button','to':'on'},"

static struct test_output play_bank(const char *packs, const char *steps, const char *options)
{
    return play_file(test_format("{'packs':%s,'steps':[{'wait':'1 ms'},%s]}", packs, steps),
                     options);
}

static const char *const physics[][2] = {
    {"[{'cable':'0 Ohm'},{'cable':'10 mOhm'}]",
     "{'load':{'current':'30 A'}},"
     "{'expect':'abs(packs.1.pack.current + 20 A) < 1 mA and abs(packs.last.cable.current + 10 A) "
     "< "
     "1 mA and abs(bank.voltage - 12.6 V) < 1 mV and abs(bank.current + 30 A) < 1 mA','for':'1 s'},"
     "{'expect':'packs.min.pack.current == packs.1.pack.current and packs.max.pack.current == "
     "packs.2.pack.current'},"
     "{'set':'packs.2.cable.resistance','to':'0 Ohm'},"
     "{'expect':'abs(packs.1.pack.current + 15 A) < 1 mA'},"
     "{'fault':'packs.1.fet_stuck_off','fet':'discharge'},"
     "{'expect':'abs(packs.2.pack.current + 30 A) < 1 mA'}"},
    {"[{'connected':false},{'cable':'0 Ohm'}]",
     "{'charger':{'voltage':'14 V','current':'10 A'}},{'wait':'360 s'},"
     "{'expect':'abs(packs.2.pack.soc - 60 %) < 0.01 % and abs(bank.soc - 55 %) < 0.01 %'},"
     "{'set':'packs.1.cable.connected','to':'on'},{'expect':'packs.1.pack.current > 4 A'}"},
    {"[{'count':20,'cable':'10 mOhm'}]",
     "{'fault':'short','resistance':'9 mOhm'},{'wait':'10 ms'},"
     "{'expect':'abs(packs.20.pack.current + 64 A) < 10 mA and bank.packs == 20'}"},
    {"[{'soc':'20 %','temperature':'5 C','address':7},{'count':2}]",
     "{'expect':'abs(packs.1.pack.soc - 20 %) < 0.01 % and packs.1.ambient.temperature == 5 C'},"
     "{'expect':'packs.2.ambient.temperature == 25 C and packs.3.address == 9'},"
     "{'force':'packs.*.cell.*.voltage','to':'3 V'},{'release':'packs.2.cell.1.voltage'},"
     "{'expect':'packs.3.cell.max.voltage == 3 V and packs.max.cell.1.voltage > 3.1 V'}"},
};

START_TEST(packs_share_the_bus_as_worked_out_by_hand)
{
    assert_status(play_bank(physics[_i][0], physics[_i][1], CLOSED_FETS), 0);
}

static const char *const links[][2] = {
    /* A word reaches the others byte by byte, and has no echo. */
    {"[" LISTENS "," TALKS "," LISTENS "]",
     PUSH("2") "{'mark':'t'},"
               "{'expect':'packs.1.led.soc1','after':'1 ms','within':'1.05 ms'},"
               "{'expect':'packs.3.led.soc2','after':'4 ms','within':'4.05 ms','since':'t'},"
               "{'expect':'not packs.2.led.soc1 and pack_bus.collisions == 0','for':'9 ms'},"
               "{'expect':'packs.1.led.soc2 and pack_bus.bytes == 4'}"},
    /* Two talkers at once. */
    {"[" LISTENS "," TALKS "," TALKS "]",
     PUSH("*") "{'wait':'9 ms'},"
               "{'expect':'packs.1.led.soc1 and not packs.1.led.soc2 and not packs.2.led.soc1'},"
               "{'expect':'pack_bus.collisions == 4 and pack_bus.bytes == 4'}"},
    /* The second starts inside the first one's last byte. */
    {"[" LISTENS "," TALKS "," TALKS "]",
     PUSH("2") "{'wait':'3.5 ms'}," PUSH(
         "3") "{'wait':'9 ms'},"
              "{'expect':'not packs.1.led.soc2 and pack_bus.collisions == 1'}"},
    /* It starts just after it. */
    {"[" LISTENS "," TALKS "," TALKS "]",
     PUSH("2") "{'wait':'4.05 ms'}," PUSH(
         "3") "{'wait':'9 ms'},"
              "{'expect':'packs.min.led.soc2 and pack_bus.collisions == 0'}"},
    {"[" LISTENS "," TALKS_FAST "]",
     PUSH("2") "{'wait':'9 ms'},{'expect':'packs.1.led.soc1 and not packs.1.led.soc2'}"},
    /* A silent pack neither disturbs nor hears. */
    {"[" LISTENS "," TALKS "," TALKS "]",
     "{'fault':'packs.3.pack_bus_silent'}," PUSH(
         "*") "{'wait':'9 ms'},"
              "{'expect':'packs.1.led.soc2 and not packs.3.led.soc1'},"
              "{'clear':'packs.3.pack_bus_silent'},{'set':'packs.2.pin.button','to':'off'},{'wait':"
              "'1 ms'}," PUSH("2") "{'expect':'packs.3.led.soc2','within':'5 ms'}"},
    {"[" SLEEPS "," TALKS "]",
     PUSH("2") "{'expect':'packs.1.board.awake','after':'1 ms','within':'1.05 ms'}"},
    /* Eight bytes of CAN take 222 us. */
    {"[" SLEEPS "," SENDS_CAN "," LISTENS "]",
     PUSH(
         "2") "{'expect':'packs.1.board.awake','after':'222 us','within':'250 us'},{'wait':'1 ms'},"
              "{'expect':'packs.3.led.soc3 and not packs.2.led.soc3 and can.frames == 1'}"},
    {"[" LISTENS "," SLEEPS "," LISTENS "]",
     "{'expect':'not packs.1.led.run and packs.2.led.run and packs.3.led.run'},"
     "{'expect':'packs.1.led.alarm and packs.2.led.alarm and not packs.3.led.alarm'},"
     "{'expect':'not packs.2.board.awake'},{'set':'packs.1.pin.switch','to':'off'},"
     "{'expect':'packs.3.pin.chain_out and not packs.1.pin.chain_in','within':'50 us'},"
     "{'fault':'packs.3.chain_open'},"
     "{'expect':'packs.2.pin.chain_out and not packs.3.pin.chain_out','within':'50 us'}"},
    /* Globals, flash and resets are each pack's own. */
    {"[" LISTENS "," LISTENS "," LISTENS "]",
     "{'press':'packs.2.button','for':'1 ms'},{'press':'packs.3.button','for':'1 ms'},"
     "{'expect':'not packs.1.pin.dry1 and packs.2.pin.dry1 and packs.3.pin.dry1'},"
     "{'fault':'packs.1.mcu_reset'},{'fault':'packs.2.mcu_reset'},"
     "{'expect':'packs.3.fet.charge and not packs.2.fet.charge'},{'wait':'2 ms'},"
     "{'expect':'not packs.1.pin.dry2 and packs.2.pin.dry2'},"
     "{'press':'packs.*.button','for':'1 ms'},"
     "{'expect':'packs.1.pin.dry1 and packs.2.pin.dry1 and not packs.3.pin.dry1'}"},
    {"[" LISTENS "," HANGS "]",
     PUSH("2") "{'expect':'not packs.2.fet.charge','after':'10 ms','within':'10.05 ms'},"
               "{'expect':'packs.2.fet.charge','after':'1 ms','within':'1.05 ms'},"
               "{'expect':'changes(packs.1.fet.charge) == 1'}"},
};

START_TEST(the_packs_firmware_meets_only_on_the_wires)
{
    assert_status(play_bank(links[_i][0], links[_i][1], SIBLING), 0);
}

START_TEST(a_crash_names_its_pack)
{
    const struct test_output run =
        play_bank(_i == 0 ? "[" LISTENS "," CRASHES "]" : "[" LISTENS "," VANISHES "]",
                  PUSH("2") "{'expect':'packs.1.fet.charge','for':'1 ms'}", SIBLING);
    assert_status(run, 1);
    assert_contains(run.out, _i == 0 ? "pack 2: the firmware crashed: SIGSEGV"
                                     : "pack 2: the firmware exited with status 0");
}

START_TEST(reports_say_which_pack)
{
    const struct test_output run =
        play_bank("2", "{'load':{'current':'8 A'}},{'expect':'packs.2.pack.current > 0 A'}",
                  CLOSED_FETS "--trace $TMP/t.csv --html $TMP/r.html");
    assert_status(run, 1);
    assert_contains(run.out, "packs.2.pack.current = -4");
    assert_contains(run.out, "s  pack 2: fet.discharge on");
    assert_contains(run.out, "s  load current 8 A");
    assert_contains(test_read(test_path("r.html")), "bank.current");
    const char *last = test_shell("awk -F, 'NR == 1 { split($0, names) } END { for (i in names) "
                                  "printf \" %%s=%%.2f\", names[i], $i }' $TMP/t.csv")
                           .out;
    assert_contains(last, " bank.current=-8.00");
    assert_contains(last, " packs.2.pack.current=-4.00");
    ck_assert_ptr_null(strstr(last, " pack.current="));
}

START_TEST(each_pack_has_its_own_host_port_and_cells)
{
    assert_status(
        play_bank("[{'connected':false,'count':2}]",
                  "{'wait':'4 s'},{'expect':'packs.1.cell.1.capacity != packs.2.cell.1.capacity'},"
                  "{'force':'packs.2.cell.1.voltage','to':'3.5 V'},"
                  "{'expect':'packs.2.bms.cell.1.voltage > 3.45 V','within':'2 s'},"
                  "{'expect':'packs.min.bms.cell.1.voltage < 3.4 V'},"
                  "{'parameter':'packs.2.protection.cell_overvoltage.trip','to':'3.6 V'},"
                  "{'parameter':'packs.2.protection.cell_overvoltage.trip','is':'3.6 V'},"
                  "{'parameter':'packs.1.protection.cell_overvoltage.trip',"
                  "'is':'spec.protection.cell_overvoltage.trip'}",
                  "--board enjie-1204"),
        0);
}

START_TEST(a_master_with_eight_switches_counts_its_slaves_by_default)
{
    assert_status(play_bank("3", "{'expect':'packs.1.address == 32 and packs.3.address == 2'}",
                            "--board enjie-1103d"),
                  0);
}

START_TEST(a_pack_that_does_not_answer_satisfies_nothing)
{
    static const char *const steps[] = {
        "{'expect':'packs.max.bms.soc > 1 %'}",
        "{'expect':'packs.min.bms.soc < 99 %'}",
        "{'parameter':'packs.*.protection.cell_overvoltage.trip','to':'3.6 V'}",
    };
    const struct test_output run =
        play_bank("2",
                  test_format("{'wait':'4 s'},{'fault':'packs.2.mcu_reset','for':'1 h'},"
                              "{'expect':'packs.1.bms.soc > 1 %%'},%s",
                              steps[_i]),
                  "--board enjie-1204");
    assert_status(run, 1);
    assert_contains(run.out, "held  line 1: packs.1.bms.soc");
    assert_contains(run.out, _i < 2 ? "pack 2: host port: " : ": pack 2: ");
}

/* The bank's scheduler and solver against those of a pack alone. */
START_TEST(a_bank_of_one_trips_when_a_pack_alone_does)
{
    const char *times[2];
    for (int banked = 0; banked < 2; banked++) {
        const char *p = banked ? "packs.1." : "";
        assert_status(
            play_file(test_format("{%s'steps':[{'expect':'%sfet.discharge','within':'9 s'},"
                                  "{'force':'%scell.2.voltage','to':'3.9 V'},"
                                  "{'expect':'not %sfet.charge','within':'9 s'},"
                                  "{'fault':'short','resistance':'2 mOhm'},"
                                  "{'expect':'not %sfet.discharge','within':'1 ms'}]}",
                                  banked ? "'packs':[{'cable':'0 Ohm'}]," : "", p, p, p, p),
                      "--board all >$TMP/out"),
            0);
        times[banked] = test_shell("awk '/ line /{ print $1, $2 }' $TMP/out").out;
    }
    assert_contains(times[0], " us\n");
    ck_assert_str_eq(times[1], times[0]);
}

START_TEST(the_inverter_works_on_the_bus_without_the_first_pack)
{
    assert_status(play_bank("[{'connected':false},{}]",
                            "{'force':'packs.1.cell.*.voltage','to':'3.39 V'},"
                            "{'inverter':{'discharge':'1000 W'}},{'wait':'15 s'},"
                            "{'expect':'inverter.online and packs.1.cable.current == 0 A'},"
                            "{'expect':'abs(bank.current * bank.voltage + 1000 W) < 5 W'}",
                            "--board seplos-v3"),
                  0);
}

START_TEST(two_masters_that_answer_the_inverter_at_once_are_not_understood)
{
    const struct test_output run = play_bank(
        test_format("[{'address':0},{'address':%d}]", _i),
        "{'inverter':{'protocol':'rs485-pylon'}},{'expect':'inverter.online','within':'30 s'}",
        "--board kosun-48300");
    assert_status(run, _i == 0 ? 1 : 0);
    assert_contains(run.out, _i == 0 ? "talks over another pack on the inverter's RS485" : "PASS");
}

static const char *const refusals[][3] = {
    {"2", "{'expect':'fet.charge'}", "write packs.N.fet.charge, with N in 1..2, last, min or max"},
    {"2", "{'expect':'changes(fet.charge) == 0'}", "write packs.N.fet.charge"},
    {"2", "{'expect':'bms.soc > 0 %'}", "write packs.N.bms.soc"},
    {"2", "{'load':{'current':'pack.current'}}", "write packs.N.pack.current"},
    {"2", "{'force':'cell.1.voltage','to':'3 V'}", "last or * for all"},
    {"2", "{'fault':'afe_reset'}", "write packs.N.afe_reset"},
    {"2", "{'press':'button'}", "write packs.N.button"},
    {"2", "{'parameter':'capacity','to':'9 Ah'}", "write packs.N.capacity"},
    {"2", "{'fault':'packs.1.short','resistance':'1 Ohm'}", "short is the whole bank's"},
    {"2", "{'expect':'packs.1.bank.voltage > 0 V'}", "drop the prefix"},
    {"2", "{'expect':'packs.1.can.frames > 0'}", "drop the prefix"},
    {"2", "{'expect':'packs.3.fet.charge'}", "pack 3 is not in this bank (use 1..2)"},
    {"2", "{'expect':'packs.0.fet.charge'}", "pack 0 is not in this bank"},
    {"2", "{'press':'packs.max.button'}", "or a number in 1..2"},
    {"2", "{'press':'packs.1'}", "button"},
    {"2", "{'set':'packs.1.cable.conected','to':'on'}", "did you mean \"cable.connected\"?"},
    {"2", "{'set':'packs.1.address','to':3,'over':'1 s'}", "is a whole number and cannot ramp"},
    {"21", "{'wait':'1 s'}", "20"},
    {"0", "{'wait':'1 s'}", "\"packs\""},
    {"2.5", "{'wait':'1 s'}", "whole"},
    {"[]", "{'wait':'1 s'}", "takes a number in 1..20, or a list"},
    {"[{'count':20},{}]", "{'wait':'1 s'}", "this makes 21 packs"},
    {"[{'address':255},{}]", "{'wait':'1 s'}", "no address follows 255"},
    {"[{'cabel':'1 Ohm'}]", "{'wait':'1 s'}", "did you mean \"cable\"?"},
};

START_TEST(what_could_be_misread_in_a_bank_is_refused)
{
    const struct test_output run = play_bank(refusals[_i][0], refusals[_i][1], "--board seplos-v3");
    assert_status(run, 2);
    assert_contains(run.err, refusals[_i][2]);
}

static const char *const needing_a_bank[] = {
    "{'expect':'packs.1.fet.charge'}", "{'expect':'bank.voltage > 0 V'}",
    "{'set':'cable.connected','to':'off'}", "{'fault':'pack_bus_silent'}"};

START_TEST(a_pack_alone_has_nothing_of_a_bank)
{
    const struct test_output run = play_steps(needing_a_bank[_i], CLOSED_FETS);
    assert_status(run, 2);
    assert_contains(run.err, "needs a bank; add \"packs\"");
}

START_TEST(firmware_whose_library_the_packs_would_share_is_refused)
{
    test_write("lib.c", "int count;\n");
    assert_status(test_shell("cc -shared -fPIC $TMP/lib.c -o $TMP/libown.so && "
                             "cc -shared -fPIC -Isim/include tests/fixtures/closed.c -L$TMP "
                             "-Wl,--no-as-needed,-rpath,$TMP -lown -o $TMP/bms.so"),
                  0);
    const struct test_output run =
        play_bank("2", "{'expect':'packs.min.fet.charge'}", PLAIN_BOARD "--firmware $TMP/bms.so");
    assert_status(run, 1);
    assert_contains(run.out, "libown.so, whose globals all the packs of a bank would share");
}

START_TEST(serve_gives_the_host_port_of_the_pack_that_is_asked_for)
{
    write_json(
        "s.json",
        "{'packs':2,'steps':[{'force':'packs.2.cell.1.voltage','to':'3.4 V'},{'wait':'2 s'}]}");
    const char *serve = "$BUILD/packsim serve --board kosun-48300 --host-pty $TMP/bms --speed 20";
    const struct test_output run = test_shell(
        "%s --scenario $TMP/s.json --pack 2 --duration '1 h' >$TMP/out & "
        "while kill -0 $! && ! grep -q 'state holds' $TMP/out; do sleep 0.05; done; "
        "mbpoll -m rtu -P none -b 9600 -a 2 -0 -1 -o 5 -r 15 $TMP/bms; kill $!; wait; cat $TMP/out",
        serve);
    assert_contains(run.out, "pace, address 2");
    assert_contains(run.out, "[15]:");
    ck_assert_double_eq_tol(strtod(strstr(run.out, "[15]:") + strlen("[15]:"), NULL), 3400, 10);
    assert_contains(test_shell("%s --scenario $TMP/s.json --pack 3", serve).err, "--pack");
    assert_contains(test_shell("%s --pack 1", serve).err, "add a --scenario with \"packs\"");
}

START_TEST(the_manual_names_every_signal_of_a_bank)
{
    const struct test_output run =
        test_shell("for name in $($BUILD/packsim list signals | sed -n '/^bank.voltage/,/^$/p' | "
                   "cut -d' ' -f1); do grep -qF \"$name\\`\" docs/parallel-packs.md || exit; "
                   "echo $name; done");
    assert_status(run, 0);
    assert_contains(run.out, "cable.connected");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, packs_share_the_bus_as_worked_out_by_hand, 0, COUNT_OF(physics));
    tcase_add_loop_test(tests, the_packs_firmware_meets_only_on_the_wires, 0, COUNT_OF(links));
    tcase_add_loop_test(tests, a_crash_names_its_pack, 0, 2);
    tcase_add_test(tests, reports_say_which_pack);
    tcase_add_test(tests, each_pack_has_its_own_host_port_and_cells);
    tcase_add_test(tests, a_master_with_eight_switches_counts_its_slaves_by_default);
    tcase_add_loop_test(tests, a_pack_that_does_not_answer_satisfies_nothing, 0, 3);
    tcase_add_test(tests, a_bank_of_one_trips_when_a_pack_alone_does);
    tcase_add_test(tests, the_inverter_works_on_the_bus_without_the_first_pack);
    tcase_add_loop_test(tests, two_masters_that_answer_the_inverter_at_once_are_not_understood, 0,
                        2);
    tcase_add_loop_test(tests, what_could_be_misread_in_a_bank_is_refused, 0, COUNT_OF(refusals));
    tcase_add_loop_test(tests, a_pack_alone_has_nothing_of_a_bank, 0, COUNT_OF(needing_a_bank));
    tcase_add_test(tests, firmware_whose_library_the_packs_would_share_is_refused);
    tcase_add_test(tests, serve_gives_the_host_port_of_the_pack_that_is_asked_for);
    tcase_add_test(tests, the_manual_names_every_signal_of_a_bank);
}
