/* The GUI as an engineer uses it: in a window, with a mouse and keys. */
#include <stdlib.h>

#include "tests/gui/desk.h"
#include "tests/hil/hardware/desk.h"

#define TRIP  "'parameter':'protection.cell_overvoltage.trip'"
#define BOARD "--board enjie-1204"

static void see_fet(const char *name, const char *state)
{
    see_below(see(name), 20, state);
}

static void save_as(const char *path)
{
    see("Save the recording");
    enter(path);
}

START_TEST(a_short_injected_with_the_mouse_opens_the_fet_and_its_recording_passes)
{
    desk_open("--board enjie-1103d");
    see_fet("Discharge FET", "closed");
    click(see("Inject"));
    see_fet("Discharge FET", "open");
    see("short circuit");
    click(see("fet.discharge off"));
    see("Δ 3[0-9][0-9]* µs");
    click(see_beside(see("fet.discharge off"), "Expect"));
    see("Recording: 1 action, 1 expectation, not saved");
    click(see("Save…"));
    save_as("$TMP/short.json");
    see("Saved short.json; packsim run passes it.");
    xdotool("key ctrl+q");
    ck_assert_int_eq(desk_await_exit(), 0);

    const char *saved = test_read(test_path("short.json"));
    assert_contains(saved, "{\"fault\": \"short\", \"resistance\": \"20 mOhm\"},\n"
                           "    {\"expect\": \"fet.discharge == off\", \"after\": \"2");
    const char *run = "$BUILD/packsim run $TMP/short.json";
    ck_assert_int_eq(test_shell("%s", run).status, 0);
    ck_assert_int_eq(test_shell("%s --firmware $BUILD/tests/fixtures/boots.so", run).status, 1);
}

START_TEST(a_cell_can_be_dragged_typed_and_released)
{
    desk_open(BOARD);
    see_fet("Charge FET", "closed");
    const struct place cell = see_beside(see("Cell"), "2");
    xdotool("mousemove %d %d mousedown 1 mousemove %d %d mouseup 1", cell.x, cell.y + 50, cell.x,
            cell.y + 8);
    see("force cell.2.voltage, to 3.[789]* V");
    see_fet("Charge FET", "open");
    click(see_below(cell, 100, "3.[789][0-9]0"));
    see("Force to");
    enter("3 A");
    see("*cell.2.voltage must be a voltage*");
    enter("3.123");
    xdotool("mousemove %d %d click 3", cell.x, see_below(cell, 100, "3.123").y);
    see("No fault, and nothing forced.");
}

START_TEST(a_banks_pack_is_chosen_unplugged_and_faulted_and_the_recording_passes)
{
    desk_open(BOARD " --packs 3");
    see_fet("Discharge FET", "closed");
    const struct place second = see("Pack 2");
    click(second);
    click(see("connected"));
    see_below(second, 20, "unplugged");
    see("Unplugged");
    xdotool("key Next");
    click(see_below(see_beside(see("Cell"), "2"), 100, "3.[23][0-9][0-9]"));
    see("Force to");
    enter("3.9");
    see_fet("Charge FET", "open");
    click(see_beside(see("packs.3.fet.charge off"), "Expect"));
    xdotool("key Prior key Prior");
    see_fet("Charge FET", "closed");
    click(see("Save…"));
    save_as("$TMP/bank.json");
    see("Saved bank.json; packsim run passes it.");

    const char *saved = test_read(test_path("bank.json"));
    assert_contains(saved, "\"packs\": 3");
    assert_contains(saved, "{\"set\": \"packs.2.cable.connected\", \"to\": \"off\"}");
    assert_contains(saved, "{\"force\": \"packs.3.cell.2.voltage\", \"to\": \"3.9 V\"}");
}

START_TEST(a_crash_and_a_bad_file_lose_no_recording_and_quitting_asks)
{
    setenv("MISBEHAVE", "crash", 1);
    test_write("bad.json", "{\"steps\": [{\"wiat\": \"1 s\"}]}");
    desk_open("--board tests/fixtures/plain-board.json "
              "--firmware $BUILD/tests/fixtures/misbehave.so");
    see("*the firmware crashed: SIGSEGV*");
    click(see_beside(see("fet.charge on"), "Expect"));
    xdotool("key ctrl+o");
    see("Open a scenario");
    enter("$TMP/bad.json");
    see("*\"wait\"*");
    click(see("Close"));
    xdotool("key ctrl+q");
    click(see("Cancel"));
    xdotool("key ctrl+q");
    click(see_beside(see("Discard"), "Save…"));
    save_as("$TMP/kept");
    ck_assert_int_eq(desk_await_exit(), 0);
    assert_contains(test_read(test_path("kept.json")), "fet.charge == on");
}

/* This firmware closes its FETs only with an LTC6811, so the replay must be given one too. */
START_TEST(a_recording_with_another_afe_on_the_users_board_passes)
{
    const struct test_output built =
        test_shell("cd examples/adapters && cc -shared -fPIC -I../../sim/include wires.c "
                   "stm32/*.c stm32/demo/[alp]*.c -o $TMP/ltc.so");
    ck_assert_msg(built.status == 0, "%s", built.err);
    desk_open("--board examples/adapters/demo-board.json --firmware $TMP/ltc.so");
    click(see("bq76952-i2c"));
    click(see("ltc6811"));
    see_fet("Discharge FET", "closed");
    click(see("Save…"));
    save_as("$TMP/ltc.json");
    see("Saved ltc.json; packsim run passes it.");
    ck_assert_int_eq(test_shell("$BUILD/packsim run $TMP/ltc.json --firmware $TMP/ltc.so").status,
                     1);
}

START_TEST(a_scenario_is_picked_played_and_its_plot_exported)
{
    test_write("s.json", "{\"name\": \"Draws 5 A\", \"steps\": [{\"wait\": \"1 s\"},"
                         "{\"load\": {\"current\": \"5 A\"}},"
                         "{\"expect\": \"pack.current < -4 A\", \"for\": \"1 s\"}]}");
    desk_open("--board tests/fixtures/plain-board.json --firmware $BUILD/tests/fixtures/closed.so");
    xdotool("key bracketright key bracketright");
    see("100×");
    click(see("Open…"));
    see("Open a scenario");
    enter("$TMP/");
    click(see("s.json"));
    see("Draws 5 A");
    see("Passed");
    click(see("CSV"));
    see("Export the plot as CSV");
    enter("$TMP/p.csv");
    see("Wrote *p.csv");
    assert_contains(test_read(test_path("p.csv")), "\n2.000000000,3.195,3.195,-5.000");
    click(see("PNG"));
    see("Export the plot as PNG");
    enter("$TMP/p.png");
    see("Wrote *p.png");
    ck_assert_str_eq(test_shell("head -c 4 $TMP/p.png | tail -c 3").out, "PNG");
    xdotool("key question");
    see("Keys and mouse");
}

START_TEST(a_parameter_is_read_changed_and_recorded)
{
    desk_open(BOARD);
    xdotool("key bracketright key bracketright key 3 key e");
    see("Click a parameter to change it");
    click(see("Filter"));
    enter("protection.cell_overvoltage.trip");
    see("protection.cell_*…");
    click(see("3.65 V"));
    see("Write");
    enter("3.61");
    see("cell overvoltage: 3.61 V");
    see("*\"parameter\": *");
    click(see("protection.cell_*…"));
    enter("inverter.can.protocol");
    const struct place row = see("seplos");
    click(row);
    see("Write");
    enter("victron");
    see_beside(row, "victron");
    see_beside(row, "seplos");
}

START_TEST(a_board_on_a_dongle_is_worked_restarted_and_left_as_it_was)
{
    desk_board("board", "");
    desk_plug_in("board", "keep-flash");
    desk_open(DONGLE HOST_PORT "--patience 4min");
    see("on dongle dongle");
    see("virtual dongle, late by up to 0.0 ms of 20 ms");
    see_fet("Discharge FET", "closed");
    ck_assert_int_eq(test_shell("grep -E ' (Pause|Step|Stop at trip|1×)$' $TMP/text").status, 1);
    xdotool("key period");
    see("A real board runs on, in real time only.");
    click(see_beside(see("fet"), "2[45].[0-9] °C"));
    see("Force to");
    enter("90");
    see("not on this dongle: ntc.fet is on the MCU's own ADC*");
    xdotool("key Escape key space");
    click(see("Inject"));
    click(see_beside(see("fet.discharge off"), "Expect"));
    click(see("Restart"));
    click(see_beside(see("Discard"), "Save…"));
    save_as("$TMP/short.json");
    see("Recording: 0 actions, 0 expectations");
    desk_scenario("writes", "'steps':[" BOOTS ",{" TRIP ",'to':'3.6 V'},{'wait':'3 s'}]");
    xdotool("key ctrl+o");
    see("Open a scenario");
    enter("$TMP/cases/writes.json");
    see("Passed");
    xdotool("key ctrl+q");
    ck_assert_int_eq(desk_await_exit(), 0);

    desk_scenario("writes", "'steps':[" BOOTS ",{" TRIP ",'is':'3.65 V'}]");
    const struct test_output run = desk_run("$TMP/short.json --longest 1h" DONGLE HOST_PORT);
    assert_contains(run.out, "2 passed, 0 failed, 0 skipped");
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, desk_close);
    tcase_add_test(tests, a_short_injected_with_the_mouse_opens_the_fet_and_its_recording_passes);
    tcase_add_test(tests, a_cell_can_be_dragged_typed_and_released);
    tcase_add_test(tests, a_banks_pack_is_chosen_unplugged_and_faulted_and_the_recording_passes);
    tcase_add_test(tests, a_crash_and_a_bad_file_lose_no_recording_and_quitting_asks);
    tcase_add_test(tests, a_recording_with_another_afe_on_the_users_board_passes);
    tcase_add_test(tests, a_scenario_is_picked_played_and_its_plot_exported);
    tcase_add_test(tests, a_board_on_a_dongle_is_worked_restarted_and_left_as_it_was);
    tcase_add_test(tests, a_parameter_is_read_changed_and_recorded);
}
