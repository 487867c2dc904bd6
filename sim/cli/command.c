/* Reads a command's options and prints its help. */
#include "sim/cli/command.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/suggest.h"
#include "sim/input/text.h"

static int find_option(const struct command *command, const char *name, struct error *err)
{
    const char *names[COMMAND_MAX_OPTIONS + 1] = {0};
    for (size_t i = 0; i < COMMAND_MAX_OPTIONS && command->options[i].name != NULL; i++) {
        names[i] = command->options[i].name;
    }
    return choose(name, "option", names, (struct location){0}, err);
}

/* Takes "--name value" and "--name=value", and moves *at past them. */
static bool take_option(struct invocation *call, int argc, char *const *argv, int *at,
                        struct error *err)
{
    const char *word = argv[*at];
    const char *equals = strchr(word, '=');
    const char *name =
        equals != NULL ? arena_strndup(&call->arena, word, (size_t)(equals - word)) : word;
    const int index = find_option(call->command, name, err);
    if (index < 0) {
        return false;
    }
    const char *wanted = call->command->options[index].value;
    if (call->values[index] != NULL) {
        return fail_with(err, "%s is given twice; keep one", name);
    }
    if (wanted == NULL) {
        call->values[index] = "";
        return equals == NULL || fail_with(err, "%s takes no value", name);
    }
    const bool follows = equals == NULL && *at + 1 < argc && strncmp(argv[*at + 1], "--", 2) != 0;
    call->values[index] = follows ? argv[++*at] : equals != NULL ? equals + 1 : "";
    return *call->values[index] != '\0' ||
           fail_with(err, "%s needs a value: %s %s", name, name, wanted);
}

bool invocation_parse(struct invocation *call, int argc, char *const *argv, struct error *err)
{
    bool only_arguments = false;
    for (int at = 0; at < argc; at++) {
        const char *word = argv[at];
        if (only_arguments || word[0] != '-' || strchr("0123456789.", word[1]) != NULL) {
            *ARENA_APPEND(&call->arena, call->arguments.paths, call->arguments.count) = word;
        } else if (strcmp(word, "--") == 0) {
            only_arguments = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            call->wants_help = true;
        } else if (!take_option(call, argc, argv, &at, err)) {
            return false;
        }
    }
    return true;
}

void command_print_help(const struct command *command)
{
    printf("Usage: packsim %s %s\n\n%s\n\n", command->name, command->arguments, command->summary);
    for (const struct option_help *option = command->options; option->name != NULL; option++) {
        const int used =
            printf("  %s %s", option->name, option->value != NULL ? option->value : "");
        printf("%*s%s\n%s", used < 26 ? 26 - used : 1, "", option->help,
               option[1].name == NULL ? "\n" : "");
    }
    printf("Example:\n  %s\n", command->example);
}

const char *option_text(const struct invocation *call, const char *name)
{
    for (size_t i = 0; call->command->options[i].name != NULL; i++) {
        if (strcmp(call->command->options[i].name, name) == 0) {
            return call->values[i];
        }
    }
    return NULL;
}

bool option_integer(const struct invocation *call, const char *name, uint64_t min, uint64_t max,
                    uint64_t *value, struct error *err)
{
    const char *text = option_text(call, name);
    if (text == NULL) {
        return true;
    }
    errno = 0;
    *value = strtoull(text, NULL, 10);
    if (text[strspn(text, "0123456789")] != '\0' || errno != 0 || *value < min || *value > max) {
        return fail_with(err, "%s takes a whole number in %" PRIu64 "..%" PRIu64 ", not \"%s\"",
                         name, min, max, text);
    }
    return true;
}

enum exit_status complain(const struct error *err, enum exit_status status)
{
    struct arena scratch = {0};
    fflush(stdout);
    fprintf(stderr, "%s\n", text_printable(&scratch, err->text));
    arena_free(&scratch);
    return status;
}
