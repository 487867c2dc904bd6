/* Integers as bytes, and the CRC of what is stored. */
#include "firmware/storage/bytes.h"

#include <string.h>

#include "firmware/core/bits.h"

uint8_t *put8(uint8_t *at, uint32_t value)
{
    *at = (uint8_t)value;
    return at + 1;
}

uint8_t *put16(uint8_t *at, uint32_t value)
{
    return put8(put8(at, value >> 8), value);
}

uint8_t *put32(uint8_t *at, uint32_t value)
{
    return put16(put16(at, value >> 16), value);
}

uint8_t *put_zeros(uint8_t *at, size_t len)
{
    memset(at, 0, len);
    return at + len;
}

uint8_t *put_text(uint8_t *at, const char *text, size_t len, char pad)
{
    for (size_t i = 0; i < len; i++) {
        at = put8(at, (uint8_t)(*text != '\0' ? *text++ : pad));
    }
    return at;
}

int32_t divide_rounded(int32_t value, int32_t unit)
{
    return value / unit + value % unit * 2 / unit;
}

uint8_t *put_unsigned(uint8_t *at, int32_t value, int32_t unit)
{
    return put16(at, (uint32_t)greater(0, lesser(divide_rounded(value, unit), UINT16_MAX)));
}

uint8_t *put_signed(uint8_t *at, int32_t value, int32_t unit)
{
    return put16(at, (uint32_t)greater(-INT16_MAX, lesser(divide_rounded(value, unit), INT16_MAX)));
}

uint16_t get16(const uint8_t *at)
{
    return (uint16_t)(at[0] << 8 | at[1]);
}

uint32_t get32(const uint8_t *at)
{
    return (uint32_t)get16(at) << 16 | get16(at + 2);
}

bool bit_get(const uint8_t *bytes, size_t bit)
{
    return (bytes[bit / 8] & BIT(bit % 8)) != 0;
}

void bit_put(uint8_t *bytes, size_t bit, bool on)
{
    bytes[bit / 8] = (uint8_t)with_bits(bytes[bit / 8], BIT(bit % 8), on);
}

uint32_t crc32_add(uint32_t crc, const void *bytes, size_t len)
{
    /* The reflected polynomial EDB88320, a nibble at a time. */
    static const uint32_t nibbles[16] = {
        0x00000000, 0x1DB71064, 0x3B6E20C8, 0x26D930AC, 0x76DC4190, 0x6B6B51F4,
        0x4DB26158, 0x5005713C, 0xEDB88320, 0xF00F9344, 0xD6D6A3E8, 0xCB61B38C,
        0x9B64C2B0, 0x86D3D2D4, 0xA00AE278, 0xBDBDF21C,
    };
    crc = ~crc;
    for (size_t i = 0; i < len; i++) {
        crc ^= ((const uint8_t *)bytes)[i];
        crc = crc >> 4 ^ nibbles[crc & 15];
        crc = crc >> 4 ^ nibbles[crc & 15];
    }
    return ~crc;
}
