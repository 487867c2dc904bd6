/* Choosing an inverter protocol by name, from a board file and from a scenario. */
#include <string.h>

#include "tests/e2e/play.h"

/* Each name, and a frame that only its protocol sends. */
static const char *const marks[][2] = {
    {"seplos", "371#0100"},
    {"growatt", "320#4754"},
    {"victron", "370#43414E2D"},
    {"sma", "35F#"},
    {"solis", "35E#50594C4F4E203200"},
    {"studer", "0C1#"},
    {"pylon", "359#0000000001504E00"},
    {"deye", "35E#44455945"},
    {"luxpower", "359#0000000001320000"},
    {"goodwe", "371#0100"},
    {"sofar", "35F#"},
};

static struct test_output play_on(const char *base, const char *keys, const char *steps)
{
    const char *board = write_json("b.json", test_format("{'based_on': '%s', %s}", base, keys));
    return play_steps(test_format("{'expect': 'fet.discharge', 'within': '10 s'}, %s", steps),
                      test_format("--board %s --can-log %s", board, test_path("can.log")));
}

START_TEST(a_name_in_the_board_file_is_the_firmwares_protocol_of_that_name)
{
    assert_status(play_on("enjie-1103d",
                          test_format("'inverter.can.protocol': '%s ?'", marks[_i][0]),
                          test_format("{'parameter': 'inverter.can.protocol', 'is': %d}", _i + 1)),
                  0);
    assert_contains(test_read(test_path("can.log")), marks[_i][1]);
}
END_TEST

START_TEST(a_step_chooses_with_the_extension_or_the_makers_command)
{
    const char *base = _i % 2 == 0 ? "enjie-1103d" : "seplos-v3";
    assert_status(play_on(base, _i < 2 ? "'host.extension': true" : "'host.extension': false",
                          "{'parameter': 'inverter.can.protocol', 'to': 'studer'}, {'wait': '2 s'},"
                          "{'parameter': 'inverter.can.protocol', 'is': 'studer'}"),
                  0);
    const char *log = test_read(test_path("can.log"));
    assert_contains(log, "0C1#");
    ck_assert_ptr_null(strstr(strstr(log, "0C1#"), "351#"));
}
END_TEST

START_TEST(seplos_v3s_register_also_chooses_for_rs485)
{
    const char *steps = "{'parameter': 'inverter.rs485.protocol', 'to': 'growatt'},"
                        "{'parameter': 'inverter.rs485.protocol', 'is': 3}";
    assert_status(play_on("seplos-v3", "'host.extension': false", steps), 0);
    const struct test_output output =
        play_on("seplos-v3", "'host.extension': false",
                test_format("%s, {'parameter': 'inverter.can.protocol', 'is': 'pylon'}", steps));
    assert_status(output, 1);
    assert_contains(output.out, "inverter.can.protocol cannot be read");
}
END_TEST

START_TEST(a_name_that_cannot_be_had_is_bad_input)
{
    struct test_output output = play_on("enjie-1103d", "'host.extension': true",
                                        "{'parameter': 'inverter.can.protocol', 'to': 'victorn'}");
    assert_status(output, 2);
    assert_contains(output.err, "did you mean \"victron\"");
    output = play_on("enjie-1103d", "'host.extension': false",
                     "{'parameter': 'inverter.can.protocol', 'to': 'deye'}");
    assert_status(output, 2);
    assert_contains(output.err, "it has seplos, growatt, victron, sma, solis, studer");
    output = play_on("enjie-1103d", "'inverter.rs485.protocol': 'smk'", "{'wait': '1 s'}");
    assert_status(output, 2);
    assert_contains(output.err, "b.json:1:");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_name_in_the_board_file_is_the_firmwares_protocol_of_that_name, 0,
                        COUNT_OF(marks));
    tcase_add_loop_test(tests, a_step_chooses_with_the_extension_or_the_makers_command, 0, 4);
    tcase_add_test(tests, seplos_v3s_register_also_chooses_for_rs485);
    tcase_add_test(tests, a_name_that_cannot_be_had_is_bad_input);
}
