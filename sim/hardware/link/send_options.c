#include "sim/hardware/link/send_options.h"

#include <stdio.h>

static bool refuse(const char *name, const char *reason, struct error *err)
{
    return fail_with(err, "the dongle cannot take afe_options.%s: %s; " DONGLE_FLASH_IT, name,
                     reason);
}

static bool send_run(struct dongle_link *link, const struct link_afe_option *run, struct error *err)
{
    if ((link->identity.features & LINK_TAKES_OPTIONS) == 0) {
        return refuse(run->name, "its firmware takes no options", err);
    }
    if (!dongle_link_send(link, LINK_OPTION, run, sizeof *run, err) ||
        !dongle_link_await(link, LINK_VERDICT, err)) {
        return false;
    }
    const struct link_verdict *verdict = dongle_link_message(link);
    return verdict->refusal == LINK_ACCEPTED ||
           refuse(run->name, link_refusal_text(verdict->refusal), err);
}

/* A message for each run of stated values. */
static bool send_option(struct dongle_link *link, const struct board *board,
                        const struct afe_option *option, struct error *err)
{
    const uint32_t lowest = option->kind == AFE_OPTION_IMAGE ? option->min : 0;
    for (uint32_t index = lowest; index < lowest + AFE_MAX_IMAGE;) {
        struct link_afe_option run = {.first_index = index};
        uint32_t value = 0;
        while (run.n_values < LINK_OPTION_VALUES &&
               afe_options_get(&board->afe_options, board->afe, option, index, &value)) {
            run.values[run.n_values++] = value;
            index++;
        }
        if (run.n_values == 0) {
            index++;
            continue;
        }
        snprintf(run.name, sizeof run.name, "%s", option->name);
        if (!send_run(link, &run, err)) {
            return false;
        }
    }
    return true;
}

bool dongle_link_send_options(struct dongle_link *link, const struct board *board,
                              struct error *err)
{
    const struct afe_option *option = board->afe->options;
    for (; option != NULL && option->name != NULL; option++) {
        if (!send_option(link, board, option, err)) {
            return false;
        }
    }
    return true;
}
