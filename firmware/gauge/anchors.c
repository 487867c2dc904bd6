/* Full, empty and rest. */
#include "firmware/gauge/anchors.h"

#include "firmware/bms.h"
#include "firmware/gauge/ocv.h"

#define FULL_CELL_MV    3450
#define FULL_TAIL_HOURS 20

/* A voltage protection is the end of the pack only if the other cells are near it too, and the
 * count or a run of current has led there. A bad joint, a surge or the cold can trip one anywhere.
 */
#define HIGH_DECIMV       33800
#define LOW_DECIMV        31500
#define NEAR_END_PERMILLE 100
#define RUN_S             120
#define MILD_DECIC        100

#define REST_S     1800
#define REST_HOURS 30 /* a current that would take this long to empty the pack is rest */
/* Hysteresis, what is left of the relaxation, and the error of the cells' mean. */
#define REST_DOUBT_DECIMV 200
#define DOUBT_ACCURACY_MV 10 /* that figure covers inputs this good */
#define FLAT_DECIMV       32550
#define SHARP_PERMILLE    40

#define LEARNING_SPAN_PERMILLE 700
#define MAX_TRAVEL_CAPACITIES  4 /* further, and the sensor's error outweighs what is learned */
#define LEAST_PERMILLE         400
#define MOST_PERMILLE          1300

void anchors_start(struct anchors *self, uint32_t slept_s)
{
    self->full.running = false;
    self->flow_s = 0;
    self->rest_s = slept_s < REST_S ? (int32_t)slept_s : REST_S;
}

/* The mean without the highest and the lowest, so that one odd cell does not count. */
static int32_t typical_cell_decimv(const struct bms *bms)
{
    const int32_t *value = bms->state.value;
    return (value[PACK_MV] - value[CELL_MAX_MV] - value[CELL_MIN_MV]) * 10 /
           (bms->settings.n_cells - 2);
}

int32_t anchors_guess_permille(const struct bms *bms)
{
    return ocv_soc_permille(typical_cell_decimv(bms));
}

static void learn(struct bms *bms, int32_t soc_permille)
{
    struct anchors *self = &bms->gauge.anchors;
    const int32_t rated_mah = bms->settings.capacity_mah;
    const int32_t span_permille = soc_permille - self->last_permille;
    if (bms->settings.gauge.learning && self->has_last &&
        distance(span_permille, 0) >= LEARNING_SPAN_PERMILLE) {
        const int32_t full_mah = (int32_t)((int64_t)self->since_last_mah * 1000 / span_permille);
        if (full_mah >= part_of(rated_mah, LEAST_PERMILLE) &&
            full_mah <= part_of(rated_mah, MOST_PERMILLE)) {
            bms->state.gauge.full_mah = full_mah;
        }
    }
    self->has_last = true;
    self->last_permille = soc_permille;
    self->since_last_mah = 0;
    self->travel_mah = 0;
}

static void anchor(struct bms *bms, int32_t soc_permille)
{
    learn(bms, soc_permille);
    bms->state.gauge.remaining_mah = part_of(bms->state.gauge.full_mah, soc_permille);
}

static void watch_taper(struct bms *bms)
{
    const struct settings *settings = &bms->settings;
    const struct state *state = &bms->state;
    const int32_t full_mv =
        settings->gauge.full_mv != 0 ? settings->gauge.full_mv : FULL_CELL_MV * settings->n_cells;
    const int32_t tail_ma = settings->gauge.full_ma != 0 ? settings->gauge.full_ma
                                                         : settings->capacity_mah / FULL_TAIL_HOURS;
    const bool tapered = state->value[PACK_MV] >= full_mv && state->mode != MODE_DISCHARGE &&
                         state->value[CHARGE_MEAN_MA] <= tail_ma;
    if (timer_held(&bms->gauge.anchors.full, tapered, state->now_ms, settings->gauge.full_ms)) {
        anchor(bms, 1000);
    }
}

/* Opposite current may end a protection within a second, so this looks at every pass. */
void anchors_pass(struct bms *bms)
{
    struct anchors *self = &bms->gauge.anchors;
    const struct state *state = &bms->state;
    const uint32_t tripped = state->flags[GROUP_PROTECTION] & ~self->protections;
    const int32_t soc_permille = state->gauge.soc_permille;
    self->protections = state->flags[GROUP_PROTECTION];
    if (tripped == 0 || !state_knows(state, SOC_PERMILLE)) {
        return;
    }
    if ((tripped & OVERVOLTAGE_RULES) != 0 && typical_cell_decimv(bms) >= HIGH_DECIMV &&
        (self->flow_s >= RUN_S || soc_permille >= 1000 - NEAR_END_PERMILLE)) {
        anchor(bms, 1000);
    }
    if ((tripped & UNDERVOLTAGE_RULES) != 0 && typical_cell_decimv(bms) <= LOW_DECIMV &&
        state->value[CELL_MIN_DECIC] >= MILD_DECIC &&
        (self->flow_s <= -RUN_S || soc_permille <= NEAR_END_PERMILLE)) {
        anchor(bms, 0);
    }
}

/* In the flat middle a millivolt is worth a point, so worse inputs add half their excess there. */
static int32_t rest_doubt_decimv(const struct settings *settings, int32_t cell_decimv)
{
    const int32_t excess_mv = greater(settings->cell_accuracy_mv - DOUBT_ACCURACY_MV, 0);
    return REST_DOUBT_DECIMV + (cell_decimv >= FLAT_DECIMV ? 5 * excess_mv : 0);
}

/* A rested voltage gives a range of SOC, and the count is moved only as far as into that range. In
 * the flat middle of the curve it is so wide that the count stands. */
static void watch_rest(struct bms *bms)
{
    struct anchors *self = &bms->gauge.anchors;
    struct gauge_record *record = &bms->state.gauge;
    const bool resting =
        distance(bms->state.value[CHARGE_MEAN_MA], 0) <= bms->settings.capacity_mah / REST_HOURS;
    self->rest_s = resting ? lesser(self->rest_s + 1, REST_S) : 0;
    if (self->rest_s < REST_S || !bms->settings.gauge.rest_correction) {
        return;
    }
    const int32_t cell_decimv = typical_cell_decimv(bms);
    const int32_t doubt_decimv = rest_doubt_decimv(&bms->settings, cell_decimv);
    const int32_t low_permille = ocv_soc_permille(cell_decimv - doubt_decimv);
    const int32_t high_permille = ocv_soc_permille(cell_decimv + doubt_decimv);
    /* Near full, the range says less than the anchor that was just taken. */
    if (high_permille - low_permille <= SHARP_PERMILLE && high_permille < 500) {
        anchor(bms, ocv_soc_permille(cell_decimv));
    } else {
        const int32_t most_permille = cell_decimv >= HIGH_DECIMV ? 1000 : high_permille;
        record->remaining_mah =
            clamp(record->remaining_mah, part_of(record->full_mah, low_permille),
                  part_of(record->full_mah, most_permille));
    }
}

static int32_t next_flow_s(int32_t flow_s, enum mode mode)
{
    if (mode == MODE_STANDBY) {
        return 0;
    }
    return mode == MODE_CHARGE ? clamp(flow_s + 1, 1, RUN_S) : clamp(flow_s - 1, -RUN_S, -1);
}

void anchors_second(struct bms *bms, int32_t moved_mah)
{
    struct anchors *self = &bms->gauge.anchors;
    const struct state *state = &bms->state;
    if (self->has_last) {
        self->since_last_mah += moved_mah;
        self->travel_mah += distance(moved_mah, 0);
        self->has_last = self->travel_mah / MAX_TRAVEL_CAPACITIES < bms->settings.capacity_mah;
    }
    if (state_knows(state, PACK_MV) && state_knows(state, CHARGE_MEAN_MA)) {
        watch_taper(bms);
        watch_rest(bms);
        self->flow_s = next_flow_s(self->flow_s, state->mode);
    }
}
