/* The link to the AFE: current at each tick, NTCs at each pass, voltages at least every other pass.
 */
#include "firmware/sensing/acquire.h"

#include "firmware/bms.h"

#define CURRENTS                                                                                   \
    (BIT(CHARGE_NOW_MA) | BIT(DISCHARGE_NOW_MA) | BIT(CHARGE_MEAN_MA) | BIT(DISCHARGE_MEAN_MA))

static void drop_link(struct bms *bms)
{
    bms->acquire.link = LINK_DOWN;
    bms->acquire.setting_up = false;
    bms->state.afe_online = false;
    state_forget(&bms->state, CURRENTS);
}

static void lose_link(struct bms *bms)
{
    drop_link(bms);
    state_set(&bms->state, GROUP_FAULT, FAULT_AFE, true);
}

bool acquire_configure(struct bms *bms)
{
    struct acquire *self = &bms->acquire;
    const struct driver *driver = driver_find(bms->settings.afe);
    if (driver == NULL) {
        return settings_refuse("afe", "names no chip that has a driver");
    }
    if (bms->settings.n_cells < driver->min_cells || bms->settings.n_cells > driver->max_cells) {
        return settings_refuse("cells", "is more or fewer than the AFE takes");
    }
    if (!driver->plan(&self->memory, &bms->settings)) {
        return false;
    }
    self->driver = driver;
    if (self->link != LINK_DOWN && !driver->is_configured(&self->memory, &bms->settings)) {
        drop_link(bms);
        state_set(&bms->state, GROUP_HOLD, HOLD_AFE_SETUP, true);
    }
    return true;
}

void acquire_sleep(struct bms *bms)
{
    bms->acquire.driver->sleep(&bms->acquire.memory);
    drop_link(bms);
}

bool acquire_balance(struct bms *bms, const uint32_t cells[CELL_WORDS])
{
    struct acquire *self = &bms->acquire;
    return self->link == LINK_UP && self->driver->balance(&self->memory, cells);
}

/* Rides out a noisy bus on the last good values, for half of the time allowed. */
static bool accept(struct bms *bms, enum reading reading, enum read_result result)
{
    struct acquire *self = &bms->acquire;
    if (timer_held(&self->failing[reading], result != READ_OK, bms->state.now_ms,
                   bms->settings.failsafe.afe_ms / 2) ||
        result == READ_UNCONFIGURED) {
        lose_link(bms);
    }
    if (result == READ_OK) {
        self->readings_had |= BIT(reading);
    }
    return result == READ_OK;
}

static void configure(struct bms *bms)
{
    struct acquire *self = &bms->acquire;
    const enum setup_result result = self->driver->configure(&self->memory, &bms->settings);
    self->setting_up = result == SETUP_BUSY;
    if (result == SETUP_FAILED) {
        lose_link(bms);
    }
    if (result != SETUP_DONE) {
        return;
    }
    self->link = LINK_SETTLING;
    self->readings_had = 0;
    self->voltages_due = true;
    self->sum_ma = 0;
    self->n_samples = 0;
    self->settling.running = false;
    for (int reading = 0; reading < N_READINGS; reading++) {
        self->failing[reading].running = false;
    }
}

void acquire_tick(struct bms *bms)
{
    struct acquire *self = &bms->acquire;
    struct state *state = &bms->state;
    int32_t current_ma = 0;
    state->short_cut = false;
    if (self->setting_up) {
        configure(bms);
    }
    if (self->link != LINK_UP ||
        !accept(bms, READING_CURRENT, self->driver->read_current(&self->memory, &current_ma))) {
        return;
    }
    state_measure(state, CHARGE_NOW_MA, current_ma);
    state_measure(state, DISCHARGE_NOW_MA, -current_ma);
    self->sum_ma += current_ma;
    self->n_samples++;
    state->short_cut = self->driver->take_short(&self->memory);
}

static void settle(struct bms *bms)
{
    struct acquire *self = &bms->acquire;
    /* The timer starts a pass after configure(), and the first readings come a pass after it. */
    const int32_t rest_ms = self->driver->settle_ms - (int32_t)(BMS_TICK_MS * BMS_TICKS_PER_PASS);
    if (timer_held(&self->settling, true, bms->state.now_ms, greater(rest_ms, 0))) {
        self->link = LINK_UP;
    }
}

static void average_current(struct acquire *self, struct state *state)
{
    if (self->n_samples > 0) {
        const int32_t mean_ma = self->sum_ma / self->n_samples;
        state_measure(state, CHARGE_MEAN_MA, mean_ma);
        state_measure(state, DISCHARGE_MEAN_MA, -mean_ma);
        self->sum_ma = 0;
        self->n_samples = 0;
    }
}

/* Takes the drop of a long link out of the cell that is measured with it. */
static void compensate(struct bms *bms)
{
    struct state *state = &bms->state;
    for (size_t i = 0; i < N_COMPENSATIONS; i++) {
        const struct compensation *link = &bms->settings.compensation[i];
        if (link->cell >= 1 && link->cell <= bms->settings.n_cells) {
            const int32_t current_deciamp = state->value[CHARGE_MEAN_MA] / 100;
            state->cell_mv[link->cell - 1] -= current_deciamp * link->resistance_uohm / 10000;
        }
    }
}

static void measure(struct bms *bms)
{
    struct acquire *self = &bms->acquire;
    struct state *state = &bms->state;
    average_current(self, state);
    (void)accept(bms, READING_NTCS, self->driver->read_ntcs(&self->memory, state->afe_ntc_ohm));
    self->voltages_due =
        !(self->voltages_due || self->driver->keeps_voltages) ||
        !accept(bms, READING_VOLTAGES,
                self->driver->read_voltages(&self->memory, state->cell_mv, &state->terminal_mv));
    if (!self->voltages_due) {
        compensate(bms);
    }
    if (self->link == LINK_UP && self->readings_had == BIT(N_READINGS) - 1) {
        state->afe_online = true;
        state_set(state, GROUP_FAULT, FAULT_AFE, false);
        state_set(state, GROUP_HOLD, HOLD_AFE_SETUP, false);
    }
}

void acquire_pass(struct bms *bms)
{
    static void (*const steps[])(struct bms *) = {
        [LINK_DOWN] = configure,
        [LINK_SETTLING] = settle,
        [LINK_UP] = measure,
    };
    steps[bms->acquire.link](bms);
}
