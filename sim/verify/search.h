/* Finds the level at which a board acts, by staircases that approach it from the quiet side. A
 * staircase ends when the board acts, so each costs one trip. Levels are counted in stairs from the
 * specified one, and rise in the direction of travel. */
#ifndef SIM_VERIFY_SEARCH_H
#define SIM_VERIFY_SEARCH_H

#include <stdbool.h>
#include <stddef.h>

#define STAIRCASE_MAX 64

struct search {
    int allowed; /* this many stairs on each side of 0 pass */
    int first;   /* the ends of the range that can be tried */
    int last;
    int quiet; /* the highest stair known to do nothing; first - 1 if there is none */
    int acts;  /* the lowest known to act; last + 1 if there is none */
};

struct staircase {
    int stairs[STAIRCASE_MAX];
    size_t count;
};

struct search search_begin(int allowed, int first, int last);
/* The stairs to try next, rising, and at most max_stairs. None once the search is over. A board
 * that is within its tolerance is settled by the first staircase. */
struct staircase search_next(const struct search *search, size_t max_stairs);
/* The board was quiet on the first n_quiet stairs, and acted on the next if there was one. */
void search_learn(struct search *search, const struct staircase *tried, size_t n_quiet);

#endif
