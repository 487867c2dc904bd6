/* Serves Modbus reads and writes from a table of blocks. */
#ifndef FIRMWARE_HOST_MAPS_REGISTERS_H
#define FIRMWARE_HOST_MAPS_REGISTERS_H

#include "firmware/host/framing/framing.h"
#include "firmware/storage/snapshot.h"

#define BLOCK_SIZE 360U

enum { READ_COILS = 0x01, READ_HOLDING = 0x03, READ_INPUT = 0x04 };

struct block {
    uint16_t start;
    uint8_t count;    /* of registers or coils */
    uint8_t function; /* that reads it; 0F writes coils and 10 registers */
    /* Renders the whole block into bytes that are all 0. */
    void (*read)(struct bms *bms, const struct snapshot *now, uint8_t *bytes);
    /* Gets the whole block with count new entries from first. NULL if it cannot be written. */
    enum exception (*write)(struct bms *bms, const uint8_t *bytes, size_t first, size_t count);
};

enum exception registers_serve(struct bms *bms, const struct block *blocks, size_t n_blocks,
                               const struct message *request, struct message *reply);

#endif
