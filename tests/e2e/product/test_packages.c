/* The script that installs what is missing, with an apt-get that only prints. */
#include "tests/e2e/play.h"

static struct test_output probe(const char *compiler)
{
    test_write("apt-get", "#!/bin/sh\necho apt-get \"$@\"\n");
    test_write("sudo", "#!/bin/sh\nexec \"$@\"\n");
    return test_shell(
        "chmod +x $TMP/apt-get $TMP/sudo && PATH=$TMP:$PATH CC='%s' .ci/packages build", compiler);
}

START_TEST(a_compiler_behind_a_wrapper_or_with_options_installs_nothing)
{
    const struct test_output run = probe("env cc -O1");
    assert_status(run, 0);
    ck_assert_str_eq(run.out, "");
}

START_TEST(a_missing_compiler_is_named_and_installed)
{
    const struct test_output run = probe("no-such-cc -O1");
    assert_contains(run.out, "apt-get: gcc libc6-dev");
    assert_contains(run.out, "--no-install-recommends gcc libc6-dev");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_compiler_behind_a_wrapper_or_with_options_installs_nothing);
    tcase_add_test(tests, a_missing_compiler_is_named_and_installed);
}
