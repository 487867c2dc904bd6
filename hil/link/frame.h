/* The frames of the link between the PC and the dongle. Freestanding: both ends compile it. */
#ifndef HIL_LINK_FRAME_H
#define HIL_LINK_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Raise it with any change to messages.h, but for a new message that a link_feature announces. The
 * frame itself is the same in every version. */
#define LINK_VERSION     1U
#define LINK_HEADER_SIZE 8U
#define LINK_CRC_SIZE    4U
#define LINK_OVERHEAD    (LINK_HEADER_SIZE + LINK_CRC_SIZE)
#define LINK_MAX_PAYLOAD 1024U
/* This many zero bytes end whatever frame a reader was left in the middle of. */
#define LINK_MAX_FRAME (LINK_MAX_PAYLOAD + LINK_OVERHEAD)

struct link_header {
    uint8_t sync[2];
    uint8_t version;
    uint8_t type;
    uint16_t len;
    uint8_t sequence;
    uint8_t check;
};

/* Zeroed, it is ready for use. */
struct link_writer {
    uint8_t sequence;
};

/* frame has room for len + LINK_OVERHEAD bytes, which is the size returned. */
size_t link_write(struct link_writer *writer, uint8_t type, const void *payload, size_t len,
                  uint8_t *frame);

enum link_status {
    LINK_INCOMPLETE,
    LINK_FRAME,         /* header and payload hold until the next call */
    LINK_FRAME_SKIPPED, /* likewise, but it is not the one after the last */
    LINK_OTHER_VERSION, /* a sound frame of header.version, whose payload cannot be read */
    LINK_CORRUPT,
};

/* Zeroed, it is ready for use, and expects sequence number 0. */
struct link_reader {
    struct link_header header;
    _Alignas(int64_t) uint8_t payload[LINK_MAX_PAYLOAD + LINK_CRC_SIZE];
    uint32_t crc;
    uint16_t taken;
    uint8_t next_sequence;
};

/* Takes bytes up to the end of the first frame among them, and says how many in *used. Bytes
 * between frames are passed over. */
enum link_status link_read(struct link_reader *reader, const uint8_t *bytes, size_t len,
                           size_t *used);

#endif
