/* A cell is bled while it is both high and well above the lowest. */
#include "firmware/policy/balance.h"

#include <string.h>

#include "firmware/bms.h"

#define REMIND_MS 5000
#define NOISE_MV  5

static bool is_mild(const struct bms *bms, enum quantity temperature)
{
    const int32_t decic = bms->state.value[temperature];
    return state_knows(&bms->state, temperature) && decic > bms->settings.balance.min_decic &&
           decic < bms->settings.balance.max_decic;
}

static bool temperature_allows(const struct bms *bms)
{
    const struct settings *settings = &bms->settings;
    const bool alarmed = (bms->state.flags[GROUP_ALARM] & HEAT_RULES) != 0;
    const bool by_ambient =
        settings->balance.by_ambient && settings_ntc_wiring(settings, NTC_AMBIENT)[0] != '\0';
    return is_mild(bms, CELL_MIN_DECIC) && is_mild(bms, CELL_MAX_DECIC) &&
           (!by_ambient || is_mild(bms, AMBIENT_DECIC)) &&
           !(settings->balance.heat_alarm_stops && alarmed);
}

static bool mode_allows(const struct bms *bms)
{
    const struct settings *settings = &bms->settings;
    if (bms->state.mode == MODE_CHARGE) {
        return settings->balance.in_charge != 0;
    }
    const int32_t limit_s = settings->balance.rest_ms / 1000;
    return bms->state.mode == MODE_STANDBY && settings->balance.at_rest &&
           (limit_s == 0 || bms->balance.rest_s < limit_s);
}

/* cells starts at zero. True if there are any. */
static bool choose_cells(const struct bms *bms, uint32_t cells[CELL_WORDS])
{
    const struct settings *settings = &bms->settings;
    const struct state *state = &bms->state;
    if (!settings->balance.enabled || !state_knows(state, CELL_MIN_MV) ||
        state->flags[GROUP_FAULT] != 0 || !mode_allows(bms) || !temperature_allows(bms)) {
        return false;
    }
    bool any = false;
    for (size_t i = 0; i < (size_t)settings->n_cells; i++) {
        const int32_t mv = state->cell_mv[i];
        const int32_t excess_mv = mv - state->value[CELL_MIN_MV];
        const bool bleeds =
            bit_in(state->balancing_cells, i)
                ? mv >= settings->balance.from_mv - NOISE_MV &&
                      excess_mv > settings->balance.stop_mv
                : mv >= settings->balance.from_mv && excess_mv >= settings->balance.start_mv;
        set_bit_in(cells, i, bleeds);
        any = any || bleeds;
    }
    return any;
}

void balance_second(struct bms *bms)
{
    struct balance *self = &bms->balance;
    struct state *state = &bms->state;
    uint32_t cells[CELL_WORDS] = {0};
    if (state->mode == MODE_CHARGE) {
        self->rest_s = 0;
    } else if (memcmp(state->balancing_cells, cells, sizeof cells) != 0 &&
               self->rest_s < INT32_MAX) {
        self->rest_s++;
    }
    const bool any = choose_cells(bms, cells);
    const bool due = memcmp(cells, state->balancing_cells, sizeof cells) != 0 ||
                     (any && time_passed(state->now_ms, self->told_ms, REMIND_MS));
    /* A chip that is out of reach stops by itself, and so does one that is being set up. */
    if (due && (acquire_balance(bms, cells) || !state->afe_online)) {
        memcpy(state->balancing_cells, cells, sizeof cells);
        self->told_ms = state->now_ms;
    }
    state_drive(state, HAL_ACTIVE_BALANCER, bms->settings.active_balancer.enabled && any);
}
