/* The record is a list of entries: a key, decimals in the low 4 bits of the same word, a value. */
#include "firmware/storage/parameters/parameters.h"

#include "firmware/core/text.h"

#define SLOT_SIZE        (2U * HAL_FLASH_SECTOR)
#define ENTRY_SIZE       8U
#define ENTRIES_PER_STEP 20U
#define MAX_FAILURES     3U
#define KEPT_ENTRY       15U /* in place of decimals: the key is the number of a kept word */

uint32_t parameter_key(const struct parameter *parameter)
{
    char name[PARAMETER_NAME_SIZE];
    return crc32_add(0, name, parameter_name(parameter, name)) >> 4;
}

/* Goes once round from the last match, since entries mostly come in the catalog's order. */
static bool seek(const struct settings *settings, struct parameter *cursor, uint32_t key)
{
    for (int n_ends = 0; n_ends < 2;) {
        if (!parameter_next(settings, cursor)) {
            n_ends++;
        } else if (parameter_key(cursor) == key) {
            return true;
        }
    }
    return false;
}

/* Another release may have used another scale, or allowed a wider range. */
static int32_t adapt(const struct parameter *parameter, int32_t value, uint32_t decimals)
{
    for (; decimals > parameter->decimals; decimals--) {
        value = divide_rounded(value, 10);
    }
    for (; decimals < parameter->decimals; decimals++) {
        value = greater(-INT32_MAX / 10, lesser(value, INT32_MAX / 10)) * 10;
    }
    return greater(parameter->field->min, lesser(value, parameter->field->max));
}

void parameters_load(struct parameters *self, struct settings *settings)
{
    ring_open(&self->ring, FLASH_PARAMETERS, FLASH_GAUGE, SLOT_SIZE);
    const int32_t len = ring_find(&self->ring, self->ring.end - 1);
    struct parameter cursor = {0};
    for (uint32_t offset = 0; (int32_t)(offset + ENTRY_SIZE) <= len; offset += ENTRY_SIZE) {
        uint8_t entry[ENTRY_SIZE];
        ring_read(&self->ring, self->ring.end - 1, offset, entry, sizeof entry);
        const uint32_t key = get32(entry) >> 4;
        const uint32_t decimals = get32(entry) & 15;
        if (decimals == KEPT_ENTRY) {
            if (key < N_KEPT) {
                kept_put(&self->kept, key, get16(entry + 6));
            }
        } else if (seek(settings, &cursor, key)) {
            setting_put(settings, cursor.place,
                        adapt(&cursor, (int32_t)get32(entry + 4), decimals));
            bit_put(self->changed, cursor.place / sizeof(int32_t), true);
        } else {
            LOG("storage skips a parameter that this firmware or board lacks");
            hal_watchdog_feed();
        }
    }
}

void parameters_save(struct parameters *self)
{
    self->step = SAVE_PREPARE;
    self->n_failures = 0;
}

static void append(struct parameters *self, uint32_t key, uint32_t decimals, uint32_t value)
{
    uint8_t entry[ENTRY_SIZE];
    put32(put32(entry, key << 4 | decimals), value);
    ring_append(&self->ring, entry, sizeof entry);
}

static void write_setting(struct parameters *self, const struct settings *settings)
{
    struct parameter *cursor = &self->cursor;
    if (!parameter_next(settings, cursor)) {
        self->kept_cursor = 0;
        self->step = SAVE_KEPT;
    } else if (bit_get(self->changed, cursor->place / sizeof(int32_t))) {
        append(self, parameter_key(cursor), cursor->decimals,
               (uint32_t)setting_get(settings, cursor->place));
    }
}

static void write_kept(struct parameters *self)
{
    const uint32_t index = self->kept_cursor++;
    if (index == N_KEPT) {
        const bool done = ring_commit(&self->ring) || ++self->n_failures == MAX_FAILURES;
        self->step = done ? SAVE_IDLE : SAVE_PREPARE;
    } else if (bit_get(self->kept.written, index)) {
        append(self, index, KEPT_ENTRY, self->kept.word[index]);
    }
}

void parameters_step(struct parameters *self, const struct settings *settings, bool *erase_permit)
{
    if (self->step == SAVE_PREPARE) {
        self->step = ring_prepare(&self->ring, erase_permit) ? SAVE_SETTINGS : SAVE_PREPARE;
        return;
    }
    const uint32_t until = self->ring.len + ENTRIES_PER_STEP * ENTRY_SIZE;
    while (self->step >= SAVE_SETTINGS && self->ring.len < until) {
        if (self->ring.len + ENTRY_SIZE > SLOT_SIZE - RING_HEADER) {
            /* Too many for a slot. The last record stands, and the host hears of a failure. */
            self->cursor = (struct parameter){0};
            ring_abandon(&self->ring);
            self->step = SAVE_IDLE;
        } else if (self->step == SAVE_SETTINGS) {
            write_setting(self, settings);
        } else {
            write_kept(self);
        }
    }
}
