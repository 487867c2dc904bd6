#include "sim/cli/options/ports.h"

#include "sim/bench/lines/real_can.h"
#include "sim/input/clock.h"

bool option_is_given(const struct invocation *call, const char *name, struct error *err)
{
    return option_text(call, name) != NULL ||
           fail_with(err, "%s is missing; write: packsim %s %s", name, call->command->name,
                     call->command->arguments);
}

bool option_duration(const struct invocation *call, const char *name, double min_s, double max_s,
                     int64_t *duration_ns, struct error *err)
{
    const struct range range = {MEASURE_TIME, min_s, max_s};
    const struct location nowhere = {0};
    const char *text = option_text(call, name);
    const char *next = text;
    struct quantity time;
    if (text == NULL) {
        return true;
    }
    if (!quantity_scan(&next, &time, nowhere, err) || *next != '\0') {
        return fail_with(err, "%s takes a time such as 500ms, 10s or 2h, not \"%s\"", name, text);
    }
    if ((!dimension_equal(time.dimension, dimension_of(MEASURE_COUNT)) &&
         !range_check_dimension(range, time.dimension, name, nowhere, err)) ||
        !range_check_value(range, time.value, name, nowhere, err)) {
        return false;
    }
    *duration_ns = to_ns(time.value);
    return true;
}

const struct board *option_board(struct invocation *call, struct error *err)
{
    return option_is_given(call, "--board", err)
               ? board_load(&call->library, &call->arena, option_text(call, "--board"),
                            (struct location){0}, err)
               : NULL;
}

bool options_can(const struct invocation *call, const struct board *board,
                 struct can_settings *settings, struct error *err)
{
    uint64_t bit_rate = board != NULL ? real_bit_rate(board) : 0;
    const bool ok = option_integer(call, "--can-bit-rate", 10000, 1000000, &bit_rate, err);
    settings->name = option_text(call, "--can");
    settings->bit_rate = (uint32_t)bit_rate;
    return ok && (settings->name != NULL || option_text(call, "--can-bit-rate") == NULL ||
                  fail_with(err, "--can-bit-rate needs --can IFACE"));
}
