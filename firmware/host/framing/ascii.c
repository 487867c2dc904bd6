/* ~ VER ADR CID1 CID2 LENGTH INFO CHKSUM CR, in upper-case hexadecimal. */
#include "firmware/host/framing/framing.h"

#define START '~'
#define END   '\r'
#define VER   0x20U
#define CID1  0x46U

/* Characters from the start mark. */
enum { AT_ADDRESS = 3, AT_COMMAND = 7, AT_LENGTH = 9, AT_INFO = 13, SHORTEST = 17 };
/* A lower CID2 is the RTN of a reply. So is the summary's, if it comes with INFO. */
enum { FIRST_COMMAND = 0x10, SUMMARY = 0x5A };

/* Negative if a character is not a digit. */
static int32_t get_hex(const uint8_t *at, size_t n_digits)
{
    int32_t value = 0;
    for (size_t i = 0; i < n_digits; i++) {
        if (at[i] >= '0' && at[i] <= '9') {
            value = value * 16 + at[i] - '0';
        } else if (at[i] >= 'A' && at[i] <= 'F') {
            value = value * 16 + at[i] - 'A' + 10;
        } else {
            return -1;
        }
    }
    return value;
}

static uint8_t *put_hex(uint8_t *at, uint32_t value, uint32_t n_digits)
{
    while (n_digits-- > 0) {
        *at++ = (uint8_t) "0123456789ABCDEF"[value >> 4 * n_digits & 15];
    }
    return at;
}

static uint32_t length_field(size_t n_chars)
{
    const uint32_t n = (uint32_t)n_chars;
    return ((0U - (n + (n >> 4) + (n >> 8))) & 15) << 12 | n;
}

static uint32_t checksum(const uint8_t *frame, size_t end)
{
    uint32_t sum = 0;
    for (size_t i = 1; i < end; i++) {
        sum -= frame[i];
    }
    return sum & 0xFFFF;
}

/* len leaves out the CR. */
static enum rtn decode(const uint8_t *frame, size_t len, struct message *request)
{
    if (len < SHORTEST) {
        return RTN_FORMAT;
    }
    const size_t n_chars = len - SHORTEST;
    if (get_hex(frame + AT_LENGTH, 4) != (int32_t)length_field(n_chars) || n_chars % 2 != 0) {
        return RTN_LENGTH;
    }
    if (get_hex(frame + len - 4, 4) != (int32_t)checksum(frame, len - 4)) {
        return RTN_CHECKSUM;
    }
    for (request->len = 0; request->len < n_chars / 2; request->len++) {
        const int32_t byte = get_hex(frame + AT_INFO + 2 * request->len, 2);
        if (byte < 0) {
            return RTN_CHECKSUM;
        }
        request->data[request->len] = (uint8_t)byte;
    }
    return RTN_OK;
}
_Static_assert((LINE_SIZE - SHORTEST) / 2 <= MESSAGE_SIZE, "whatever the line holds fits");

static bool is_wanted(const uint8_t *frame, size_t len, int32_t address, struct message *request)
{
    if (len < AT_INFO) {
        return false;
    }
    const int32_t to = get_hex(frame + AT_ADDRESS, 2);
    const int32_t command = get_hex(frame + AT_COMMAND, 2);
    const bool is_reply =
        (command >= 0 && command < FIRST_COMMAND) || (command == SUMMARY && len > SHORTEST);
    if (address != ANY_FRAME && ((to != address && to != (int32_t)ASCII_EVERYONE) || is_reply)) {
        return false;
    }
    request->address = (uint8_t)to;
    request->command = (uint8_t)command;
    request->error = (uint8_t)decode(frame, len, request);
    if (command < 0 && request->error == RTN_OK) {
        request->error = RTN_CHECKSUM;
    }
    return true;
}

static bool take_for(struct line *line, int32_t address, uint32_t quiet_ms, struct message *request)
{
    while (line->len > 0) {
        const bool started = line->bytes[0] == START;
        size_t len = 1;
        while (len < line->len && line->bytes[len] != START &&
               !(started && line->bytes[len] == END)) {
            len++;
        }
        const bool open = started && len == line->len;
        if (open && len < LINE_SIZE && quiet_ms < LINE_STALE_MS) {
            return false;
        }
        bool found = started && (open || line->bytes[len] == END) &&
                     is_wanted(line->bytes, len, address, request);
        if (found && open) {
            /* Only a frame that lacks nothing but its CR is told so. */
            found = request->error == RTN_OK;
            request->error = RTN_FORMAT;
        }
        line_drop(line, len);
        if (found) {
            return true;
        }
    }
    return false;
}

static bool take(struct line *line, uint8_t address, uint32_t quiet_ms, struct message *request)
{
    return take_for(line, address, quiet_ms, request);
}

static bool overhear(struct line *line, uint32_t quiet_ms, struct message *message)
{
    while (take_for(line, ANY_FRAME, quiet_ms, message)) {
        if (message->error == RTN_OK) {
            return true;
        }
    }
    return false;
}

static size_t put_frame(const struct message *message, uint32_t cid2, size_t len, uint8_t *frame)
{
    frame[0] = START;
    uint8_t *at =
        put_hex(frame + 1, VER << 24 | (uint32_t)message->address << 16 | CID1 << 8 | cid2, 8);
    at = put_hex(at, length_field(2 * len), 4);
    for (size_t i = 0; i < len; i++) {
        at = put_hex(at, message->data[i], 2);
    }
    at = put_hex(at, checksum(frame, (size_t)(at - frame)), 4);
    *at++ = END;
    return (size_t)(at - frame);
}

static size_t wrap(const struct message *reply, uint8_t frame[FRAME_SIZE])
{
    const bool ok = reply->error == RTN_OK;
    return put_frame(reply, ok && reply->command == SUMMARY ? SUMMARY : reply->error,
                     ok ? reply->len : 0, frame);
}

static size_t ask(const struct message *request, uint8_t frame[FRAME_SIZE])
{
    return put_frame(request, request->command, request->len, frame);
}

const struct framing ascii_framing = {take, wrap, overhear, ask, ASCII_EXTENSION, RTN_MEMORY};
