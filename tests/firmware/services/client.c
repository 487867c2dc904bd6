/* The host's side of the two framings. */
#include "tests/firmware/services/client.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct bytes unhex(const char *text)
{
    struct bytes bytes = {0};
    for (text += strspn(text, " "); *text != '\0'; text += 2 + strspn(text + 2, " ")) {
        bytes.at[bytes.len++] = (uint8_t)strtoul((const char[]){text[0], text[1], 0}, NULL, 16);
    }
    return bytes;
}

const char *hex(const void *bytes, size_t len)
{
    char text[2 * sizeof(struct bytes)] = "";
    for (size_t i = 0; i < len; i++) {
        (void)snprintf(text + 2 * i, 3, "%02X", ((const uint8_t *)bytes)[i]);
    }
    return test_format("%s", text);
}

const char *hex_text(const char *text)
{
    return hex(text, strlen(text));
}

static uint32_t reflected_crc(uint32_t crc, uint32_t polynomial, const uint8_t *bytes, size_t len)
{
    for (size_t bit = 0; bit < 8 * len; bit++) {
        crc = crc / 2 ^ ((crc ^ bytes[bit / 8] >> bit % 8) % 2 ? polynomial : 0);
    }
    return crc;
}

uint32_t reference_crc32(const void *bytes, size_t len)
{
    return ~reflected_crc(UINT32_MAX, 0xEDB88320, bytes, len);
}

struct bytes ascii_frame(int address, int command, const char *info)
{
    const struct bytes data = unhex(info);
    const size_t n = 2 * data.len;
    const char *body =
        test_format("20%02X46%02X%X%03zX%s", address, command,
                    (int)(48 - n % 16 - n / 16 % 16 - n / 256) % 16, n, hex(data.at, data.len));
    int sum = 0;
    for (const char *c = body; *c != '\0'; c++) {
        sum += *c;
    }
    struct bytes frame = {0};
    frame.len = snprintf((char *)frame.at, sizeof frame.at, "~%s%04X\r", body, 65536 - sum);
    return frame;
}

struct bytes modbus_frame(const char *body)
{
    struct bytes frame = unhex(body);
    const uint32_t crc = reflected_crc(0xFFFF, 0xA001, frame.at, frame.len);
    frame.at[frame.len++] = crc % 256;
    frame.at[frame.len++] = crc / 256;
    return frame;
}

struct bytes exchange(struct bytes frame)
{
    rig.n_from_board = 0;
    rig_send(frame.at, frame.len);
    const int64_t until_us = rig.now_us + (int64_t)frame.len * 10000000 / rig.baud + 500000;
    while (rig.n_from_board == 0 && rig.now_us < until_us) {
        rig_run_ms(10);
    }
    struct bytes reply = {rig.n_from_board, {0}};
    memcpy(reply.at, rig.from_board, reply.len);
    return reply;
}

static const char *ascii_content(const char *frame)
{
    const int n_info = (int)strcspn(frame, "\r\n") - 17;
    return test_format("%.2s%.*s", frame + 7, n_info, frame + 13);
}

const char *ask_ascii(int command, const char *info)
{
    const int address = rig.bms.settings.host.address;
    const struct bytes reply = exchange(ascii_frame(address, command, info));
    if (reply.len == 0) {
        return "";
    }
    const char *content = ascii_content((const char *)reply.at);
    const struct bytes wanted = ascii_frame(address, unhex(content).at[0], content + 2);
    ck_assert_str_eq((const char *)reply.at, (const char *)wanted.at);
    return content;
}

const char *ask_modbus(const char *request)
{
    const int address = rig.bms.settings.host.address;
    const struct bytes reply = exchange(modbus_frame(test_format("%02X%s", address, request)));
    if (reply.len == 0) {
        return "";
    }
    ck_assert_int_eq(reply.at[0], address);
    ck_assert_uint_eq(reflected_crc(0xFFFF, 0xA001, reply.at, reply.len), 0);
    return hex(reply.at + 1, reply.len - 3);
}

const char *ask_extension(const char *request)
{
    if (strcmp(rig.bms.settings.host.protocol, "seplos-v2") == 0) {
        const char *reply = ask_ascii(0xEC, request);
        ck_assert_mem_eq(reply, "00", 2);
        return reply + 2;
    }
    const char *reply = ask_modbus(test_format("6A%02zX%s", unhex(request).len, request));
    ck_assert_mem_eq(reply, test_format("6A%02zX", strlen(reply) / 2 - 2), 4);
    return reply + 4;
}

const char *set_parameters(const char *lines)
{
    const struct bytes reply = unhex(ask_extension(test_format("12 03 %s", hex_text(lines))));
    ck_assert_int_eq(reply.at[0], 0x92);
    return test_format("%02X%s", reply.at[1], (const char *)reply.at + 2);
}

int32_t get_parameter(const char *name)
{
    const char *reply = ask_extension(test_format("11 %s", hex_text(name)));
    ck_assert_msg(strncmp(reply, "9100", 4) == 0, "%s: %s", name, reply);
    ck_assert_str_eq(reply + 14, hex_text(name));
    return (int32_t)strtoul(test_format("%.8s", reply + 6), NULL, 16);
}

const char *captured_reply(const char *file, const char *section, const char *line)
{
    const char *text = test_read(test_data_path(test_format("protocols/captures/%s", file)));
    const char *const marks[] = {section, line, "\n< "};
    for (int i = 0; i < COUNT_OF(marks); i++) {
        text = strstr(text, marks[i]);
        ck_assert_ptr_nonnull(text);
    }
    text += 3;
    if (*text == '~') {
        return ascii_content(text);
    }
    const struct bytes frame = unhex(test_format("%.*s", (int)strcspn(text, "\r\n"), text));
    return hex(frame.at + 1, frame.len - 3);
}
