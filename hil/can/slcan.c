#include "hil/can/slcan.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define STAMP_DIGITS 4
#define NO_COMMAND   '?'

const char *slcan_next_line(struct slcan_reader *reader)
{
    while (reader->used < reader->count) {
        const char byte = (char)reader->bytes[reader->used++];
        if (byte == SLCAN_REFUSAL[0]) {
            return SLCAN_REFUSAL;
        }
        if (byte == '\r') {
            reader->line[reader->line_len] = '\0';
            reader->line_len = 0;
            return reader->line;
        }
        if (reader->line_len == SLCAN_LINE - 1) {
            reader->line[0] = NO_COMMAND;
        } else if (byte == '\0') {
            reader->line[reader->line_len++] = NO_COMMAND;
        } else if (byte != '\n') {
            reader->line[reader->line_len++] = byte;
        }
    }
    reader->used = reader->count = 0;
    return NULL;
}

bool slcan_is_hex(const char *text, size_t digits)
{
    return strspn(text, "0123456789ABCDEFabcdef") == digits && text[digits] == '\0';
}

static uint32_t hex_value(const char *text, size_t digits)
{
    char copy[9] = "";
    memcpy(copy, text, digits);
    return (uint32_t)strtoul(copy, NULL, 16);
}

enum slcan_kind slcan_parse(const char *line, bool allow_stamp, struct data_frame *frame)
{
    const bool extended = line[0] == 'T' || line[0] == 'R';
    const bool remote = line[0] == 'r' || line[0] == 'R';
    const size_t id_digits = extended ? 8 : 3;
    const size_t head = 1 + id_digits + 1;
    const size_t total = strlen(line);
    if (total < head || strchr("tTrR", line[0]) == NULL || !slcan_is_hex(line + 1, total - 1)) {
        return SLCAN_INVALID;
    }
    *frame = (struct data_frame){.id = hex_value(line + 1, id_digits),
                                 .extended = extended,
                                 .len = (uint8_t)hex_value(line + head - 1, 1)};
    const size_t end = head + (remote ? 0 : 2 * (size_t)frame->len);
    if (frame->id > (extended ? 0x1FFFFFFFU : 0x7FFU) || frame->len > sizeof frame->data ||
        (total != end && !(allow_stamp && total == end + STAMP_DIGITS))) {
        return SLCAN_INVALID;
    }
    for (size_t at = head; at < end; at += 2) {
        frame->data[(at - head) / 2] = (uint8_t)hex_value(line + at, 2);
    }
    return remote ? SLCAN_REMOTE : SLCAN_DATA;
}

size_t slcan_format(const struct data_frame *frame, int stamp_ms, char line[SLCAN_LINE])
{
    size_t len = (size_t)snprintf(line, SLCAN_LINE, frame->extended ? "T%08X%u" : "t%03X%u",
                                  frame->id, frame->len);
    for (size_t i = 0; i < frame->len; i++) {
        len += (size_t)snprintf(line + len, SLCAN_LINE - len, "%02X", frame->data[i]);
    }
    if (stamp_ms != SLCAN_NO_STAMP) {
        len += (size_t)snprintf(line + len, SLCAN_LINE - len, "%04X", (uint16_t)stamp_ms);
    }
    return len + (size_t)snprintf(line + len, SLCAN_LINE - len, "\r");
}

uint32_t slcan_bit_rate(char digit)
{
    /* S7 is Lawicel's; some adapters make it 750 kbit/s. */
    static const uint32_t kbit_per_s[] = {10, 20, 50, 100, 125, 250, 500, 800, 1000};
    return digit >= '0' && digit <= '8' ? 1000 * kbit_per_s[digit - '0'] : 0;
}
