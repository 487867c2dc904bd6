/* Errors that say where, what, and what would have been accepted. */
#ifndef SIM_INPUT_ERROR_H
#define SIM_INPUT_ERROR_H

#include <stdbool.h>

/* Lines and columns count from 1, columns in characters. 0 and NULL mean not known. */
struct location {
    const char *file;
    int line;
    int column;
};

struct error {
    char text[1024];
};

/* Writes "file:line:column: message". */
__attribute__((format(printf, 3, 4))) void error_set(struct error *err, struct location at,
                                                     const char *format, ...);
__attribute__((format(printf, 2, 3))) void error_append(struct error *err, const char *format, ...);

/* These are false, for `return fail_at(...)`. As macros they let static analysis see that. */
#define fail_at(err, at, ...)   (error_set(err, at, __VA_ARGS__), false)
#define fail_in(err, path, ...) fail_at(err, ((struct location){path, 0, 0}), __VA_ARGS__)
#define fail_with(err, ...)     fail_in(err, 0, __VA_ARGS__)

#endif
