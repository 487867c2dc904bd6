#include "tests/fuzz/support/play.h"

#include <sys/mman.h>

#include "sim/bench/socket.h"
#include "sim/run/player.h"

#define MAX_EVENTS 300

const struct library tree_library = {.share = "models"};

struct closed_gates {
    struct target target;
    struct bank *bank;
    int n_events;
};

static enum target_status run(struct target *target, int64_t until_ns, struct error *err)
{
    struct closed_gates *self = (struct closed_gates *)target;
    struct bank *bank = self->bank;
    bank_begin(bank, until_ns);
    while ((self->n_events += bank->n_packs) < MAX_EVENTS && !bank->halted) {
        bank_step(bank);
    }
    error_set(err, (struct location){0}, "cut off");
    return self->n_events < MAX_EVENTS ? TARGET_RUNNING : TARGET_BMS_FAILED;
}

static void close_target(struct target *target)
{
    (void)target;
}

static struct target *open_target(struct session *session, const struct play_options *options,
                                  struct error *err)
{
    (void)options;
    (void)err;
    struct bank *bank = session->bank;
    struct closed_gates *self = arena_alloc(&session->arena, sizeof *self);
    *self = (struct closed_gates){{run, close_target}, bank, 0};
    for (int pack = 0; pack < bank->n_packs; pack++) {
        socket_pin_write(bank->benches[pack], PACKSIM_PIN_CHARGE, true);
        socket_pin_write(bank->benches[pack], PACKSIM_PIN_DISCHARGE, true);
    }
    return &self->target;
}

static const struct target_kind closed_gates_kind = {.name = "stand-in", .open = open_target};
const struct play_options without_firmware = {.target = &closed_gates_kind};

const struct board *lasting_board(const char *id, const char *changes)
{
    static struct arena arena;
    struct error err;
    const struct board *board = board_load(&tree_library, &arena, id, (struct location){0}, &err);
    require(board != NULL);
    board = board_vary(board, json_parse(&arena, "changes", changes, &err), &tree_library, &arena,
                       &err);
    require(board != NULL);
    return board;
}

void play_briefly(const struct scenario *scenario, const struct play_options *options)
{
    const size_t size = outcome_size(scenario);
    struct outcome *outcome =
        mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(outcome != MAP_FAILED);
    play_case(scenario, options, outcome);
    require(outcome->finished && outcome->verdict != VERDICT_UNDECIDED);
    munmap(outcome, size);
}

void play_text(const char *json, const struct board *board, const struct play_options *options)
{
    struct arena arena = {0};
    struct error err;
    const struct scenario *scenario =
        scenario_read(&arena, &tree_library, json_parse(&arena, "case", json, &err), board, &err);
    require(scenario != NULL);
    play_briefly(scenario, options);
    arena_free(&arena);
}

void play_workout(const struct board *board)
{
    play_text(
        "{\"steps\": [{\"load\": {\"current\": \"20 A\"}}, {\"wait\": \"30 ms\"},"
        "{\"charger\": {\"voltage\": \"60 V\", \"current\": \"50 A\"}}, {\"wait\": \"30 ms\"},"
        "{\"fault\": \"short\", \"resistance\": \"40 mOhm\"}, {\"wait\": \"20 ms\"}]}",
        board, &without_firmware);
}
