/* The checks go in the standard's order: function, count, address. */
#include "firmware/host/maps/registers.h"

#include <string.h>

#include "firmware/storage/bytes.h"

#define WRITE_COILS     0x0FU
#define WRITE_REGISTERS 0x10U
#define MAX_REGISTERS   125U

struct access {
    bool coils;
    bool writes;
    size_t start;
    size_t count;
    size_t n_bytes;
};

static bool serves(const struct block *block, uint8_t function)
{
    return function == block->function ||
           function == (block->function == READ_COILS ? WRITE_COILS : WRITE_REGISTERS);
}

static void copy(const struct access *access, uint8_t *to, size_t to_first, const uint8_t *from,
                 size_t from_first)
{
    const size_t bits = access->coils ? 1 : 16;
    for (size_t bit = 0; bit < access->count * bits; bit++) {
        bit_put(to, to_first * bits + bit, bit_get(from, from_first * bits + bit));
    }
}

static enum exception use(struct bms *bms, const struct block *block, const struct access *access,
                          const struct message *request, struct message *reply)
{
    const size_t first = access->start - block->start;
    uint8_t bytes[BLOCK_SIZE] = {0};
    struct snapshot now;
    snapshot_take(bms, &now);
    block->read(bms, &now, bytes);
    if (!access->writes) {
        put_zeros(put8(reply->data, (uint32_t)access->n_bytes), access->n_bytes);
        copy(access, reply->data + 1, 0, bytes, first);
        reply->len = 1 + access->n_bytes;
        return MODBUS_OK;
    }
    copy(access, bytes, first, request->data + 5, 0);
    memcpy(reply->data, request->data, 4);
    reply->len = 4;
    return block->write != NULL ? block->write(bms, bytes, first, access->count) : MODBUS_ADDRESS;
}

enum exception registers_serve(struct bms *bms, const struct block *blocks, size_t n_blocks,
                               const struct message *request, struct message *reply)
{
    const uint8_t function = request->command;
    bool known = false;
    for (size_t i = 0; i < n_blocks; i++) {
        known = known || serves(&blocks[i], function);
    }
    if (!known) {
        return MODBUS_FUNCTION;
    }
    struct access access = {
        .coils = function == READ_COILS || function == WRITE_COILS,
        .writes = function >= WRITE_COILS,
        .start = get16(request->data),
        .count = get16(request->data + 2),
    };
    access.n_bytes = access.coils ? (access.count + 7) / 8 : 2 * access.count;
    /* Too many coils are left to the next check: real boards answer them with 02. */
    if (access.count == 0 || (!access.coils && access.count > MAX_REGISTERS) ||
        (access.writes && request->data[4] != access.n_bytes)) {
        return MODBUS_VALUE;
    }
    for (const struct block *block = blocks; block < blocks + n_blocks; block++) {
        if (serves(block, function) && access.start >= block->start &&
            access.start + access.count <= (size_t)block->start + block->count) {
            return use(bms, block, &access, request, reply);
        }
    }
    return MODBUS_ADDRESS;
}
