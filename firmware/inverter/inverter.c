/* Runs the ports that the board has, and decides when there is something true to say. */
#include "firmware/inverter/inverter.h"

#include "firmware/bms.h"
#include "firmware/core/text.h"
#include "firmware/inverter/limits.h"

/* A port that wires neither leaves their code out. */
#ifdef WITHOUT_INVERTER_PORTS
#define BUILT false
#else
#define BUILT true
#endif

void inverter_start(struct bms *bms)
{
    const struct inverter_settings *settings = &bms->settings.inverter;
    struct inverter *self = &bms->inverter;
    const bool fits = bms->settings.n_cells <= REPORTED_CELLS;
    if (!fits && (settings->can_bit_rate != 0 || settings->rs485_baud != 0)) {
        LOG("the inverter protocols cannot report more than 16 cells: no inverter ports");
    }
    self->measured = false;
    self->has_can = BUILT && fits && settings->can_bit_rate != 0;
    self->has_rs485 = BUILT && fits && settings->rs485_baud != 0;
    if (self->has_can || self->has_rs485) {
        demands_note_lowered(&bms->settings);
    }
    if (self->has_can) {
        can_port_start(bms);
    }
    if (self->has_rs485) {
        rs485_port_start(bms);
    }
}

void inverter_tick(struct bms *bms)
{
    if (BUILT && bms->inverter.has_can) {
        can_port_tick(bms);
    }
    if (BUILT && bms->inverter.has_rs485) {
        rs485_port_tick(bms);
    }
}

void inverter_pass(struct bms *bms)
{
    const struct state *state = &bms->state;
    struct inverter *self = &bms->inverter;
    if (!self->measured && state->known == BIT(N_QUANTITIES) - 1 &&
        !state_has(state, GROUP_HOLD, HOLD_AFE_SETUP)) {
        self->measured = true;
        requests_follow(&self->requests, state->gauge.soc_permille, 0);
    }
}

void inverter_second(struct bms *bms)
{
    if (bms->inverter.measured) {
        requests_follow(&bms->inverter.requests, bms->state.gauge.soc_permille, 1);
    }
}
