/* Each scenario of a bank fails on a firmware that lacks its behaviour, and at the right step. */
#include <string.h>

#include "tests/e2e/play.h"

struct failure {
    const char *scenario, *board;
    const char *step; /* a part of the condition that must fail */
};

static void assert_fails(const struct failure *failure, const char *setting, const char *firmware)
{
    const struct test_output output = test_shell(
        "ALTER=%s $BUILD/packsim run scenarios/bank/%s.json --board %s --quiet --firmware %s "
        "| grep '^ *expected '",
        setting, failure->scenario, failure->board, firmware);
    assert_contains(output.out, failure->step);
}

static const struct {
    struct failure failure;
    const char *setting;
} settings[] = {
    {{"join", "enjie-1103d", "held(packs.2.pack.current"}, "limiter.enabled=0"},
    {{"join-limiter", "enjie-1003d", "packs.1.fet.limiter"}, "limiter.enabled=0"},
    {{"join-limiter", "enjie-1003d", "packs.2.fet.precharge"}, "precharge.enabled=0"},
    {{"switches", "enjie-1003d", "packs.min.bms.cells"}, "bank.dip=3"},
    {{"one-button", "enjie-1204", "not packs.2.fet.discharge"}, "bank.button="},
    {{"any-button", "seplos-v3", "packs.1.fet.discharge == on"}, "bank.button=master"},
    {{"any-button", "seplos-v3", "packs.1.fet.discharge == off"}, "bank.button=any"},
    {{"largest", "enjie-1103d", "can.alarms.modules == spec.bank.packs"}, "bank.packs=19"},
};

START_TEST(a_firmware_with_another_setting_fails)
{
    assert_fails(&settings[_i].failure, settings[_i].setting, "$BUILD/tests/fixtures/altered.so");
}
END_TEST

static const struct {
    struct failure failure;
    const char *file, *right, *wrong;
} bugs[] = {
    /* Slaves speak to the inverter. */
    {{"reported", "enjie-1103d", "can.alarms.modules == 3"},
     "inverter/source",
     "bank_plays(bank, ROLE_ALONE)",
     "!bank_plays(bank, ROLE_MASTER)"},
    /* A tripped pack still counts. */
    {{"trip", "kosun-48300", "discharge_current_limit == 2"},
     "bank/sharing",
     "sheltered_ma += limit_of(pack, path)",
     "n_exposed++"},
    /* Limits are summed. */
    {{"alarm", "enjie-1103d", "bank.current - 30 A"},
     "bank/sharing",
     "pack != NULL && is_exposed(pack, path)",
     "false"},
    /* Uneven sharing is ignored. */
    {{"uneven", "seplos-v3", "-bank.current < 1.93"},
     "bank/sharing",
     "1000 - trim->permille",
     "1000"},
    /* An overcurrent alarm stops the bank. */
    {{"uneven", "enjie-1204", "43 / 23"}, "bank/sharing", "(alarms & overload) == 0", "true"},
    /* A silent pack counts until it is offline. */
    {{"silent", "enjie-1204", "discharge_current_limit == 2"},
     "bank/master",
     ">= DOUBTED_MISSES",
     ">= OFFLINE_MISSES"},
    /* A collision passes for an empty address. */
    {{"same-address", "kosun-48300", "can.alarms.warning_link"},
     "bank/master",
     "bank->link.stirred",
     "false"},
    /* A master counts the other. */
    {{"two-masters", "enjie-1103d", "discharge_current_limit <= 2"},
     "bank/sharing",
     "n_exposed * least_ma",
     "(n_exposed + 1) * least_ma"},
    /* The chain's wire is not heeded. */
    {{"automatic", "enjie-1204", "discharge_current_limit == 2"},
     "bank/chain",
     "(hal_links_read() & HAL_LINK_CHAIN) != 0",
     "bms->bank.address == 0"},
    /* The master wakes nobody. */
    {{"one-button", "seplos-v3", "packs.min.fet.charge within 3 s"},
     "bank/button",
     "calls ? ERRAND_ON",
     "false ? ERRAND_ON"},
};

START_TEST(a_firmware_with_a_bug_fails)
{
    const char *source = test_read(test_format("firmware/%s.c", bugs[_i].file));
    assert_contains(source, bugs[_i].right);
    const char *at = strstr(source, bugs[_i].right);
    test_write("bug.c", test_format("%.*s%s%s", (int)(at - source), source, bugs[_i].wrong,
                                    at + strlen(bugs[_i].right)));
    assert_status(
        test_shell(
            "cc -std=c11 -I. -fno-lto -fPIC -shared -Wl,-Bsymbolic -o $TMP/bug.so $TMP/bug.c "
            "$(find firmware -name '*.c' ! -path firmware/%s.c "
            "\\( ! -path '*/port/*' -o -path '*/port/host/*' \\) "
            "| sed \"s|^|$BUILD/obj/|; s|c$|o|\")",
            bugs[_i].file),
        0);
    assert_fails(&bugs[_i].failure, "", "$TMP/bug.so");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_firmware_with_another_setting_fails, 0, COUNT_OF(settings));
    tcase_add_loop_test(tests, a_firmware_with_a_bug_fails, 0, COUNT_OF(bugs));
}
