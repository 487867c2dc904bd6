/* What the commands of the packsim program share. */
#ifndef SIM_CLI_COMMAND_H
#define SIM_CLI_COMMAND_H

#include <stdint.h>

#include "sim/files/library.h"

#define PACKSIM_VERSION "0.1.0"
#define EXIT_STATUS_HELP                                                                           \
    "0 all passed; 1 an expectation or the firmware failed; 2 bad input;\n3 the bench failed."

#define COMMAND_MAX_OPTIONS 32

enum exit_status { EXIT_PASSED = 0, EXIT_FAILED = 1, EXIT_BAD_INPUT = 2, EXIT_BROKEN = 3 };

struct option_help {
    const char *name;  /* with its dashes */
    const char *value; /* its value's name in the help, or NULL for a flag */
    const char *help;
};

struct invocation {
    const struct command *command;
    struct arena arena;
    struct library library;
    struct path_list arguments;
    const char *values[COMMAND_MAX_OPTIONS]; /* in the order of the command's options */
    bool wants_help;
};

struct command {
    const char *name;
    const char *arguments;
    const char *summary;
    const char *example;
    const struct option_help *options; /* a NULL name ends them */
    enum exit_status (*run)(struct invocation *call);
};

#define COMMAND(name) extern const struct command name##_command;
#include "sim/cli/commands.h"
#undef COMMAND

/* A NULL ends them. */
extern const struct command *const commands[];

/* argv holds what follows the command's name. */
bool invocation_parse(struct invocation *call, int argc, char *const *argv, struct error *err);
void command_print_help(const struct command *command);

/* NULL if the option was not given; "" for a flag that was. */
const char *option_text(const struct invocation *call, const char *name);
/* Leaves *value alone if the option was not given. */
bool option_integer(const struct invocation *call, const char *name, uint64_t min, uint64_t max,
                    uint64_t *value, struct error *err);

/* Prints the error and returns the status. */
enum exit_status complain(const struct error *err, enum exit_status status);

#endif
