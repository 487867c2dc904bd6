/* A cell is bled while it is both high and well above the lowest. */
#include "firmware/policy/balance.h"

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
    return is_mild(bms, CELL_MIN_DECIC) && is_mild(bms, CELL_MAX_DECIC) &&
           (!settings->balance.by_ambient || is_mild(bms, AMBIENT_DECIC)) &&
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

static uint32_t choose_cells(const struct bms *bms)
{
    const struct settings *settings = &bms->settings;
    const struct state *state = &bms->state;
    if (!settings->balance.enabled || !state_knows(state, CELL_MIN_MV) ||
        state->flags[GROUP_FAULT] != 0 || !mode_allows(bms) || !temperature_allows(bms)) {
        return 0;
    }
    uint32_t cells = 0;
    for (int32_t i = 0; i < settings->n_cells; i++) {
        const int32_t mv = state->cell_mv[i];
        const int32_t excess_mv = mv - state->value[CELL_MIN_MV];
        const bool bleeds =
            (state->balancing_cells & BIT(i)) != 0
                ? mv >= settings->balance.from_mv - NOISE_MV &&
                      excess_mv > settings->balance.stop_mv
                : mv >= settings->balance.from_mv && excess_mv >= settings->balance.start_mv;
        cells = with_bits(cells, BIT(i), bleeds);
    }
    return cells;
}

void balance_second(struct bms *bms)
{
    struct balance *self = &bms->balance;
    struct state *state = &bms->state;
    if (state->mode == MODE_CHARGE) {
        self->rest_s = 0;
    } else if (state->balancing_cells != 0 && self->rest_s < INT32_MAX) {
        self->rest_s++;
    }
    const uint32_t cells = choose_cells(bms);
    const bool due = cells != state->balancing_cells ||
                     (cells != 0 && time_passed(state->now_ms, self->told_ms, REMIND_MS));
    /* A chip that is out of reach stops by itself, and so does one that is being set up. */
    if (due && (acquire_balance(bms, cells) || !state->afe_online)) {
        state->balancing_cells = cells;
        self->told_ms = state->now_ms;
    }
    state_drive(state, HAL_ACTIVE_BALANCER, bms->settings.active_balancer.enabled && cells != 0);
}
