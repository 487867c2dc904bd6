#include "tests/fuzz/firmware/requests.h"

/* Small values are the likeliest to be valid. */
static uint8_t take_small(struct input *in)
{
    const uint8_t byte = take_byte(in);
    return byte < 64 ? 0 : byte < 192 ? byte % 32 : take_byte(in);
}

/* Mostly one of these. */
static uint8_t take_among(struct input *in, const uint8_t *usual, size_t count)
{
    const uint8_t choice = take_byte(in);
    return choice < 224 ? usual[choice % count] : take_byte(in);
}

struct frame take_ascii_request(struct input *in, uint8_t address)
{
    uint8_t data[FRAME_MAX_DATA] = {0};
    static const uint8_t commands[] = {0x42, 0x44, 0x45, 0x47, 0x49, 0x4B, 0x4D,
                                       0x4E, 0x4F, 0x51, 0x5A, 0x60, 0x61, 0x62,
                                       0x63, 0x92, 0x93, 0x96, 0xA2, 0xA3, 0xA6};
    const uint8_t command = take_among(in, commands, sizeof commands);
    const uint8_t size = take_byte(in);
    const size_t len = size < 128 ? size % 8U : size < 250 ? size - 128U : 2 * (size - 110U);
    take_bytes(in, data, len);
    data[0] = len == 1 && size < 64 ? address : data[0];
    return frame_ascii(address, command, data, len);
}

struct frame take_modbus_request(struct input *in, uint8_t address)
{
    static const uint8_t functions[] = {0x01, 0x03, 0x04, 0x05, 0x06, 0x0F, 0x10};
    static const uint8_t pages[] = {0,    0,    0,    0,    0,    0x01, 0x10, 0x11,
                                    0x12, 0x13, 0x14, 0x15, 0x16, 0x17, 0x18, 0x20,
                                    0x21, 0x22, 0x30, 0x31, 0x70, 0x90};
    const uint8_t function = take_among(in, functions, sizeof functions);
    const bool is_sound = take_byte(in) < 224;
    uint8_t data[FRAME_MAX_DATA] = {take_among(in, pages, sizeof pages)};
    size_t len = 4;
    data[1] = take_small(in);
    data[2] = is_sound ? 0 : take_byte(in);
    data[3] = (uint8_t)(take_small(in) + 1);
    if (function == 0x0F || function == 0x10) {
        data[4] = (uint8_t)(function == 0x0F ? (data[3] + 7) / 8 : 2 * data[3]);
        data[4] = is_sound ? data[4] : take_byte(in);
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
