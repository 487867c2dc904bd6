/* Turns a log into what a load draws. */
#include "sim/files/profile.h"

#include <math.h>
#include <stdio.h>

#include "sim/input/text.h"
#include "sim/logs/sign.h"

/* A cycler's row tells what has flowed into the cell up to it, not what is drawn from then on. */
static bool convert_recording(struct log *log, enum log_column column, struct error *err)
{
    if (!log_orient(log, column, SIGN_UNKNOWN, err)) {
        return false;
    }
    double *values = log->values[column];
    for (size_t i = 0; i < log->count; i++) {
        values[i] = -values[i + 1 < log->count ? i + 1 : i];
    }
    return true;
}

static bool is_positive_in_a_charge_step(const struct log *log, enum log_column column)
{
    for (size_t i = 0; log->values[LOG_DIRECTION] != NULL && i < log->count; i++) {
        if (log->values[LOG_DIRECTION][i] > 0 && log->values[column][i] > 0) {
            return true;
        }
    }
    return false;
}

static bool convert(struct profile *profile, struct arena *arena, struct log *log,
                    struct error *err)
{
    const enum log_column column = log->values[LOG_CURRENT] != NULL ? LOG_CURRENT : LOG_POWER;
    if (log->from_cycler && !convert_recording(log, column, err)) {
        return false;
    }
    if (!log->from_cycler && log_sign_by_voltage(log, column) == SIGN_CHARGE) {
        log_note(log, "positive values are drawn from the pack, although the file's voltage rises "
                      "with them; negate them if they mean charge");
    }
    if (!log->from_cycler && is_positive_in_a_charge_step(log, column)) {
        log_note(log, "positive values are drawn from the pack, although some are in steps named "
                      "as charge; negate those");
    }
    profile->kind = column == LOG_CURRENT ? LOAD_CURRENT : LOAD_POWER;
    profile->count = log->count;
    profile->rows = arena_alloc(arena, log->count * sizeof *profile->rows);
    for (size_t i = 0; i < log->count; i++) {
        profile->rows[i] =
            (struct profile_row){llround(log->values[LOG_TIME][i] * 1e9), log->values[column][i]};
    }
    return true;
}

bool profile_load(struct profile *profile, struct arena *arena, const char *path, struct error *err)
{
    struct arena scratch = {0};
    struct log log;
    *profile = (struct profile){0};
    const bool ok =
        log_load(&log, &scratch, path, LOG_OF_LOAD, err) && convert(profile, arena, &log, err);
    if (ok && log.notes[0] != '\0') {
        fprintf(stderr, "%s: %s\n", text_printable(&scratch, path), log.notes);
    }
    arena_free(&scratch);
    return ok;
}
