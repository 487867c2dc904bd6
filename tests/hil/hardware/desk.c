#include "tests/hil/hardware/desk.h"

#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static void write_object(const char *name, const char *first, const char *keys)
{
    char *text =
        strdup(test_format("{%s%s%s}", first, *first != '\0' && *keys != '\0' ? "," : "", keys));
    for (char *quote = text; (quote = strchr(quote, '\'')) != NULL;) {
        *quote = '"';
    }
    test_write(test_format("%s.json", name), text);
    free(text);
}

void desk_board(const char *name, const char *keys)
{
    write_object(name, "'based_on':'seplos-v3'", keys);
}

void desk_scenario(const char *name, const char *keys)
{
    mkdir(test_path("cases"), 0700);
    write_object(test_format("cases/%s", name), "", keys);
}

void desk_plug_in(const char *name, const char *words)
{
    const char *command = test_format("exec $BUILD/emulator/virtual_dongle $TMP/dongle $TMP/host "
                                      "$TMP/%s.json $BUILD/firmware/reference.so %s",
                                      name, words);
    const char *link = test_path("dongle");
    const pid_t dongle = fork();
    if (dongle == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        execl("/bin/sh", "sh", "-c", command, NULL);
        _exit(EXIT_FAILURE);
    }
    while (access(link, F_OK) != 0) {
        ck_assert_msg(waitpid(dongle, NULL, WNOHANG) == 0, "the virtual dongle did not start");
        usleep(2000);
    }
}

struct test_output desk_run(const char *options)
{
    /* A busy machine may keep the virtual dongle waiting for any length of time. */
    const bool waits = strstr(options, "--dongle") != NULL && strstr(options, "--patience") == NULL;
    return test_shell("$BUILD/packsim run $TMP/cases --json $TMP/report.json %s %s", options,
                      waits ? "--patience 4min" : "");
}

struct test_output desk_run_steps(const char *steps, const char *options)
{
    desk_scenario("case", test_format("'steps':[%s]", steps));
    return desk_run(options);
}

void assert_exit(struct test_output output, int expected)
{
    ck_assert_msg(output.status == expected, "status %d:\n%.1500s%.500s", output.status, output.out,
                  output.err);
}
