#include "sim/scenario/plan.h"

#include <string.h>

#include "sim/hostport/protocol.h"
#include "sim/input/text.h"
#include "sim/scenario/matrix.h"

struct board_list {
    const struct board **boards;
    size_t count;
};

/* One of several boards is skipped for this. A board that was asked for by itself is an error. */
static const char *misfit(struct plan *plan, const struct board *board)
{
    struct error unused;
    if (plan->afe_override == NULL ||
        (plan->board_override != NULL && strcmp(plan->board_override, "all") != 0)) {
        return NULL;
    }
    const struct afe_chip *chip = board_find_afe(plan->afe_override, board->at, &unused);
    const int n_cells = board->pack.n_cells;
    return chip != NULL && (n_cells < chip->min_cells || n_cells > chip->max_cells)
               ? arena_format(&plan->arena, "a %s takes %d to %d cells, not %d", chip->name,
                              chip->min_cells, chip->max_cells, n_cells)
               : NULL;
}

static const struct board *with_afe(struct plan *plan, const struct board *board, struct error *err)
{
    if (board == NULL || plan->afe_override == NULL || misfit(plan, board) != NULL) {
        return board;
    }
    const struct json afe = {
        .type = JSON_STRING, .at = {"--afe", 0, 0}, .key = "afe", .string = plan->afe_override};
    const struct json changes = {.type = JSON_OBJECT, .at = board->at, .count = 1, .first = &afe};
    return board_vary(board, &changes, plan->library, &plan->arena, err);
}

static const struct board *find_board(struct plan *plan, const char *name, struct location at,
                                      struct error *err)
{
    const char *path = library_find(plan->library, &plan->arena, "board", name, at, err);
    if (path == NULL) {
        return NULL;
    }
    for (size_t i = 0; i < plan->n_boards; i++) {
        if (strcmp(plan->boards[i].path, path) == 0) {
            return plan->boards[i].board;
        }
    }
    const struct board *board =
        with_afe(plan, board_load(plan->library, &plan->arena, name, at, err), err);
    if (board != NULL) {
        *ARENA_APPEND(&plan->arena, plan->boards, plan->n_boards) =
            (struct plan_board){path, board};
    }
    return board;
}

static bool add_boards(struct plan *plan, struct board_list *list, const char *name,
                       struct location at, struct error *err)
{
    const struct path_list names = strcmp(name, "all") == 0
                                       ? library_ids(plan->library, &plan->arena, "board")
                                       : (struct path_list){&name, 1};
    for (size_t i = 0; i < names.count; i++) {
        const struct board *board = find_board(plan, names.paths[i], at, err);
        if (board == NULL) {
            return false;
        }
        *ARENA_APPEND(&plan->arena, list->boards, list->count) = board;
    }
    return true;
}

static bool list_boards(struct plan *plan, const struct json *document, size_t combination,
                        struct board_list *list, struct error *err)
{
    const struct json *named = json_get(document, "board");
    if (plan->board_override != NULL) {
        return add_boards(plan, list, plan->board_override, (struct location){0}, err);
    }
    if (named == NULL || (named->type == JSON_ARRAY && named->count == 0)) {
        return fail_at(err, (named != NULL ? named : document)->at,
                       "this scenario names no board; add \"board\": \"all\", or pass --board");
    }
    named = matrix_expand(&plan->arena, document, combination, named, err);
    if (named == NULL) {
        return false;
    }
    if (named->type != JSON_ARRAY) {
        return json_check_type(named, JSON_STRING, err) &&
               add_boards(plan, list, named->string, named->at, err);
    }
    JSON_FOR_EACH (item, named) {
        if (!json_check_type(item, JSON_STRING, err) ||
            !add_boards(plan, list, item->string, item->at, err)) {
            return false;
        }
    }
    return true;
}

bool plan_check_overrides(struct plan *plan, struct error *err)
{
    struct board_list unused = {0};
    return (plan->afe_override == NULL ||
            board_find_afe(plan->afe_override, (struct location){"--afe", 0, 0}, err) != NULL) &&
           (plan->board_override == NULL ||
            add_boards(plan, &unused, plan->board_override, (struct location){0}, err));
}

const struct scenario *plan_compile(const struct plan *plan, const struct plan_case *which,
                                    struct arena *arena, struct error *err)
{
    const struct json *document =
        matrix_expand(arena, which->document, which->combination, which->document, err);
    if (document == NULL) {
        return NULL;
    }
    /* On the boards that it names itself, even a portable scenario has to say what it requires. */
    return plan->board_override != NULL || plan->afe_override != NULL
               ? scenario_compile_or_skip(arena, plan->library, document, which->board, err)
               : scenario_compile(arena, plan->library, document, which->board, err);
}

static void add_once(struct plan *plan, const char ***texts, size_t *count, const char *text)
{
    for (size_t i = 0; i < *count; i++) {
        if (strcmp((*texts)[i], text) == 0) {
            return;
        }
    }
    *ARENA_APPEND(&plan->arena, *texts, *count) = arena_format(&plan->arena, "%s", text);
}

static void note_uses(struct plan *plan, const struct scenario *scenario)
{
    const struct scope *scope = &scenario->scope;
    for (size_t i = 0; i < scope->n_extended; i++) {
        add_once(plan, &plan->notes, &plan->n_notes,
                 arena_format(scope->arena,
                              "%s cannot carry %s, which needs the reference firmware's extension",
                              host_port_of(scope->board).protocol->name, scope->extended[i]));
    }
    for (size_t i = 0; i < scenario->n_profiles; i++) {
        add_once(plan, &plan->profiles.paths, &plan->profiles.count, scenario->profiles[i].path);
    }
}

static bool add_case(struct plan *plan, struct plan_case added, bool is_one_of_many,
                     struct error *err)
{
    struct arena scratch = {0};
    const char *label = arena_format(&scratch, "[%s%s]", added.board->id,
                                     matrix_label(&scratch, added.document, added.combination));
    const struct scenario *scenario = plan_compile(plan, &added, &scratch, err);
    if (scenario != NULL) {
        added.number = plan->n_cases + 1;
        added.name = arena_format(&plan->arena, "%s %s", scenario->name, label);
        added.skip_reason = scenario->skip_reason != NULL
                                ? arena_format(&plan->arena, "%s", scenario->skip_reason)
                                : misfit(plan, added.board);
        note_uses(plan, scenario);
        added.longest_s = scenario->longest_s;
        *ARENA_APPEND(&plan->arena, plan->cases, plan->n_cases) = added;
    } else if (is_one_of_many) {
        error_append(err, " %s", label);
    }
    arena_free(&scratch);
    return scenario != NULL;
}

bool plan_add_file(struct plan *plan, const char *path, struct error *err)
{
    const struct json *document = json_load(&plan->arena, path, err);
    if (document == NULL || !scenario_check_keys(document, err)) {
        return false;
    }
    const size_t n_combinations = matrix_count(document, err);
    for (size_t combination = 0; combination < n_combinations; combination++) {
        struct board_list list = {0};
        if (!list_boards(plan, document, combination, &list, err)) {
            return false;
        }
        /* Before the work of compiling them, taking the combinations to come for like this one. */
        if (plan->n_cases + (n_combinations - combination) * list.count > PLAN_MAX_CASES) {
            return fail_at(err, document->at,
                           "one run may have at most %d cases; name fewer files or boards",
                           PLAN_MAX_CASES);
        }
        for (size_t i = 0; i < list.count; i++) {
            const struct plan_case added = {
                .document = document, .combination = combination, .board = list.boards[i]};
            if (!add_case(plan, added, n_combinations * list.count > 1, err)) {
                return false;
            }
        }
    }
    return n_combinations > 0;
}

bool plan_add_document(struct plan *plan, const struct json *document, const struct board *board,
                       struct error *err)
{
    return scenario_check_keys(document, err) &&
           add_case(plan, (struct plan_case){.document = document, .board = board}, false, err);
}

static uint32_t fingerprint_of(const struct plan *plan)
{
    uint32_t hash = TEXT_HASH_START;
    for (size_t i = 0; i < plan->n_cases; i++) {
        hash = text_hash(text_hash(hash, plan->cases[i].name), plan->cases[i].board->afe->name);
    }
    return hash;
}

void plan_keep_shard(struct plan *plan, size_t index, size_t count)
{
    plan->share = (struct plan_share){index, count, plan->n_cases, fingerprint_of(plan)};
    size_t kept = 0;
    for (size_t i = index - 1; i < plan->n_cases; i += count) {
        plan->cases[kept++] = plan->cases[i];
    }
    plan->n_cases = kept;
}

void plan_free(struct plan *plan)
{
    arena_free(&plan->arena);
}
