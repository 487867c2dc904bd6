#include "hil/can/slcan_pty.h"

#include <string.h>

#define ACCEPTED      "\r"
#define STAMP_WRAP_MS 60000

void slcan_pty_flush(struct slcan_pty *adapter)
{
    const size_t taken = pty_write(&adapter->pty, adapter->backlog, adapter->backlog_len);
    adapter->backlog_len -= taken;
    memmove(adapter->backlog, adapter->backlog + taken, adapter->backlog_len);
}

static void queue(struct slcan_pty *adapter, const char *line, size_t len)
{
    if (adapter->backlog_len + len > sizeof adapter->backlog) {
        slcan_pty_flush(adapter);
    }
    if (adapter->backlog_len + len > sizeof adapter->backlog) {
        adapter->overran = true;
        return;
    }
    memcpy(adapter->backlog + adapter->backlog_len, line, len);
    adapter->backlog_len += len;
}

static const char *obey_letter(struct slcan_pty *adapter, char letter)
{
    const bool overran = adapter->overran;
    switch (letter) {
    case 'O':
        adapter->mode = SLCAN_OPEN;
        return ACCEPTED;
    case 'L':
        adapter->mode = SLCAN_LISTENING;
        return ACCEPTED;
    case 'C':
        adapter->mode = SLCAN_CLOSED;
        return ACCEPTED;
    case 'V':
        return "V0101\r";
    case 'N':
        return "NPSIM\r";
    case 'F':
        adapter->overran = false;
        return overran ? "F08\r" : "F00\r";
    default:
        return SLCAN_REFUSAL;
    }
}

/* Hosts send these in any order and state, and do not wait for the answers. */
static const char *obey(struct slcan_pty *adapter, const char *line)
{
    if (strlen(line) <= 1) {
        return line[0] == '\0' ? ACCEPTED : obey_letter(adapter, line[0]);
    }
    if (line[0] == 'S' && line[2] == '\0' && slcan_bit_rate(line[1]) != 0) {
        adapter->bit_rate = slcan_bit_rate(line[1]);
    } else if (line[0] == 's' && slcan_is_hex(line + 1, 4)) {
        adapter->bit_rate = 0; /* register values mean nothing without a controller's clock */
    } else if (strcmp(line, "Z0") == 0 || strcmp(line, "Z1") == 0) {
        adapter->stamps = line[1] == '1';
    } else if ((line[0] != 'M' && line[0] != 'm') || !slcan_is_hex(line + 1, 8)) {
        return SLCAN_REFUSAL;
    }
    return ACCEPTED;
}

bool slcan_pty_read(struct slcan_pty *adapter, struct data_frame *frame)
{
    struct slcan_reader *reader = &adapter->reader;
    /* One filling a call, or a client that pours out commands would hold the caller here. */
    if (reader->used == reader->count) {
        reader->used = 0;
        reader->count = pty_read(&adapter->pty, reader->bytes, sizeof reader->bytes);
    }
    for (const char *line = slcan_next_line(reader); line != NULL; line = slcan_next_line(reader)) {
        const enum slcan_kind kind = slcan_parse(line, false, frame);
        const bool may_send = adapter->mode == SLCAN_OPEN;
        const char *answer = kind == SLCAN_INVALID ? obey(adapter, line)
                             : may_send            ? ACCEPTED
                                                   : SLCAN_REFUSAL;
        queue(adapter, answer, strlen(answer));
        if (kind == SLCAN_DATA && may_send) {
            return true;
        }
    }
    return false;
}

void slcan_pty_write(struct slcan_pty *adapter, const struct data_frame *frame, int64_t now_ms)
{
    char line[SLCAN_LINE];
    const int stamp_ms = adapter->stamps ? (int)(now_ms % STAMP_WRAP_MS) : SLCAN_NO_STAMP;
    if (adapter->mode != SLCAN_CLOSED) {
        queue(adapter, line, slcan_format(frame, stamp_ms, line));
    }
}
