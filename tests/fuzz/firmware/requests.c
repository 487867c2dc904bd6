#include "tests/fuzz/firmware/requests.h"

struct frame take_ascii_request(struct input *in, uint8_t address)
{
    uint8_t data[FRAME_MAX_DATA];
    const uint8_t command = take_byte(in);
    const uint8_t size = take_byte(in);
    const size_t len = size < 128 ? size % 8U : size < 250 ? size - 128U : 2 * (size - 110U);
    take_bytes(in, data, len);
    return frame_ascii(address, command, data, len);
}

struct frame take_modbus_request(struct input *in, uint8_t address)
{
    static const uint8_t functions[] = {0x01, 0x03, 0x04, 0x05, 0x06, 0x0F, 0x10};
    const uint8_t choice = take_byte(in);
    const uint8_t function = choice < 224 ? functions[choice % sizeof functions] : take_byte(in);
    uint8_t data[FRAME_MAX_DATA];
    size_t len = 4;
    take_bytes(in, data, len);
    /* Mostly a count that is small, and a count of bytes that agrees with it. */
    data[2] = choice < 200 && function != 0x05 && function != 0x06 ? 0 : data[2];
    if (function == 0x0F || function == 0x10) {
        data[4] = (uint8_t)(function == 0x0F ? (data[3] + 7) / 8 : 2 * data[3]);
        data[4] = choice < 210 ? data[4] : take_byte(in);
        take_bytes(in, data + 5, data[4]);
        len = 5U + data[4];
    }
    return frame_modbus(address, function, data, len);
}

struct frame take_any_request(struct input *in)
{
    const uint8_t choice = take_byte(in);
    const uint8_t address = choice < 192 ? choice / 8 % 3 : take_byte(in);
    struct frame frame = choice % 8 == 7  ? frame_noise(in)
                         : choice % 8 < 3 ? take_ascii_request(in, address)
                                          : take_modbus_request(in, address);
    frame_spoil(in, &frame);
    return frame;
}
