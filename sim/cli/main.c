/* The packsim program: picks the command. */
#include <cjson/cJSON.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/cli/command.h"
#include "sim/input/suggest.h"

static void print_usage(FILE *out)
{
    fputs("Usage: packsim COMMAND ...\n\nTests BMS firmware against a simulated battery pack.\n\n",
          out);
    for (size_t i = 0; commands[i] != NULL; i++) {
        fprintf(out, "  %-9s %.*s\n", commands[i]->name, (int)strcspn(commands[i]->summary, "\n"),
                commands[i]->summary);
    }
    fputs("\npacksim COMMAND --help tells more, and packsim --version the version.\n"
          "Exit status: " EXIT_STATUS_HELP "\n",
          out);
}

static const struct command *find_command(const char *name, struct error *err)
{
    static const char *const names[] = {
#define COMMAND(name) #name,
#include "sim/cli/commands.h"
        NULL,
    };
    const int index = choose(name, "command", names, (struct location){0}, err);
    return index >= 0 ? commands[index] : NULL;
}

static enum exit_status invoke(struct invocation *call, int argc, char **argv)
{
    struct error err;
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_BAD_INPUT;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
        strcmp(argv[1], "help") == 0) {
        print_usage(stdout);
        return EXIT_PASSED;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("packsim " PACKSIM_VERSION);
        return EXIT_PASSED;
    }
    call->command = find_command(argv[1], &err);
    if (call->command == NULL || !invocation_parse(call, argc - 2, argv + 2, &err)) {
        return complain(&err, EXIT_BAD_INPUT);
    }
    if (call->wants_help) {
        command_print_help(call->command);
        return EXIT_PASSED;
    }
    return library_locate(&call->library, &call->arena, &err) ? call->command->run(call)
                                                              : complain(&err, EXIT_BROKEN);
}

int main(int argc, char **argv)
{
    struct invocation call = {0};
    /* Left to itself, cJSON leaves out of a report whatever it has no memory for. */
    cJSON_InitHooks(&(cJSON_Hooks){alloc_or_exit, free});
    const enum exit_status status = invoke(&call, argc, argv);
    arena_free(&call.arena);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "standard output cannot be written: %s\n", strerror(errno));
        return EXIT_BROKEN;
    }
    return (int)status;
}
