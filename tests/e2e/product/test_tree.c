/* Installing the product, and the rules of its tree. */
#include <stdbool.h>
#include <string.h>

#include "tests/e2e/play.h"

/* -o takes the build as it is, whatever flags made it. Moving the prefix afterwards, and finding no
 * link in it, shows that nothing leads back to the checkout. */
START_TEST(an_installed_packsim_works_from_any_folder)
{
    assert_status(test_shell("MAKEFLAGS= make -s -o all install BUILD=$BUILD PREFIX=$TMP/first && "
                             "mv $TMP/first \"$TMP/a prefix\" && mkdir $TMP/work"),
                  0);
    ck_assert_str_eq(test_shell("find $TMP -type l").out, "");
    write_json("work/s.json",
               "{'board':'enjie-1204','steps':[{'expect':'fet.charge','within':'10 s'}]}");
    const char *enter = "cd $TMP/work; PATH=\"$TMP/a prefix/bin:$PATH\"";
    assert_status(test_shell("%s; packsim run s.json", enter), 0);
    assert_status(test_shell("%s; packsim check scenarios --board enjie-1204", enter), 0);
    const struct test_output bare =
        test_shell("%s; rm -r ../a*/share/packsim/boards; packsim run s.json", enter);
    assert_contains(bare.err, "are missing");
}

static bool compiles(const char *flags)
{
    const struct test_output make =
        test_shell("MAKEFLAGS= make BUILD=$TMP/b $TMP/b/obj/models/random.o %s", flags);
    assert_status(make, 0);
    return strstr(make.out, "models/random.c") != NULL;
}

START_TEST(an_object_is_built_again_when_its_flags_change_and_only_then)
{
    ck_assert(compiles("WERROR="));
    ck_assert(!compiles("WERROR="));
    ck_assert(compiles("WERROR=-Werror"));
    ck_assert(compiles("WERROR=-Werror CPPFLAGS=\"-DNAME='a b'\""));
    ck_assert(!compiles("WERROR=-Werror CPPFLAGS=\"-DNAME='a b'\""));
}

static const struct {
    const char *file;
    const char *include;
    int status;
} includes[] = {
    {"sim/a.c", "\"models/pack.h\"", 0},
    {"sim/a.c", "\"firmware/hal.h\"", 1},
    {"sim/a.c", "<SDL2/SDL.h>", 1},
    {"models/a.c", "\"sim/bench/bench.h\"", 1},
    {"models/afe/a.c", "<math.h>", 1},
    {"firmware/a.c", "\"models/afe/afe.h\"", 1},
    {"firmware/a.c", "\"firmware/../sim/bench/bench.h\"", 1},
    {"firmware/a.c", "<stdio.h>", 1},
    {"sim/run/a.c", "\"sim/bench/bank.h\"", 0},
    {"sim/run/deep/a.c", "\"sim/run/session.h\"", 0},
    {"sim/run/a.c", "\"sim/hardware/options.h\"", 1},
    {"sim/run/a.c", "\"sim/host/loader.h\"", 1},
    {"sim/run/a.c", "\"sim/bench/../host/loader.h\"", 1},
    {"sim/hardware/a.c", "\"sim/host/loader.h\"", 1},
    {"sim/host/a.c", "\"sim/hostport/view.h\"", 0},
    {"sim/hostport/a.c", "\"sim/host/mcu.h\"", 1},
    {"sim/input/a.h", "\"sim/files/board.h\"", 1},
    {"sim/unlisted/a.c", "<stdio.h>", 1},
    {"stray/a.c", "<stdio.h>", 1},
};

START_TEST(the_layout_check_catches_an_arrow_that_runs_back)
{
    assert_status(
        test_shell("f=$TMP/%s; mkdir -p ${f%%/*}; echo '#include %s' >$f; .ci/layout $TMP",
                   includes[_i].file, includes[_i].include),
        includes[_i].status);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_installed_packsim_works_from_any_folder);
    tcase_add_test(tests, an_object_is_built_again_when_its_flags_change_and_only_then);
    tcase_add_loop_test(tests, the_layout_check_catches_an_arrow_that_runs_back, 0,
                        COUNT_OF(includes));
}
