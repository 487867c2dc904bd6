/* The ring of records. Number n lies in slot n modulo the count; a spoilt slot skips a number. */
#include "firmware/storage/ring.h"

#include "firmware/storage/bytes.h"

#define MAGIC  0x50534E56U /* "PSNV" */
#define FORMAT 1U

/* The CRC covers the payload and then the header before it. */
enum { AT_FORMAT = 4, AT_LEN = 6, AT_NUMBER = 8, AT_CRC = 12 };

static uint32_t slot_of(const struct ring *ring, uint32_t number)
{
    return ring->base + number % ring->n_slots * ring->slot_size;
}

int32_t ring_find(const struct ring *ring, uint32_t number)
{
    uint8_t header[RING_HEADER];
    const uint32_t slot = slot_of(ring, number);
    hal_flash_read(slot, header, sizeof header);
    const uint16_t len = get16(header + AT_LEN);
    const bool sound =
        get32(header) == MAGIC && get16(header + AT_FORMAT) == FORMAT &&
        get32(header + AT_NUMBER) == number && len <= ring->slot_size - RING_HEADER &&
        get32(header + AT_CRC) == crc32_add(flash_crc(0, slot + RING_HEADER, len), header, AT_CRC);
    return sound ? len : -1;
}

void ring_open(struct ring *ring, uint32_t base, uint32_t limit, uint32_t slot_size)
{
    *ring = (struct ring){.base = base, .slot_size = slot_size};
    ring->n_slots = (limit - base) / slot_size;
    /* Backwards, so that only a few records are ever newer than the best so far. */
    for (uint32_t slot = ring->n_slots; slot-- > 0;) {
        uint8_t bytes[4];
        hal_flash_read(slot_of(ring, slot) + AT_NUMBER, bytes, sizeof bytes);
        const uint32_t number = get32(bytes);
        if (number != UINT32_MAX && number >= ring->end && ring_find(ring, number) >= 0) {
            ring->end = number + 1;
        }
    }
    ring->next = ring->end;
}

void ring_read(const struct ring *ring, uint32_t number, uint32_t offset, void *bytes, size_t len)
{
    hal_flash_read(slot_of(ring, number) + RING_HEADER + offset, bytes, len);
}

bool ring_load(const struct ring *ring, uint32_t number, void *bytes, size_t len)
{
    if (ring_find(ring, number) < (int32_t)len) {
        return false;
    }
    ring_read(ring, number, 0, bytes, len);
    return true;
}

/* An erase that was cut short can read blank and yet be weak, so only the first lap trusts that. */
static bool erase_slot(struct ring *ring, uint32_t slot, bool *permit)
{
    for (; ring->n_erased * HAL_FLASH_SECTOR < ring->slot_size; ring->n_erased++) {
        const uint32_t sector = slot + ring->n_erased * HAL_FLASH_SECTOR;
        const bool fresh = ring->next < ring->n_slots && flash_is_blank(sector, HAL_FLASH_SECTOR);
        if (!fresh && !flash_erase_with(permit, sector)) {
            return false;
        }
    }
    return true;
}

static bool holds_newest(const struct ring *ring, uint32_t slot)
{
    return ring->end > 0 &&
           slot / HAL_FLASH_SECTOR == slot_of(ring, ring->end - 1) / HAL_FLASH_SECTOR;
}

bool ring_prepare(struct ring *ring, bool *erase_permit)
{
    for (;; ring->next++) {
        const uint32_t slot = slot_of(ring, ring->next);
        if (slot % HAL_FLASH_SECTOR != 0) {
            if (flash_is_blank(slot, ring->slot_size)) {
                return true;
            }
        } else if (!holds_newest(ring, slot)) {
            return erase_slot(ring, slot, erase_permit);
        }
    }
}

void ring_append(struct ring *ring, const void *bytes, uint32_t len)
{
    hal_flash_write(slot_of(ring, ring->next) + RING_HEADER + ring->len, bytes, len);
    ring->crc = crc32_add(ring->crc, bytes, len);
    ring->len += len;
}

static void leave_slot(struct ring *ring, bool sound)
{
    ring->next++;
    ring->end = sound ? ring->next : ring->end;
    ring->failed = !sound;
    ring->n_erased = ring->len = ring->crc = 0;
}

void ring_abandon(struct ring *ring)
{
    leave_slot(ring, false);
}

bool ring_commit(struct ring *ring)
{
    uint8_t header[RING_HEADER];
    uint8_t *at = put32(put16(put16(put32(header, MAGIC), FORMAT), ring->len), ring->next);
    put32(at, crc32_add(ring->crc, header, AT_CRC));
    hal_flash_write(slot_of(ring, ring->next), header, sizeof header);
    const bool sound = ring_find(ring, ring->next) >= 0;
    leave_slot(ring, sound);
    return sound;
}
