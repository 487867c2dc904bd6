/* SLCAN at both ends: the adapter that packsim plays, and the host of a real one. */
#include <string.h>

#include "hil/can/driver.h"
#include "hil/can/slcan_pty.h"
#include "tests/fuzz/wires/far_end.h"

static struct input stream;

/* In pieces of uneven size, as USB delivers them. */
static size_t speak(uint8_t *bytes, size_t capacity)
{
    const size_t piece = stream.len % 37 + 1;
    const size_t len = piece < stream.len ? piece : stream.len;
    require(len <= capacity);
    take_bytes(&stream, bytes, len);
    return len;
}

static void hear(const uint8_t *bytes, size_t len)
{
    require(len == 0 || bytes[len - 1] == '\r' || bytes[len - 1] == '\a');
}

static void check(const struct data_frame *frame)
{
    char line[SLCAN_LINE];
    struct data_frame again;
    require(frame->len <= 8 && frame->id <= (frame->extended ? 0x1FFFFFFFU : 0x7FFU));
    line[slcan_format(frame, SLCAN_NO_STAMP, line) - 1] = '\0';
    require(slcan_parse(line, false, &again) == SLCAN_DATA);
    require(again.id == frame->id && again.extended == frame->extended && again.len == frame->len);
    require(memcmp(again.data, frame->data, frame->len) == 0);
}

void fuzz(struct input *in)
{
    struct slcan_pty adapter = {0};
    struct can_port port = {0};
    struct data_frame frame;
    far_end = (struct far_end){speak, hear};
    for (stream = *in; stream.len > 0; slcan_pty_flush(&adapter)) {
        while (slcan_pty_read(&adapter, &frame)) {
            check(&frame);
            slcan_pty_write(&adapter, &frame, (int64_t)stream.len);
        }
    }
    stream = *in;
    for (enum can_status status = CAN_PORT_EMPTY; status != CAN_PORT_GONE;) {
        status = slcan_driver.read(&port, &frame);
        if (status == CAN_PORT_OK) {
            check(&frame);
        }
    }
}
