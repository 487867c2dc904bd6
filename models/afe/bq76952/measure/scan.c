/* The voltage ADC's round of slots. A channel is sampled when its slot ends. */
#include "models/afe/bq76952/measure/measure.h"

#define SCANS_PER_ROUND 3

static void lay_out_slots(struct bq *bq)
{
    struct bq_scan *scan = &bq->scan;
    uint8_t n = 0;
    for (unsigned turn = 0; turn < SCANS_PER_ROUND; turn++) {
        for (uint8_t input = 0; input < BQ_CELLS; input++) {
            scan->order[n++] = input;
        }
        scan->order[n++] = (uint8_t)(CH_STACK + turn);
        scan->order[n++] = turn == 0 ? CH_DIE : CH_REFERENCE;
        unsigned n_analog = 0;
        for (unsigned pin = 0; pin < BQ_PINS; pin++) {
            if (bq_pin_is(bq, pin, PIN_ANALOG) && n_analog++ % SCANS_PER_ROUND == turn) {
                scan->order[n++] = (uint8_t)(CH_PIN + pin);
            }
        }
    }
    scan->n_slots = n;
}

void bq_scan_set_speed(struct bq *bq)
{
    const int32_t config = bq_u2(bq, DM_POWER_CONFIG);
    const int32_t slowdown = config >> (bq->balance.active != 0 ? 4 : 2) & 3;
    bq->scan.slot_ns = ((config & POWER_FASTADC) != 0 ? BQ_SLOT_NS / 2 : BQ_SLOT_NS) << slowdown;
}

void bq_scan_start(struct bq *bq)
{
    lay_out_slots(bq);
    bq_scan_set_speed(bq);
    bq->scan.slot = 0;
    bq->scan.slot_end_ns = bq->clock.now_ns + bq->scan.slot_ns;
}

static void sample(struct bq *bq, unsigned channel, int64_t at_ns)
{
    bq->scan.sample[channel] = bq->in.channel[channel];
    bq->scan.shunt_nv[channel] = bq->in.shunt_nv;
    bq->scan.stamp[channel] = (uint32_t)at_ns + channel;
}

void bq_scan_run(struct bq *bq)
{
    struct bq_scan *scan = &bq->scan;
    const int64_t now_ns = bq->clock.now_ns;
    const int64_t round_ns = scan->n_slots * scan->slot_ns;
    int64_t end_ns = scan->slot_end_ns;
    if (now_ns - end_ns >= 2 * round_ns) {
        /* The last whole round overwrites all the ones before it. */
        end_ns += ((now_ns - end_ns) / round_ns - 1) * round_ns;
    }
    unsigned slot = scan->slot;
    for (; end_ns <= now_ns; end_ns += scan->slot_ns) {
        sample(bq, scan->order[slot], end_ns);
        slot = slot + 1 == scan->n_slots ? 0 : slot + 1;
    }
    scan->slot = (uint8_t)slot;
    scan->slot_end_ns = end_ns;
}

void bq_scan_sample_all(struct bq *bq)
{
    for (unsigned channel = 0; channel < BQ_CHANNELS; channel++) {
        sample(bq, channel, bq->clock.now_ns);
    }
}

int64_t bq_scan_next_end_ns(const struct bq *bq, bool full)
{
    const struct bq_scan *scan = &bq->scan;
    unsigned next = scan->slot + 1U;
    while (next < scan->n_slots && (full || scan->order[next] != 0)) {
        next++;
    }
    return scan->slot_end_ns + (next - 1 - scan->slot) * scan->slot_ns;
}
