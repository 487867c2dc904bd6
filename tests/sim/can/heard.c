#include "tests/sim/can/heard.h"

#include <string.h>

#include "sim/can/candump.h"
#include "tests/support/test.h"

double heard(const struct dbc *dbc, const char *frames, const char *name, int64_t now_ns)
{
    struct arena arena = {0};
    struct can_view view = {0};
    struct can_probe probe;
    struct error err;
    ck_assert_msg(can_probe_find(&arena, dbc, name, &probe, (struct location){0}, &err), "%s",
                  err.text);
    can_view_add(&view, &arena, &probe, 0);
    char *rest = arena_format(&arena, "%s", frames);
    for (const char *text = NULL; (text = strtok_r(rest, " \n", &rest)) != NULL;) {
        struct packsim_can_frame frame;
        ck_assert_msg(candump_parse(text, &frame, (struct location){0}, &err), "%s", err.text);
        can_view_take(&view, &frame, 0);
    }
    const double value = can_view_read(&view, 0, now_ns);
    arena_free(&arena);
    return value;
}
