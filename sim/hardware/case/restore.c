#include "sim/hardware/case/restore.h"

#include <stdio.h>
#include <string.h>

#include "sim/hardware/dongle_kind.h"

#define BOOT_NS (2 * NS_PER_S)
#define SAVE_NS (2 * NS_PER_S) /* for a board that writes its flash after it has answered */

bool restore_remember(struct parameter_list *originals, struct session *session, const char *name,
                      struct error *err)
{
    for (size_t i = 0; i < originals->count; i++) {
        if (strcmp(originals->items[i].name, name) == 0) {
            return true;
        }
    }
    struct host_channel channel = session_channel(session);
    struct host_parameter original = {0};
    snprintf(original.name, sizeof original.name, "%s", name);
    if (!host_parameter_get(&channel, name, &original.value, err)) {
        return false;
    }
    *ARENA_APPEND(&session->arena, originals->items, originals->count) = original;
    char *note = session->outcome->left_changed;
    const size_t len = strlen(note);
    snprintf(note + len, sizeof session->outcome->left_changed - len, "%s%s=%g", len > 0 ? " " : "",
             name, original.value);
    return true;
}

static bool write_back(struct session *session, struct parameter_list originals, struct error *err)
{
    struct host_channel channel = session_channel(session);
    struct parameter_list changed = {0};
    for (const struct host_parameter *original = originals.items;
         original < originals.items + originals.count; original++) {
        double held = 0;
        if (!host_parameter_get(&channel, original->name, &held, err)) {
            return false;
        }
        if (!host_parameter_equal(held, original->value)) {
            *ARENA_APPEND(&session->arena, changed.items, changed.count) = *original;
        }
    }
    if (changed.count == 0) {
        return true;
    }
    if (host_parameters_set(&channel, changed, err) != WRITE_DONE) {
        return false;
    }
    session_run_until(session, session->bank->now_ns + SAVE_NS);
    return true;
}

bool restore_parameters(struct parameter_list originals, const struct board *board,
                        const struct hardware_options *options, struct error *err)
{
    const struct scenario at_rest = {.start = {.soc = 0.5, .temperature_c = 25},
                                     .scope.board = board};
    const struct play_options play = {.target = &dongle_kind, .target_options = options};
    struct outcome outcome = {0};
    struct session *session = session_open(&at_rest, &play, &outcome);
    if (session_is_playing(session)) {
        session_run_until(session, BOOT_NS);
    }
    const bool written = session_is_playing(session) && write_back(session, originals, err);
    session_close(session);
    return outcome.verdict == VERDICT_PASSED ? written : fail_with(err, "%s", outcome.cause);
}
