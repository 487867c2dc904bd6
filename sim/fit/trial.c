/* Completes a log into a trial, and notes each assumption. */
#include "sim/fit/trial.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "sim/input/suggest.h"
#include "sim/input/units.h"

/* An LFP cell with next to no current is within about 2 % of an end beyond these. */
#define FULL_V      3.45
#define EMPTY_V     2.8
#define SLOW_PER_H  0.1
#define BRISK_PER_H 1.2
#define ROOM_C      25.0

static bool add_core(struct log *log, struct arena *arena, struct error *err)
{
    if (log->values[LOG_CORE] != NULL || strlen(log->path) < 4 ||
        strcmp(log->path + strlen(log->path) - 4, ".csv") != 0) {
        return true;
    }
    const char *path = arena_format(arena, "%.*s.core.csv", (int)strlen(log->path) - 4, log->path);
    struct log core;
    if (access(path, F_OK) != 0) {
        return true;
    }
    if (!log_load(&core, arena, path, LOG_OF_CORE_ONLY, err)) {
        return false;
    }
    bool same = core.count == log->count;
    for (size_t i = 0; same && i < log->count; i++) {
        same = fabs(core.values[LOG_TIME][i] - log->values[LOG_TIME][i]) < 0.01;
    }
    log->values[LOG_CORE] = core.values[LOG_CORE];
    return same || fail_in(err, path, "its times must be those of %s, row for row", log->path);
}

static void add_ambient(struct log *log, struct arena *arena, double ambient_c)
{
    if (log->values[LOG_AMBIENT] != NULL) {
        return;
    }
    if (isnan(ambient_c)) {
        ambient_c = log->values[LOG_SURFACE] != NULL ? log->values[LOG_SURFACE][0] : ROOM_C;
        log_note(log, "the air is taken to be at %.1f C (see --ambient)", ambient_c);
    }
    log->values[LOG_AMBIENT] = arena_alloc(arena, log->count * sizeof(double));
    for (size_t i = 0; i < log->count; i++) {
        log->values[LOG_AMBIENT][i] = ambient_c;
    }
}

bool trial_load(struct trial *trial, struct arena *arena, struct error *err)
{
    struct log *log = &trial->log;
    if (!log_load(log, arena, log->path, LOG_OF_CELL, err) || !add_core(log, arena, err)) {
        return false;
    }
    if (!log_orient(log, LOG_CURRENT, trial->setup.positive, err)) {
        error_append(err, "; or give --positive charge or --positive discharge");
        return false;
    }
    add_ambient(log, arena, trial->setup.ambient_c);
    return true;
}

double trial_charge_ah(const struct trial *trial, size_t row)
{
    const double *time_s = trial->log.values[LOG_TIME];
    const double step_s = row > 0 ? time_s[row] - time_s[row - 1] : 0;
    return trial->log.values[LOG_CURRENT][row] * step_s / SECONDS_PER_HOUR;
}

/* The charge counted when the cell was fullest and emptiest; NAN for an end that it never saw. */
struct ends {
    double full_ah;
    double empty_ah;
};

static struct ends find_ends(const struct trial *trial, double most_a)
{
    const double *volts = trial->log.values[LOG_VOLTAGE];
    struct ends ends = {NAN, NAN};
    double charge_ah = 0;
    for (size_t i = 0; volts != NULL && i < trial->log.count; i++) {
        charge_ah += trial_charge_ah(trial, i);
        if (fabs(trial->log.values[LOG_CURRENT][i]) <= most_a) {
            ends.full_ah = volts[i] >= FULL_V ? fmax(ends.full_ah, charge_ah) : ends.full_ah;
            ends.empty_ah = volts[i] <= EMPTY_V ? fmin(ends.empty_ah, charge_ah) : ends.empty_ah;
        }
    }
    return ends;
}

static double span_ah(struct ends ends)
{
    return fmax(0, ends.full_ah - ends.empty_ah);
}

/* Much above 1C, the voltage gets to either limit far from the knees. */
double trial_span_ah(const struct trial *trial)
{
    const double rough_ah = span_ah(find_ends(trial, INFINITY));
    return span_ah(find_ends(trial, BRISK_PER_H * rough_ah));
}

bool trial_place(struct trial *trial, struct error *err)
{
    struct trial_setup *setup = &trial->setup;
    if (!isnan(setup->soc)) {
        return true;
    }
    const struct ends ends = find_ends(trial, SLOW_PER_H * setup->capacity_ah);
    const bool full = !isnan(ends.full_ah);
    const double soc =
        full ? 1 - ends.full_ah / setup->capacity_ah : -ends.empty_ah / setup->capacity_ah;
    if (isnan(soc)) {
        return fail_in(err, trial->log.path,
                       "the cell is never at rest while full or empty, so its starting SOC cannot "
                       "be found; give --soc");
    }
    setup->soc = soc > 0 ? fmin(1, soc) : 0;
    log_note(&trial->log, "it starts at SOC %.3f, counted from where it is %s", setup->soc,
             full ? "full" : "empty");
    return true;
}

bool trial_read_direction(const char *word, struct location at, double *branch, struct error *err)
{
    static const char *const words[] = {"discharge", "unknown", "charge", NULL};
    const int index = choose(word, "last direction", words, at, err);
    *branch = index - 1;
    return index >= 0;
}
