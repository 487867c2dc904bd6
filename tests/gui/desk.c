#include "tests/gui/desk.h"

#include <fnmatch.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* Only to end a hang: a minute. */
#define N_LOOKS 3000
#define LOOK_US 20000
#define FAR     10000

static pid_t display;
static pid_t gui;

/* It ends with the test's process, however that ends. */
static pid_t spawn(const char *command, int signal_number)
{
    const pid_t child = fork();
    ck_assert_int_ge(child, 0);
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, signal_number);
        execl("/bin/sh", "sh", "-c", test_format("exec %s", command), NULL);
        _exit(127);
    }
    return child;
}

static void open_display(void)
{
    int ends[2];
    char number[16] = "";
    ck_assert_int_eq(pipe(ends), 0);
    display = spawn(test_format("Xvfb -displayfd %d -screen 0 1280x720x24 -nolisten tcp -noreset "
                                "2>/dev/null",
                                ends[1]),
                    SIGTERM);
    close(ends[1]);
    for (size_t len = 0; strchr(number, '\n') == NULL; len++) {
        ck_assert_msg(len < sizeof number - 1 && read(ends[0], number + len, 1) == 1,
                      "Xvfb did not start");
    }
    close(ends[0]);
    setenv("DISPLAY", test_format(":%ld", strtol(number, NULL, 10)), 1);
    unsetenv("WAYLAND_DISPLAY");
    unsetenv("SDL_VIDEODRIVER");
}

void desk_open(const char *options)
{
    open_display();
    gui =
        spawn(test_format("$BUILD/packsim gui --size 1280x720 --scale 1 --transcript $TMP/text %s",
                          options),
              SIGKILL);
    see("Pack");
    xdotool("search --name '^packsim$' windowfocus --sync");
}

static void end(pid_t *process, int signal_number)
{
    if (*process > 0) {
        kill(*process, signal_number);
        waitpid(*process, NULL, 0);
    }
    *process = 0;
}

void desk_close(void)
{
    end(&gui, SIGKILL);
    end(&display, SIGTERM);
}

int desk_await_exit(void)
{
    int status = 0;
    ck_assert_int_eq(waitpid(gui, &status, 0), gui);
    gui = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static bool look(const char *text, struct place least, struct place most, struct place *found)
{
    FILE *transcript = fopen(test_path("text"), "r");
    bool is_there = false;
    for (char line[2048]; transcript != NULL && fgets(line, sizeof line, transcript) != NULL;) {
        char *rest = NULL;
        struct place at;
        line[strcspn(line, "\n")] = '\0';
        at.x = (int)strtol(line, &rest, 10);
        at.y = (int)strtol(rest, &rest, 10);
        if (at.x >= least.x && at.x <= most.x && at.y >= least.y && at.y <= most.y &&
            fnmatch(text, rest + 1, 0) == 0) {
            *found = at;
            is_there = true;
        }
    }
    if (transcript != NULL) {
        fclose(transcript);
    }
    return is_there;
}

static struct place see_between(const char *text, struct place least, struct place most)
{
    struct place found = {0};
    for (int i = 0; !look(text, least, most, &found); i++) {
        if (i == N_LOOKS || waitpid(gui, NULL, WNOHANG) != 0) {
            fputs(test_shell("cut -d' ' -f3- $TMP/text | paste -sd'|'").out, stderr);
            ck_abort_msg("the window does not show \"%s\"", text);
        }
        usleep(LOOK_US);
    }
    return found;
}

struct place see(const char *text)
{
    return see_between(text, (struct place){0, 0}, (struct place){FAR, FAR});
}

struct place see_beside(struct place place, const char *text)
{
    return see_between(text, (struct place){0, place.y - 3}, (struct place){FAR, place.y + 3});
}

struct place see_below(struct place place, int reach, const char *text)
{
    return see_between(text, (struct place){place.x - 3, place.y + 1},
                       (struct place){place.x + 3, place.y + reach});
}

void xdotool(const char *format, ...)
{
    char commands[1024];
    va_list args;
    va_start(args, format);
    vsnprintf(commands, sizeof commands, format, args);
    va_end(args);
    const struct test_output output = test_shell("xdotool %s", commands);
    ck_assert_msg(output.status == 0, "xdotool %s: %s", commands, output.err);
}

void click(struct place place)
{
    xdotool("mousemove %d %d click 1", place.x, place.y);
}

void enter(const char *text)
{
    xdotool("key ctrl+a type --delay 2 \"%s\"", text);
    xdotool("key Return");
}
