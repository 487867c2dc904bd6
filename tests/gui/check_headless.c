/* The GUI without a display: screenshots, and what it says when it cannot start. */
#include "tests/hil/hardware/desk.h"

#define GUI   "env -u DISPLAY -u WAYLAND_DISPLAY -u SDL_VIDEODRIVER $BUILD/packsim gui "
#define PLAIN " --board tests/fixtures/plain-board.json --firmware $BUILD/tests/fixtures/closed.so "

static void write_scenario(const char *top, const char *condition)
{
    test_write("s.json", test_format("{%s\"steps\": [{\"expect\": \"%s\", \"within\": \"1 s\"}]}",
                                     top, condition));
}

START_TEST(a_screenshot_has_the_size_asked_for_and_shows_the_verdict)
{
    write_scenario("", "fet.charge");
    const struct test_output shot = test_shell(
        GUI PLAIN "--scenario $TMP/s.json --screenshot $TMP/a.png --scale 1.5 --transcript $TMP/t");
    ck_assert_msg(shot.status == 0, "%s", shot.err);
    /* The header's width and height: 1920 and 1080. */
    ck_assert_str_eq(test_shell("od -An -tx1 -j16 -N8 $TMP/a.png").out,
                     " 00 00 07 80 00 00 04 38\n");
    assert_contains(test_read(test_path("t")), " Passed\n");
    assert_contains(test_read(test_path("t")), " 12.80 V\n");
}

START_TEST(a_scenario_that_fails_is_drawn_and_fails_the_command)
{
    write_scenario("", "pack.voltage > 13 V");
    const struct test_output shot =
        test_shell(GUI PLAIN "$TMP/s.json --screenshot $TMP/a.png --transcript $TMP/t");
    ck_assert_int_eq(shot.status, 1);
    assert_contains(shot.err, "did not come true within 1 s");
    assert_contains(test_read(test_path("t")), " Failed\n");
    ck_assert_int_eq(test_shell("test -s $TMP/a.png").status, 0);
}

/* Cables of 0 and 20 mOhm after 10 mOhm of each pack. */
START_TEST(a_bank_shows_each_packs_state_and_share)
{
    test_write("s.json",
               "{\"packs\": [{\"cable\": \"0 Ohm\"}, {\"cable\": \"20 mOhm\"}, {\"connected\": "
               "false, \"soc\": \"12 %\"}], \"steps\": [{\"wait\": \"1 s\"}, {\"load\": "
               "{\"current\": \"8 A\"}}, {\"expect\": \"bank.current < 0 A\"}]}");
    const struct test_output shot =
        test_shell(GUI PLAIN "$TMP/s.json --screenshot $TMP/a.png --transcript $TMP/t");
    ck_assert_msg(shot.status == 0, "%s", shot.err);
    assert_contains(test_shell("cut -d' ' -f3- $TMP/t | paste -sd,").out,
                    "Pack 1,discharging,−6.0 A,75.0 %,50.0 %,D,C,Pack 2,discharging,−2.0 A,25.0 "
                    "%,50.0 %,D,C,Pack 3,unplugged,0.0 A,0.0 %,12.0 %,");
}

/* DejaVu is the wider of the two fonts, and the only one that is required. */
START_TEST(no_label_is_cut_short_at_1280x720_on_any_board)
{
    write_scenario("\"board\": \"all\", ", "time > 0.9 s");
    const struct test_output shot = test_shell(
        "PACKSIM_FONTS=$(dirname $(find /usr/share/fonts -name DejaVuSans.ttf | head -n 1)) " GUI
        "$TMP/s.json --case %d --screenshot $TMP/a.png --transcript $TMP/t",
        _i);
    ck_assert_msg(shot.status == 0, "%s", shot.err);
    ck_assert_str_eq(test_shell("grep … $TMP/t | cut -d' ' -f3- | sort | paste -sd,").out,
                     "Any signal…,New…,Open…,Save…\n");
}

/* At some heights, the two overcurrents of one direction want the same place. */
START_TEST(the_labels_of_limits_keep_apart)
{
    write_scenario("", "pack.current > 1 A");
    const struct test_output shot =
        test_shell(GUI "--board seplos-v3 $TMP/s.json --screenshot $TMP/a.png --transcript $TMP/t");
    ck_assert_int_eq(shot.status, 1);
    const struct test_output apart =
        test_shell("awk '/ charge overcurrent/ { n++; dx = $1 - dx; dy = $2 - dy } "
                   "END { exit !(n == 2 && (dx * dx > 150 * 150 || dy * dy > 12 * 12)) }' $TMP/t");
    ck_assert_int_eq(apart.status, 0);
}

static const struct {
    const char *command;
    int status;
    const char *message;
} refusals[] = {
    {GUI, 3, "there is no display"},
    {GUI "--screenshot $TMP/a.png", 2, "add --scenario"},
    {GUI "$TMP/s.json --screenshot $TMP/none/a.png", 2, "none/a.png"},
    {GUI "$TMP/s.json --screenshot $TMP/s.json", 2, "must end in .png"},
    {GUI "--packs 21", 2, "\"packs\""},
    {GUI "$TMP/s.json --packs 2", 2, "drop --packs"},
    {GUI "$TMP/s.json --case 2", 2, "has 1 case"},
    {GUI "$TMP/missing.json", 2, "missing.json"},
    {GUI "--board enjie", 2, "enjie-1003d"},
    {GUI "--firmware $TMP/s.json", 2, "cannot load this firmware"},
    {GUI "--dongle $TMP/port", 2, "name it with --board"},
    {GUI "--dongle $TMP/port --board seplos-v3 --packs 2", 2, "a dongle serves one board"},
    {GUI "--dongle $TMP/port --board seplos-v3 --afe ltc6811", 2, "has its own AFE"},
    {GUI "--dongle $TMP/port --board seplos-v3 --firmware a.so", 2, "is for the host target"},
    {GUI "--host-port $TMP/port", 2, "add --dongle"},
    {GUI "--size 100x100", 2, "1200x640"},
    {GUI "--scale nan", 2, "0.75 to 4"},
    {"PACKSIM_FONTS=$TMP " GUI "$TMP/s.json --screenshot $TMP/a.png", 3, "fonts-dejavu-core"},
    {"cp -rP $BUILD/packsim $TMP; ln -s $(realpath $BUILD/share) $TMP; $TMP/packsim gui", 3,
     "make gui"},
};

START_TEST(what_keeps_it_from_starting_is_explained)
{
    write_scenario("", "time > 0.1 s");
    const struct test_output output = test_shell("%s", refusals[_i].command);
    assert_contains(output.err, refusals[_i].message);
    ck_assert_int_eq(output.status, refusals[_i].status);
}

START_TEST(a_screenshot_on_a_dongle_has_the_status_of_run_and_shows_what_to_put_back)
{
    const char *shot = GUI DONGLE HOST_PORT
        "--patience 4min $TMP/cases/s.json --screenshot $TMP/a.png --transcript $TMP/t";
    desk_board("board", "");
    desk_plug_in("board", "unplugged 2 5000 0");
    desk_scenario("s", "'steps':[" BOOTS "]");
    assert_exit(test_shell("%s", shot), 0);
    desk_scenario("s",
                  "'steps':[" BOOTS
                  ",{'parameter':'protection.cell_overvoltage.trip','to':'3.6 V'},{'wait':'9 s'}]");
    const struct test_output output = test_shell("%s", shot);
    assert_exit(output, 3);
    assert_contains(output.err, "put back: protection.cell_overvoltage.trip=3.65");
    assert_contains(test_read(test_path("t")), "protection.cell_overvoltage.trip=3.65");
    assert_contains(test_read(test_path("t")), " Error\n");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_labels_of_limits_keep_apart);
    tcase_add_test(tests,
                   a_screenshot_on_a_dongle_has_the_status_of_run_and_shows_what_to_put_back);
    tcase_add_test(tests, a_screenshot_has_the_size_asked_for_and_shows_the_verdict);
    tcase_add_test(tests, a_bank_shows_each_packs_state_and_share);
    tcase_add_test(tests, a_scenario_that_fails_is_drawn_and_fails_the_command);
    tcase_add_loop_test(tests, no_label_is_cut_short_at_1280x720_on_any_board, 1, 6);
    tcase_add_loop_test(tests, what_keeps_it_from_starting_is_explained, 0, COUNT_OF(refusals));
}
