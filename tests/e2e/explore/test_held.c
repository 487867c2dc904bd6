/* held(), on which the rules of explore stand. */
#include "tests/support/test.h"

#define PULSES                                                                                     \
    "{\"wait\": \"1 s\"}, {\"load\": {\"current\": \"5 A\"}}, {\"wait\": \"300 us\"}, {\"load\": " \
    "\"off\"}, "                                                                                   \
    "{\"wait\": \"1 us\"}, {\"load\": {\"current\": \"5 A\"}}, {\"wait\": \"200 us\"}, "           \
    "{\"load\": \"off\"}"

static const struct {
    const char *always;
    int status;
    const char *told;
} cases[] = {
    {"held(pack.current < -1 A) < 301 us", 0, ""},
    {"held(pack.current < -1 A) < 299 us", 1, "1.000300 s"},
    {"held(held(pack.current < -1 A) == 0 s) <= 1 s", 0, ""},
    {"held(held(pack.current < -1 A) == 0 s) < 0.5 s", 1, "0.500"},
    {"held(1 V / (0 * time) * 1 s > 0 V) < 9 s", 1, "0.000000 s"},
    {"held(pack.current) < 1 s", 2, "held() times a condition"},
    {"held(fet.charge) < 1 V", 2, "unit mismatch"},
    {"held(pack.current > spec.protection.short_circuit.trip) < 1 s", 2, "short_circuit"},
};

START_TEST(it_times_a_condition_from_its_last_break)
{
    const char *path = test_write(
        "s.json", test_format("{\"always\": \"%s\", \"steps\": [" PULSES "]}", cases[_i].always));
    const struct test_output output =
        test_shell("$BUILD/packsim run %s --board tests/fixtures/plain-board.json "
                   "--firmware $BUILD/tests/fixtures/closed.so 2>&1",
                   path);
    ck_assert_msg(output.status == cases[_i].status, "%s", output.out);
    assert_contains(output.out, cases[_i].told);
}
END_TEST

START_TEST(it_refuses_a_polled_signal)
{
    const char *path =
        test_write("s.json", "{\"steps\": [{\"expect\": \"held(bms.fet.charge) < 1 s\"}]}");
    assert_contains(test_shell("$BUILD/packsim check %s --board enjie-1204", path).err,
                    "only polled");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_times_a_condition_from_its_last_break, 0, COUNT_OF(cases));
    tcase_add_test(tests, it_refuses_a_polled_signal);
}
