/* Frames on their way to the PC. */
#ifndef HIL_DONGLE_CORE_OUTBOX_H
#define HIL_DONGLE_CORE_OUTBOX_H

#include "hil/link/frame.h"

#define OUTBOX_SIZE 32768U

/* A ring in which no frame is split. Zeroed, it is empty. */
struct outbox {
    struct link_writer writer;
    size_t read;
    size_t write;
    size_t end; /* of the older frames, while write has wrapped round; otherwise 0 */
    uint8_t bytes[OUTBOX_SIZE];
};

/* False, with nothing written, unless spare bytes would still be free afterwards. */
bool outbox_put(struct outbox *outbox, uint8_t type, const void *payload, size_t len, size_t spare);
/* The oldest bytes that lie in a row. */
size_t outbox_peek(const struct outbox *outbox, const uint8_t **bytes);
void outbox_drop(struct outbox *outbox, size_t len);

#endif
