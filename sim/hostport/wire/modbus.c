/* Modbus RTU frames. They are told apart by length and CRC, since USB adapters lose the gaps. */
#include <string.h>

#include "sim/hostport/wire/framing.h"

#define EXCEPTION     0x80
#define ILLEGAL_VALUE 0x03
#define MAX_READ      125 /* registers */

static uint16_t crc(const uint8_t *bytes, size_t len)
{
    uint16_t sum = 0xFFFF;
    for (size_t i = 0; i < len; i++) {
        sum ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            sum = (sum & 1) != 0 ? sum >> 1 ^ 0xA001 : sum >> 1;
        }
    }
    return sum;
}

static struct host_message write_request(uint8_t function, uint16_t start, size_t count,
                                         const uint8_t *bytes, size_t len)
{
    struct host_message request = {.code = function, .len = 5 + len};
    put_u16(request.data, start);
    put_u16(request.data + 2, (uint16_t)count);
    request.data[4] = (uint8_t)len;
    memcpy(request.data + 5, bytes, len);
    return request;
}

struct host_message modbus_write(uint16_t start, const uint8_t *bytes, size_t len)
{
    return write_request(MODBUS_WRITE_REGISTERS, start, len / 2, bytes, len);
}

struct host_message modbus_write_coils(uint16_t start, const uint8_t *bytes, size_t len)
{
    return write_request(MODBUS_WRITE_COILS, start, 8 * len, bytes, len);
}

static size_t encode(uint8_t address, const struct host_message *request, uint8_t *frame)
{
    const size_t header = request->code == MODBUS_EXTENSION ? 3 : 2;
    const size_t len = header + request->len;
    frame[0] = address;
    frame[1] = request->code;
    frame[2] = (uint8_t)request->len;
    memcpy(frame + header, request->data, request->len);
    const uint16_t sum = crc(frame, len);
    frame[len] = (uint8_t)sum;
    frame[len + 1] = (uint8_t)(sum >> 8);
    return len + 2;
}

/* The CRC of a frame with its own CRC is 0. */
static bool take(const uint8_t *bytes, size_t len, size_t header, size_t n_data,
                 struct host_message *reply)
{
    if (len < header + n_data + 2 || crc(bytes, header + n_data + 2) != 0) {
        return false;
    }
    reply->len = n_data;
    memcpy(reply->data, bytes + header, n_data);
    return true;
}

/* Seplos asks for history with a key in place of the count, and then any size may come back. */
static bool has_size_asked(const struct host_message *request, size_t n_bytes)
{
    const size_t count = get_u16(request->data + 2);
    return request->code == MODBUS_READ_COILS ? n_bytes == (count + 7) / 8
                                              : n_bytes == 2 * count || count > MAX_READ;
}

static bool decode(uint8_t address, const struct host_message *request, const uint8_t *bytes,
                   size_t len, struct host_message *reply)
{
    if (len < 3 || bytes[0] != address || (bytes[1] & ~EXCEPTION) != request->code) {
        return false;
    }
    if ((bytes[1] & EXCEPTION) != 0) {
        reply->code = bytes[2];
        return reply->code != 0 && take(bytes, len, 3, 0, reply);
    }
    reply->code = 0;
    if (request->code == MODBUS_WRITE_COILS || request->code == MODBUS_WRITE_REGISTERS) {
        return take(bytes, len, 6, 0, reply) && memcmp(bytes + 2, request->data, 4) == 0;
    }
    return (request->code == MODBUS_EXTENSION || has_size_asked(request, bytes[2])) &&
           take(bytes, len, 3, bytes[2], reply);
}

static const char *explain(uint8_t code)
{
    static const char *const meanings[] = {
        [0x01] = "unknown function", [0x02] = "unknown register", [ILLEGAL_VALUE] = "value refused",
        [0x04] = "device failure",   [0x05] = "still working",    [0x06] = "busy",
        [0x08] = "memory failure",
    };
    return code < sizeof meanings / sizeof *meanings ? meanings[code] : NULL;
}

const struct framing modbus_framing = {encode, decode, explain, ILLEGAL_VALUE, MODBUS_EXTENSION};
