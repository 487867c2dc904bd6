#include "tests/e2e/served.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t server;
static FILE *server_output;

void served_start(const char *board, const char *steps, const char *options)
{
    served_start_on(board, steps, test_format("--host-pty $TMP/bms %s", options));
}

void served_start_on(const char *board, const char *steps, const char *options)
{
    const char *scenario = write_json(
        "served.json",
        test_format("{'steps':[{'expect':'fet.discharge','within':'10 s'},%s{'wait':'3 s'}]}",
                    steps));
    const char *command = test_format("exec $BUILD/packsim serve --board %s --scenario %s %s",
                                      board, scenario, options);
    int ends[2];
    char line[512] = "";
    setenv("BOARD", board, 1);
    ck_assert_int_eq(pipe(ends), 0);
    server = fork();
    if (server == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        dup2(ends[1], STDOUT_FILENO);
        execl("/bin/sh", "sh", "-c", command, NULL);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    server_output = fdopen(ends[0], "r");
    while (strstr(line, "last state holds") == NULL) {
        ck_assert_msg(fgets(line, sizeof line, server_output) != NULL, "serve ended early");
    }
}

int served_stop(int signal_number)
{
    int status = 0;
    kill(server, signal_number);
    waitpid(server, &status, 0);
    fclose(server_output);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

int served_pid(void)
{
    return server;
}

struct test_output served_monitor(const char *words)
{
    return test_shell("$BUILD/packsim monitor --board $BOARD --port $TMP/bms %s", words);
}

long mbpoll_value(struct test_output run, int number)
{
    const char *label = test_format("[%d]:", number);
    assert_status(run, 0);
    assert_contains(run.out, label);
    return (int16_t)strtol(strstr(run.out, label) + strlen(label), NULL, 10);
}
