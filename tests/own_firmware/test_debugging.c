/* The timeline, gdb, sanitizers and gcov on a user's firmware, and what is said of one that is
 * wrong. */
#include <stdbool.h>
#include <string.h>

#include "tests/own_firmware/project.h"

#define HEADER "#include <packsim.h>\n#include <stdio.h>\n#include <stdlib.h>\n"

/* It resets itself once, at 0.1 s. The second boot does AFTER_RESET. */
static const char *const two_boots =
    HEADER "#ifndef AFTER_RESET\n#define AFTER_RESET\n#endif\n"
           "static volatile int boots, four = 4, table[4];\n"
           "static void say_boot(void) { packsim_log(\"boot\"); }\n"
           "static void start(void) {\n"
           "    char line[16];\n"
           "    boots++;\n"
           "    say_boot();\n"
           "    packsim_delay_ms(100);\n"
           "    if (packsim_reset_cause() == PACKSIM_RESET_POWER_ON)\n"
           "        packsim_reset();\n"
           "    AFTER_RESET;\n"
           "    for (int i = 1; i <= 20; i++) {\n"
           "        snprintf(line, sizeof line, \"line %d\\x1b\", i);\n"
           "        packsim_log(line);\n"
           "    }\n"
           "    packsim_pin_write(PACKSIM_PIN_CHARGE, boots == 1);\n"
           "    for (;;) packsim_delay_ms(100);\n"
           "}\n"
           "PACKSIM_FIRMWARE(start);\n";

static void set_up(const char *compiler)
{
    project_install();
    project_scenario("{'expect': 'fet.charge', 'within': '1 s'}");
    project_build(compiler, "bms.c", two_boots);
}

/* A reset lasts 1 ms, and each call 1 us. */
START_TEST(the_timeline_of_a_passing_case_is_whole)
{
    set_up("cc");
    const struct test_output run = user_runs(0, PLAY "--timeline");
    assert_contains(run.err, "START s [demo-board]\n     0.000001 s  firmware: boot\n"
                             "     0.100003 s  MCU reset by the firmware\n"
                             "     0.101004 s  firmware: boot\n     0.201006 s  firmware: line 1");
    assert_contains(run.err, "0.201025 s  fet.charge on\n");
    ck_assert_ptr_null(strchr(run.err, '\x1b'));
    ck_assert_str_eq(run.out, user_runs(0, PLAY).out);
}

static const char *const endings[] = {"puts(\"hello\")", "abort()", "exit(0)"};

START_TEST(without_a_fork_the_reports_are_the_same)
{
    const int status = _i == 0 ? 0 : 1;
    set_up(test_format("cc '-DAFTER_RESET=%s'", endings[_i]));
    ck_assert_str_eq(user_runs(status, PLAY "--no-fork --json a.json").out,
                     user_runs(status, PLAY "--json b.json").out);
    user_runs(0, "cmp a.json b.json");
}

START_TEST(without_a_fork_one_case_must_be_picked)
{
    set_up("cc");
    assert_contains(user_runs(2, PLAY "s.json --no-fork").err, "--shard 2/2");
    user_runs(0, PLAY "s.json --no-fork --shard 2/2");
}

/* The pauses add up to 3 s in which virtual time stands still; 2 s would end an undebugged case. */
START_TEST(gdb_stops_after_each_reset_and_may_step_at_leisure)
{
    set_up("cc");
    test_write("commands", "set breakpoint pending on\nbreak say_boot\nrun\ncontinue\n"
                           "backtrace 2\nprint boots\nset $i = 0\nwhile $i++ < 10\n"
                           "shell sleep 0.3\nstepi\nend\ncontinue\n");
    const struct test_output run =
        user_runs(0, "gdb -nx -q -batch -iex 'set debuginfod enabled off' -x commands --args " PLAY
                     "--no-fork");
    assert_contains(run.out, "in start () at bms.c:");
    assert_contains(run.out, "$1 = 1\n");
    assert_contains(run.out, "1 passed");
    assert_contains(run.out, "exited normally");
}

#define ASAN    "cc -fsanitize=address,undefined -fno-sanitize-recover=all "
#define PRELOAD "LD_PRELOAD=$(cc -print-file-name=libasan.so) "

static const struct {
    const char *compiler;
    const char *preload;
    const char *bug;
    const char *says; /* NULL without a bug */
} sanitized[] = {
    {ASAN, PRELOAD, "", NULL},
    {ASAN, PRELOAD, "snprintf(line + four, 16, \"%15d\", 1)", "stack-buffer-overflow"},
    {"cc -fsanitize=address", PRELOAD, "table[four] = 1", "global-buffer-overflow"},
    {"cc -fsanitize=undefined -fno-sanitize-recover=all", "", "", NULL},
    {"cc -fsanitize=undefined -fno-sanitize-recover=all", "", "boots <<= 8 * four",
     "shift exponent 32"},
};

START_TEST(sanitizers_find_a_bug_after_a_reset_and_are_silent_without_one)
{
    set_up(test_format("%s '-DAFTER_RESET=%s'", sanitized[_i].compiler, sanitized[_i].bug));
    const char *says = sanitized[_i].says;
    const struct test_output run = user_runs(says != NULL, "%s" PLAY, sanitized[_i].preload);
    if (says == NULL) {
        ck_assert_str_eq(run.err, "");
    } else {
        assert_contains(run.err, says);
        assert_contains(run.err, "bms.c:16");
        assert_contains(run.out, "the firmware exited with status 1");
    }
}

START_TEST(a_missing_sanitizer_runtime_is_named)
{
    set_up(ASAN);
    const bool is_built_in = test_shell("grep -q __asan_report_load $BUILD/packsim").status == 0;
    assert_contains(user_runs(is_built_in ? 0 : 2, PLAY).err, is_built_in ? "" : "LD_PRELOAD=");
}

static const struct {
    const char *options;
    const char *after_reset;
    int status;
    int n_cases;
} counted[] = {{"s.json s.json", "", 0, 3}, {"--no-fork", "", 0, 1}, {"", "abort()", 1, 1}};

START_TEST(gcov_counts_every_boot_of_every_case_once)
{
    set_up(test_format("cc --coverage '-DAFTER_RESET=%s'", counted[_i].after_reset));
    user_runs(counted[_i].status, PLAY "%s", counted[_i].options);
    const char *lines = user_runs(0, "gcov --stdout *.gcda").out;
    assert_contains(lines, test_format(" %d:   11:    boots++", 2 * counted[_i].n_cases));
    assert_contains(lines, test_format(" %d:   15:        packsim_reset", counted[_i].n_cases));
}

static const char *const wrong[][3] = {
    {"cc", "void HAL_Delay(int);\nvoid start(void) { HAL_Delay(1); }\nPACKSIM_FIRMWARE(start);",
     "the symbol HAL_Delay is missing; link the file"},
    {"cc", "void packsim_later(void);\nPACKSIM_FIRMWARE(packsim_later);",
     "the symbol packsim_later is missing; this packsim does not offer it"},
    {"g++", "void start();\nPACKSIM_FIRMWARE(start);", "_Z5startv is missing"},
    {"cc", "const struct packsim_firmware packsim_firmware = {7, abort};",
     "was built for interface version 7, and this packsim offers 1"},
    {"cc -Wl,-z,nodelete", "PACKSIM_FIRMWARE(abort);", "a reset would keep its globals"},
};

START_TEST(firmware_that_cannot_be_played_is_refused_by_name)
{
    set_up("cc");
    project_build(wrong[_i][0], "bms.c", test_format(HEADER "%s\n", wrong[_i][1]));
    assert_contains(user_runs(2, PLAY).err, wrong[_i][2]);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_timeline_of_a_passing_case_is_whole);
    tcase_add_loop_test(tests, without_a_fork_the_reports_are_the_same, 0, COUNT_OF(endings));
    tcase_add_test(tests, without_a_fork_one_case_must_be_picked);
    tcase_add_test(tests, gdb_stops_after_each_reset_and_may_step_at_leisure);
    tcase_add_loop_test(tests, sanitizers_find_a_bug_after_a_reset_and_are_silent_without_one, 0,
                        COUNT_OF(sanitized));
    tcase_add_test(tests, a_missing_sanitizer_runtime_is_named);
    tcase_add_loop_test(tests, gcov_counts_every_boot_of_every_case_once, 0, COUNT_OF(counted));
    tcase_add_loop_test(tests, firmware_that_cannot_be_played_is_refused_by_name, 0,
                        COUNT_OF(wrong));
}
