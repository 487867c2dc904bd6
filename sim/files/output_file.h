/* A file that appears whole or not at all: it is written beside its name and then renamed. */
#ifndef SIM_FILES_OUTPUT_FILE_H
#define SIM_FILES_OUTPUT_FILE_H

#include <limits.h>
#include <stdio.h>
#include <sys/types.h>

#include "sim/input/error.h"

struct output_file {
    FILE *stream;
    bool is_nameless; /* until it is committed */
    char path[PATH_MAX];
    char temporary[PATH_MAX + 32]; /* empty for a device or a pipe, which is written directly */
};

bool output_open(struct output_file *file, const char *path, struct error *err);
/* Closes the file. After a failure, what was at the path before is still there. */
bool output_commit(struct output_file *file, struct error *err);

/* Closes the file, and leaves the path as it was. */
void output_abandon(struct output_file *file);

/* Opens, writes and commits. write is false if memory ran out, and nothing is replaced then. */
bool output_write(const char *path, bool (*write)(FILE *out, const void *context),
                  const void *context, struct error *err);

/* Whether the path is a device or a pipe, which is added to and not replaced. */
bool output_is_stream(const char *path);
/* Whether output_open() would succeed. It leaves nothing behind. */
bool output_check(const char *path, struct error *err);
/* Removes what a process that died while writing path has left, where no file is nameless. */
void output_remove_leftover(const char *path, pid_t writer);

#endif
