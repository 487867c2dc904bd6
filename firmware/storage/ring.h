/* Numbered records in a ring of flash slots. A record exists only once its header is written, and
 * the newest is never erased, so a loss of power leaves the old record or the new. */
#ifndef FIRMWARE_STORAGE_RING_H
#define FIRMWARE_STORAGE_RING_H

#include "firmware/storage/flash.h"

#define RING_HEADER 16U

struct ring {
    uint32_t base;
    uint32_t slot_size; /* a power of two */
    uint32_t n_slots;
    uint32_t end;  /* the newest record's number plus one; 0 if there is none */
    uint32_t next; /* the number being written */
    uint32_t n_erased;
    uint32_t len;
    uint32_t crc;
    bool failed; /* the last record did not read back */
};

/* Finds the newest record between these offsets. */
void ring_open(struct ring *ring, uint32_t base, uint32_t limit, uint32_t slot_size);

/* The length of this record's payload, or -1 if it is gone or damaged. */
int32_t ring_find(const struct ring *ring, uint32_t number);
void ring_read(const struct ring *ring, uint32_t number, uint32_t offset, void *bytes, size_t len);
/* False if the record is missing or shorter than len. */
bool ring_load(const struct ring *ring, uint32_t number, void *bytes, size_t len);

/* Call until it is true, then append whole flash units, then commit. */
bool ring_prepare(struct ring *ring, bool *erase_permit);
void ring_append(struct ring *ring, const void *bytes, uint32_t len);
/* False if the record does not read back. The next try takes another slot. */
bool ring_commit(struct ring *ring);
/* Gives up the record being written, as a failure. */
void ring_abandon(struct ring *ring);

#endif
