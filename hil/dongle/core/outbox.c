#include "hil/dongle/core/outbox.h"

bool outbox_put(struct outbox *outbox, uint8_t type, const void *payload, size_t len, size_t spare)
{
    const size_t size = len + LINK_OVERHEAD;
    const bool wraps = outbox->end == 0 && outbox->write + size > OUTBOX_SIZE;
    const size_t at = wraps ? 0 : outbox->write;
    const size_t limit = wraps || outbox->end != 0 ? outbox->read : OUTBOX_SIZE + outbox->read;
    if (at + size + spare > limit) {
        return false;
    }
    if (wraps) {
        outbox->end = outbox->write;
    }
    outbox->write = at + link_write(&outbox->writer, type, payload, len, outbox->bytes + at);
    return true;
}

size_t outbox_peek(const struct outbox *outbox, const uint8_t **bytes)
{
    *bytes = outbox->bytes + outbox->read;
    return (outbox->end != 0 ? outbox->end : outbox->write) - outbox->read;
}

void outbox_drop(struct outbox *outbox, size_t len)
{
    outbox->read += len;
    if (outbox->end != 0 && outbox->read == outbox->end) {
        outbox->read = outbox->end = 0;
    } else if (outbox->end == 0 && outbox->read == outbox->write) {
        outbox->read = outbox->write = 0;
    }
}
