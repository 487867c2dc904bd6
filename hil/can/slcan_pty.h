/* Plays an SLCAN adapter on a pseudo-terminal. No call blocks. */
#ifndef HIL_CAN_SLCAN_PTY_H
#define HIL_CAN_SLCAN_PTY_H

#include "hil/can/slcan.h"
#include "hil/serial/pty.h"

enum slcan_mode { SLCAN_CLOSED, SLCAN_OPEN, SLCAN_LISTENING };

/* Start from all zero, and open and close the pty itself. Like an adapter that stays plugged in,
 * it keeps its settings from one client to the next. */
struct slcan_pty {
    struct pty pty;
    enum slcan_mode mode;
    uint32_t bit_rate; /* the client's choice; 0 while it has named none */
    bool stamps;
    bool overran; /* since the client last asked */
    struct slcan_reader reader;
    uint8_t backlog[4096]; /* whole lines, so that a slow client never gets a torn one */
    size_t backlog_len;
};

/* Answers the client's commands up to its next data frame. False if there is none yet. */
bool slcan_pty_read(struct slcan_pty *adapter, struct data_frame *frame);
/* The frame is lost if the channel is closed, or its client is absent or far behind. */
void slcan_pty_write(struct slcan_pty *adapter, const struct data_frame *frame, int64_t now_ms);
/* Hands the client what the other two have queued. */
void slcan_pty_flush(struct slcan_pty *adapter);

#endif
