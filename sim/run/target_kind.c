#include "sim/run/target_kind.h"

#include <unistd.h>

#include "sim/run/session.h"

bool target_check_options(const struct play_options *options, struct error *err)
{
    return options->target->check_options == NULL || options->target->check_options(options, err);
}

bool target_check_board(const struct play_options *options, const struct board *board,
                        struct error *err)
{
    return options->target->check_board == NULL || options->target->check_board(board, err);
}

bool target_plan(const struct play_options *options, struct plan *plan, FILE *out,
                 struct error *err)
{
    return options->target->plan == NULL || options->target->plan(options, plan, out, err);
}

bool target_can_play(const struct play_options *options, const struct scenario *scenario,
                     struct error *why)
{
    return options->target->can_play == NULL || options->target->can_play(options, scenario, why);
}

bool target_can_add(const struct play_options *options, const struct scenario *alone,
                    struct error *why)
{
    return target_can_play(options, alone, why) &&
           (options->target->can_add == NULL || options->target->can_add(options, alone, why));
}

bool target_can_see(const struct play_options *options, const struct board *board,
                    struct signal signal)
{
    return options->target->can_see == NULL || options->target->can_see(options, board, signal);
}

void target_exit(const struct play_options *options, int status)
{
    fflush(NULL);
    if (options->target->exit != NULL) {
        options->target->exit(options, status);
    }
    _exit(status);
}

bool target_before_step(struct session *session, const struct step *step, bool is_extra,
                        struct error *err)
{
    return session->target == NULL || session->kind->before_step == NULL ||
           session->kind->before_step(session->target, step, is_extra, err);
}

void target_review(struct session *session)
{
    if (session->target != NULL && session->kind->review != NULL) {
        session->kind->review(session->target);
    }
}

struct target_report target_report(const struct session *session)
{
    return session->target != NULL && session->kind->report != NULL
               ? session->kind->report(session->target)
               : (struct target_report){0};
}
