#include "hil/link/frame.h"

#define SYNC_0 0xB5U
#define SYNC_1 0x5DU

/* The CRC-32 of IEEE 802.3. A CRC is linear, so the entries for single bits give all the others. */
#define TERM(byte, bit, entry) (((byte) >> (bit)&1U) * (entry))
#define ENTRY(b)                                                                                   \
    (TERM(b, 0, 0x77073096U) ^ TERM(b, 1, 0xEE0E612CU) ^ TERM(b, 2, 0x076DC419U) ^                 \
     TERM(b, 3, 0x0EDB8832U) ^ TERM(b, 4, 0x1DB71064U) ^ TERM(b, 5, 0x3B6E20C8U) ^                 \
     TERM(b, 6, 0x76DC4190U) ^ TERM(b, 7, 0xEDB88320U))
#define ENTRIES_4(b)  ENTRY(b), ENTRY((b) + 1), ENTRY((b) + 2), ENTRY((b) + 3)
#define ENTRIES_16(b) ENTRIES_4(b), ENTRIES_4((b) + 4), ENTRIES_4((b) + 8), ENTRIES_4((b) + 12)
#define ENTRIES_64(b)                                                                              \
    ENTRIES_16(b), ENTRIES_16((b) + 16), ENTRIES_16((b) + 32), ENTRIES_16((b) + 48)
#define CRC_START 0xFFFFFFFFU
/* What the register holds after a message and its own CRC. */
#define CRC_RESIDUE 0xDEBB20E3U

static const uint32_t crc_table[256] = {ENTRIES_64(0U), ENTRIES_64(64U), ENTRIES_64(128U),
                                        ENTRIES_64(192U)};

static uint32_t copy_with_crc(uint8_t *to, const uint8_t *from, size_t len, uint32_t crc)
{
    for (size_t i = 0; i < len; i++) {
        const uint8_t byte = from[i];
        to[i] = byte;
        crc = crc_table[(uint8_t)(crc ^ byte)] ^ crc >> 8;
    }
    return crc;
}

/* It keeps a damaged length from swallowing the frames that follow. */
static uint8_t header_check(const struct link_header *header)
{
    return (uint8_t) ~(header->version + header->type + header->len + (header->len >> 8) +
                       header->sequence);
}

size_t link_write(struct link_writer *writer, uint8_t type, const void *payload, size_t len,
                  uint8_t *frame)
{
    struct link_header header = {{SYNC_0, SYNC_1}, LINK_VERSION,       type,
                                 (uint16_t)len,    writer->sequence++, 0};
    header.check = header_check(&header);
    uint32_t crc = copy_with_crc(frame, (const uint8_t *)&header, sizeof header, CRC_START);
    crc = ~copy_with_crc(frame + sizeof header, payload, len, crc);
    for (size_t i = 0; i < LINK_CRC_SIZE; i++) {
        frame[sizeof header + len + i] = (uint8_t)(crc >> (8 * i));
    }
    return len + LINK_OVERHEAD;
}

/* False if the byte completes a header that is not sound. */
static bool take_header_byte(struct link_reader *reader, uint8_t byte)
{
    if (reader->taken == 1 && byte != SYNC_1) {
        reader->taken = 0;
    }
    if (reader->taken == 0) {
        if (byte != SYNC_0) {
            return true;
        }
        reader->crc = CRC_START;
    }
    struct link_header *header = &reader->header;
    reader->crc = copy_with_crc((uint8_t *)header + reader->taken++, &byte, 1, reader->crc);
    return reader->taken < LINK_HEADER_SIZE ||
           (header->check == header_check(header) && header->len <= LINK_MAX_PAYLOAD);
}

static enum link_status judge(struct link_reader *reader)
{
    if (reader->crc != CRC_RESIDUE) {
        return LINK_CORRUPT;
    }
    if (reader->header.version != LINK_VERSION) {
        return LINK_OTHER_VERSION;
    }
    const bool in_order = reader->header.sequence == reader->next_sequence;
    reader->next_sequence = (uint8_t)(reader->header.sequence + 1);
    return in_order ? LINK_FRAME : LINK_FRAME_SKIPPED;
}

enum link_status link_read(struct link_reader *reader, const uint8_t *bytes, size_t len,
                           size_t *used)
{
    size_t at = 0;
    while (at < len && reader->taken < LINK_HEADER_SIZE) {
        if (!take_header_byte(reader, bytes[at++])) {
            reader->taken = 0;
            *used = at;
            return LINK_CORRUPT;
        }
    }
    *used = at;
    if (at == len) {
        return LINK_INCOMPLETE;
    }
    const size_t missing = reader->header.len + LINK_OVERHEAD - reader->taken;
    const size_t n = len - at < missing ? len - at : missing;
    reader->crc = copy_with_crc(reader->payload + (reader->taken - LINK_HEADER_SIZE), bytes + at, n,
                                reader->crc);
    *used += n;
    if (n < missing) {
        reader->taken = (uint16_t)(reader->taken + n);
        return LINK_INCOMPLETE;
    }
    reader->taken = 0;
    return judge(reader);
}
