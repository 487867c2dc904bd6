/* Modbus RTU. Frames are told by shape and CRC, since adapters and gateways do not keep the gaps.
 */
#include <string.h>

#include "firmware/host/framing/framing.h"

#define EXCEPTION_BIT  0x80U
#define ENVELOPE       4U /* address, function, CRC */
#define LAST_READ      0x04U
#define WRITE_REGISTER 0x06U

_Static_assert(MESSAGE_SIZE + ENVELOPE <= FRAME_SIZE, "any reply fits");

static uint16_t crc16(const uint8_t *bytes, size_t len)
{
    uint32_t crc = 0xFFFF;
    for (size_t i = 0; i < len; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ ((crc & 1) != 0 ? 0xA001U : 0);
        }
    }
    return (uint16_t)crc;
}

struct match {
    size_t len; /* 0 if there is no frame here */
    bool is_request;
};

static bool sound(const uint8_t *frame, size_t len, size_t available)
{
    return len <= available && len <= MESSAGE_SIZE + ENVELOPE && crc16(frame, len) == 0;
}

static struct match either(const uint8_t *frame, size_t available, struct match first,
                           struct match second)
{
    if (first.len != 0 && sound(frame, first.len, available)) {
        return first;
    }
    return second.len != 0 && sound(frame, second.len, available) ? second : (struct match){0};
}

/* A function that is not known has no shape, so it counts only if it fills the line. */
static struct match match_at(const uint8_t *frame, size_t available, bool at_front)
{
    const uint8_t function = frame[1];
    const size_t counted = ENVELOPE + 1U + frame[2];
    struct match first = {0};
    struct match second = {0};
    if ((function & EXCEPTION_BIT) != 0) {
        first = (struct match){ENVELOPE + 1, false};
    } else if (function == MODBUS_EXTENSION) {
        first = (struct match){counted, frame[2] == 0 || (frame[3] & EXCEPTION_BIT) == 0};
    } else if (function >= 1 && function <= WRITE_REGISTER) {
        /* The reply first: one that carries three bytes of coils is as long as a request. */
        first.len = function <= LAST_READ && frame[2] != 0 ? counted : 0;
        second = (struct match){ENVELOPE + 4, true};
    } else if (function == 0x0F || function == 0x10) {
        first = (struct match){available > 6 ? ENVELOPE + 5U + frame[6] : 0, true};
        second = (struct match){ENVELOPE + 4, false};
    } else if (at_front && function != 0) {
        first = (struct match){available, true};
    }
    return either(frame, available, first, second);
}

static bool search(struct line *line, int32_t address, struct message *request)
{
    for (size_t at = 0; at + ENVELOPE <= line->len;) {
        const uint8_t *frame = line->bytes + at;
        const struct match match = match_at(frame, line->len - at, at == 0);
        if (match.len != 0 && (address == ANY_FRAME || (match.is_request && frame[0] == address))) {
            request->address = frame[0];
            request->command = frame[1];
            request->error = MODBUS_OK;
            request->len = match.len - ENVELOPE;
            memcpy(request->data, frame + 2, request->len);
            line_drop(line, at + match.len);
            return true;
        }
        /* Further in, a match may be chance inside a frame whose end has yet to come. */
        if (match.len != 0 && at == 0) {
            line_drop(line, match.len);
        } else {
            at += match.len != 0 ? match.len : 1;
        }
    }
    return false;
}

static bool take_for(struct line *line, int32_t address, uint32_t quiet_ms, struct message *request)
{
    if (quiet_ms == 0 && line->len < LINE_SIZE) {
        return false;
    }
    if (!line->searched && search(line, address, request)) {
        return true;
    }
    line->searched = true;
    if (quiet_ms >= LINE_STALE_MS) {
        line->len = 0;
    } else if (line->len == LINE_SIZE) {
        line_drop(line, LINE_SIZE - MESSAGE_SIZE - ENVELOPE);
    }
    return false;
}

static bool take(struct line *line, uint8_t address, uint32_t quiet_ms, struct message *request)
{
    return take_for(line, address, quiet_ms, request);
}

static bool overhear(struct line *line, uint32_t quiet_ms, struct message *message)
{
    return take_for(line, ANY_FRAME, quiet_ms, message);
}

static size_t wrap(const struct message *reply, uint8_t frame[FRAME_SIZE])
{
    size_t len = 3;
    frame[0] = reply->address;
    frame[1] = reply->command;
    if (reply->error != MODBUS_OK) {
        frame[1] |= EXCEPTION_BIT;
        frame[2] = reply->error;
    } else {
        memcpy(frame + 2, reply->data, reply->len);
        len = 2 + reply->len;
    }
    const uint16_t crc = crc16(frame, len);
    frame[len] = (uint8_t)crc;
    frame[len + 1] = (uint8_t)(crc >> 8);
    return len + 2;
}

const struct framing modbus_framing = {take, wrap, overhear, wrap, MODBUS_EXTENSION, MODBUS_DEVICE};
