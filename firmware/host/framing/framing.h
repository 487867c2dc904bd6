/* Finds requests among a serial line's bytes and wraps replies. It knows no map and no UART. */
#ifndef FIRMWARE_HOST_FRAMING_FRAMING_H
#define FIRMWARE_HOST_FRAMING_FRAMING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LINE_SIZE    512U
#define MESSAGE_SIZE 252U
#define FRAME_SIZE   (18U + 2U * 176U) /* an ASCII reply has at most 176 bytes */
/* After this much silence the rest of a split frame is no longer expected. */
#define LINE_STALE_MS 400U

/* The command of our extension in each framing. */
#define ASCII_EXTENSION  0xECU
#define MODBUS_EXTENSION 0x6AU

enum rtn {
    RTN_OK = 0,
    RTN_CHECKSUM = 2,
    RTN_LENGTH = 3,
    RTN_COMMAND = 4,
    RTN_FORMAT = 5,
    RTN_VALUE = 6,
    RTN_MEMORY = 8,
};
#define ASCII_EVERYONE 0xFFU

enum exception {
    MODBUS_OK = 0,
    MODBUS_FUNCTION = 1,
    MODBUS_ADDRESS = 2,
    MODBUS_VALUE = 3,
    MODBUS_DEVICE = 4,
};

/* What has been heard and not yet used. Its owner appends, and clears searched when it does. */
struct line {
    uint8_t bytes[LINE_SIZE];
    size_t len;
    bool searched;
};

/* A request or a reply: in ASCII its INFO, in Modbus what lies between function and CRC. */
struct message {
    uint8_t address;
    uint8_t command; /* CID2 or function; a reply has that of its request */
    uint8_t error;   /* RTN or exception. A request has one if its frame is faulty */
    size_t len;
    uint8_t data[MESSAGE_SIZE];
};

struct framing {
    /* Takes the next request to this address out of the line, and drops noise, replies and others'
     * frames. quiet_ms is the time since the last byte came. */
    bool (*take)(struct line *line, uint8_t address, uint32_t quiet_ms, struct message *request);
    size_t (*wrap)(const struct message *reply, uint8_t frame[FRAME_SIZE]);
    /* For the pack bus: takes the next sound frame of any kind, and wraps a request. */
    bool (*overhear)(struct line *line, uint32_t quiet_ms, struct message *message);
    size_t (*ask)(const struct message *request, uint8_t frame[FRAME_SIZE]);
    uint8_t extension;
    uint8_t memory_error;
};

/* YD/T 1363.3, as Seplos V2 and Pylon use it. */
extern const struct framing ascii_framing;
/* RTU. Address 0 is an address like any other, as on Seplos V3. */
extern const struct framing modbus_framing;

/* In place of an address, within a framing. */
#define ANY_FRAME (-1)

void line_drop(struct line *line, size_t len);

#endif
