#include "tests/own_firmware/project.h"

#include <stdlib.h>

/* -o takes the build as it is, whatever flags made it. */
void project_install(void)
{
    unsetenv("MAKEFLAGS");
    unsetenv("MAKELEVEL");
    const struct test_output make =
        test_shell("make -s -o all install BUILD=$BUILD PREFIX=$TMP/prefix");
    ck_assert_msg(make.status == 0, "%.3000s", make.err);
    setenv("PATH", test_format("%s:%s", test_path("prefix/bin"), getenv("PATH")), 1);
    setenv("PKG_CONFIG_PATH", test_path("prefix/lib/pkgconfig"), 1);
}

/* Make hands the variables of its command line on, and a user's project would take them up. */
struct test_output user_runs_at(int status, const char *command, int line)
{
    const struct test_output run = test_shell("cd $TMP; unset BUILD CFLAGS; %s", command);
    ck_assert_msg(run.status == status, "line %d: status %d, not %d:\n%.2000s%.1500s", line,
                  run.status, status, run.out, run.err);
    return run;
}

void project_scenario(const char *steps)
{
    test_write("s.txt",
               test_format("{'board': 'prefix/share/packsim/examples/adapters/demo-board.json',"
                           " 'steps': [%s]}",
                           steps));
    user_runs(0, "tr \\' '\"' <s.txt >s.json");
}

void project_build(const char *compiler, const char *file, const char *source)
{
    test_write(file, source);
    user_runs(0, "%s -g -shared %s $(pkg-config --cflags --libs packsim) -o bms.so", compiler,
              file);
}
