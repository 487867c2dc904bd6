#include "sim/live/setup.h"

#include <stdio.h>
#include <string.h>

#include "sim/bench/signals/reported.h"
#include "sim/hostport/protocol.h"
#include "sim/live/recording/compose.h"
#include "sim/live/recording/json_text.h"
#include "sim/scenario/matrix.h"
#include "sim/targets/targets.h"

/* Stands for a file's name in text that was typed. */
#define TYPED "typed"

static const char *or_null(const char *text)
{
    return *text != '\0' ? text : NULL;
}

/* A line and a column in text that nobody has seen would only puzzle. */
static bool fail_unplaced(struct error *err)
{
    const char *message = strstr(err->text, ": ");
    if (strncmp(err->text, TYPED ":", sizeof TYPED) == 0 && message != NULL) {
        memmove(err->text, message + 2, strlen(message + 2) + 1);
    }
    return false;
}

static bool prepare_bare(struct live_case *which, struct error *err)
{
    struct arena *arena = &which->arena;
    const struct live_setup *setup = &which->setup;
    const struct board *board =
        board_load(which->library, arena, setup->board, (struct location){0}, err);
    const bool varies = board != NULL && board_takes_variant(board);
    if (board != NULL && !varies && setup->afe[0] != '\0') {
        const struct json *afe =
            json_parse(arena, TYPED, COMPOSE(arena, {"afe", setup->afe, MEASURE_COUNT}), err);
        board = afe != NULL ? board_vary(board, afe, which->library, arena, err) : NULL;
    }
    const char *variant = COMPOSE(arena, {"afe", varies ? setup->afe : NULL, MEASURE_COUNT},
                                  {"cells", setup->cells, MEASURE_COUNT});
    const char *initial = COMPOSE(arena, {"soc", setup->soc, MEASURE_PERCENT},
                                  {"temperature", setup->temperature, MEASURE_CELSIUS});
    const char *bank = COMPOSE(arena, {"packs", setup->packs, MEASURE_COUNT});
    const char *text = arena_format(
        arena, "%.*s%s%s\"initial\": %s, \"steps\": [{\"wait\": \"0 s\"}]}", (int)strlen(bank) - 1,
        bank, strcmp(bank, "{}") != 0 ? ", " : "",
        strcmp(variant, "{}") != 0 ? arena_format(arena, "\"variant\": %s, ", variant) : "",
        initial);
    which->document = board != NULL ? json_parse(arena, TYPED, text, err) : NULL;
    which->scenario = which->document != NULL
                          ? scenario_read(arena, which->library, which->document, board, err)
                          : NULL;
    return which->scenario != NULL || fail_unplaced(err);
}

static size_t choose_case(const struct plan *plan, const char *board)
{
    size_t best = 0;
    int best_score = 0;
    for (size_t i = 0; i < plan->n_cases; i++) {
        const struct plan_case *candidate = &plan->cases[i];
        const int score =
            candidate->skip_reason != NULL ? 0 : 1 + (strcmp(candidate->board->id, board) == 0);
        best = score > best_score ? i : best;
        best_score = score > best_score ? score : best_score;
    }
    return best;
}

/* Its id if it is the library's, else its path. */
static const char *name_board(struct live_case *which, const struct board *board)
{
    struct error ignored;
    const char *shipped = library_find(which->library, &which->arena, "board", board->id,
                                       (struct location){0}, &ignored);
    return shipped != NULL && strcmp(shipped, board->at.file) == 0 ? board->id : board->at.file;
}

static void add_to_outline(struct live_case *which, const struct block *block, int depth)
{
    for (const struct step *step = block->steps; step < block->steps + block->count; step++) {
        *ARENA_APPEND(&which->arena, which->outline, which->n_outline) =
            (struct outline_row){step, depth};
        if (step->repeats > 0) {
            add_to_outline(which, &step->body, depth + 1);
        }
    }
}

/* "all" means the shipped boards to a run, but at the desk it must not displace one's own. */
static bool keeps_board(const struct live_case *which, const struct json *named)
{
    return which->setup.insists_on_board || live_case_traits(which)->keeps_state || named == NULL ||
           (named->type == JSON_STRING && strcmp(named->string, "all") == 0 &&
            name_is_path(which->setup.board));
}

static bool prepare_file(struct live_case *which, struct error *err)
{
    struct live_setup *setup = &which->setup;
    struct plan *plan = &which->plan;
    const struct json *file = json_load(&which->arena, setup->scenario, err);
    if (file == NULL || !scenario_check_keys(file, err)) {
        return false;
    }
    const bool overrides = keeps_board(which, json_get(file, "board"));
    plan->library = which->library;
    plan->board_override = overrides ? arena_format(&which->arena, "%s", setup->board) : NULL;
    plan->afe_override = or_null(setup->afe);
    if (!plan_check_overrides(plan, err) || !plan_add_file(plan, setup->scenario, err)) {
        return false;
    }
    if (setup->which_case == ANY_CASE) {
        setup->which_case = choose_case(plan, setup->board);
    } else if (setup->which_case >= plan->n_cases) {
        return fail_in(err, setup->scenario, "has %zu case%s, and so no case %zu", plan->n_cases,
                       plan->n_cases == 1 ? "" : "s", setup->which_case + 1);
    }
    const struct plan_case *chosen = &plan->cases[setup->which_case];
    snprintf(setup->board, sizeof setup->board, "%s", name_board(which, chosen->board));
    which->document =
        matrix_expand(&which->arena, chosen->document, chosen->combination, chosen->document, err);
    which->scenario = plan_compile(plan, chosen, &which->arena, err);
    if (which->scenario != NULL) {
        add_to_outline(which, &which->scenario->body, 0);
    }
    return which->scenario != NULL;
}

static bool refuse(const struct live_case *which, const struct error *why, struct error *err)
{
    return fail_with(err, "not on this %s: %s", which->play.target->name, why->text);
}

bool live_case_prepare(struct live_case *which, const struct live_setup *setup,
                       const struct library *library, struct error *err)
{
    *which = (struct live_case){.setup = *setup, .library = library};
    struct live_setup *own = &which->setup;
    const struct path_list boards = library_ids(library, &which->arena, "board");
    if (own->board[0] == '\0' && boards.count > 0) {
        snprintf(own->board, sizeof own->board, "%s", boards.paths[boards.count - 1]);
    }
    which->play = own->play;
    /* Somebody is there to stop a long case. */
    which->play.longest_ns = NEVER;
    if (own->play.target == NULL || own->play.target->traits.runs_firmware) {
        target_choose_firmware(&which->play,
                               own->firmware[0] != '\0' ? own->firmware : library->firmware);
    }
    if (!(own->scenario[0] != '\0' ? prepare_file(which, err) : prepare_bare(which, err))) {
        return false;
    }
    which->board = which->scenario->scope.board;
    if (which->scenario->skip_reason != NULL) {
        return fail_in(err, or_null(own->scenario), "this does not suit %s: it %s",
                       which->board->id, which->scenario->skip_reason);
    }
    which->reaches_host_port =
        host_port_of(which->board).protocol != NULL &&
        target_can_see(&which->play, which->board, reported_signal(FIELD_VOLTAGE));
    struct error why;
    return target_check_options(&which->play, err) &&
           target_check_board(&which->play, which->board, err) &&
           (target_can_play(&which->play, which->scenario, &why) || refuse(which, &why, err));
}

void live_case_free(struct live_case *which)
{
    plan_free(&which->plan);
    arena_free(&which->arena);
}

const struct step *live_case_compile(const struct live_case *which, struct arena *arena,
                                     const char *json, struct error *err)
{
    const int n_packs = which->scenario->scope.n_packs;
    const char *bank = n_packs > 0 ? arena_format(arena, "\"packs\": %d, ", n_packs) : "";
    const struct json *document =
        json_parse(arena, TYPED, arena_format(arena, "{%s\"steps\": [%s]}", bank, json), err);
    const struct scenario *scenario =
        document != NULL ? scenario_read(arena, which->library, document, which->board, err) : NULL;
    if (scenario == NULL) {
        fail_unplaced(err);
        return NULL;
    }
    const struct step *step = scenario->body.steps;
    if (scenario->body.count > 1 || !step_is_action(step)) {
        error_set(err, (struct location){0}, "a live bench takes one action at a time");
        return NULL;
    }
    struct error why;
    return target_can_add(&which->play, scenario, &why) || refuse(which, &why, err) ? step : NULL;
}
