/* packsim doctor finds what is wrong with the wiring, and nothing where all is well. */
#include <stdlib.h>

#include "sim/hardware/checkup/checkup.h"
#include "tests/hil/hardware/desk.h"

static const struct {
    const char *wired;
    const char *written;
    int status;
    const char *finding;
} desks[] = {
    {"", "", 0, "ok      fet.discharge  GP7  high, on, has moved"},
    {"'dongle.fet.charge':'GP20'", "", 1,
     "PROBLEM fet.charge     GP6  low, off, never moved; a healthy"},
    {"'dongle.afe.reset':'GP13 active-low'", "", 1, "PROBLEM afe.reset      GP13 high, on"},
    {"'afe':'bq76952-i2c'", "", 1, "PROBLEM traffic        none; check the board's power"},
    {"'afe':'sh367309'", "'afe':'bq76952-i2c'", 1, "refused; check the address"},
    {"'afe':'ltc6811'", "", 1, "PROBLEM driver"},
    {"'host.address':3", "", 1, "PROBLEM host port"},
};

START_TEST(doctor_tells_sound_wiring_from_unsound)
{
    desk_board("wired", desks[_i].wired);
    desk_board("board", desks[_i].written);
    desk_plug_in("wired", "");
    const struct test_output output =
        test_shell("$BUILD/packsim doctor --patience 4min" DONGLE HOST_PORT);
    assert_exit(output, desks[_i].status);
    assert_contains(output.out, desks[_i].finding);
}
END_TEST

START_TEST(without_a_board_it_checks_the_dongle_alone)
{
    ck_assert_int_eq(test_shell("$BUILD/packsim doctor --dongle $TMP/dongle").status, 3);
    desk_board("wired", "");
    desk_plug_in("wired", "");
    const struct test_output output = test_shell("$BUILD/packsim doctor --dongle $TMP/dongle");
    assert_exit(output, 0);
    assert_contains(output.out, "link version 1, virtual");
}
END_TEST

/* Only a real bus has a clock and a mode to measure. */
static const struct {
    struct link_stats stats;
    const char *finding;
} buses[] = {
    {{.clock_hz = 4000000, .warnings[AFE_WARN_CLOCK_TOO_FAST] = 1},
     "PROBLEM clock          4000 kHz; a bq76952 takes 0 to 2000 kHz"},
    {{.spi_modes = 1 << 3}, "PROBLEM SPI mode       seen 3; a bq76952 takes 0"},
    {{.warnings[AFE_WARN_BAD_CRC] = 7}, "PROBLEM CRC errors     7"},
    {{.underruns = 2}, "PROBLEM underruns      2"},
};

START_TEST(each_fault_of_the_bus_is_one_problem)
{
    char text[2048] = "";
    const struct board board = {.afe = afe_find("bq76952")};
    struct checkup checkup = {.out = fmemopen(text, sizeof text, "w"), .board = &board};
    struct link_stats stats = buses[_i].stats;
    stats.transactions = stats.bytes = 100;
    checkup_bus(&checkup, &stats);
    fclose(checkup.out);
    assert_contains(text, buses[_i].finding);
    ck_assert_uint_eq(checkup.n_problems, 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, doctor_tells_sound_wiring_from_unsound, 0, COUNT_OF(desks));
    tcase_add_test(tests, without_a_board_it_checks_the_dongle_alone);
    tcase_add_loop_test(tests, each_fault_of_the_bus_is_one_problem, 0, COUNT_OF(buses));
}
