/* A host, with codecs of its own. Bytes are written as hexadecimal text, in which spaces are free.
 */
#ifndef TESTS_FIRMWARE_SERVICES_CLIENT_H
#define TESTS_FIRMWARE_SERVICES_CLIENT_H

#include "tests/firmware/services/rig.h"

struct bytes {
    size_t len;
    uint8_t at[1024];
};

struct bytes unhex(const char *text);
const char *hex(const void *bytes, size_t len);
const char *hex_text(const char *text);
uint32_t reference_crc32(const void *bytes, size_t len);

struct bytes ascii_frame(int address, int command, const char *info);
/* From the address to the end of the data. */
struct bytes modbus_frame(const char *body);

/* Sends, and returns all that comes back within 500 ms of the last byte. */
struct bytes exchange(struct bytes frame);

/* These check the reply's frame. They return RTN and INFO, or the function and its data, as
 * hexadecimal text without spaces; "" is silence. */
const char *ask_ascii(int command, const char *info);
const char *ask_modbus(const char *request);
/* In whichever framing the board speaks. */
const char *ask_extension(const char *request);

/* SET as one request. Returns the status, and the name at fault as plain text. */
const char *set_parameters(const char *lines);
int32_t get_parameter(const char *name);

#define assert_hex(got, wanted)                                                                    \
    do {                                                                                           \
        const struct bytes wanted_bytes = unhex(wanted);                                           \
        ck_assert_str_eq(got, hex(wanted_bytes.at, wanted_bytes.len));                             \
    } while (0)

/* The first reply after this line of a file of captures, as ask_ascii() or ask_modbus() gives it.
 */
const char *captured_reply(const char *file, const char *section, const char *line);

#endif
