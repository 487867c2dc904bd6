/* How the pack reaches the pins: wiring, floating taps and the part's own errors. */
#include "models/afe/bq76952/measure/measure.h"
#include "models/afe/layout.h"

#define OPEN_WIRE_UV_NF 165000000 /* 55 uA for 3 ms */
/* An input's protection conducts when it falls this far below the one beneath it. */
#define CLAMP_UV 200000
/* Even an ideal part flickers on a shorted input, so that a driver meets -1 mV. */
#define SHORTED_NOISE_UV 700

void bq_inputs_wire(struct bq *bq, const struct afe_chip *part, const struct afe_config *config)
{
    struct afe_layout layout;
    bq->n_cells = (unsigned)afe_clamp(config->n_cells, part->min_cells, part->max_cells);
    afe_lay_out(&layout, part, bq->n_cells, config->options);
    bq->cell_inputs = (uint16_t)layout.inputs[0];
    afe_list_inputs(bq->cell_inputs, bq->input_of_cell);
}

uint32_t bq_pack_cells(const struct bq *bq, uint16_t inputs)
{
    return afe_cells_on(bq->cell_inputs, inputs);
}

void bq_errors_draw(struct bq *bq, const struct afe_config *config)
{
    struct bq_errors *errors = &bq->errors;
    errors->seed = (uint32_t)afe_error(config->seed, 1, INT32_MAX);
    for (unsigned input = 0; input < BQ_CELLS; input++) {
        errors->cell_noise_uv[input] = afe_max(config->cell_noise_uv, SHORTED_NOISE_UV);
    }
    for (unsigned cell = 0; cell < bq->n_cells; cell++) {
        const unsigned input = bq->input_of_cell[cell];
        errors->cell_offset_uv[input] = afe_error(~errors->seed, input, config->cell_offset_uv);
        errors->cell_noise_uv[input] = config->cell_noise_uv;
    }
    errors->shunt_gain_ppm = afe_error(~errors->seed, BQ_CELLS, config->shunt_gain_ppm);
    errors->shunt_noise_nv = config->shunt_noise_nv;
}

/* Lowers a tap by drop_uv or as far as the clamp allows, and returns how far that was. What the
 * cell below loses the one above gains; the top tap is also where the stack is measured. */
static int32_t lower_tap(struct bq *bq, unsigned cell, int64_t drop_uv)
{
    int32_t *channel = bq->in.channel;
    const unsigned below = bq->input_of_cell[cell];
    const int32_t moved_uv =
        afe_clamp(drop_uv, 0, afe_clamp((int64_t)channel[below] + CLAMP_UV, 0, AFE_LIMIT_UV));
    channel[below] -= moved_uv;
    if (cell + 1 == bq->n_cells) {
        channel[CH_STACK] = afe_max(channel[CH_STACK], 0) - moved_uv / 1000;
    } else {
        const unsigned above = bq->input_of_cell[cell + 1];
        channel[above] = afe_min(channel[above], AFE_LIMIT_UV) + moved_uv;
    }
    return moved_uv;
}

void bq_inputs_take(struct bq *restrict bq, const struct afe_inputs *restrict in)
{
    static const uint8_t pin_of_name[BQ_PINS] = {PIN_TS1,     PIN_TS2,     PIN_TS3,
                                                 PIN_DFETOFF, PIN_ALERT,   PIN_DCHG,
                                                 PIN_DDSG,    PIN_CFETOFF, PIN_HDQ};
    int32_t *channel = bq->in.channel;
    for (unsigned input = 0; input < BQ_CELLS; input++) {
        channel[input] = in->cell_uv[input];
    }
    if (bq->n_cells < BQ_CELLS) {
        for (unsigned input = 0; input < BQ_CELLS; input++) {
            channel[input] = 0;
        }
        for (unsigned cell = 0; cell < bq->n_cells; cell++) {
            channel[bq->input_of_cell[cell]] = in->cell_uv[cell];
        }
    }
    channel[CH_STACK] = in->stack_mv;
    channel[CH_PACK] = in->terminal_mv;
    channel[CH_LD] = in->terminal_mv;
    channel[CH_DIE] = in->die_millicelsius;
    for (size_t i = 0; i < BQ_PINS; i++) {
        channel[CH_PIN + pin_of_name[i]] = (int32_t)in->thermistor_deciohm[i];
    }
    bq->in.shunt_nv = in->shunt_nv;
    bq->in.sensed_ns = bq->clock.now_ns;
    bq->in.drops_settings = (in->failures & AFE_FAILURE(SETTINGS)) != 0;
    bq->in.filter_nf = in->filter_nf;

    const uint32_t were_open = bq->in.open_wires;
    bq->in.open_wires = in->open_wires[0] & ((1U << bq->n_cells) - 1);
    for (unsigned cell = 0; (were_open >> cell) != 0; cell++) {
        int32_t *droop_uv = &bq->in.droop_uv[cell];
        *droop_uv = (bq->in.open_wires >> cell & 1) != 0 ? lower_tap(bq, cell, *droop_uv) : 0;
    }
}

static bool is_check_second(const struct bq *bq)
{
    const uint32_t period_s = (uint32_t)bq_u1(bq, DM_OPEN_WIRE_TIME);
    return period_s != 0 && bq->clock.seconds != 0 && bq->clock.seconds % period_s == 0;
}

void bq_open_wire_second(struct bq *bq)
{
    if (bq->in.open_wires == 0 || !is_check_second(bq)) {
        return;
    }
    const uint32_t slot_uv = bq->in.filter_nf != 0 ? (uint32_t)OPEN_WIRE_UV_NF / bq->in.filter_nf
                                                   : (uint32_t)bq->assume.open_wire_step_uv;
    /* The sink is on for one slot, which FASTADC halves. */
    const uint32_t step_uv = slot_uv >> (bq_option(bq, DM_POWER_CONFIG, POWER_FASTADC) ? 1 : 0);
    for (unsigned cell = 0; cell < bq->n_cells; cell++) {
        if ((bq->in.open_wires >> cell & 1) != 0) {
            bq->in.droop_uv[cell] += lower_tap(bq, cell, step_uv);
        }
    }
}

bool bq_open_wire_check_runs(const struct bq *bq)
{
    const int64_t into_second_ns = bq->clock.now_ns - (bq->clock.second_ns - AFE_S);
    return bq_is_running(bq) && into_second_ns < BQ_CELLS * bq->scan.slot_ns && is_check_second(bq);
}
