#include "sim/files/board.h"

#include "sim/files/afe_options.h"
#include "sim/files/cell_file.h"
#include "sim/files/chip_circuits.h"
#include "sim/input/clock.h"

#define MAX_BASE_DEPTH 8
/* Bleed resistors are sized for the top of charge, where balancing happens. */
#define BLEED_RATED_V 3.45

static bool check_format(const struct json *root, struct error *err)
{
    const struct json *format = json_get(root, "format");
    if (format != NULL && format->number > BOARD_FORMAT) {
        return fail_at(
            err, format->at,
            "this board file has format %s, and this packsim reads up to %d; update packsim",
            format->string, BOARD_FORMAT);
    }
    return true;
}

/* NULL while the figures name none that exists. */
static const struct afe_chip *named_afe(const struct figures *figures)
{
    const struct figure *afe = figures_find(figures, "afe");
    struct error unused;
    return afe != NULL ? board_find_afe(afe->word, afe->at, &unused) : NULL;
}

static bool merge(struct figures *figures, struct arena *arena, const struct json *object,
                  struct error *err)
{
    const struct afe_chip *before = named_afe(figures);
    if (!figures_merge(figures, arena, object, err)) {
        return false;
    }
    const struct afe_chip *after = named_afe(figures);
    if (before != NULL && after != NULL) {
        chip_circuit_exchange(figures, arena, before, after);
        afe_options_exchange(figures, before, after);
    }
    return true;
}

static bool merge_file(struct board *board, const struct library *library, struct arena *arena,
                       const char *name, struct location at, int depth, struct error *err)
{
    if (depth > MAX_BASE_DEPTH) {
        return fail_at(err, at, "\"based_on\" goes deeper than %d files; does a board name itself?",
                       MAX_BASE_DEPTH);
    }
    const char *path = library_find(library, arena, "board", name, at, err);
    const struct json *root = path != NULL ? json_load(arena, path, err) : NULL;
    if (root == NULL || !json_check_type(root, JSON_OBJECT, err) || !check_format(root, err)) {
        return false;
    }
    const struct json *base = json_get(root, "based_on");
    if (base != NULL &&
        !(json_check_type(base, JSON_STRING, err) &&
          merge_file(board, library, arena, base->string, base->at, depth + 1, err))) {
        return false;
    }
    board->id = path_stem(arena, path);
    board->at = root->at;
    return merge(&board->figures, arena, root, err);
}

const struct afe_chip *board_find_afe(const char *name, struct location at, struct error *err)
{
    const char *names[SUGGEST_MAX_CHOICES + 1] = {0};
    size_t count = 0;
    for (const struct afe_chip *chip = afe_next(NULL); chip != NULL && count < SUGGEST_MAX_CHOICES;
         chip = afe_next(chip)) {
        names[count++] = chip->name;
    }
    return choose(name, "AFE", names, at, err) >= 0 ? afe_find(name) : NULL;
}

static bool choose_afe(struct board *board, struct error *err)
{
    const struct figure *afe = figures_find(&board->figures, "afe");
    board->afe = board_find_afe(afe->word, afe->at, err);
    if (board->afe == NULL) {
        return false;
    }
    const struct figure *cells = figures_find(&board->figures, "cells");
    if (cells->value < board->afe->min_cells || cells->value > board->afe->max_cells) {
        return fail_at(err, cells->at, "a %s takes %d to %d cells, not %g", board->afe->name,
                       board->afe->min_cells, board->afe->max_cells, cells->value);
    }
    return true;
}

/* The figures name the variant that results, for the reports and the factory page. */
static bool fit_afe(struct board *board, struct arena *arena, struct error *err)
{
    if (!afe_options_read(&board->afe_options, &board->figures, board->afe, arena, err)) {
        return false;
    }
    if (board->afe->variant != NULL) {
        board->afe = board->afe->variant(board->afe, &board->afe_options);
        const struct figure *afe = figures_find(&board->figures, "afe");
        board->figures.items[afe - board->figures.items].word = board->afe->name;
    }
    return true;
}

static struct circuit_design design_circuit(const struct figures *figures)
{
    const double rated_a = figures_value(figures, "rated_current");
    const double switch_ohm = figures_value(figures, "circuit.switch");
    const double nominal_v = figures_value(figures, "cells") * LFP_NOMINAL_V;
    const double heater_w = figures_value(figures, "heater.power");
    return (struct circuit_design){
        .shunt_ohm = figures_value(figures, "circuit.shunt"),
        .wiring_ohm = figures_value(figures, "circuit.wiring"),
        .inductance_h = figures_value(figures, "circuit.inductance"),
        .switch_ohm = switch_ohm,
        .diode_v = figures_value(figures, "circuit.diode"),
        .fet_k_per_w =
            figures_value(figures, "circuit.fet_rise") / (rated_a * rated_a * switch_ohm),
        .fet_tau_s = figures_value(figures, "circuit.fet_time_constant"),
        .precharge_ohm = figures_value(figures, "precharge.resistance"),
        .limiter_a = figures_value(figures, "limiter.current"),
        .heater_ohm = heater_w > 0 ? nominal_v * nominal_v / heater_w : 0,
    };
}

static void design_pack(struct board *board)
{
    const struct figures *figures = &board->figures;
    const double bleed_a = figures_value(figures, "balance.current");
    board->pack = (struct pack_design){
        .cell = &board->cell,
        .n_cells = (int)figures_value(figures, "cells"),
        .capacity_ah = figures_value(figures, "capacity") / SECONDS_PER_HOUR,
        .busbar_ohm = figures_value(figures, "circuit.busbar"),
        .bleed_ohm = bleed_a > 0 ? BLEED_RATED_V / bleed_a : 0,
        .balancer_a = figures_value(figures, "active_balancer.current"),
        .balancer_efficiency = figures_value(figures, "active_balancer.efficiency"),
        .awake_a = figures_value(figures, "circuit.awake_current"),
        .asleep_a = figures_value(figures, "circuit.asleep_current"),
        .circuit = design_circuit(figures),
    };
}

/* One that is switched off is still fitted, as the firmware may be told to use it. */
static enum trip_device choose_trip_device(const struct figures *figures)
{
    if (figures_find(figures, "trip.enabled") == NULL) {
        return TRIP_NOTHING;
    }
    return figures_have(figures, "trip.fuse") ? TRIP_FUSE : TRIP_BREAKER;
}

const struct dbc *board_find_dbc(const struct library *library, struct arena *arena,
                                 const char *name, struct location at, struct error *err)
{
    const char *path = library_find(library, arena, "dbc", name, at, err);
    return path != NULL ? dbc_load(arena, path, err) : NULL;
}

static bool load_dbc(struct board *board, const struct library *library, struct arena *arena,
                     struct error *err)
{
    const struct figure *name = figures_find(&board->figures, "can.dbc");
    board->dbc = name != NULL ? board_find_dbc(library, arena, name->word, name->at, err) : NULL;
    return name == NULL || board->dbc != NULL;
}

static bool resolve(struct board *board, const struct library *library, struct arena *arena,
                    struct error *err)
{
    board->pins = default_pins;
    if (!figures_complete(&board->figures, arena, board->at, err) || !choose_afe(board, err) ||
        !fit_afe(board, arena, err) ||
        !wiring_read(&board->wiring, &board->figures, board->afe, arena, err) ||
        !wiring_read_sensors(&board->sensors, &board->figures, board->afe, arena, err)) {
        return false;
    }
    design_pack(board);
    board->boot_delay_ns = to_ns(figures_value(&board->figures, "mcu.boot_delay"));
    board->trip_opens = choose_trip_device(&board->figures);
    const struct figure *cell = figures_find(&board->figures, "cell");
    const char *path = library_find(library, arena, "cell", cell->word, cell->at, err);
    return path != NULL && cell_file_load(path, &board->cell, err) &&
           load_dbc(board, library, arena, err);
}

const struct board *board_load(const struct library *library, struct arena *arena, const char *name,
                               struct location at, struct error *err)
{
    struct board *board = arena_alloc(arena, sizeof *board);
    return merge_file(board, library, arena, name, at, 0, err) &&
                   resolve(board, library, arena, err)
               ? board
               : NULL;
}

const struct board *board_vary(const struct board *base, const struct json *changes,
                               const struct library *library, struct arena *arena,
                               struct error *err)
{
    struct board *board = arena_alloc(arena, sizeof *board);
    board->id = base->id;
    board->at = changes->at;
    for (size_t i = 0; i < base->figures.count; i++) {
        *ARENA_APPEND(arena, board->figures.items, board->figures.count) = base->figures.items[i];
    }
    if (!json_check_type(changes, JSON_OBJECT, err) ||
        !merge(&board->figures, arena, changes, err)) {
        return NULL;
    }
    /* A scenario cannot know how the board's own cells are wired. */
    const struct figure *cells = figures_find(&board->figures, "cells");
    if (cells != NULL && cells->value != base->pack.n_cells) {
        afe_options_drop_layout(&board->figures, base->afe);
    }
    return resolve(board, library, arena, err) ? board : NULL;
}
