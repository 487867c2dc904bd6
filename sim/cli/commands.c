/* The table of commands. */
#include "sim/cli/command.h"

const struct command *const commands[] = {
#define COMMAND(name) &name##_command,
#include "sim/cli/commands.h"
    NULL,
};
