/* The lines of SLCAN, Lawicel's serial protocol, for both of its ends. */
#ifndef HIL_CAN_SLCAN_H
#define HIL_CAN_SLCAN_H

#include <stddef.h>

#include "hil/can/frame.h"

#define SLCAN_LINE     32 /* holds the longest, with its time stamp, CR and NUL */
#define SLCAN_REFUSAL  "\a"
#define SLCAN_NO_STAMP (-1)

/* Cuts a stream into lines. All zero is empty. */
struct slcan_reader {
    uint8_t bytes[512]; /* once all are used, the owner fills these and sets count */
    size_t count;
    size_t used;
    char line[SLCAN_LINE];
    size_t line_len;
};

/* The next line without its CR, or NULL, which leaves the reader to be filled. A refusal is a line
 * of its own. One that is too long comes out as no valid line does. */
const char *slcan_next_line(struct slcan_reader *reader);

enum slcan_kind { SLCAN_DATA, SLCAN_REMOTE, SLCAN_INVALID };

/* *frame is valid after SLCAN_DATA. */
enum slcan_kind slcan_parse(const char *line, bool allow_stamp, struct data_frame *frame);
/* Returns the length, with the CR. */
size_t slcan_format(const struct data_frame *frame, int stamp_ms, char line[SLCAN_LINE]);
/* Whether the text is that many hexadecimal digits, and no more. */
bool slcan_is_hex(const char *text, size_t digits);

/* The bit rate that S0 to S8 choose; 0 for another digit. */
uint32_t slcan_bit_rate(char digit);

#endif
