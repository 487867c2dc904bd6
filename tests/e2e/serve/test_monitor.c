/* packsim monitor against served boards, with and without the extension, and against bad ports. */
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/e2e/served.h"

#define FAST "--speed 200"
#define HOT  "{'force':'ntc.fet.temperature','to':'120 C'},{'wait':'5 s'},"
#define TRIP "protection.cell_overvoltage.trip"

/* PACE comes last, as alone it has no clock, history or commands. */
static const struct {
    const char *board;
    const char *option;
} ports[] = {
    {"seplos-v3", ""},  {"seplos-v3", "--no-extension"},   {"kosun-48300", ""},
    {"enjie-1204", ""}, {"enjie-1103d", "--no-extension"}, {"kosun-48300", "--no-extension"},
};

static const char *ask(int port, const char *words)
{
    const struct test_output run = served_monitor(test_format("%s %s", ports[port].option, words));
    assert_status(run, 0);
    return run.out;
}

static double number_after(const char *text, const char *label)
{
    assert_contains(text, label);
    return strtod(strstr(text, label) + strlen(label), NULL);
}

START_TEST(status_shows_what_the_pack_is_doing)
{
    served_start(ports[_i].board, "{'force':'cell.2.voltage','to':'3.21 V'}," HOT, FAST);
    const char *json = ask(_i, "--json");
    ck_assert_double_eq_tol(number_after(json, "\"cell.2.voltage\":"), 3.21, 0.01);
    ck_assert_double_eq_tol(number_after(json, "\"ntc.fet.temperature\":"), 120, 2);
    assert_contains(json, "\"protection.fet_overtemperature\":true");
    assert_contains(json, "\"fet.charge\":false");
    assert_contains(ask(_i, "watch --duration 1ms"),
                    "protections              fet_overtemperature\n");
    served_stop(SIGINT);
}

START_TEST(a_backup_undoes_a_change_and_a_refusal_makes_none)
{
    served_start(ports[_i].board, "", FAST);
    const char *note =
        served_monitor(test_format("%s backup $TMP/before.json", ports[_i].option)).err;
    ck_assert_int_eq(strstr(note, "not the board's whole") != NULL, *ports[_i].option != '\0');
    ask(_i, "set " TRIP " 3620mV protection.charge_undertemperature.trip -2.5C");
    assert_contains(ask(_i, "get protection.charge_undertemperature.trip"), " -2.5 C\n");
    const struct test_output refusal =
        served_monitor(test_format("%s set " TRIP " 6V", ports[_i].option));
    assert_status(refusal, 1);
    assert_contains(refusal.err, "the board answered");
    assert_contains(ask(_i, "restore $TMP/before.json"), "\n2 of ");
    ask(_i, "backup $TMP/after.json");
    assert_contains(test_read(test_path("before.json")), "\"3.65 V\"");
    assert_status(test_shell("diff $TMP/before.json $TMP/after.json"), 0);
    served_stop(SIGINT);
}

START_TEST(an_inverter_protocol_is_set_and_backed_up_by_name)
{
    served_start("enjie-1103d", "", FAST);
    assert_status(served_monitor("backup $TMP/before.json"), 0);
    assert_contains(served_monitor("set inverter.can.protocol victron").out, " victron\n");
    assert_contains(served_monitor("restore $TMP/before.json").out, " seplos\n");
    assert_contains(test_read(test_path("before.json")), "\"auto\"");
    assert_status(served_monitor("set inverter.can.protocol must"), 2);
    served_stop(SIGINT);
}

/* The two routes share only the names, in the firmware and here. */
START_TEST(the_makers_blocks_agree_with_the_extension)
{
    static const char *const boards[] = {"enjie-1103d", "seplos-v3", "kosun-48300"};
    served_start(boards[_i], "", FAST);
    assert_status(served_monitor("get >$TMP/exact"), 0);
    assert_status(served_monitor("--no-extension get >$TMP/makers"), 0);
    const struct test_output run =
        test_shell("awk 'NR == FNR { held[$1] = $0; next } $1 in held { n++; "
                   "if (held[$1] != $0) print held[$1], \"but\", $0 > \"/dev/stderr\" } "
                   "END { print \"compared\", n }' $TMP/exact $TMP/makers");
    ck_assert_str_eq(run.err, "");
    ck_assert_double_ge(number_after(run.out, "compared"), 50);
    served_stop(SIGINT);
}

START_TEST(the_clock_is_set_and_the_history_has_the_trip)
{
    served_start(ports[_i].board, HOT "{'release':'ntc.fet.temperature'},{'wait':'9 s'},", FAST);
    assert_contains(ask(_i, "clock 2031-02-28T13:00:00"), "2031-02-28 1");
    ask(_i, "history $TMP/points.csv");
    ask(_i, "history $TMP/commas.csv --decimal-comma");
    const char *csv = test_read(test_path("points.csv"));
    assert_contains(csv, "time,state,");
    assert_contains(csv, ",voltage (V),");
    assert_contains(csv, ",fet_overtemperature,fet_overtemperature,");
    assert_contains(csv, "\r\n1970-01-01 00:00:");
    ck_assert_str_eq(test_shell("awk -F, '{ print NF }' $TMP/points.csv | uniq | wc -l").out,
                     "1\n");
    ck_assert_str_eq(test_shell("sed -n '2{s/,/./g;s/;/,/g;p}' $TMP/commas.csv").out,
                     test_shell("sed -n 2p $TMP/points.csv").out);
    served_stop(SIGINT);
}

static void await_status(int port, const char *part)
{
    for (int i = 0; i < 200 && strstr(ask(port, "--json"), part) == NULL; i++) {
        usleep(10000);
    }
    assert_contains(ask(port, "--json"), part);
}

START_TEST(a_fet_is_held_open_and_given_back)
{
    served_start(ports[_i].board, "{'load':{'current':'10 A'}},", FAST);
    ask(_i, "fet discharge off");
    await_status(_i, "\"fet.charge\":true,\"fet.discharge\":false");
    await_status(_i, "\"mode.discharge\":false");
    ask(_i, "fet discharge on");
    await_status(_i, "\"mode.discharge\":true");
    served_stop(SIGINT);
}

/* gzip ends with the CRC-32 that the image needs, low byte first. */
static void put_crc(uint8_t *at, const uint8_t *bytes, size_t len)
{
    test_write_bytes("part", bytes, len);
    const unsigned long crc = strtoul(
        test_shell("gzip <$TMP/part | tail -c 8 | od -An -tx4 -N4 --endian=little").out, NULL, 16);
    for (int i = 0; i < 4; i++) {
        at[i] = (uint8_t)(crc >> (24 - 8 * i));
    }
}

START_TEST(a_whole_image_is_stored_and_a_damaged_one_is_not_sent)
{
    uint8_t image[32 + 1000] = {'P', 'S', 'F', 'W', 0, 1, 0,         0,
                                7,   8,   9,   0,   0, 0, 1000 >> 8, 1000 & 255};
    for (size_t i = 32; i < sizeof image; i++) {
        image[i] = (uint8_t)(i * i);
    }
    put_crc(image + 16, image + 32, 1000);
    put_crc(image + 28, image, 28);
    test_write_bytes("whole.bin", image, sizeof image);
    image[500] ^= 1;
    test_write_bytes("damaged.bin", image, sizeof image);
    served_start(ports[_i].board, "", FAST);
    assert_status(served_monitor("upgrade $TMP/damaged.bin"), 2);
    ck_assert_ptr_null(strstr(ask(_i, "version"), "image"));
    assert_contains(ask(_i, "upgrade $TMP/whole.bin"), "image 7.8.9 is stored and verified");
    served_stop(SIGINT);
}

enum manner { SILENT, BABBLES, ANSWERS_ONCE };

static struct test_output ask_bad_port(enum manner manner, const char *words)
{
    /* Eighteen input registers of zero, and their CRC. */
    static const uint8_t reply[41] = {0x00, 0x04, 36, [39] = 0x82, 0xF1};
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    ck_assert_int_eq(unlockpt(terminal), 0);
    ck_assert_int_eq(symlink(ptsname(terminal), test_path("bms")), 0);
    const pid_t board = fork();
    for (int i = 0; board == 0 && manner == BABBLES && i < 30000; i++) {
        usleep(write(terminal, "~\x00\x04", 3) > 0 ? 1000 : 2000);
    }
    for (char byte = 0; board == 0 && manner == ANSWERS_ONCE;) {
        if (read(terminal, &byte, 1) == 1 || getppid() == 1) {
            _exit(write(terminal, reply, sizeof reply) < 0);
        }
        usleep(1000);
    }
    if (board == 0) {
        _exit(EXIT_SUCCESS);
    }
    const struct test_output run = test_shell(
        "$BUILD/packsim monitor --board seplos-v3 --port $TMP/bms --timeout 100ms %s", words);
    kill(board, SIGKILL);
    waitpid(board, NULL, 0);
    close(terminal);
    return run;
}

START_TEST(a_silent_or_garbled_port_gives_its_cause)
{
    const struct test_output run = ask_bad_port(_i ? BABBLES : SILENT, "");
    assert_status(run, 3);
    assert_contains(run.err, _i ? "bytes came, but no seplos-v3 reply" : "no reply to seplos-v3");
}

START_TEST(a_board_that_ignores_the_extension_is_not_taken_for_a_silent_one)
{
    const struct test_output run = ask_bad_port(ANSWERS_ONCE, "version");
    assert_status(run, 1);
    assert_contains(run.err, "has no firmware commands");
}

/* There is no port, so each of these is found before one is opened. */
static const char *const mistakes[][2] = {
    {"staus", "did you mean \"status\""},
    {"set " TRIP " 3.6", "must be a voltage"},
    {"set " TRIP " 3,6V", "decimal point"},
    {"set " TRIP " 3.6 V", "pairs of a name and a value"},
    {"set protection.cell_overvoltage.trp 3.6V", "did you mean"},
    {"clock 2031-02-30T00:00:00", "is no date"},
    {"fet charge", "write: fet charge|discharge on|off"},
    {"upgrade Makefile", "no firmware image"},
    {"history $TMP/absent/history.csv", "absent"},
    {"restore $TMP/other.json", "backup of enjie-1204, not of seplos-v3"},
};

START_TEST(a_mistake_is_named)
{
    setenv("BOARD", "seplos-v3", 1);
    write_json("other.json", "{'board':'enjie-1204','parameters':{'cells':4}}");
    const struct test_output run = served_monitor(mistakes[_i][0]);
    assert_status(run, 2);
    assert_contains(run.err, mistakes[_i][1]);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_inverter_protocol_is_set_and_backed_up_by_name);
    tcase_add_loop_test(tests, status_shows_what_the_pack_is_doing, 0, COUNT_OF(ports));
    tcase_add_loop_test(tests, a_backup_undoes_a_change_and_a_refusal_makes_none, 0,
                        COUNT_OF(ports));
    tcase_add_loop_test(tests, the_makers_blocks_agree_with_the_extension, 0, 3);
    tcase_add_loop_test(tests, the_clock_is_set_and_the_history_has_the_trip, 0,
                        COUNT_OF(ports) - 1);
    tcase_add_loop_test(tests, a_fet_is_held_open_and_given_back, 0, 4);
    tcase_add_loop_test(tests, a_whole_image_is_stored_and_a_damaged_one_is_not_sent, 2, 4);
    tcase_add_loop_test(tests, a_silent_or_garbled_port_gives_its_cause, 0, 2);
    tcase_add_test(tests, a_board_that_ignores_the_extension_is_not_taken_for_a_silent_one);
    tcase_add_loop_test(tests, a_mistake_is_named, 0, COUNT_OF(mistakes));
}
