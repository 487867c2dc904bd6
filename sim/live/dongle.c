#include "sim/live/dongle.h"

#include <string.h>

#include "sim/hardware/case/skips.h"
#include "sim/hardware/case/undriven_ntcs.h"

static bool refuse(const struct error *why, struct error *err)
{
    return fail_with(err, "not on this dongle: %s", why->text);
}

bool dongle_takes_case(struct live_case *which, struct error *err)
{
    struct error why;
    /* Somebody is there to stop a long one. */
    which->play.hardware.longest_ns = NEVER;
    return pin_map_read(&which->pins, which->board, err) &&
           (hardware_can_play(which->scenario, &which->pins, &which->play.hardware, &why) ||
            refuse(&why, err));
}

/* Every thermistor comes to the air's temperature, and the bench would stop on the way there. */
static bool takes_air(const struct board *board, const struct step *step, struct error *why)
{
    if (step->kind != STEP_SET || strcmp(step->signal.kind->name, "ambient.temperature") != 0) {
        return true;
    }
    const struct expr *to = step->amounts[0].formula->root;
    const struct undriven_ntcs ntcs = undriven_ntcs_of(board);
    bool ok = true;
    for (int slot = 0; ok && to->op == OP_CONSTANT && slot < board->sensors.count; slot++) {
        ok = undriven_ntc_is_idle_at(&ntcs, slot, to->value, why);
    }
    return ok;
}

bool dongle_takes_action(const struct live_case *which, const struct scenario *alone,
                         struct error *err)
{
    struct error why;
    return (hardware_can_play(alone, &which->pins, &which->play.hardware, &why) &&
            takes_air(which->board, alone->body.steps, &why)) ||
           refuse(&why, err);
}

void dongle_limit_channels(const struct live_case *which, struct channels *channels)
{
    for (struct channel *channel = channels->items; channel < channels->items + channels->count;
         channel++) {
        if (!hardware_can_see(channel->signal, which->board, &which->pins, &which->play.hardware)) {
            channel->notable = false;
            channel->is_unwired = !channel->reported && channel->signal.kind->set == NULL;
        }
    }
}
