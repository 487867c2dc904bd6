/* packsim gui: hands over to packsim-gui, a program of its own so that this one needs no SDL. */
#include <errno.h>
#include <string.h>

#include "sim/cli/options/playing.h"
#include "sim/cli/options/ports.h"
#include "sim/live/sibling.h"

static const struct option_help options[] = {
    {"--scenario", "FILE", "play this scenario; the same as naming it"},
    {"--case", "N", "which of its cases, from 1"},
    {"--board", "ID|FILE", "the board"},
    {"--afe", "CHIP", "use this AFE instead of the board's own"},
    {"--packs", "N", "without a scenario: a bank of this many parallel packs"},
    {"--firmware", "FILE.so", "run this firmware instead of the reference"},
    DONGLE_OPTIONS,
    CAN_OPTIONS,
    {"--inverter-port", "PORT", "with a dongle, the serial port on the board's inverter RS485"},
    {"--seed", "N", "as for run, which then needs the same for the recording"},
    {"--screenshot", "FILE.png", "draw the window at the scenario's end, without a display"},
    {"--size", "WxH", "of the window, before scaling"},
    {"--scale", "N", "pixels to a point, instead of the display's own"},
    {"--transcript", "FILE", "keep the window's text in this file, with its places, for scripts"},
    {0},
};

static enum exit_status start_gui(struct invocation *call)
{
    struct arena *arena = &call->arena;
    char **argv =
        arena_alloc(arena, (LENGTH_OF(options) + call->arguments.count + 2) * sizeof *argv);
    char **next = argv;
    *next++ = arena_format(arena, "%s", program_sibling(arena, "packsim-gui"));
    for (const struct option_help *option = options; option->name != NULL; option++) {
        const char *value = option_text(call, option->name);
        if (value != NULL) {
            *next++ = arena_format(arena, "%s%s%s", option->name, *value != '\0' ? "=" : "", value);
        }
    }
    *next++ = arena_format(arena, "--");
    for (size_t i = 0; i < call->arguments.count; i++) {
        *next++ = arena_format(arena, "%s", call->arguments.paths[i]);
    }
    execv(argv[0], argv);
    struct error err;
    error_set(&err, (struct location){argv[0], 0, 0},
              "cannot be started: %s. It is built when SDL2 is present; `make gui` installs that",
              strerror(errno));
    return complain(&err, EXIT_BROKEN);
}

const struct command gui_command = {
    .name = "gui",
    .arguments = "[SCENARIO] [OPTION...]",
    .summary = "Opens a live pack with its BMS in a window, and records scenarios.",
    .example = "packsim gui --board enjie-1103d",
    .options = options,
    .run = start_gui,
};
