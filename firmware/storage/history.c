/* Decides when a record is due, and rations them so that a flapping flag cannot wear the flash. */
#include "firmware/storage/history.h"

#include <string.h>

#include "firmware/bms.h"
#include "firmware/core/timer.h"

#define SLOT_SIZE 128U
/* One sector of the ring may just have been erased. */
#define CAPACITY  ((int32_t)((FLASH_MARKS - FLASH_HISTORY - HAL_FLASH_SECTOR) / SLOT_SIZE))
#define MINUTE_MS 60000
/* Records that may come faster than one a minute. Half are reserved for flags. */
#define BURST 128U

void history_open(struct history *history)
{
    ring_open(&history->ring, FLASH_HISTORY, FLASH_MARKS, SLOT_SIZE);
    history->recorded_ms = hal_millis();
}

static bool timed_record_due(const struct bms *bms)
{
    const struct kept *kept = &bms->services.parameters.kept;
    const int32_t interval_s = kept_get(kept, KEPT_TIMED_INTERVAL_S, 0);
    if (interval_s == 0 ||
        !time_passed(bms->state.now_ms, bms->services.history.recorded_ms, interval_s * 1000)) {
        return false;
    }
    const uint32_t clock_s = hal_rtc_read();
    return clock_s >= kept_get32(kept, KEPT_TIMED_START) &&
           clock_s <= kept_get32(kept, KEPT_TIMED_END);
}

static bool routine_record_due(const struct bms *bms)
{
    const struct history *self = &bms->services.history;
    const struct kept *kept = &bms->services.parameters.kept;
    const int32_t minutes = bms->state.mode == MODE_STANDBY
                                ? kept_get(kept, KEPT_STANDBY_MINUTES, STANDBY_MINUTES)
                                : kept_get(kept, KEPT_WORKING_MINUTES, WORKING_MINUTES);
    return self->mode != bms->state.mode ||
           time_passed(bms->state.now_ms, self->recorded_ms, minutes * MINUTE_MS) ||
           timed_record_due(bms);
}

static void record(struct bms *bms)
{
    struct history *self = &bms->services.history;
    struct snapshot snapshot;
    uint8_t bytes[SLOT_SIZE - RING_HEADER] = {0};
    snapshot_take(bms, &snapshot);
    snapshot_put(bytes, &snapshot);
    ring_append(&self->ring, bytes, sizeof bytes);
    self->spent++;
    if (ring_commit(&self->ring)) {
        memcpy(self->flags, bms->state.flags, sizeof self->flags);
        self->mode = bms->state.mode;
        self->recorded_ms = bms->state.now_ms;
    }
}

void history_pass(struct bms *bms)
{
    struct history *self = &bms->services.history;
    if (bms->settings.history.records == 0 ||
        kept_get(&bms->services.parameters.kept, KEPT_HISTORY_OFF, 0) != 0) {
        return;
    }
    if (self->spent == 0 || time_passed(bms->state.now_ms, self->credited_ms, MINUTE_MS)) {
        self->spent -= self->spent > 0;
        self->credited_ms = bms->state.now_ms;
    }
    const bool due = memcmp(self->flags, bms->state.flags, sizeof self->flags) != 0
                         ? self->spent < BURST
                         : self->spent < BURST / 2 && routine_record_due(bms);
    if (due && ring_prepare(&self->ring, &bms->services.erase_permit)) {
        record(bms);
    }
}

bool history_find(const struct bms *bms, uint32_t *number, struct snapshot *snapshot)
{
    const struct history *self = &bms->services.history;
    const uint32_t end = self->ring.end;
    const uint32_t capacity = (uint32_t)lesser(bms->settings.history.records, CAPACITY);
    const uint32_t oldest = end > self->floor + capacity ? end - capacity : self->floor;
    for (*number = *number > oldest ? *number : oldest; *number < end; ++*number) {
        uint8_t bytes[SNAPSHOT_SIZE];
        if (ring_load(&self->ring, *number, bytes, sizeof bytes)) {
            snapshot_get(bytes, snapshot);
            return true;
        }
    }
    return false;
}

void history_erase(struct bms *bms)
{
    bms->services.history.floor = bms->services.history.ring.end;
    bms->services.counters.wanted = true;
}
