#include "tests/fuzz/wires/replies.h"

#include <string.h>

#include "sim/hostport/wire/framing.h"

/* A long reply is one byte over and over with a few changes, so that short inputs can make one. */
static void take_data(struct input *in, uint8_t *data, size_t len)
{
    const size_t n_given = take_byte(in) % (len + 1);
    memset(data, take_byte(in), len);
    take_bytes(in, data, n_given);
    take_patch(in, data, len);
}

static struct frame ascii_reply(struct input *in, uint8_t address, const uint8_t *request)
{
    uint8_t data[FRAME_MAX_DATA];
    const size_t len = take_word(in) % sizeof data;
    const uint8_t code = take_byte(in);
    take_data(in, data, len);
    if (memcmp(request + 7, "EC", 2) == 0 && code < 200) {
        data[0] = (uint8_t)(0x80 | (request[13] - '0') << 4 | (request[14] - '0'));
    }
    return frame_ascii(address, code < 224 ? 0 : code - 224, data, len);
}

static struct frame modbus_reply(struct input *in, uint8_t address, const uint8_t *request)
{
    const uint8_t function = request[1];
    const uint8_t form = take_byte(in);
    const size_t count = get_u16(request + 4);
    const size_t n_asked = function == MODBUS_READ_COILS ? (count + 7) / 8 : 2 * count;
    const size_t len = function == MODBUS_EXTENSION || n_asked > 250 ? take_byte(in) : n_asked;
    uint8_t data[FRAME_MAX_DATA] = {0, (uint8_t)len};
    if (form >= 240) {
        return frame_modbus(address, function | 0x80, &(uint8_t){form - 240}, 1);
    }
    if (function == MODBUS_WRITE_COILS || function == MODBUS_WRITE_REGISTERS) {
        return frame_modbus(address, function, request + 2, 4);
    }
    take_data(in, data + 2, len);
    if (function == MODBUS_EXTENSION && form < 200) {
        data[2] = request[3] | 0x80;
    }
    /* Two inverters' dialects have a word in place of the count of bytes. */
    if (form >= 220) {
        memcpy(data, request + (form < 230 ? 2 : 4), 2);
        return frame_modbus(address, function, data, len + 2);
    }
    return frame_modbus(address, function, data + 1, len + 1);
}

struct frame take_reply(struct input *in, uint8_t address, const uint8_t *request)
{
    struct frame frame = take_byte(in) == UINT8_MAX ? frame_noise(in)
                         : request[0] == '~'        ? ascii_reply(in, address, request)
                                                    : modbus_reply(in, address, request);
    frame_spoil(in, &frame);
    return frame;
}
