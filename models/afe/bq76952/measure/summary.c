/* The figures that each tick derives for the chip's own decisions. They carry no noise. */
#include "models/afe/bq76952/measure/measure.h"

static void summarise_voltages(const struct bq *bq, const int32_t *channels, int32_t cc1_nv,
                               struct bq_summary *summary)
{
    int32_t *of = summary->of;
    const uint16_t marked = bq_marked_cells(bq);
    of[Q_MIN_CELL_MV] = INT16_MAX;
    of[Q_MAX_CELL_MV] = INT16_MIN;
    of[Q_SUM_MV] = 0;
    for (unsigned input = 0; input < BQ_CELLS; input++) {
        const int32_t mv = bq_cell_mv(bq, input, channels[input], cc1_nv);
        summary->cell_mv[input] = (int16_t)mv;
        if ((marked >> input & 1) != 0) {
            of[Q_MIN_CELL_MV] = afe_min(of[Q_MIN_CELL_MV], mv);
            of[Q_MAX_CELL_MV] = afe_max(of[Q_MAX_CELL_MV], mv);
            of[Q_SUM_MV] += mv;
        }
    }
    of[Q_SPREAD_MV] = of[Q_MAX_CELL_MV] - of[Q_MIN_CELL_MV];
    of[Q_STACK_MV] = bq_divider_mv(bq, CH_STACK, channels[CH_STACK]);
    of[Q_PACK_MV] = bq_divider_mv(bq, CH_PACK, channels[CH_PACK]);
    of[Q_LD_MV] = bq_divider_mv(bq, CH_LD, channels[CH_LD]);
    of[Q_STACK_ERROR_MV] = afe_abs(of[Q_STACK_MV] - of[Q_SUM_MV]);
}

struct mean {
    int32_t sum;
    int32_t n;
};

static void add_sensor(int32_t *of, struct mean *cells, enum bq_pin_use use, int32_t decikelvin)
{
    if (use == USE_CELL) {
        of[Q_COLDEST_CELL] = afe_min(of[Q_COLDEST_CELL], decikelvin);
        of[Q_HOTTEST_CELL] = afe_max(of[Q_HOTTEST_CELL], decikelvin);
        cells->sum += decikelvin;
        cells->n++;
    } else if (use == USE_FET) {
        of[Q_HOTTEST_FET] = afe_max(of[Q_HOTTEST_FET], decikelvin);
    }
}

static void summarise_temperatures(const struct bq *bq, const int32_t *channels,
                                   struct bq_summary *summary)
{
    int32_t *of = summary->of;
    struct mean cells = {0, 0};
    of[Q_COLDEST_CELL] = INT16_MAX;
    of[Q_HOTTEST_CELL] = INT16_MIN;
    of[Q_HOTTEST_FET] = INT16_MIN;
    for (unsigned pin = 0; pin < BQ_PINS; pin++) {
        summary->pin[pin] = (int16_t)bq_pin_reading(bq, pin, (uint32_t)channels[CH_PIN + pin]);
        add_sensor(of, &cells, bq_pin_use(bq, pin), summary->pin[pin]);
    }
    of[Q_DIE] = afe_saturate16(afe_divide((int64_t)channels[CH_DIE] + 273150, 100) +
                               bq_i1(bq, DM_DIE_OFFSET));
    if (bq_option(bq, DM_DA_CONFIG, DA_USE_DIE)) {
        const bool is_fet = bq_option(bq, DM_DA_CONFIG, DA_DIE_IS_FET);
        add_sensor(of, &cells, is_fet ? USE_FET : USE_CELL, of[Q_DIE]);
    }
    of[Q_MEAN_CELL] = cells.n != 0 ? cells.sum / cells.n : INT16_MIN;
}

void bq_summarise(const struct bq *bq, const int32_t *channels, int32_t cc1_nv,
                  struct bq_summary *summary)
{
    const int32_t counts = bq_current_counts(bq, cc1_nv);
    summary->of[Q_CC1_MA] = bq_current_ma(bq, counts);
    summary->of[Q_CC1_USER] = bq_current_user(bq, counts);
    summarise_voltages(bq, channels, cc1_nv, summary);
    summarise_temperatures(bq, channels, summary);
}

bool bq_refreshes_in_sleep(const struct bq *bq)
{
    const uint32_t period_s = (uint32_t)afe_max(bq_u1(bq, DM_SLEEP_VOLTAGE_TIME), 1);
    return (bq->clock.seconds - bq->power.slept_at_s) % period_s == 0;
}

void bq_measure_tick(struct bq *bq)
{
    const int32_t cc1_nv = bq_current_tick(bq);
    bq->scan.read_stamp = 0; /* before stamps can come round again */
    if (bq_is_asleep(bq)) {
        if (!bq_refreshes_in_sleep(bq)) {
            return;
        }
        bq_scan_sample_all(bq);
        bq_current_sample(bq);
    }
    if (bq_has_measured(bq)) {
        bq_summarise(bq, bq->scan.sample, cc1_nv, &bq->summary);
    }
}
