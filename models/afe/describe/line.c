/* Text, numbers and register names for a line of a bus log. */
#include "models/afe/describe/line.h"

static void put(struct afe_line *line, char c)
{
    if (line->len < line->size) {
        line->text[line->len] = c;
    }
    line->len++;
}

void afe_line_text(struct afe_line *line, const char *text)
{
    for (; *text != '\0'; text++) {
        put(line, *text);
    }
}

void afe_line_number(struct afe_line *line, unsigned number)
{
    if (number >= 10) {
        afe_line_number(line, number / 10);
    }
    put(line, "0123456789"[number % 10]);
}

static void put_digits(struct afe_line *line, unsigned number, unsigned digits)
{
    while (digits-- > 0) {
        put(line, "0123456789ABCDEF"[number >> (4 * digits) & 15]);
    }
}

void afe_line_hex(struct afe_line *line, unsigned number, unsigned digits)
{
    afe_line_text(line, "0x");
    put_digits(line, number, digits);
}

void afe_line_bytes(struct afe_line *line, const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        put(line, ' ');
        put_digits(line, bytes[i], 2);
    }
}

void afe_line_clause(struct afe_line *line, const char *text)
{
    afe_line_text(line, line->len > 0 ? "; " : "");
    afe_line_text(line, text);
}

void afe_line_flags(struct afe_line *line, const char *const names[32], uint32_t bits)
{
    for (unsigned bit = 0; bit < 32; bit++) {
        bits &= names[bit] != NULL ? UINT32_MAX : ~(UINT32_C(1) << bit);
    }
    for (const uint32_t all = bits; bits != 0; bits &= bits - 1) {
        afe_line_text(line, bits == all ? " " : (bits & (bits - 1)) != 0 ? ", " : " and ");
        afe_line_text(line, names[__builtin_ctz(bits)]);
    }
}

void afe_line_end(struct afe_line *line)
{
    if (line->len >= line->size) {
        line->len = line->size - sizeof("...");
        afe_line_text(line, "...");
    }
    line->text[line->len] = '\0';
}

static const struct afe_register *find(const struct afe_register *row, unsigned address)
{
    for (; row->name != NULL; row++) {
        if (address - row->address < (unsigned)row->size * row->count) {
            return row;
        }
    }
    return NULL;
}

static unsigned offset_in(const struct afe_register *row, unsigned address)
{
    return row != NULL ? (address - row->address) % row->size : 0;
}

void afe_line_register(struct afe_line *line, const struct afe_register *names, unsigned address)
{
    const struct afe_register *row = find(names, address);
    if (row == NULL) {
        afe_line_hex(line, address, address > UINT8_MAX ? 4 : 2);
        return;
    }
    afe_line_text(line, row->name);
    if (row->count > 1) {
        afe_line_number(line, (address - row->address) / row->size + 1);
    }
    if (offset_in(row, address) != 0) {
        put(line, '+');
        afe_line_number(line, offset_in(row, address));
    }
}

void afe_line_registers(struct afe_line *line, const struct afe_register *names, unsigned address,
                        const uint8_t *bytes, size_t count, size_t stride)
{
    for (size_t i = 0; i < count; i++, address++) {
        if (i == 0 || offset_in(find(names, address), address) == 0) {
            afe_line_text(line, i == 0 ? " " : ", ");
            afe_line_register(line, names, address);
        }
        afe_line_bytes(line, &bytes[i * stride], 1);
    }
}
