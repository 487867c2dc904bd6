#include "sim/can/candump.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/can/codec.h"

#define HEX "0123456789ABCDEFabcdef"

struct frame_text candump_format(const struct packsim_can_frame *frame)
{
    struct frame_text out;
    size_t used =
        (size_t)snprintf(out.text, sizeof out.text, "%0*X#", frame->extended ? 8 : 3, frame->id);
    for (size_t i = 0; i < frame->len; i++) {
        used += (size_t)snprintf(out.text + used, sizeof out.text - used, "%02X", frame->data[i]);
    }
    return out;
}

bool candump_parse(const char *text, struct packsim_can_frame *frame, struct location at,
                   struct error *err)
{
    const size_t n_digits = strspn(text, HEX);
    if ((n_digits != 3 && n_digits != 8) || text[n_digits] != '#') {
        return fail_at(err, at,
                       "a frame starts with 3 hex digits of an 11-bit id or 8 of a 29-bit one, and "
                       "#, as in \"305#0011\"");
    }
    *frame = (struct packsim_can_frame){.id = (uint32_t)strtoul(text, NULL, 16),
                                        .extended = n_digits == 8};
    if (frame->id > (frame->extended ? CAN_LAST_EXTENDED_ID : CAN_LAST_STANDARD_ID)) {
        return fail_at(err, at,
                       "the id %X is too large; use up to 7FF with 3 digits, or 1FFFFFFF with 8",
                       frame->id);
    }
    const char *next = text + n_digits + 1;
    if (*next == '#' || *next == 'R') {
        return fail_at(
            err, at,
            "the bench carries neither CAN FD nor remote frames; send a classic data frame");
    }
    for (next += strspn(next, ". "); *next != '\0'; next += 2 + strspn(next + 2, ". ")) {
        if (frame->len == CAN_MAX_LEN || strspn(next, HEX) < 2) {
            return fail_at(err, at,
                           "after its #, a frame has up to %d bytes of two hex digits each",
                           CAN_MAX_LEN);
        }
        frame->data[frame->len++] = (uint8_t)strtoul((const char[]){next[0], next[1], 0}, NULL, 16);
    }
    return true;
}
