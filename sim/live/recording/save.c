#include "sim/live/recording/save.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/files/output_file.h"
#include "sim/live/recording/json_text.h"
#include "sim/live/sibling.h"

/* A condition that holds every pack's two FETs to what they are now. */
static struct closing describe_fets(const struct live *live, struct arena *arena)
{
    static const char *const names[] = {"fet.charge", "fet.discharge"};
    struct closing fets = {"", 0, live->state.now_ns};
    for (int i = 0; i < 2 || i < 2 * live_n_packs(live); i++) {
        const int channel = channel_find_on(&live->channels, i / 2, names[i % 2]);
        fets.since_ns = later(fets.since_ns, live->tracks[channel].edge_ns);
        fets.condition = arena_format(arena, "%s%s%s == %s", fets.condition, i > 0 ? " and " : "",
                                      live->channels.items[channel].name.text,
                                      live_value(live, channel) == 1 ? "on" : "off");
    }
    return fets;
}

struct recorded_steps live_recorded_steps(const struct live *live, struct arena *arena)
{
    const bool asserts = live->recording.n_expected > 0 || live->which.n_outline > 0;
    /* A scenario that has failed reaches its failure by its own steps. */
    const bool crashed = live->phase == LIVE_ENDED && live_traits(live)->runs_firmware &&
                         (live->which.n_outline == 0 || live->has_passed);
    struct closing fets = describe_fets(live, arena);
    fets.at_ns += crashed ? NS_PER_S : 0;
    return recording_steps(&live->recording, arena, !asserts || crashed ? &fets : NULL);
}

/* The AFE that was chosen, if the file cannot say so; else NULL. */
static const char *afe_option(const struct live_case *which)
{
    return which->setup.afe[0] != '\0' && !board_takes_variant(which->board) ? which->setup.afe
                                                                             : NULL;
}

/* The document's, with the AFE that was chosen unless it names its own. */
static void write_variant(FILE *out, const struct live_case *which, struct arena *arena,
                          const char *path)
{
    const struct json *own = json_get(which->document, "variant");
    struct json variant = own != NULL ? *own : (struct json){.type = JSON_OBJECT};
    const struct json afe = {
        .type = JSON_STRING, .key = "afe", .string = which->setup.afe, .next = variant.first};
    if (afe_option(which) != NULL) {
        fprintf(out, "  // Recorded with --afe %s.\n", afe.string);
    } else if (afe.string[0] != '\0' && json_get(&variant, "afe") == NULL) {
        variant.first = &afe;
    }
    if (variant.first != NULL) {
        fprintf(out, "  \"variant\": %s,\n", json_text(arena, &variant, path));
    }
}

static void write_head(FILE *out, const struct live_case *which, struct arena *arena,
                       const char *path)
{
    static const char *const kept[] = {"description", "dbc",   "requires",
                                       "initial",     "packs", "always"};
    const char *board = which->setup.board;
    fprintf(out, "  \"name\": %s,\n  \"board\": %s,\n", json_quote(arena, path_stem(arena, path)),
            json_quote(arena, name_is_path(board) ? path_from(arena, path, board) : board));
    write_variant(out, which, arena, path);
    for (size_t i = 0; i < LENGTH_OF(kept); i++) {
        const struct json *value = json_get(which->document, kept[i]);
        if (value != NULL && (value->type != JSON_OBJECT || value->count > 0)) {
            fprintf(out, "  \"%s\": %s,\n", kept[i], json_text(arena, value, path));
        }
    }
}

static void write_steps(FILE *out, const struct live *live, struct arena *arena, const char *path)
{
    const struct recorded_steps steps = live_recorded_steps(live, arena);
    const char *separator = "";
    if (live->which.n_outline > 0) {
        JSON_FOR_EACH (step, json_get(live->which.document, "steps")) {
            fprintf(out, "%s\n    %s", separator, json_text(arena, step, path));
            separator = ",";
        }
    }
    for (size_t i = 0; i < steps.count; i++) {
        struct error ignored;
        const struct json *step = json_parse(arena, "step", steps.items[i].json, &ignored);
        fputs(separator, out);
        if (steps.items[i].comment != NULL) {
            fprintf(out, "\n    // %s", steps.items[i].comment);
        }
        fprintf(out, "\n    %s", json_text(arena, step, path));
        separator = ",";
    }
}

bool live_save(struct live *live, const char *path, struct error *err)
{
    struct output_file file;
    if (!output_open(&file, path, err)) {
        return false;
    }
    struct arena scratch = {0};
    fputs("{\n", file.stream);
    write_head(file.stream, &live->which, &scratch, path);
    fputs("  \"steps\": [", file.stream);
    write_steps(file.stream, live, &scratch, path);
    fputs("\n  ]\n}\n", file.stream);
    arena_free(&scratch);
    const bool saved = output_commit(&file, err);
    live->recording.unsaved = live->recording.unsaved && !saved;
    return saved;
}

bool replay_start(struct replay *replay, const struct live *live, const char *path,
                  struct error *err)
{
    struct arena scratch = {0};
    char *program = arena_format(&scratch, "%s", program_sibling(&scratch, "packsim"));
    const char *afe = afe_option(&live->which);
    char *const argv[] = {program,
                          arena_format(&scratch, "run"),
                          arena_format(&scratch, "--quiet"),
                          arena_format(&scratch, "--firmware=%s", live->which.play.firmware_path),
                          arena_format(&scratch, "--seed=%" PRIu64, live->which.play.seed),
                          arena_format(&scratch, "%s%s", *path == '-' ? "./" : "", path),
                          afe != NULL ? arena_format(&scratch, "--afe=%s", afe) : NULL,
                          NULL};
    replay_cancel(replay);
    replay->output = tmpfile();
    int problem = errno;
    if (replay->output != NULL) {
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_adddup2(&actions, fileno(replay->output), STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&actions, fileno(replay->output), STDERR_FILENO);
        problem = posix_spawn(&replay->pid, program, &actions, NULL, argv, environ);
        posix_spawn_file_actions_destroy(&actions);
    }
    if (problem != 0) {
        error_set(err, (struct location){0}, "cannot start %s: %s", program, strerror(problem));
        replay->pid = 0;
        replay_cancel(replay);
    }
    arena_free(&scratch);
    return problem == 0;
}

bool replay_has_ended(struct replay *replay, bool *passed, struct error *report)
{
    int status = 0;
    if (replay->pid == 0 || waitpid(replay->pid, &status, WNOHANG) != replay->pid) {
        return false;
    }
    *passed = WIFEXITED(status) && WEXITSTATUS(status) == 0;
    rewind(replay->output);
    report->text[fread(report->text, 1, sizeof report->text - 1, replay->output)] = '\0';
    replay->pid = 0;
    replay_cancel(replay);
    return true;
}

void replay_cancel(struct replay *replay)
{
    if (replay->pid > 0) {
        kill(replay->pid, SIGTERM);
        waitpid(replay->pid, NULL, 0);
    }
    if (replay->output != NULL) {
        fclose(replay->output);
    }
    *replay = (struct replay){0};
}
