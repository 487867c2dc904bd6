#include "sim/input/text.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define BYTE_ORDER_MARK 0xFEFFU
#define REPLACEMENT     0xFFFDU
#define DOS_END_OF_FILE 0x1AU

struct encoding {
    size_t unit_bytes;
    bool big_endian;
};

static bool is_surrogate(uint32_t code)
{
    return code >= 0xD800 && code <= 0xDFFF;
}

/* Returns the length of one character, or 0 if the bytes are not valid. */
static size_t decode_utf8(const char *text, size_t len, uint32_t *code)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    *code = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    const size_t n = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || n > len) {
        return 0;
    }
    *code &= 0x7FU >> n;
    for (size_t i = 1; i < n; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    return *code >= smallest[n] && *code <= 0x10FFFF && !is_surrogate(*code) ? n : 0;
}

static size_t encode_utf8(uint32_t code, char *out)
{
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    const size_t n = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = n - 1; i > 0; i--, code >>= 6) {
        out[i] = (char)(0x80 | (code & 0x3F));
    }
    out[0] = (char)(lead[n] | code);
    return n;
}

/* Without a mark, the zero bytes of the first character tell: our files all start in ASCII. */
static struct encoding detect(const char *raw, size_t len)
{
    const uint8_t *b = (const uint8_t *)raw;
    if (len >= 4 && ((b[0] == 0 && b[1] == 0) || (b[2] == 0 && b[3] == 0))) {
        return (struct encoding){4, b[0] == 0 && b[1] == 0};
    }
    if (len >= 2 && (b[0] == 0 || (b[0] == 0xFE && b[1] == 0xFF))) {
        return (struct encoding){2, true};
    }
    if (len >= 2 && (b[1] == 0 || (b[0] == 0xFF && b[1] == 0xFE))) {
        return (struct encoding){2, false};
    }
    return (struct encoding){1, false};
}

static uint32_t read_unit(const char *raw, struct encoding encoding)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit_bytes; i++) {
        unit = unit << 8 | (uint8_t)raw[encoding.big_endian ? i : encoding.unit_bytes - 1 - i];
    }
    return unit;
}

static size_t decode(const char *raw, size_t len, struct encoding encoding, uint32_t *code)
{
    if (encoding.unit_bytes == 1) {
        const size_t n = decode_utf8(raw, len, code);
        /* No-break space, degree, plus-minus and micro are the same in the Windows code pages. */
        return n == 0 && strchr("\xA0\xB0\xB1\xB5", *raw) != NULL ? 1 : n;
    }
    if (len < encoding.unit_bytes) {
        return 0;
    }
    *code = read_unit(raw, encoding);
    if (encoding.unit_bytes == 2 && (*code & 0xFC00) == 0xD800 && len >= 4) {
        const uint32_t low = read_unit(raw + 2, encoding);
        *code = 0x10000 + ((*code & 0x3FF) << 10 | (low & 0x3FF));
        return (low & 0xFC00) == 0xDC00 ? 4 : 0;
    }
    return is_surrogate(*code) || *code > 0x10FFFF ? 0 : encoding.unit_bytes;
}

static const char *to_utf8(struct arena *arena, const char *path, const char *raw, size_t len,
                           bool takes_latin_1, struct error *err)
{
    const struct encoding encoding = detect(raw, len);
    char *text = arena_alloc(arena, 2 * len + 1);
    size_t used = 0;
    uint32_t previous = 0;
    for (size_t i = 0; i < len;) {
        uint32_t code = 0;
        size_t n = decode(raw + i, len - i, encoding, &code);
        if (n == 0 && takes_latin_1 && encoding.unit_bytes == 1) {
            n = 1;
            code = (uint8_t)raw[i];
        }
        if (n == 0 || code == 0) {
            struct text_cursor cursor = {text, {path, 1, 1}};
            text_advance(&cursor, used);
            error_set(err, cursor.at, "%s; save the file as UTF-8 text",
                      n > 0 ? "this is a zero byte, as in .xlsx and other binary files"
                            : "this is not UTF-8 or UTF-16, and its code page cannot be known");
            return NULL;
        }
        i += n;
        const bool dropped = code == BYTE_ORDER_MARK || (code == '\n' && previous == '\r') ||
                             (code == DOS_END_OF_FILE && i == len);
        if (!dropped) {
            used += encode_utf8(code == '\r' ? '\n' : code, text + used);
        }
        previous = code;
    }
    return text;
}

/* Reads in growing blocks, because a pipe has no size to ask for. */
static char *read_all(struct arena *arena, FILE *file, size_t max_bytes, size_t *len)
{
    char *raw = NULL;
    *len = 0;
    for (size_t size = 4096;; size = 4 * size <= max_bytes ? 4 * size : max_bytes + 1) {
        char *grown = arena_alloc(arena, size);
        raw = *len > 0 ? memcpy(grown, raw, *len) : grown;
        *len += fread(raw + *len, 1, size - *len, file);
        if (*len < size || *len > max_bytes) {
            return raw;
        }
    }
}

static const char *load(struct arena *arena, const char *path, size_t max_bytes, bool takes_latin_1,
                        struct error *err)
{
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        error_set(err, (struct location){path, 0, 0}, "cannot be opened: %s", strerror(errno));
        return NULL;
    }
    struct arena scratch = {0};
    size_t len = 0;
    const char *raw = read_all(&scratch, file, max_bytes, &len);
    const char *text = NULL;
    if (ferror(file)) {
        error_set(err, (struct location){path, 0, 0}, "cannot be read: %s", strerror(errno));
    } else if (len > max_bytes) {
        error_set(err, (struct location){path, 0, 0},
                  "is larger than the limit of %zu MB; split it", max_bytes >> 20);
    } else {
        text = to_utf8(arena, path, raw, len, takes_latin_1, err);
    }
    fclose(file);
    arena_free(&scratch);
    return text;
}

const char *text_load(struct arena *arena, const char *path, size_t max_bytes, struct error *err)
{
    return load(arena, path, max_bytes, false, err);
}

const char *text_load_any_code_page(struct arena *arena, const char *path, size_t max_bytes,
                                    struct error *err)
{
    return load(arena, path, max_bytes, true, err);
}

const char *text_printable(struct arena *arena, const char *text)
{
    const size_t len = strlen(text);
    char *copy = arena_alloc(arena, 3 * len + 1);
    for (size_t i = 0, used = 0; i < len;) {
        uint32_t code = 0;
        const size_t n = decode_utf8(text + i, len - i, &code);
        const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
        /* XML forbids the last two code points of the basic plane. */
        const bool invalid = n == 0 || code == 0xFFFE || code == 0xFFFF;
        used += encode_utf8(invalid ? REPLACEMENT : control ? ' ' : code, copy + used);
        i += n > 0 ? n : 1;
    }
    return copy;
}

void text_advance(struct text_cursor *cursor, size_t n_bytes)
{
    for (; n_bytes > 0; n_bytes--, cursor->next++) {
        if (*cursor->next == '\n') {
            cursor->at.line++;
            cursor->at.column = 1;
        } else if ((*cursor->next & 0xC0) != 0x80) {
            cursor->at.column++;
        }
    }
}

bool text_is(const char *text, size_t len, const char *word)
{
    return strlen(word) == len && memcmp(text, word, len) == 0;
}

bool text_has_suffix(const char *text, const char *suffix)
{
    const size_t len = strlen(text);
    return len >= strlen(suffix) && strcasecmp(text + len - strlen(suffix), suffix) == 0;
}

uint32_t text_hash(uint32_t hash, const char *text)
{
    for (; *text != '\0'; text++) {
        hash = (hash ^ (uint8_t)*text) * 16777619U;
    }
    return hash;
}
