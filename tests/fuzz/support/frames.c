#include "tests/fuzz/support/frames.h"

#include <string.h>

struct frame frame_modbus(uint8_t address, uint8_t function, const uint8_t *data, size_t len)
{
    struct frame frame = {len + 4, {address, function}};
    unsigned crc = 0xFFFF;
    memcpy(frame.bytes + 2, data, len);
    for (size_t bit = 0; bit < 8 * (len + 2); bit++) {
        crc = crc >> 1 ^ ((crc ^ (unsigned)frame.bytes[bit / 8] >> bit % 8) & 1) * 0xA001;
    }
    frame.bytes[len + 2] = (uint8_t)crc;
    frame.bytes[len + 3] = (uint8_t)(crc >> 8);
    return frame;
}

static void put_digits(struct frame *frame, size_t value, int n_digits)
{
    while (n_digits-- > 0) {
        frame->bytes[frame->len++] = (uint8_t) "0123456789ABCDEF"[value >> 4 * n_digits & 15];
    }
}

struct frame frame_ascii(uint8_t address, uint8_t code, const uint8_t *data, size_t len)
{
    struct frame frame = {3, "~20"};
    const size_t n_chars = 2 * len;
    size_t sum = 0;
    put_digits(&frame, (size_t)address << 16 | 0x4600U | code, 6);
    put_digits(&frame, -(n_chars + (n_chars >> 4) + (n_chars >> 8)), 1);
    put_digits(&frame, n_chars, 3);
    for (size_t i = 0; i < len; i++) {
        put_digits(&frame, data[i], 2);
    }
    for (size_t i = 1; i < frame.len; i++) {
        sum -= frame.bytes[i];
    }
    put_digits(&frame, sum, 4);
    frame.bytes[frame.len++] = '\r';
    return frame;
}

struct frame frame_noise(struct input *in)
{
    struct frame frame = {.len = take_byte(in)};
    take_bytes(in, frame.bytes, frame.len);
    return frame;
}

void frame_spoil(struct input *in, struct frame *frame)
{
    const uint8_t how = take_byte(in) % 32;
    if (how == 30) {
        frame->len = take_word(in) % (frame->len + 1);
    } else if (how == 29) {
        take_patch(in, frame->bytes, frame->len);
    }
}
