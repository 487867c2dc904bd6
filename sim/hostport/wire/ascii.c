/* YD/T 1363.3 frames: ~ VER ADR CID1 CID2 LENGTH INFO CHKSUM CR, in upper-case hexadecimal. */
#include <string.h>

#include "sim/hostport/wire/framing.h"

#define VERSION       0x20
#define BATTERY       0x46
#define HEADER_BYTES  6
#define FRAME_CHARS   18 /* with no INFO */
#define VALUE_REFUSED 0x06
#define EXTENSION     0xEC

static const char digits[16] = "0123456789ABCDEF";

static const struct {
    uint8_t code;
    const char *meaning;
} refusals[] = {
    {0x01, "wrong protocol version"},
    {0x02, "bad checksum"},
    {0x03, "bad length"},
    {0x04, "unknown command"},
    {0x05, "bad format"},
    {VALUE_REFUSED, "value refused"},
    {0x07, "no history"},
    {0x08, "storage or clock failure"},
    {0xE1, "wrong device type"},
    {0xE2, "execution failed"},
    {0xE3, "device fault"},
    {0xE4, "no permission"},
};

static const char *explain(uint8_t code)
{
    for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
        if (refusals[i].code == code) {
            return refusals[i].meaning;
        }
    }
    return NULL;
}

static uint16_t length_word(size_t n_chars)
{
    const size_t nibbles = (n_chars & 15) + (n_chars >> 4 & 15) + (n_chars >> 8 & 15);
    return (uint16_t)((-nibbles & 15) << 12 | n_chars);
}

static uint16_t checksum(const uint8_t *chars, size_t len)
{
    uint16_t sum = 0;
    for (size_t i = 0; i < len; i++) {
        sum = (uint16_t)(sum - chars[i]);
    }
    return sum;
}

static uint8_t *put_hex(uint8_t *chars, const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        *chars++ = (uint8_t)digits[bytes[i] >> 4];
        *chars++ = (uint8_t)digits[bytes[i] & 15];
    }
    return chars;
}

static bool get_hex(const uint8_t *chars, uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        const char *high = memchr(digits, chars[2 * i], sizeof digits);
        const char *low = memchr(digits, chars[2 * i + 1], sizeof digits);
        if (high == NULL || low == NULL) {
            return false;
        }
        bytes[i] = (uint8_t)((high - digits) << 4 | (low - digits));
    }
    return true;
}

static size_t encode(uint8_t address, const struct host_message *request, uint8_t *frame)
{
    uint8_t header[HEADER_BYTES] = {VERSION, address, BATTERY, request->code};
    uint8_t sum[2];
    put_u16(&header[4], length_word(2 * request->len));
    frame[0] = '~';
    uint8_t *end = put_hex(put_hex(frame + 1, header, sizeof header), request->data, request->len);
    put_u16(sum, checksum(frame + 1, (size_t)(end - frame - 1)));
    *put_hex(end, sum, sizeof sum) = '\r';
    return FRAME_CHARS + 2 * request->len;
}

/* A frame with a command where the return code belongs is somebody else's request. */
static bool decode(uint8_t address, const struct host_message *request, const uint8_t *bytes,
                   size_t len, struct host_message *reply)
{
    (void)request;
    uint8_t header[HEADER_BYTES];
    uint8_t sum[2];
    if (len < FRAME_CHARS || bytes[0] != '~' || !get_hex(bytes + 1, header, sizeof header) ||
        header[1] != address || (header[3] != 0 && explain(header[3]) == NULL)) {
        return false;
    }
    const size_t n_bytes = (get_u16(&header[4]) & 0xFFFU) / 2;
    if (get_u16(&header[4]) != length_word(2 * n_bytes) || n_bytes > HOST_MAX_DATA ||
        len < FRAME_CHARS + 2 * n_bytes) {
        return false;
    }
    const uint8_t *info = bytes + 1 + 2 * sizeof header;
    const uint8_t *end = info + 2 * n_bytes;
    reply->code = header[3];
    reply->len = n_bytes;
    return get_hex(info, reply->data, n_bytes) && get_hex(end, sum, sizeof sum) &&
           get_u16(sum) == checksum(bytes + 1, (size_t)(end - bytes - 1)) && end[4] == '\r';
}

const struct framing ascii_framing = {encode, decode, explain, VALUE_REFUSED, EXTENSION};
