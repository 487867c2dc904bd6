#include "sim/hardware/link/stride.h"

#include <string.h>

/* The dongle follows a fast current by itself, so the bench's shortest steps need not stop it. */
#define SHORTEST_NS NS_PER_MS
#define LONGEST_NS  (512 * NS_PER_MS)

/* What may change unseen during one stride. */
#define CELL_UV          300.0
#define TERMINAL_MV      20.0
#define THERMISTOR_SHARE 0.001
#define SHUNT_SHARE      0.002
#define SHUNT_NV         2000.0

static double excess(double before, double after, double allowed)
{
    return fabs(after - before) / allowed;
}

/* The largest change, as a multiple of what is allowed. */
static double change_of(const struct link_set *before, const struct link_set *after, size_t n_cells)
{
    const size_t first = offsetof(struct link_set, outputs);
    if (memcmp((const char *)before + first, (const char *)after + first,
               offsetof(struct link_set, stack_mv) - first) != 0) {
        return INFINITY;
    }
    const struct link_path *was = &before->paths[before->gates];
    const struct link_path *is = &after->paths[after->gates];
    double worst = fmax(excess(was->terminal_mv, is->terminal_mv, TERMINAL_MV),
                        excess(was->settled_nv, is->settled_nv,
                               SHUNT_NV + SHUNT_SHARE * fabs((double)is->settled_nv)));
    for (size_t i = 0; i < AFE_MAX_THERMISTORS; i++) {
        const double deciohm = after->thermistor_deciohm[i];
        worst = fmax(
            worst, excess(before->thermistor_deciohm[i], deciohm, 1 + THERMISTOR_SHARE * deciohm));
    }
    int32_t cells_uv[2][AFE_MAX_CELLS];
    link_set_get_cells(before, cells_uv[0], n_cells);
    link_set_get_cells(after, cells_uv[1], n_cells);
    for (size_t i = 0; i < n_cells; i++) {
        worst = fmax(worst, excess(cells_uv[0][i], cells_uv[1][i], CELL_UV));
    }
    return worst;
}

void stride_follow(struct stride *stride, const struct link_set *set, size_t n_cells)
{
    const int64_t elapsed_ns = set->at_ns - stride->last.at_ns;
    const double change = change_of(&stride->last, set, n_cells);
    const int64_t doubled_ns = earlier(later(stride->length_ns, 2 * elapsed_ns), LONGEST_NS);
    stride->length_ns =
        change > 0 ? (int64_t)fmin((double)elapsed_ns / change, (double)doubled_ns) : doubled_ns;
    stride->last = *set;
}

int64_t stride_end_ns(const struct stride *stride, const struct bench *bench)
{
    const int64_t now_ns = bench->now_ns;
    const int64_t release_ns = bench->reset.release_ns > now_ns ? bench->reset.release_ns : NEVER;
    const int64_t jump_ns = earlier(later(bench->stimuli.due_ns, now_ns + SHORTEST_NS), release_ns);
    const int64_t end_ns = later(bench->due_ns, now_ns + later(stride->length_ns, SHORTEST_NS));
    return earlier(earlier(end_ns, jump_ns), bench->bank->stop_ns);
}
