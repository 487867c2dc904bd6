/* Bus traffic written as text. */
#include "tests/models/afe/wire.h"

#include <stdlib.h>

size_t wire_parse(const char *hex, uint8_t *bytes)
{
    size_t len = 0;
    for (char *end = NULL; *hex != '\0'; hex = end) {
        bytes[len++] = (uint8_t)strtoul(hex, &end, 16);
        ck_assert_ptr_ne(end, hex);
    }
    return len;
}

const char *wire_format(const uint8_t *bytes, size_t len)
{
    const char *text = "";
    for (size_t i = 0; i < len; i++) {
        text = test_format("%s%s%02X", text, i == 0 ? "" : " ", bytes[i]);
    }
    return text;
}

void wire_i2c(struct rig *rig, const char *script)
{
    bool starting = true;
    bool reading = false;
    for (const char *at = script; *at != '\0';) {
        char *end = NULL;
        const uint8_t byte = (uint8_t)strtoul(at, &end, 16);
        if (end == at) {
            starting |= *at == 'S';
            reading |= *at == '[';
            at++;
            continue;
        }
        if (reading) {
            const uint8_t got = rig->chip->i2c_read(rig->afe, rig->now_ns);
            ck_assert_msg(got == byte, "%s: read %02X at column %td", script, got, at - script);
        } else {
            const bool ack = (starting ? rig->chip->i2c_start
                                       : rig->chip->i2c_write)(rig->afe, byte, rig->now_ns);
            ck_assert_msg(ack == (*end != '!'), "%s: ACK is %d at column %td", script, ack,
                          at - script);
        }
        starting = false;
        at = end;
    }
    rig->chip->i2c_stop(rig->afe, rig->now_ns);
}

void wire_spi(struct rig *rig, const uint8_t *mosi, uint8_t *miso, size_t len)
{
    const int64_t start_ns = rig->now_ns;
    rig->now_ns += (int64_t)len * 8 * US;
    rig->chip->spi_frame(rig->afe, mosi, miso, len, start_ns, rig->now_ns);
}

unsigned wire_warnings(const struct rig *rig)
{
    unsigned sum = 0;
    for (int i = 0; i < AFE_WARNINGS; i++) {
        sum += rig->afe->warnings[i];
    }
    return sum;
}
