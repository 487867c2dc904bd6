/* The data that subcommands put in the transfer buffer. */
#include "models/afe/bq76952/bus/bus.h"
#include "models/afe/bq76952/measure/measure.h"

#define REG18_COUNTS 29137

static void put_words(uint8_t *data, const int32_t *words, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        afe_put(data + 2 * i, 2, words[i]);
    }
}

static void put_pin_counts(const struct bq *bq, unsigned first, unsigned end, uint8_t *data)
{
    for (unsigned pin = first; pin < end; pin++, data += 4) {
        afe_put(data, 4, bq_pin_counts(bq, pin, (uint32_t)bq->scan.sample[CH_PIN + pin]));
    }
}

/* A temperature without a sensor reads 0. */
static int32_t temperature(const struct bq *bq, enum bq_quantity quantity)
{
    const int32_t decikelvin = bq->summary.of[quantity];
    return decikelvin == INT16_MIN || decikelvin == INT16_MAX ? 0 : decikelvin;
}

/* TI's algorithm is unpublished. Like it, this one gives 15 bits that follow the settings. */
void bq_report_signature(const struct bq *bq, uint8_t *data)
{
    uint32_t hash = 0;
    for (size_t i = DM_POWER_CONFIG - DM_START; i < DM_END - DM_START; i++) {
        hash = hash * 31 + bq->stored[i];
    }
    afe_put(data, 2, hash & 0x7FFF);
}

void bq_report_previous_code(const struct bq *bq, uint8_t *data)
{
    afe_put(data, 2, bq->transfer.previous_code);
}

/* The four keys are big endian here and little endian in data memory. */
void bq_report_keys(const struct bq *bq, uint8_t *data)
{
    for (size_t i = 0; i < 8; i++) {
        data[i] = bq->stored[DM_UNSEAL_KEYS - DM_START + (i ^ 1)];
    }
}

void bq_report_permanent(const struct bq *bq, uint8_t *data)
{
    afe_put(data, 4, bq->permanent.status);
}

void bq_report_manufacturing(const struct bq *bq, uint8_t *data)
{
    afe_put(data, 2, bq->manufacturing);
}

void bq_report_manufacturer_data(const struct bq *bq, uint8_t *data)
{
    for (size_t i = 0; i < BQ_BUFFER_SIZE; i++) {
        data[i] = bq->manufacturer_data[i];
    }
}

void bq_report_cell_counts(const struct bq *bq, uint8_t *data)
{
    const unsigned first_input = bq_argument(bq);
    for (unsigned input = first_input; input < first_input + 4; input++, data += 8) {
        afe_put(data, 4, bq_cell_counts(bq, input));
        afe_put(data + 4, 4, bq_current_counts(bq, bq->scan.shunt_nv[input]));
    }
}

void bq_report_summary(const struct bq *bq, uint8_t *data)
{
    const int32_t *of = bq->summary.of;
    const int32_t cc3_counts = bq_window_counts(bq, &bq->current.cc3);
    const int32_t words[] = {
        REG18_COUNTS,
        0, /* VSS */
        of[Q_MAX_CELL_MV],
        of[Q_MIN_CELL_MV],
        bq_user_volts(bq, of[Q_SUM_MV]),
        temperature(bq, Q_MEAN_CELL),
        temperature(bq, Q_HOTTEST_FET),
        temperature(bq, Q_HOTTEST_CELL),
        temperature(bq, Q_COLDEST_CELL),
        temperature(bq, Q_MEAN_CELL),
        bq_current_user(bq, cc3_counts),
        of[Q_CC1_USER],
    };
    put_words(data, words, AFE_COUNT(words));
    afe_put(data + 24, 4, bq_window_counts(bq, &bq->current.cc2));
    afe_put(data + 28, 4, cc3_counts);
}

void bq_report_charge(const struct bq *bq, uint8_t *data)
{
    afe_put(data, 4, (int64_t)(bq->current.charge >> 32));
    afe_put(data + 4, 4, (uint32_t)bq->current.charge);
    afe_put(data + 8, 4, (int64_t)(bq->current.charge_ticks / (AFE_S / BQ_TICK_NS)));
    put_pin_counts(bq, PIN_CFETOFF, PIN_TS3, data + 12);
}

void bq_report_upper_pins(const struct bq *bq, uint8_t *data)
{
    put_pin_counts(bq, PIN_TS3, BQ_PINS, data);
}

void bq_report_snapshot(const struct bq *bq, uint8_t *data)
{
    for (size_t input = 0; input < BQ_CELLS; input++) {
        afe_put(data + 2 * input, 2, bq->protection.snapshot_mv[bq_argument(bq)][input]);
    }
}

void bq_report_balancing(const struct bq *bq, uint8_t *data)
{
    afe_put(data, 2, bq->balance.active);
}

void bq_report_balancing_time(const struct bq *bq, uint8_t *data)
{
    afe_put(data, 2, afe_clamp(bq->balance.running_s, 0, UINT16_MAX));
}

void bq_report_balancing_totals(const struct bq *bq, uint8_t *data)
{
    for (size_t i = 0; i < 8; i++) {
        afe_put(data + 4 * i, 4, bq->balance.total_s[bq_argument(bq) + i]);
    }
}

void bq_report_calibration(const struct bq *bq, uint8_t *data)
{
    const int32_t *sample = bq->scan.sample;
    const int32_t dividers[] = {bq_divider_counts(sample[CH_PACK]),
                                bq_divider_counts(sample[CH_STACK]),
                                bq_divider_counts(sample[CH_LD])};
    afe_put(data, 2, bq->current.charge_ticks); /* rises with every tick */
    afe_put(data + 2, 4, bq_window_counts(bq, &bq->current.cc2));
    put_words(data + 6, dividers, AFE_COUNT(dividers));
}
