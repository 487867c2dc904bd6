/* What an inverter asks over RS485, and how it reads the replies. */
#ifndef SIM_INVERTER_RS485_PROTOCOL_H
#define SIM_INVERTER_RS485_PROTOCOL_H

#include "sim/hostport/wire/coding.h"
#include "sim/inverter/readings.h"

/* Rows for the same reading are joined by "or". A row of zeros ends the list. */
struct rs485_row {
    enum reading reading;
    size_t offset; /* in the reply's data */
    struct coding coding;
};

enum reply_form {
    REPLY_ASCII,
    REPLY_MODBUS,
    REPLY_WORD_LENGTH,   /* Modbus with two bytes of length */
    REPLY_START_ADDRESS, /* Modbus with the first register's address for a length */
};

struct rs485_query {
    uint8_t code;
    uint8_t data[4];
    size_t len;
    enum reply_form form;
    const struct rs485_row *rows;
    /* For a reply without a fixed layout, in place of the rows. False if it is malformed. */
    bool (*read)(const struct host_message *reply, struct readings *readings);
};

struct rs485_protocol {
    const char *name;
    uint8_t address;
    const struct rs485_query *queries; /* code 0 ends them */
};

extern const struct rs485_protocol rs485_pylon, rs485_pylon_module, rs485_pace, rs485_growatt,
    rs485_voltronic, rs485_epever, rs485_givenergy;
/* NULL ends the list. */
extern const struct rs485_protocol *const rs485_protocols[];

/* frame has HOST_MAX_FRAME bytes. Returns how many were written. */
size_t rs485_request(uint8_t address, const struct rs485_query *query, uint8_t *frame);
/* Whether the bytes begin with a whole, intact reply that grants the query. What it does not tell
 * is left NaN. */
bool rs485_decode(uint8_t address, const struct rs485_query *query, const uint8_t *bytes,
                  size_t len, struct readings *readings);

/* clang-format off */
#define ANY_OF(mask) {CODING_ANY_BIT, 1, 0, mask}
/* The byte of requests that Pylon's CAN frame 0x35C has. */
#define PYLON_FLAGS(offset)                                                                        \
    {READING_CHARGE_ALLOWED, offset, BIT(7)}, {READING_DISCHARGE_ALLOWED, offset, BIT(6)},         \
    {READING_FORCE_CHARGE, offset, ANY_OF(0x30)}, {READING_FULL_CHARGE_REQUEST, offset, BIT(3)}
/* clang-format on */

#endif
