/* Saves and restores the gauge, and where the history starts. */
#include "firmware/storage/counters.h"

#include <string.h>

#include "firmware/bms.h"
#include "firmware/storage/bytes.h"

#define SLOT_SIZE    64U
#define MAX_FAILURES 3U
#define MIN_FULL_MAH 1000

#define IN_GAUGE(member) offsetof(struct bms, state.gauge.member)

/* The stored order of 32-bit words. It only grows at its end; a shorter record leaves the rest. */
static const uint16_t words[] = {
    IN_GAUGE(full_mah),
    IN_GAUGE(remaining_mah),
    IN_GAUGE(soc_permille),
    IN_GAUGE(soh_permille),
    IN_GAUGE(cycles),
    IN_GAUGE(cycle_mah),
    IN_GAUGE(charged_centiah),
    IN_GAUGE(discharged_centiah),
    offsetof(struct bms, services.history.floor),
    offsetof(struct bms, gauge.rated_mah),
};

static uint32_t *word_of(struct bms *bms, size_t index)
{
    return (uint32_t *)((char *)bms + words[index]);
}

void counters_load(struct bms *bms)
{
    struct counters *self = &bms->services.counters;
    ring_open(&self->ring, FLASH_GAUGE, FLASH_HISTORY, SLOT_SIZE);
    const int32_t len = ring_find(&self->ring, self->ring.end - 1);
    for (uint32_t i = 0; i < LENGTH(words) && (int32_t)i < len / 4; i++) {
        uint8_t bytes[4];
        ring_read(&self->ring, self->ring.end - 1, 4 * i, bytes, sizeof bytes);
        *word_of(bms, i) = get32(bytes);
    }
    self->saved = bms->state.gauge;
}

bool counters_due(const struct bms *bms, bool exactly)
{
    const struct gauge_record *now = &bms->state.gauge;
    const struct counters *self = &bms->services.counters;
    if (exactly) {
        return self->wanted || memcmp(now, &self->saved, sizeof *now) != 0;
    }
    const int32_t step_mah = greater(now->full_mah / 100, 1);
    return now->cycles != self->saved.cycles ||
           distance(now->full_mah, self->saved.full_mah) >= step_mah ||
           distance(now->remaining_mah, self->saved.remaining_mah) >= step_mah;
}

void counters_save(struct bms *bms)
{
    struct counters *self = &bms->services.counters;
    if (!ring_prepare(&self->ring, &bms->services.erase_permit)) {
        return;
    }
    uint8_t bytes[SLOT_SIZE - RING_HEADER] = {0};
    for (size_t i = 0; i < LENGTH(words); i++) {
        put32(bytes + 4 * i, *word_of(bms, i));
    }
    ring_append(&self->ring, bytes, flash_padded(4 * LENGTH(words)));
    if (ring_commit(&self->ring) || ++self->n_failures == MAX_FAILURES) {
        self->saved = bms->state.gauge;
        self->wanted = false;
        self->n_failures = 0;
    }
}

bool counters_fit(int32_t full_mah, int32_t remaining_mah)
{
    return full_mah >= MIN_FULL_MAH && remaining_mah >= 0 && remaining_mah <= full_mah;
}

void counters_set_charge(struct bms *bms, int32_t full_mah, int32_t remaining_mah)
{
    bms->state.gauge.full_mah = full_mah;
    bms->state.gauge.remaining_mah = remaining_mah;
    bms->services.counters.wanted = true;
}
