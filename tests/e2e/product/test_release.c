/* The tarball, the Debian package, and what they install beside the program. */
#include <string.h>

#include "tests/e2e/play.h"

/* -o takes the build as it is, whatever flags made it. */
#define MAKE "MAKEFLAGS= make -s -o all BUILD=$BUILD "

START_TEST(the_tarball_holds_the_whole_tree_and_nothing_built)
{
    assert_status(test_shell(MAKE
                             "dist TARBALL=$TMP/p.tar.gz && tar -C $TMP -xf $TMP/p.tar.gz && "
                             "{ echo Makefile; git ls-files; } | (cd $TMP/packsim-* && xargs ls)"),
                  0);
    ck_assert_str_eq(test_shell("find $TMP -name build -o -name '*.o'").out, "");
}

START_TEST(the_debian_package_runs_where_it_is_unpacked)
{
    const struct test_output made =
        test_shell(MAKE "deb-from-build DEB=$TMP/p.deb && dpkg-deb -x $TMP/p.deb $TMP/r");
    assert_status(made, 0);
    ck_assert_ptr_null(strstr(made.err, "installed in their package's directory"));
    assert_contains(test_shell("dpkg-deb -f $TMP/p.deb Depends").out, "libcjson1");
    ck_assert_str_eq(test_shell("echo packsim $(dpkg-deb -f $TMP/p.deb Version)").out,
                     test_shell("$BUILD/packsim --version").out);
    assert_status(
        test_shell("cd $TMP/r/usr && ls lib/udev/rules.d/70-packsim.rules "
                   "share/man/man1/packsim.1.gz share/bash-completion/completions/packsim "
                   "lib/pkgconfig/packsim.pc share/doc/packsim/manual/running.md && "
                   "bin/packsim run share/packsim/scenarios/clock --board enjie-1204"),
        0);
}

START_TEST(uninstalling_leaves_no_file)
{
    assert_status(test_shell(MAKE "install PREFIX=$TMP && test -x $TMP/bin/packsim && " MAKE
                                  "uninstall PREFIX=$TMP"),
                  0);
    ck_assert_str_eq(test_shell("find $TMP/* ! -type d").out, "");
}

START_TEST(an_install_replaces_an_older_suite_and_can_be_read_by_all)
{
    assert_status(test_shell("mkdir -p $TMP/p/share/packsim/scenarios && "
                             ": >$TMP/p/share/packsim/scenarios/old.json && umask 077 && "
                             "HOME=$TMP " MAKE
                             "install 'PREFIX=~/p' && test -x $TMP/p/bin/packsim"),
                  0);
    ck_assert_str_eq(test_shell("find $TMP/p/* -name old.json -o ! -perm -o=r").out, "");
}

START_TEST(every_command_has_help_with_an_example_that_the_man_page_repeats)
{
    const struct test_output page =
        test_shell("$BUILD/packsim list man-page | groff -man -ww -Tascii -P-cbou -rLL=300n");
    ck_assert_str_eq(page.err, "");
    const char *names = test_shell("$BUILD/packsim --help | awk '/^  [a-z]/ { print $1 }'").out;
    assert_contains(names, "explore\n");
    for (const char *end = NULL; (end = strchr(names, '\n')) != NULL; names = end + 1) {
        const char *name = test_format("%.*s", (int)(end - names), names);
        const char *example =
            test_shell("$BUILD/packsim %s --help | sed -n '/^Example:/ { n; s/^ *//p }'", name).out;
        assert_contains(example, test_format("packsim %s", name));
        assert_contains(page.out, example);
    }
}

static const char *const completions[][2] = {
    {"ex", "explore\n"},
    {"run --sh", "--shard\n"},
    {"list fa", "faults\n"},
    {"verify --board ko", "kosun-48300\n"},
    {"replay --cell a1", "a123-26650\n"},
    {"run sc", "\n"},
};

START_TEST(bash_completes_commands_options_and_ids)
{
    test_write("complete", "source <(\"$1\" list bash-completion)\n"
                           "COMP_WORDS=(\"$@\") COMP_CWORD=$(($# - 1))\n"
                           "_packsim \"$1\" \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"\n"
                           "echo \"${COMPREPLY[*]}\"\n");
    ck_assert_str_eq(test_shell("bash $TMP/complete $BUILD/packsim %s", completions[_i][0]).out,
                     completions[_i][1]);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_tarball_holds_the_whole_tree_and_nothing_built);
    tcase_add_test(tests, the_debian_package_runs_where_it_is_unpacked);
    tcase_add_test(tests, uninstalling_leaves_no_file);
    tcase_add_test(tests, an_install_replaces_an_older_suite_and_can_be_read_by_all);
    tcase_add_test(tests, every_command_has_help_with_an_example_that_the_man_page_repeats);
    tcase_add_loop_test(tests, bash_completes_commands_options_and_ids, 0, COUNT_OF(completions));
}
