/* Delimited text: as a load profile, as a cycler's log, and as an index of logs. */
#include <math.h>

#include "sim/files/profile.h"
#include "sim/fit/index.h"
#include "tests/fuzz/support/fuzz.h"

static void try_profile(struct arena *arena, const char *path)
{
    struct error err;
    struct profile profile;
    if (!profile_load(&profile, arena, path, &err)) {
        return;
    }
    require(profile.count > 0 && profile.rows[0].time_ns == 0);
    for (size_t i = 0; i < profile.count; i++) {
        require(isfinite(profile.rows[i].value));
        require(i == 0 || profile.rows[i].time_ns >= profile.rows[i - 1].time_ns);
    }
}

static void try_trial(struct arena *arena, struct trial *trial)
{
    struct error err;
    if (!trial_load(trial, arena, &err)) {
        return;
    }
    for (enum log_column column = 0; column < LOG_N_COLUMNS; column++) {
        for (size_t i = 0; trial->log.values[column] != NULL && i < trial->log.count; i++) {
            require(isfinite(trial->log.values[column][i]));
        }
    }
}

void fuzz(struct input *in)
{
    const struct trial_setup defaults = {.soc = NAN, .capacity_ah = 2.5, .ambient_c = 25};
    const char *path = input_as_file(in);
    struct arena arena = {0};
    struct error err;
    struct trial_list list = {0};
    try_profile(&arena, path);
    if (index_add(&list, &arena, path, defaults, &err) && list.count > 0) {
        try_trial(&arena, list.trials);
    }
    arena_free(&arena);
}
