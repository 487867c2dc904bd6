/* Puts a call chain into words, with the functions, files and lines that addr2line finds. */
#ifndef SIM_HOST_CRASH_SOURCE_LINES_H
#define SIM_HOST_CRASH_SOURCE_LINES_H

#include "sim/host/crash/call_chain.h"
#include "sim/input/error.h"

/* Appends ", in f (a.c:12), called from g (b.c:30)", or as much of that as is known and how to
 * learn the rest. The debug information is read by another program, whose heap is sound, and
 * nothing is allocated here. */
void source_lines_append(struct error *message, const struct call_chain *chain, const char *file);

#endif
