/* The LTC681x's host. */
#include "tests/models/afe/ltc_host.h"

#include <string.h>

void ltc_power(struct rig *rig, const struct afe_chip *chip, int n_cells)
{
    rig_power_chip(rig, chip, &(struct afe_config){.n_cells = n_cells});
    ltc_wake(rig);
}

void ltc_wake(struct rig *rig)
{
    ltc_frame(rig, "FF");
    rig_wait(rig, 3200 * US);
}

void ltc_append_pec(uint8_t *bytes, size_t len)
{
    unsigned pec = 0x10;
    for (size_t bit = 0; bit < 8 * len; bit++) {
        const unsigned in = (bytes[bit / 8] >> (7 - bit % 8) ^ pec >> 14) & 1;
        pec = (pec << 1 & 0x7FFF) ^ (in ? 0x4599 : 0);
    }
    bytes[len] = pec >> 7;
    bytes[len + 1] = pec << 1;
}

const uint8_t *ltc_command(struct rig *rig, int code, size_t extra)
{
    static uint8_t miso[1024];
    uint8_t mosi[sizeof(miso)] = {code >> 8, code};
    ltc_append_pec(mosi, 2);
    memset(mosi + 4, 0xFF, extra);
    wire_spi(rig, mosi, miso, 4 + extra);
    return miso + 4;
}

const char *ltc_frame(struct rig *rig, const char *hex)
{
    uint8_t mosi[AFE_MAX_FRAME];
    uint8_t miso[AFE_MAX_FRAME];
    const size_t len = wire_parse(hex, mosi);
    wire_spi(rig, mosi, miso, len);
    return wire_format(miso, len);
}

void ltc_write(struct rig *rig, int code, const char *hex)
{
    uint8_t mosi[AFE_MAX_FRAME] = {code >> 8, code};
    uint8_t miso[AFE_MAX_FRAME];
    size_t len = 4;
    ltc_append_pec(mosi, 2);
    for (int cell = 0; cell < rig->n_cells; cell += rig->chip->cells_per_chip, len += 8) {
        ltc_append_pec(mosi + len, wire_parse(hex, mosi + len));
    }
    wire_spi(rig, mosi, miso, len);
}

void ltc_run(struct rig *rig, int code)
{
    ltc_command(rig, code, 0);
    rig_wait(rig, 8 * MS);
    ltc_wake(rig);
}

const char *ltc_block(struct rig *rig, int code, int chip)
{
    return wire_format(ltc_command(rig, code, 8 * chip) + 8 * (chip - 1), 8);
}

int ltc_word(struct rig *rig, int code, int chip, int word)
{
    const uint8_t *block = ltc_command(rig, code, 8 * chip) + 8 * (chip - 1);
    uint8_t expected[8];
    memcpy(expected, block, 6);
    ltc_append_pec(expected, 6);
    ck_assert_mem_eq(block, expected, 8);
    return block[2 * word] | block[2 * word + 1] << 8;
}

int ltc_cell(struct rig *rig, int chip, int input)
{
    static const int codes[] = {0x04, 0x06, 0x08, 0x0A, 0x09, 0x0B};
    return ltc_word(rig, codes[(input - 1) / 3], chip, (input - 1) % 3);
}
