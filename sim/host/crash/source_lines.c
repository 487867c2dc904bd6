#include "sim/host/crash/source_lines.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define TIMEOUT_S      20
#define MAX_PLACES     6
#define MAX_NAME_CHARS 70

/* A function, which may be inlined in the next. */
struct place {
    uintptr_t offset;
    const char *function; /* NULL if it is not known, as is the line */
    const char *line;     /* "afe.c:12" */
};

struct places {
    struct place list[MAX_PLACES];
    size_t count;
};

/* Of the environment only PATH applies, so that no sanitizer is preloaded and no debug information
 * is fetched from a server. */
__attribute__((noreturn)) static void become_addr2line(const struct call_chain *chain,
                                                       const char *file, int output)
{
    static char *const environment[] = {"LC_ALL=C", NULL};
    char offsets[CALL_CHAIN_FRAMES][24];
    const char *arguments[4 + CALL_CHAIN_FRAMES] = {"addr2line", "-afisCe", file};
    for (size_t i = 0; i < chain->count; i++) {
        snprintf(offsets[i], sizeof offsets[i], "%" PRIxPTR, chain->frames[i].offset);
        arguments[3 + i] = offsets[i];
    }
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    dup2(output, STDOUT_FILENO);
    close(STDERR_FILENO);
    alarm(TIMEOUT_S);
    execvpe(arguments[0], (char *const *)arguments, environment);
    _exit(EXIT_FAILURE);
}

/* The text is empty if the program cannot be run. */
static void run_addr2line(const struct call_chain *chain, const char *file, char *text, size_t size)
{
    int ends[2];
    size_t used = 0;
    text[0] = '\0';
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return;
    }
    const pid_t child = _Fork();
    if (child == 0) {
        become_addr2line(chain, file, ends[1]);
    }
    close(ends[1]);
    for (ssize_t n_read = 1; n_read > 0; used += n_read > 0 ? (size_t)n_read : 0) {
        n_read = read(ends[0], text + used, size - 1 - used);
    }
    text[used] = '\0';
    close(ends[0]);
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR) {
    }
}

/* Without a C++ function's parameters, and the ".part.0" that an optimiser adds. */
static const char *plain_function(char *text)
{
    static const char anonymous[] = "(anonymous namespace)::";
    char *name = text + (strncmp(text, anonymous, strlen(anonymous)) == 0 ? strlen(anonymous) : 0);
    name[strcspn(name, "(.")] = '\0';
    return name[0] != '?' && name[0] != '\0' ? name : NULL;
}

static const char *plain_line(char *text)
{
    char *extra = strstr(text, " (discriminator");
    if (extra != NULL) {
        *extra = '\0';
    }
    const char *colon = strrchr(text, ':');
    return colon != NULL && colon[1] >= '1' && colon[1] <= '9' ? text : NULL;
}

static bool is_same_line(const struct place *a, const struct place *b)
{
    return a->function != NULL && b->function != NULL && strcmp(a->function, b->function) == 0 &&
           a->line != NULL && b->line != NULL && strcmp(a->line, b->line) == 0;
}

/* Each offset is echoed, and followed by two lines for its function and for each one around it. */
static void read_places(struct places *places, char *text)
{
    uintptr_t offset = 0;
    while (places->count < MAX_PLACES) {
        char *function = strsep(&text, "\n");
        if (text != NULL && strncmp(function, "0x", 2) == 0) {
            offset = strtoull(function, NULL, 16);
            continue;
        }
        char *line = text != NULL ? strsep(&text, "\n") : NULL;
        if (text == NULL) {
            return;
        }
        const struct place place = {offset, plain_function(function), plain_line(line)};
        if (places->count == 0 || !is_same_line(&places->list[places->count - 1], &place)) {
            places->list[places->count++] = place;
        }
    }
}

static bool has_symbol_table(const char *file)
{
    const int descriptor = open(file, O_RDONLY | O_CLOEXEC);
    ElfW(Ehdr) header;
    ElfW(Shdr) section;
    const bool is_read = pread(descriptor, &header, sizeof header, 0) == sizeof header;
    bool found = false;
    for (size_t i = 0; is_read && !found && i < header.e_shnum; i++) {
        const off_t at = (off_t)(header.e_shoff + i * sizeof section);
        found = pread(descriptor, &section, sizeof section, at) == sizeof section &&
                section.sh_type == SHT_SYMTAB;
    }
    close(descriptor);
    return found;
}

static void append_place(struct error *message, const struct place *place)
{
    if (place->function == NULL) {
        error_append(message, "the code at offset 0x%" PRIxPTR, place->offset);
    } else if (place->line == NULL) {
        error_append(message, "%.*s", MAX_NAME_CHARS, place->function);
    } else {
        error_append(message, "%.*s (%s)", MAX_NAME_CHARS, place->function, place->line);
    }
}

void source_lines_append(struct error *message, const struct call_chain *chain, const char *file)
{
    if (chain->count == 0) {
        error_append(message, "; its stack shows no function of its own and may be overwritten, so "
                              "build it with -fsanitize=address");
        return;
    }
    char text[8192];
    struct places places = {0};
    run_addr2line(chain, file, text, sizeof text);
    read_places(&places, text);
    const bool answered = places.count > 0;
    for (; !answered && places.count < MAX_PLACES && places.count < chain->count; places.count++) {
        places.list[places.count].offset = chain->frames[places.count].offset;
    }
    /* In a stripped file, addr2line names whichever exported function comes before the offset. */
    const bool is_stripped = !has_symbol_table(file);
    for (size_t i = 0; i < places.count; i++) {
        if (is_stripped && places.list[i].line == NULL) {
            places.list[i].function = NULL;
        }
        error_append(message, i > 0               ? ", called from "
                              : chain->in_library ? ", in a call from "
                                                  : ", in ");
        append_place(message, &places.list[i]);
    }
    if (!answered) {
        error_append(message, "; install addr2line (binutils) to see functions and lines");
    } else if (places.list[0].line == NULL) {
        error_append(message, "; build it with -g to see files and lines");
    }
}
