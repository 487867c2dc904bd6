#include "sim/run/reasons.h"

#include <stdio.h>
#include <string.h>

void reasons_add(struct reasons *reasons, const char *line, struct arena *arena)
{
    for (size_t i = 0; i < reasons->count; i++) {
        if (strcmp(reasons->lines[i], line) == 0) {
            return;
        }
    }
    if (reasons->count < REASONS_MAX) {
        *ARENA_APPEND(arena, reasons->lines, reasons->count) = arena_format(arena, "%s", line);
    }
}

void reasons_print(struct reasons reasons, const char *indent)
{
    for (size_t i = 0; i < reasons.count; i++) {
        printf("%s%s\n", indent, reasons.lines[i]);
    }
}

const char *reasons_after(const char *text, struct reasons reasons, struct arena *arena)
{
    for (size_t i = 0; i < reasons.count; i++) {
        text = arena_format(arena, "%s\n%s", text, reasons.lines[i]);
    }
    return text;
}
