/* From an engineer's choices to the one case that a live session plays. */
#ifndef SIM_LIVE_SETUP_H
#define SIM_LIVE_SETUP_H

#include <limits.h>

#include "sim/run/session.h"
#include "sim/scenario/plan.h"

#define ANY_CASE SIZE_MAX

/* An empty text leaves the choice to the library, the board or the scenario. */
struct live_setup {
    char board[PATH_MAX];
    char firmware[PATH_MAX];
    char scenario[PATH_MAX];
    char afe[64];
    bool insists_on_board; /* otherwise it is only preferred among the scenario's own */
    size_t which_case;
    struct play_options play; /* the seed, and the target unless that is chosen by the firmware */

    /* Without a scenario, as they were typed. */
    char soc[64];
    char temperature[64];
    char cells[64];
    char packs[64];
};

/* A scenario's steps in reading order, those inside others too. */
struct outline_row {
    const struct step *step;
    int depth;
};

struct live_case {
    struct live_setup setup; /* with the board and the case filled in */
    const struct library *library;
    struct arena arena;
    struct plan plan; /* empty without a scenario file */
    const struct json *document;
    const struct scenario *scenario;
    const struct board *board;
    struct play_options play;
    bool reaches_host_port;
    struct outline_row *outline; /* empty without a scenario file */
    size_t n_outline;
};

/* Free it whatever this returns. It must not be moved. */
bool live_case_prepare(struct live_case *which, const struct live_setup *setup,
                       const struct library *library, struct error *err);
void live_case_free(struct live_case *which);

static inline const struct target_traits *live_case_traits(const struct live_case *which)
{
    return &which->play.target->traits;
}

/* On any other board a scenario's variant is skipped, so only --afe can change the chip. */
static inline bool board_takes_variant(const struct board *board)
{
    return figures_have(&board->figures, "factory_page");
}

/* One step that acts on the bench, compiled as a scenario's are. NULL on failure. */
const struct step *live_case_compile(const struct live_case *which, struct arena *arena,
                                     const char *json, struct error *err);

#endif
