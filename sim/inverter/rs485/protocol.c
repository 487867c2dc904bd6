#include "sim/inverter/rs485/protocol.h"

#include <math.h>
#include <string.h>

#define LONG_HEADER 4
#define CRC_BYTES   2

const struct rs485_protocol *const rs485_protocols[] = {
    &rs485_pylon,     &rs485_pylon_module, &rs485_pace,      &rs485_growatt,
    &rs485_voltronic, &rs485_epever,       &rs485_givenergy, NULL};

static const struct framing *framing_of(const struct rs485_query *query)
{
    return query->form == REPLY_ASCII ? &ascii_framing : &modbus_framing;
}

static struct host_message message_of(uint8_t code, const uint8_t *data, size_t len)
{
    struct host_message message = {.code = code, .len = len};
    memcpy(message.data, data, len);
    return message;
}

size_t rs485_request(uint8_t address, const struct rs485_query *query, uint8_t *frame)
{
    const struct host_message request = message_of(query->code, query->data, query->len);
    return framing_of(query)->encode(address, &request, frame);
}

/* Voltronic's document counts registers in its length, and a Seplos board is said to count bytes.
 */
static bool has_long_header(const struct rs485_query *query, const uint8_t *bytes)
{
    const uint16_t word = get_u16(bytes + 2);
    const uint16_t count = get_u16(query->data + 2);
    return query->form == REPLY_START_ADDRESS ? word == get_u16(query->data)
                                              : word == count || word == 2 * count;
}

/* A reply is intact if framing its contents anew gives the same bytes. */
static bool unframe_long(uint8_t address, const struct rs485_query *query, const uint8_t *bytes,
                         size_t len, struct host_message *reply)
{
    const size_t n_data = 2 * (size_t)get_u16(query->data + 2);
    uint8_t again[HOST_MAX_FRAME];
    if (len < LONG_HEADER + n_data + CRC_BYTES || !has_long_header(query, bytes)) {
        return false;
    }
    const struct host_message contents = message_of(query->code, bytes + 2, 2 + n_data);
    *reply = message_of(0, bytes + LONG_HEADER, n_data);
    return memcmp(again, bytes, modbus_framing.encode(address, &contents, again)) == 0;
}

static bool unframe(uint8_t address, const struct rs485_query *query, const uint8_t *bytes,
                    size_t len, struct host_message *reply)
{
    if (query->form == REPLY_WORD_LENGTH || query->form == REPLY_START_ADDRESS) {
        return unframe_long(address, query, bytes, len, reply);
    }
    const struct host_message request = message_of(query->code, query->data, query->len);
    return framing_of(query)->decode(address, &request, bytes, len, reply) && reply->code == 0;
}

static void read_rows(const struct rs485_row *rows, const struct host_message *reply,
                      struct readings *readings)
{
    for (const struct rs485_row *row = rows; row->coding.step != 0; row++) {
        if (row->offset + coding_size(row->coding) <= reply->len) {
            double *value = &readings->of[row->reading];
            *value = fmax(*value, coding_read(row->coding, reply->data + row->offset));
        }
    }
}

bool rs485_decode(uint8_t address, const struct rs485_query *query, const uint8_t *bytes,
                  size_t len, struct readings *readings)
{
    struct host_message reply;
    if (!unframe(address, query, bytes, len, &reply)) {
        return false;
    }
    readings_forget(readings);
    if (query->rows != NULL) {
        read_rows(query->rows, &reply, readings);
    } else if (!query->read(&reply, readings)) {
        return false;
    }
    /* Pylon's own batteries send it with either sign. */
    readings->of[READING_DISCHARGE_CURRENT_LIMIT] =
        fabs(readings->of[READING_DISCHARGE_CURRENT_LIMIT]);
    readings_complete(readings);
    return true;
}
