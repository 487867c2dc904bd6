/* A short list of sentences that say why something failed. */
#ifndef SIM_RUN_REASONS_H
#define SIM_RUN_REASONS_H

#include "sim/input/arena.h"

#define REASONS_MAX 16

/* All zero is empty. */
struct reasons {
    const char **lines;
    size_t count;
};

/* Keeps a copy of the line, unless the list has it already or is full. */
void reasons_add(struct reasons *reasons, const char *line, struct arena *arena);
void reasons_print(struct reasons reasons, const char *indent);
/* The text, and after it each reason on a line of its own. */
const char *reasons_after(const char *text, struct reasons reasons, struct arena *arena);

#endif
