/* packsim list: what there is to name in scenarios and board files. */
#include <stdio.h>
#include <string.h>

#include "sim/bench/faults.h"
#include "sim/bench/signals/afe_signals.h"
#include "sim/bench/signals/bank_signals.h"
#include "sim/cli/command.h"
#include "sim/cli/commands/list/list.h"
#include "sim/cli/commands/list/manual.h"
#include "sim/files/cell_file.h"
#include "sim/hostport/fields.h"
#include "sim/input/text.h"
#include "sim/schema/schema.h"

bool list_each_board(struct invocation *call, void (*print)(const struct board *board),
                     struct error *err)
{
    const struct path_list ids = library_ids(&call->library, &call->arena, "board");
    for (size_t i = 0; i < ids.count; i++) {
        const struct board *board =
            board_load(&call->library, &call->arena, ids.paths[i], (struct location){0}, err);
        if (board == NULL) {
            return false;
        }
        print(board);
    }
    return true;
}

static void print_board(const struct board *board)
{
    const struct figure *description = figures_find(&board->figures, "description");
    printf("%-13s %4g Ah  %-9s %s\n", board->id, board->pack.capacity_ah, board->afe->name,
           description != NULL ? description->word : "");
}

static bool list_boards(struct invocation *call, struct error *err)
{
    return list_each_board(call, print_board, err);
}

static bool list_cells(struct invocation *call, struct error *err)
{
    const struct path_list ids = library_ids(&call->library, &call->arena, "cell");
    struct cell_type *cell = arena_alloc(&call->arena, sizeof *cell);
    for (size_t i = 0; i < ids.count; i++) {
        const char *path = library_find(&call->library, &call->arena, "cell", ids.paths[i],
                                        (struct location){0}, err);
        if (path == NULL || !cell_file_load(path, cell, err)) {
            return false;
        }
        printf("%-13s %4g Ah  %-9s %s\n", ids.paths[i], cell->capacity_ah,
               cell->estimate ? "estimate" : "measured", cell->description);
    }
    return true;
}

static void print_signals(const struct signal_kind *kinds)
{
    FOR_EACH_SIGNAL (signal, kinds, NULL) {
        const struct signal_kind *kind = signal.kind;
        printf("%-24s %-7s %-6s %s\n", signal_pattern(signal), listed_unit(kind->range.measure),
               kind->force != NULL ? "force"
               : kind->set != NULL ? "set"
                                   : "",
               signal_summary(signal));
    }
}

static bool list_signals(struct invocation *call, struct error *err)
{
    print_signals(signal_kinds);
    print_signals(afe_signal_kinds);
    puts("\nA cell's N is a number from 1, last, min or max; in force, set and release, * is all.");
    puts("\nIn a scenario with \"packs\", a pack's signals take the prefix packs.N. (N as for a "
         "cell),\n"
         "and there are these too:\n");
    print_signals(bank_signal_kinds);
    puts("\nWhat the board reports on its host port (see: packsim list ports --board ID):\n");
    for (const struct field_family *family = field_families; family->name != NULL; family++) {
        printf("bms.%-27s %-7s %s\n", family->name, listed_unit(family->measure), family->summary);
    }
    return list_bus_signals(call, err);
}

static void print_fault_keys(const struct fault_kind *kind)
{
    const struct fault_place *place = &kind->place;
    if (place->key != NULL) {
        printf("    \"%s\": %s", place->key,
               place->kind == PLACE_CELL  ? "a number from 1, last or *"
               : place->kind == PLACE_NTC ? "a number from 1, last, *, ambient or fet"
                                          : "");
        for (size_t i = 0; place->choices != NULL && place->choices[i] != NULL; i++) {
            printf("%s%s%s", i > 0 ? " or " : "", place->choices[i],
                   i == 0 && place->optional ? " (default)" : "");
        }
        putchar('\n');
    }
    for (size_t i = 0; i < FAULT_MAX_AMOUNTS && kind->amounts[i].key != NULL; i++) {
        const struct fault_amount *amount = &kind->amounts[i];
        const struct dimension dimension = dimension_of(amount->range.measure);
        printf("    \"%s\": %s", amount->key, dimension_describe(dimension));
        if (amount->fallback > 0) {
            printf(", by default %s", quantity_format(amount->fallback, dimension).text);
        }
        puts(amount->fallback == 0 ? ", optional" : "");
    }
}

static bool list_faults(struct invocation *call, struct error *err)
{
    (void)call;
    (void)err;
    for (const struct fault_kind *kind = fault_kinds; kind->name != NULL; kind++) {
        printf("%-16s %s\n", kind->name, kind->summary);
        print_fault_keys(kind);
    }
    fputs("\nIn a scenario with \"packs\", a fault takes the prefix packs.N., but for:", stdout);
    for (const struct fault_kind *kind = fault_kinds; kind->name != NULL; kind++) {
        if (kind->reach == ON_SHARED_BUS) {
            printf(" %s", kind->name);
        }
    }
    putchar('\n');
    return true;
}

static bool list_figures(struct invocation *call, struct error *err)
{
    const char *name = option_text(call, "--board");
    if (name == NULL) {
        return fail_with(err, "figures belong to a board; add --board ID");
    }
    const struct board *board =
        board_load(&call->library, &call->arena, name, (struct location){0}, err);
    for (size_t i = 0; board != NULL && i < board->figures.count; i++) {
        const struct figure *figure = &board->figures.items[i];
        const struct quantity_text value =
            quantity_format(figure->value, dimension_of(figure->measure));
        printf("spec.%-48s %s%s\n", figure->name,
               figure->word != NULL ? text_printable(&call->arena, figure->word) : value.text,
               figure->assumed ? " (assumed)" : "");
    }
    return board != NULL;
}

static bool list_board_schema(struct invocation *call, struct error *err)
{
    return schema_write_board(stdout, &call->library) || fail_with(err, "out of memory");
}

static bool list_scenario_schema(struct invocation *call, struct error *err)
{
    return schema_write_scenario(stdout, &call->library) || fail_with(err, "out of memory");
}

static const struct {
    const char *name;
    bool (*print)(struct invocation *call, struct error *err);
} subjects[] = {
    {"boards", list_boards},
    {"cells", list_cells},
    {"afes", list_afes},
    {"dbc", list_dbc},
    {"signals", list_signals},
    {"faults", list_faults},
    {"figures", list_figures},
    {"ports", list_ports},
    {"board-schema", list_board_schema},
    {"scenario-schema", list_scenario_schema},
    {"man-page", list_man_page},
    {"bash-completion", list_bash_completion},
};

static enum exit_status list(struct invocation *call)
{
    const char *names[LENGTH_OF(subjects) + 1] = {0};
    struct error err;
    for (size_t i = 0; i < LENGTH_OF(subjects); i++) {
        names[i] = subjects[i].name;
    }
    if (call->arguments.count != 1) {
        error_set(&err, (struct location){0}, "say what to list: packsim list %s",
                  call->command->arguments);
        return complain(&err, EXIT_BAD_INPUT);
    }
    const int index = choose(call->arguments.paths[0], "list", names, (struct location){0}, &err);
    return index >= 0 && subjects[index].print(call, &err) ? EXIT_PASSED
                                                           : complain(&err, EXIT_BAD_INPUT);
}

static const struct option_help options[] = {
    {"--board", "ID|FILE", "the board whose figures, port or CAN signals to list"},
    {"--dbc", "ID|FILE", "the DBC file whose signals to list"},
    {0}};

const struct command list_command = {
    .name = "list",
    .arguments = "boards|cells|afes|dbc|signals|faults|figures|ports|board-schema|scenario-schema|"
                 "man-page|bash-completion",
    .summary = "Lists what scenarios and board files can name.",
    .example = "packsim list figures --board kosun-48300",
    .options = options,
    .run = list,
};
