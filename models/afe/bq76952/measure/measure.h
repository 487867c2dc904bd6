/* From the quantities at the pins to readings. Samples are kept raw and converted when needed. */
#ifndef MODELS_AFE_BQ76952_MEASURE_MEASURE_H
#define MODELS_AFE_BQ76952_MEASURE_MEASURE_H

#include "models/afe/bq76952/memory.h"

#define BQ_SLOT_NS (3 * AFE_MS)
/* The longest scan at full speed. */
#define BQ_SCAN_NS (21 * BQ_SLOT_NS)

/* inputs.c */
void bq_inputs_wire(struct bq *bq, const struct afe_chip *part, const struct afe_config *config);
void bq_errors_draw(struct bq *bq, const struct afe_config *config);
void bq_inputs_take(struct bq *bq, const struct afe_inputs *in);
/* Turns a mask of inputs into a mask of the pack's cells. */
uint32_t bq_pack_cells(const struct bq *bq, uint16_t inputs);
void bq_open_wire_second(struct bq *bq);
bool bq_open_wire_check_runs(const struct bq *bq);

/* scan.c */
void bq_scan_start(struct bq *bq);
void bq_scan_set_speed(struct bq *bq);
void bq_scan_run(struct bq *bq);
void bq_scan_sample_all(struct bq *bq);
int64_t bq_scan_next_end_ns(const struct bq *bq, bool full);

/* current.c. Counts are the 32-bit ones. */
void bq_current_configure(struct bq *bq);
void bq_current_start(struct bq *bq);
/* Starts CC2 and CC3 afresh from now. */
void bq_current_resume(struct bq *bq);
void bq_current_run(struct bq *bq);
void bq_current_sample(struct bq *bq);
/* Ends a CC1 period, adds it to the passed charge and returns its mean in nV. */
int32_t bq_current_tick(struct bq *bq);
/* The same for any number of periods, from the last tick to now, at a steady current. */
void bq_current_skip(struct bq *bq);
void bq_current_reset_charge(struct bq *bq);
int32_t bq_current_counts(const struct bq *bq, int32_t shunt_nv);
int32_t bq_window_counts(const struct bq *bq, const struct bq_window *window);
int32_t bq_current_ma(const struct bq *bq, int32_t counts);
int32_t bq_current_user(const struct bq *bq, int32_t counts);
/* CC2 as the host reads it. */
int32_t bq_current_reading(struct bq *bq);
int32_t bq_present_ma(const struct bq *bq);

/* voltage.c */
int32_t bq_cell_counts(const struct bq *bq, unsigned input);
/* The last conversion as the host reads it, with its noise. */
int32_t bq_cell_reading(const struct bq *bq, unsigned input);
int32_t bq_cell_mv(const struct bq *bq, unsigned input, int32_t cell_uv, int32_t shunt_nv);
int32_t bq_divider_counts(int32_t true_mv);
int32_t bq_divider_mv(const struct bq *bq, unsigned channel, int32_t true_mv);
int32_t bq_user_volts(const struct bq *bq, int32_t mv);

/* thermistor.c */
int32_t bq_pin_counts(const struct bq *bq, unsigned pin, uint32_t deciohm);
int32_t bq_pin_reading(const struct bq *bq, unsigned pin, uint32_t deciohm);
enum bq_pin_use { USE_ADCIN, USE_CELL, USE_REPORT, USE_FET };
enum bq_pin_use bq_pin_use(const struct bq *bq, unsigned pin);

/* summary.c */
void bq_summarise(const struct bq *bq, const int32_t *channels, int32_t cc1_nv,
                  struct bq_summary *summary);
void bq_measure_tick(struct bq *bq);
bool bq_refreshes_in_sleep(const struct bq *bq);

/* The shunt voltage within the range of the coulomb counter: 2^15 counts of 7.5684 uV. */
static inline int32_t bq_shunt_nv(const struct bq *bq)
{
    return afe_clamp(bq->in.shunt_nv, -248000000, 248000000);
}

static inline bool bq_has_measured(const struct bq *bq)
{
    return bq->clock.now_ns >= bq->scan.first_full_ns;
}

static inline void bq_scan_catch_up(struct bq *bq)
{
    if (bq->clock.now_ns >= bq->scan.slot_end_ns && bq->power.mode == MODE_NORMAL) {
        bq_scan_run(bq);
    }
}

/* Must come before any change of the inputs or the mode. */
static inline void bq_measure_catch_up(struct bq *bq)
{
    if (bq_is_running(bq)) {
        bq_scan_catch_up(bq);
        bq_current_run(bq);
    }
}

#endif
