#include "sim/input/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void append(struct error *err, const char *format, va_list args)
{
    const size_t used = strlen(err->text);
    vsnprintf(err->text + used, sizeof err->text - used, format, args);
}

void error_append(struct error *err, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    append(err, format, args);
    va_end(args);
}

void error_set(struct error *err, struct location at, const char *format, ...)
{
    err->text[0] = '\0';
    if (at.file != NULL && at.line > 0) {
        error_append(err, "%s:%d:%d: ", at.file, at.line, at.column);
    } else if (at.file != NULL) {
        error_append(err, "%s: ", at.file);
    }
    va_list args;
    va_start(args, format);
    append(err, format, args);
    va_end(args);
}
