#include "sim/cli/commands/list/manual.h"

#include <stdio.h>

/* One paragraph. Indented lines keep their layout. */
static void print_roff(const char *text)
{
    bool is_laid_out = false;
    for (const char *c = text; *c != '\0'; c++) {
        if (c == text || c[-1] == '\n') {
            fputs(*c == ' ' && !is_laid_out ? ".nf\n\\&" : *c == '\n' ? "" : "\\&", stdout);
            is_laid_out |= *c == ' ';
        }
        if (*c == '-' || *c == '\\') {
            fputs(*c == '-' ? "\\-" : "\\e", stdout);
        } else {
            putchar(*c);
        }
    }
    puts(is_laid_out ? "\n.fi" : "");
}

static void print_command(const struct command *command, struct arena *arena)
{
    puts(".SS");
    print_roff(arena_format(arena, "packsim %s %s", command->name, command->arguments));
    print_roff(command->summary);
    for (const struct option_help *option = command->options; option->name != NULL; option++) {
        puts(".TP\n.B");
        print_roff(arena_format(arena, "%s %s", option->name, option->value ? option->value : ""));
        print_roff(option->help);
    }
    puts(".PP\nExample:\n.IP\n.EX");
    print_roff(command->example);
    puts(".EE");
}

bool list_man_page(struct invocation *call, struct error *err)
{
    (void)err;
    puts(".TH PACKSIM 1 \"\" \"packsim " PACKSIM_VERSION "\"\n.ad l\n.nh\n"
         ".SH NAME\npacksim \\- test BMS firmware against a simulated battery pack\n"
         ".SH SYNOPSIS\n.B packsim\n.IR COMMAND \" ...\"\n"
         ".SH COMMANDS");
    for (const struct command *const *command = commands; *command != NULL; command++) {
        print_command(*command, &call->arena);
    }
    puts(".SH EXIT STATUS\n" EXIT_STATUS_HELP "\n"
         ".SH FILES\nThe manual is in\n.IR share/packsim/docs ,\n"
         "under the prefix that packsim is installed in.");
    return true;
}

static void print_options(const struct command *command)
{
    printf("    %s) options='--help", command->name);
    for (const struct option_help *option = command->options; option->name != NULL; option++) {
        printf(" %s", option->name);
    }
    puts("' ;;");
}

/* Where it offers nothing, bash offers files. */
bool list_bash_completion(struct invocation *call, struct error *err)
{
    (void)call;
    (void)err;
    puts("_packsim() {\n    local options= words=\n    case ${COMP_WORDS[1]} in");
    for (const struct command *const *command = commands; *command != NULL; command++) {
        print_options(*command);
    }
    printf("    esac\n    case $COMP_CWORD,$3,$2 in\n    1,*) words='--help --version");
    for (const struct command *const *command = commands; *command != NULL; command++) {
        printf(" %s", (*command)->name);
    }
    printf("' ;;\n    2,list,*) words='%s' words=${words//|/ } ;;\n", list_command.arguments);
    puts("    *,--board,*) words=$(\"$1\" list boards 2>/dev/null | cut -d ' ' -f 1) ;;\n"
         "    *,--cell,*) words=$(\"$1\" list cells 2>/dev/null | cut -d ' ' -f 1) ;;\n"
         "    *,*,-*) words=$options ;;\n"
         "    esac\n"
         "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n"
         "}\n"
         "complete -o default -F _packsim packsim");
    return true;
}
