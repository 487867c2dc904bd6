/* Shares out the flash's time, so that the protections keep theirs. */
#include "firmware/services.h"

#include "firmware/bms.h"
#include "firmware/inverter/selection.h"

#define READY_PASSES 10U /* at the latest */
#define TRIAL_PASSES 50U /* that a new image must survive */
#define FAST_RULES   (BIT(N_RULES) - BIT(FIRST_FAST_RULE))

void services_load(struct bms *bms)
{
    struct services *self = &bms->services;
    hal_watchdog_feed();
    parameters_load(&self->parameters, &bms->settings);
    selection_adopt_kept(&self->parameters, &bms->settings);
    history_open(&self->history);
    counters_load(bms);
    upgrade_open(&self->upgrade);
    host_port_start(bms);
}

void services_tick(struct bms *bms)
{
    struct services *self = &bms->services;
    /* An erase outlasts a tick, so it waits while a fast rule's delay is running. */
    self->erase_permit = (bms->state.pending & FAST_RULES) == 0;
    if (parameters_saving(&self->parameters)) {
        parameters_step(&self->parameters, &bms->settings, &self->erase_permit);
    } else if (self->counters.wanted) {
        counters_save(bms);
    }
    host_port_tick(bms);
}

static void confirm_image(struct bms *bms)
{
    if (bms->services.ready && !state_has(&bms->state, GROUP_FAULT, FAULT_SETTINGS)) {
        upgrade_confirm(&bms->services.upgrade);
    }
}

void services_pass(struct bms *bms)
{
    struct services *self = &bms->services;
    const struct state *state = &bms->state;
    if (self->n_passes < TRIAL_PASSES && ++self->n_passes == TRIAL_PASSES) {
        confirm_image(bms);
    }
    self->ready = self->ready || state->known == BIT(N_QUANTITIES) - 1 ||
                  state->flags[GROUP_FAULT] != 0 || self->n_passes >= READY_PASSES;
    if (!self->ready || parameters_saving(&self->parameters)) {
        return;
    }
    if (counters_due(bms, false)) {
        counters_save(bms);
    }
    history_pass(bms);
}

void services_before_sleep(struct bms *bms)
{
    struct services *self = &bms->services;
    while (parameters_saving(&self->parameters)) {
        self->erase_permit = true;
        parameters_step(&self->parameters, &bms->settings, &self->erase_permit);
    }
    while (counters_due(bms, true)) {
        self->erase_permit = true;
        counters_save(bms);
    }
    confirm_image(bms);
    self->ready = false;
    self->n_passes = 0;
    /* Requests that come meanwhile must not be carried out on waking. */
    self->host.deaf = true;
    self->host.frame_len = self->host.n_sent = 0;
}
