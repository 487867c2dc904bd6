/* A crash or an endless loop is reported with its function, file and line. */
#include "tests/own_firmware/project.h"

#define SOURCE "tests/own_firmware/sources/faults.c"
#define SEGV   "SIGSEGV, an invalid memory access, "

static const struct crash {
    const char *fault;
    const char *flags;
    const char *says;
    const char *chain[3];
} crashes[] = {
    {"store", "-O0", SEGV "in", {"store", "start"}},
    {"store", "-x c++", SEGV "in", {"store", "start"}},
    {"divide", "-O2", "a division by zero or an overflow, in", {"divide", "start"}},
    {"check", "-O2", "a failed assertion, in a call from", {"check", "start"}},
    {"copy", "-O2", SEGV "in a call from", {"copy", "start"}},
    {"jump", "-O2", SEGV "in", {"jump", "start"}},
    {"recurse", "-O0", "a stack overflow, in", {"recurse", "start"}},
    {"outer", "-O2", SEGV "in", {"inner", "outer", "start"}},
    {"smash", "-O0 -fno-stack-protector", SEGV "in", {"smash"}},
    {"spin", "-O0", "for 2 s of real time, in", {"spin", "start"}},
    {"in_thread", "-O0", SEGV "in", {"store", "task"}},
    {"in_handler", "-O0", SEGV "in", {"store", "task"}},
    {"deep_in_thread", "-O0", "a stack overflow, in", {"recurse", "task"}},
/* A packsim that is built with AddressSanitizer leaves these two to that. */
#ifndef __SANITIZE_ADDRESS__
    {"load", "-O2", SEGV "in a call from", {"load", "start"}},
    {"spoil_heap", "-O0", "in a call from", {"spoil_heap", "start"}},
#endif
};

static void build(const char *fault, const char *flags)
{
    project_install();
    project_scenario("{'expect': 'not fet.charge', 'for': '1 s'}");
    ck_assert_int_eq(test_shell("cp " SOURCE " $TMP").status, 0);
    user_runs(
        0, "cc -g -shared -DFAULT=%s %s faults.c $(pkg-config --cflags --libs packsim) -o bms.so",
        fault, flags);
}

static const char *line_of(const char *function)
{
    return user_runs(0, "printf faults.c:%%d $(grep -nF '/* %s */' faults.c | cut -d: -f1)",
                     function)
        .out;
}

static const char *words_for(const struct crash *crash)
{
    const char *words = crash->says;
    for (int i = 0; i < COUNT_OF(crash->chain) && crash->chain[i] != NULL; i++) {
        words = test_format("%s%s %s (%s)", words, i > 0 ? ", called from" : "", crash->chain[i],
                            line_of(crash->chain[i]));
    }
    return test_format("%s\n", words);
}

START_TEST(the_report_names_the_place_and_its_callers)
{
    build(crashes[_i].fault, crashes[_i].flags);
    assert_contains(user_runs(1, PLAY).out, words_for(&crashes[_i]));
}

START_TEST(a_copy_of_the_firmware_in_a_bank_has_its_lines_too)
{
    static const struct crash crash = {"in_later_pack",
                                       "-O0",
                                       "pack 2: the firmware crashed: " SEGV "in",
                                       {"store", "in_later_pack", "start"}};
    build(crash.fault, crash.flags);
    user_runs(0, "sed -i 's/fet/packs.1.fet/; s/^{/{\"packs\": [{\"count\": 2}],/' s.json");
    assert_contains(user_runs(1, PLAY).out, words_for(&crash));
}

START_TEST(the_report_outlives_the_process)
{
    static const struct crash crash = {"doom", "-O0", SEGV "in", {"store", "doom", "start"}};
    build(crash.fault, crash.flags);
    assert_contains(user_runs(1, PLAY "--trace trace.csv").out, words_for(&crash));
    user_runs(1, "test -e trace.csv");
}

START_TEST(without_debug_information_the_report_names_the_functions)
{
    build("store", "-g0");
    assert_contains(user_runs(1, PLAY).out,
                    "in store, called from start; build it with -g to see files and lines\n");
}

START_TEST(without_symbols_it_gives_offsets_that_are_the_same_in_every_run)
{
    build("store", "-s");
    user_runs(0, "cc -s -shared faults.c $(pkg-config --cflags packsim) -o bms.so");
    const char *report = user_runs(1, PLAY).out;
    assert_contains(report, SEGV "in the code at offset 0x");
    ck_assert_str_eq(report, user_runs(1, PLAY "--no-fork").out);
}

START_TEST(without_addr2line_it_gives_offsets_that_lead_to_the_lines)
{
    build("store", "-O0");
    assert_contains(user_runs(0, "PATH=$TMP/prefix/bin " PLAY "| tee out").out,
                    "; install addr2line (binutils) to see functions and lines\n");
    ck_assert_str_eq(
        user_runs(0, "grep -o '0x[0-9a-f]*' out | addr2line -se bms.so | cut -d' ' -f1").out,
        test_format("%s\n%s\n", line_of("store"), line_of("start")));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_report_names_the_place_and_its_callers, 0, COUNT_OF(crashes));
    tcase_add_test(tests, a_copy_of_the_firmware_in_a_bank_has_its_lines_too);
    tcase_add_test(tests, the_report_outlives_the_process);
    tcase_add_test(tests, without_debug_information_the_report_names_the_functions);
    tcase_add_test(tests, without_symbols_it_gives_offsets_that_are_the_same_in_every_run);
    tcase_add_test(tests, without_addr2line_it_gives_offsets_that_lead_to_the_lines);
}
