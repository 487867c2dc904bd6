/* packsim list: the DBC files, and the signals of the inverter's bus. */
#include <stdio.h>

#include "sim/can/probe.h"
#include "sim/cli/commands/list/list.h"
#include "sim/input/text.h"
#include "sim/inverter/signals.h"

const char *listed_unit(enum measure measure)
{
    return measure == MEASURE_SWITCH ? "on/off" : measure_symbol(measure);
}

static int id_digits(const struct dbc_message *message)
{
    return message->extended ? 8 : 3;
}

bool list_dbc(struct invocation *call, struct error *err)
{
    const struct path_list ids = library_ids(&call->library, &call->arena, "dbc");
    for (size_t i = 0; i < ids.count; i++) {
        const struct dbc *dbc =
            board_find_dbc(&call->library, &call->arena, ids.paths[i], (struct location){0}, err);
        if (dbc == NULL) {
            return false;
        }
        printf("%-9s", ids.paths[i]);
        for (size_t k = 0; k < dbc->n_messages; k++) {
            printf(" %0*X", id_digits(&dbc->messages[k]), dbc->messages[k].id);
        }
        putchar('\n');
    }
    return true;
}

static void print_signal(struct arena *arena, const struct dbc_message *message,
                         const struct dbc_signal *signal)
{
    const enum measure measure = can_unit_of(signal).measure;
    printf("%-48s %-7s %0*X", arena_format(arena, CAN_PREFIX "%s.%s", message->name, signal->name),
           listed_unit(measure), id_digits(message), message->id);
    if (measure == MEASURE_COUNT && signal->unit[0] != '\0') {
        printf("  a plain number of %s", text_printable(arena, signal->unit));
    }
    for (size_t i = 0; i < signal->n_labels; i++) {
        printf("%s.%s", i == 0 ? "  " : " ", can_label_name(arena, signal->labels[i].text));
    }
    putchar('\n');
}

static bool find_dbc(struct invocation *call, const struct dbc **dbc, struct error *err)
{
    const char *name = option_text(call, "--dbc");
    if (name != NULL) {
        *dbc = board_find_dbc(&call->library, &call->arena, name, (struct location){0}, err);
        return *dbc != NULL;
    }
    name = option_text(call, "--board");
    const struct board *board =
        name != NULL ? board_load(&call->library, &call->arena, name, (struct location){0}, err)
                     : NULL;
    *dbc = board != NULL ? board->dbc : NULL;
    return name == NULL || board != NULL;
}

bool list_bus_signals(struct invocation *call, struct error *err)
{
    const struct dbc *dbc = NULL;
    struct signal_kind kind;
    if (!find_dbc(call, &dbc, err)) {
        return false;
    }
    puts("\nWhat the \"inverter\" step has been told:\n");
    for (size_t i = 0; inverter_signal_at(&call->arena, i, &kind); i++) {
        printf("%-33s %-7s %s\n", kind.name, listed_unit(kind.range.measure), kind.summary);
    }
    puts("\nWhat the board sends on CAN (--board or --dbc adds a DBC file's signals):\n\n"
         "can.frames                        how many frames\n"
         "can.MESSAGE.count                 how many of this message\n"
         "can.MESSAGE.age           s       since the last one\n"
         "can.MESSAGE.length                its bytes\n"
         "can.MESSAGE.SIGNAL                in the DBC file's unit\n"
         "can.MESSAGE.SIGNAL.NAME   on/off  it has the value of that name");
    for (size_t i = 0; dbc != NULL && i < dbc->n_messages; i++) {
        for (size_t k = 0; k < dbc->messages[i].n_signals; k++) {
            print_signal(&call->arena, &dbc->messages[i], &dbc->messages[i].signals[k]);
        }
    }
    return true;
}
