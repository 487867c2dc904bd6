/* How a request becomes bytes, and how its reply is found among whatever the line delivers. */
#ifndef SIM_HOSTPORT_WIRE_FRAMING_H
#define SIM_HOSTPORT_WIRE_FRAMING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HOST_MAX_DATA  256
#define HOST_MAX_FRAME (18 + 2 * HOST_MAX_DATA)

struct host_message {
    /* A request's command or function. In a reply, 0 or the reason for a refusal. */
    uint8_t code;
    size_t len;
    uint8_t data[HOST_MAX_DATA]; /* without the byte count of a Modbus reply or of the extension */
};

struct framing {
    /* frame has HOST_MAX_FRAME bytes. Returns how many were written. */
    size_t (*encode)(uint8_t address, const struct host_message *request, uint8_t *frame);
    /* Whether the bytes begin with a whole and intact reply to this request. */
    bool (*decode)(uint8_t address, const struct host_message *request, const uint8_t *bytes,
                   size_t len, struct host_message *reply);
    const char *(*explain)(uint8_t refusal);
    uint8_t bad_value; /* the refusal of a value, as opposed to a command or a frame */
    uint8_t extension; /* the command or function that carries the extension */
};

extern const struct framing ascii_framing; /* YD/T 1363.3 */
extern const struct framing modbus_framing;

enum modbus_function {
    MODBUS_READ_COILS = 0x01,
    MODBUS_READ_HOLDING = 0x03,
    MODBUS_READ_INPUT = 0x04,
    MODBUS_WRITE_COILS = 0x0F,
    MODBUS_WRITE_REGISTERS = 0x10,
    MODBUS_EXTENSION = 0x6A,
};

/* clang-format off */
#define MODBUS_READ(what, start, count)                                                            \
    {MODBUS_READ_##what, 4, {(start) >> 8, (start) & 0xFF, (count) >> 8, (count) & 0xFF}}
/* clang-format on */

/* len is at most 246, and even for registers. */
struct host_message modbus_write(uint16_t start, const uint8_t *bytes, size_t len);
struct host_message modbus_write_coils(uint16_t start, const uint8_t *bytes, size_t len);

/* Both framings send the high byte first. */
static inline uint16_t get_u16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static inline uint32_t get_u32(const uint8_t *bytes)
{
    return (uint32_t)get_u16(bytes) << 16 | get_u16(bytes + 2);
}

static inline void put_u16(uint8_t *bytes, uint16_t value)
{
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

static inline void put_u32(uint8_t *bytes, uint32_t value)
{
    put_u16(bytes, (uint16_t)(value >> 16));
    put_u16(bytes + 2, (uint16_t)value);
}

#endif
