/* Coulomb counting, with the board's own draw, which the shunt does not see. */
#include "firmware/gauge/gauge.h"

#include "firmware/bms.h"

#define NAS_PER_MAH     INT64_C(3600000000)
#define LONGEST_SLEEP_S 300000000U /* ten years, which the count can hold */
#define MAH_PER_CENTIAH 10
/* A rated capacity this far from the learned one describes other cells: the figure of a Seplos V2
 * board, or a fifth of a small pack. */
#define OTHER_CELLS_MAH  10000
#define OTHER_CELLS_PART 5

void gauge_start(struct bms *bms, uint32_t slept_s)
{
    struct gauge *self = &bms->gauge;
    self->counted_ms = bms->state.now_ms;
    self->net_nas -= (int64_t)bms->settings.asleep_ua * 1000 *
                     (slept_s < LONGEST_SLEEP_S ? slept_s : LONGEST_SLEEP_S);
    anchors_start(&self->anchors, slept_s);
}

static int32_t take(int64_t *charge_nas, int32_t unit_mah)
{
    const int64_t unit_nas = unit_mah * NAS_PER_MAH;
    const int64_t units = *charge_nas / unit_nas;
    *charge_nas -= units * unit_nas;
    return (int32_t)units;
}

static void publish(struct bms *bms)
{
    struct gauge_record *record = &bms->state.gauge;
    record->remaining_mah = clamp(record->remaining_mah, 0, record->full_mah);
    record->soc_permille = permille_of(record->remaining_mah, record->full_mah);
    record->soh_permille = lesser(permille_of(record->full_mah, bms->settings.capacity_mah), 1000);
    state_measure(&bms->state, SOC_PERMILLE, record->soc_permille);
}

static void start_afresh(struct bms *bms, int32_t soc_permille)
{
    struct gauge_record *record = &bms->state.gauge;
    record->full_mah = bms->settings.capacity_mah;
    record->remaining_mah = part_of(record->full_mah, soc_permille);
    bms->gauge.anchors = (struct anchors){0};
}

void gauge_follow_rating(struct bms *bms)
{
    const struct gauge_record *record = &bms->state.gauge;
    const int32_t rated_mah = bms->settings.capacity_mah;
    if (bms->gauge.rated_mah != 0 && bms->gauge.rated_mah != rated_mah && record->full_mah > 0 &&
        distance(rated_mah, record->full_mah) >=
            lesser(OTHER_CELLS_MAH, rated_mah / OTHER_CELLS_PART)) {
        start_afresh(bms, permille_of(record->remaining_mah, record->full_mah));
        bms->services.counters.wanted = true;
    }
    bms->gauge.rated_mah = rated_mah;
}

/* False until there is something to count on. */
static bool prepare(struct bms *bms)
{
    if (bms->state.gauge.full_mah <= 0 && state_knows(&bms->state, PACK_MV)) {
        start_afresh(bms, anchors_guess_permille(bms));
    }
    return bms->state.gauge.full_mah > 0;
}

static void count_throughput(struct bms *bms)
{
    struct gauge_record *record = &bms->state.gauge;
    const int32_t out_centiah = take(&bms->gauge.out_nas, MAH_PER_CENTIAH);
    const int32_t cycle_mah =
        part_of(bms->settings.capacity_mah, bms->settings.gauge.cycle_permille);
    record->charged_centiah += (uint32_t)take(&bms->gauge.in_nas, MAH_PER_CENTIAH);
    record->discharged_centiah += (uint32_t)out_centiah;
    record->cycle_mah += out_centiah * MAH_PER_CENTIAH;
    if (record->cycle_mah >= cycle_mah) {
        record->cycle_mah -= cycle_mah;
        record->cycles++;
    }
}

void gauge_second(struct bms *bms)
{
    if (!prepare(bms)) {
        return;
    }
    const int32_t moved_mah = take(&bms->gauge.net_nas, 1);
    bms->state.gauge.remaining_mah += moved_mah;
    count_throughput(bms);
    publish(bms);
    anchors_second(bms, moved_mah);
    publish(bms);
}

void gauge_pass(struct bms *bms)
{
    struct gauge *self = &bms->gauge;
    const struct state *state = &bms->state;
    const int64_t step_ms = state->now_ms - self->counted_ms;
    const int32_t current_ma =
        state_knows(state, CHARGE_MEAN_MA) ? state->value[CHARGE_MEAN_MA] : 0;
    const int64_t shunt_nas = step_ms * current_ma * 1000;
    self->counted_ms = state->now_ms;
    self->net_nas += shunt_nas - step_ms * bms->settings.awake_ua;
    self->in_nas += state->mode == MODE_CHARGE ? shunt_nas : 0;
    self->out_nas -= state->mode == MODE_DISCHARGE ? shunt_nas : 0;
    /* The first readings are taken before a FET closes, so they are the best for the voltage. */
    if (!state_knows(state, SOC_PERMILLE) && state_knows(state, PACK_MV)) {
        gauge_second(bms);
    }
    anchors_pass(bms);
}
