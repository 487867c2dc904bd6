/* The one reader of cycler logs and load profiles. docs/logs.md says what it accepts. */
#ifndef SIM_LOGS_LOG_H
#define SIM_LOGS_LOG_H

#include <stddef.h>

#include "sim/input/arena.h"
#include "sim/input/error.h"

#define LOG_MAX_BYTES ((size_t)64 << 20)

enum log_column {
    LOG_TIME,    /* s from the first row, never falling */
    LOG_CURRENT, /* A, with the file's sign until log_orient() */
    LOG_POWER,   /* W; read only where it stands in for the current */
    LOG_VOLTAGE, /* V */
    LOG_SURFACE, /* C */
    LOG_CORE,
    LOG_AMBIENT,
    LOG_CLOCK,     /* the date and time of day; it only helps to find LOG_TIME */
    LOG_DIRECTION, /* 1 in a charge step, -1 in a discharge step, otherwise 0 */
    LOG_STEP,      /* a cycler's step or cycle counter; never read */
    LOG_N_COLUMNS
};

enum log_purpose {
    LOG_OF_CELL,      /* time and current; one cell's voltage and temperatures if there */
    LOG_OF_LOAD,      /* time, and current or power; nothing else can get the file refused */
    LOG_OF_CORE_ONLY, /* time and core temperature */
};

struct log {
    const char *path;
    size_t count;
    double *values[LOG_N_COLUMNS]; /* NULL for what the file lacks */
    double first_time_s;           /* as the file has it; 0 for dates */
    bool from_cycler;              /* it has a voltage, and counts or names its steps */
    bool own_header;               /* time_s and current_a, which are positive on charge */
    char notes[512];               /* what had to be inferred, for the user to see */
};

bool log_load(struct log *log, struct arena *arena, const char *path, enum log_purpose purpose,
              struct error *err);

__attribute__((format(printf, 2, 3))) void log_note(struct log *log, const char *format, ...);

#endif
