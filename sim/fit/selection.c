/* From a list of trials to those that a fit can use. */
#include "sim/fit/selection.h"

#include <math.h>
#include <string.h>

#include "sim/fit/parameters.h"

#define SOC_OVERRUN 0.25
#define LEAST_ROWS  10

static bool is_under(const char *name, const char *folder)
{
    size_t len = strlen(folder);
    len -= len > 0 && folder[len - 1] == '/';
    return strncmp(name, folder, len) == 0 && (name[len] == '/' || name[len] == '\0');
}

static bool mark_left_out(struct trial_list list, const char *parts, bool *left_out,
                          struct error *err)
{
    for (const char *part = parts; part != NULL && *part != '\0';) {
        const size_t len = strcspn(part, ",");
        bool found = false;
        for (size_t i = 0; i < list.count && len > 0; i++) {
            const char *name = list.trials[i].name;
            const bool named = memmem(name, strlen(name), part, len) != NULL;
            left_out[i] = left_out[i] || named;
            found = found || named;
        }
        if (!found) {
            return fail_with(err, "--leave-out: no log has \"%.*s\" in its name", (int)len, part);
        }
        part += len + (part[len] == ',');
    }
    return true;
}

static bool choose_trials(struct selection *selection, struct arena *arena,
                          struct trial_list listed, const char *only, const char *leave_out,
                          struct error *err)
{
    struct trial_list kept = {0};
    for (size_t i = 0; i < listed.count; i++) {
        if (only == NULL || is_under(listed.trials[i].name, only)) {
            *ARENA_APPEND(arena, kept.trials, kept.count) = listed.trials[i];
        }
    }
    if (kept.count == 0 && listed.count > 0) {
        return fail_with(err, "--only: no log is in \"%s\"; the first is \"%s\"", only,
                         listed.trials[0].name);
    }
    if (kept.count > FIT_MAX_LOGS) {
        return fail_with(err, "a fit takes up to %d logs, not %zu", FIT_MAX_LOGS, kept.count);
    }
    bool left_out[FIT_MAX_LOGS] = {false};
    if (!mark_left_out(kept, leave_out, left_out, err)) {
        return false;
    }
    for (int pass = 0; pass < 2; pass++) {
        selection->n_fitted = selection->all.count;
        for (size_t i = 0; i < kept.count; i++) {
            if (left_out[i] == pass) {
                *ARENA_APPEND(arena, selection->all.trials, selection->all.count) = kept.trials[i];
            }
        }
    }
    return selection->n_fitted > 0 || fail_with(err, "there is no log to fit");
}

static bool find_stated_capacity(struct selection *selection, struct error *err)
{
    const struct trial *first = NULL;
    for (size_t i = 0; i < selection->all.count; i++) {
        const struct trial *trial = &selection->all.trials[i];
        first = first == NULL && !isnan(trial->setup.capacity_ah) ? trial : first;
        if (first != NULL && fabs(trial->setup.capacity_ah / first->setup.capacity_ah - 1) > 0.01) {
            return fail_with(err,
                             "%s is of a %g Ah cell and %s of a %g Ah cell; choose one with "
                             "--only FOLDER",
                             first->name, first->setup.capacity_ah, trial->name,
                             trial->setup.capacity_ah);
        }
    }
    selection->capacity_ah = first != NULL ? first->setup.capacity_ah : NAN;
    return true;
}

static bool count_capacity(struct selection *selection, struct error *err)
{
    struct trial *widest = selection->all.trials;
    for (size_t i = 1; i < selection->n_fitted; i++) {
        struct trial *trial = &selection->all.trials[i];
        widest = trial_span_ah(trial) > trial_span_ah(widest) ? trial : widest;
    }
    selection->capacity_ah = trial_span_ah(widest);
    log_note(&widest->log, "its %.4g Ah from knee to knee is taken as the rated capacity",
             selection->capacity_ah);
    return (selection->capacity_ah >= 0.01 && selection->capacity_ah <= 1e4) ||
           fail_with(err, "no log takes a cell of 0.01 to 10,000 Ah between full and empty; give "
                          "--capacity");
}

static bool check_trial(const struct trial *trial, struct error *err)
{
    const struct log *log = &trial->log;
    if (log->values[LOG_VOLTAGE] == NULL || log->count < LEAST_ROWS ||
        log->values[LOG_TIME][log->count - 1] == 0) {
        return fail_in(err, log->path, "a fit needs a voltage column, and %d rows over some time",
                       LEAST_ROWS);
    }
    double soc = trial->setup.soc;
    for (size_t i = 0; i < log->count; i++) {
        soc += trial_charge_ah(trial, i) / trial->setup.capacity_ah;
        if (fabs(soc - 0.5) > 0.5 + SOC_OVERRUN) {
            return fail_in(err, log->path,
                           "from SOC %g, a cell of %g Ah would be at SOC %.2f after %g s; check "
                           "the starting SOC, the capacity and the units",
                           trial->setup.soc, trial->setup.capacity_ah, soc,
                           log->values[LOG_TIME][i]);
        }
    }
    return true;
}

bool selection_load(struct selection *selection, struct arena *arena, struct trial_list listed,
                    const char *only, const char *leave_out, struct error *err)
{
    *selection = (struct selection){0};
    bool ok = choose_trials(selection, arena, listed, only, leave_out, err) &&
              find_stated_capacity(selection, err);
    for (size_t i = 0; ok && i < selection->all.count; i++) {
        ok = trial_load(&selection->all.trials[i], arena, err);
    }
    ok = ok && (!isnan(selection->capacity_ah) || count_capacity(selection, err));
    for (size_t i = 0; ok && i < selection->all.count; i++) {
        struct trial *trial = &selection->all.trials[i];
        trial->setup.capacity_ah = selection->capacity_ah;
        ok = trial_place(trial, err) && check_trial(trial, err);
    }
    return ok;
}
