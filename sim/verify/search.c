#include "sim/verify/search.h"

#define REFINING_STAIRS 10

struct search search_begin(int allowed, int first, int last)
{
    return (struct search){allowed, first, last, first - 1, last + 1};
}

static void offer(struct staircase *staircase, const struct search *search, int stair)
{
    const int below =
        staircase->count > 0 ? staircase->stairs[staircase->count - 1] : search->quiet;
    if (stair > below && stair < search->acts && staircase->count < STAIRCASE_MAX) {
        staircase->stairs[staircase->count++] = stair;
    }
}

/* Every stair of the tolerance, then strides that double. */
static void reach_outwards(struct staircase *staircase, const struct search *search)
{
    for (int stair = -search->allowed; stair < search->last;
         stair = stair < search->allowed ? stair + 1 : 2 * stair) {
        offer(staircase, search, stair);
    }
    offer(staircase, search, search->last);
}

/* Strides that halve, from the start of the range. */
static void close_in(struct staircase *staircase, const struct search *search)
{
    for (int distance = search->acts - search->first; distance > 0; distance /= 2) {
        offer(staircase, search, search->acts - distance);
    }
}

static void refine(struct staircase *staircase, const struct search *search)
{
    const int stride = (search->acts - search->quiet - 1) / REFINING_STAIRS + 1;
    for (int stair = search->quiet + stride; stair < search->acts; stair += stride) {
        offer(staircase, search, stair);
    }
}

struct staircase search_next(const struct search *search, size_t max_stairs)
{
    struct staircase staircase = {0};
    if (search->acts > search->last) {
        reach_outwards(&staircase, search);
    } else if (search->quiet < search->first) {
        close_in(&staircase, search);
    } else {
        refine(&staircase, search);
    }
    staircase.count = staircase.count < max_stairs ? staircase.count : max_stairs;
    return staircase;
}

void search_learn(struct search *search, const struct staircase *tried, size_t n_quiet)
{
    if (n_quiet > 0) {
        search->quiet = tried->stairs[n_quiet - 1];
    }
    if (n_quiet < tried->count) {
        search->acts = tried->stairs[n_quiet];
    }
}
