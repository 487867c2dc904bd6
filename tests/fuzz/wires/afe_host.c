#include "tests/fuzz/wires/afe_host.h"

#include <string.h>

#include "models/afe/crc8.h"
#include "models/afe/ltc681x/protocol.h"

#define BQ_SUBCOMMAND     0x3E
#define BQ_CHECKSUM       0x60
#define BQ_MAX_DATA       32
#define BQ_MEMORY         0x9180
#define BQ_SET_CFGUPDATE  0x0090
#define BQ_EXIT_CFGUPDATE 0x0092
#define WAKE_FRAMES       4

struct host {
    struct input *in;
    const struct afe_chip *chip;
    afe_transfer *transfer;
};

const struct afe_chip *take_chip(struct input *in)
{
    const struct afe_chip *chip = afe_next(NULL);
    for (unsigned steps = take_byte(in); steps > 0; steps--) {
        chip = afe_next(afe_next(chip) != NULL ? chip : NULL);
    }
    return chip;
}

uint16_t take_cell_count(struct input *in, const struct afe_chip *chip)
{
    return (uint16_t)(chip->min_cells + take_byte(in) % (chip->max_cells - chip->min_cells + 1));
}

static void write_register(const struct host *host, uint8_t address, uint8_t value)
{
    const struct afe_chip *chip = host->chip;
    if (chip->bus == AFE_BUS_SPI) {
        uint8_t frame[] = {address | 0x80, value, 0};
        frame[2] = afe_crc8(0, frame, 2);
        host->transfer(frame, sizeof frame, 0);
    } else {
        uint8_t frame[] = {(uint8_t)(chip->i2c_address << 1), address, value, 0};
        frame[3] = afe_crc8(0, frame, 3);
        host->transfer(frame, strcmp(chip->name, "bq76952-i2c") == 0 ? 3 : 4, 0);
    }
}

static void read_registers(const struct host *host)
{
    const uint8_t address = take_byte(host->in);
    const uint8_t count = take_byte(host->in) % AFE_MAX_REPLY;
    if (host->chip->bus == AFE_BUS_SPI) {
        uint8_t frame[] = {address & 0x7F, 0, 0};
        frame[2] = afe_crc8(0, frame, 2);
        host->transfer(frame, sizeof frame, 0);
    } else {
        const uint8_t frame[] = {(uint8_t)(host->chip->i2c_address << 1), address, count};
        host->transfer(frame, host->chip->name[0] == 's' ? 3 : 2, count + 1U);
    }
}

static void send_subcommand(const struct host *host, uint16_t code, uint8_t n_data)
{
    uint8_t bytes[2 + BQ_MAX_DATA] = {(uint8_t)code, (uint8_t)(code >> 8)};
    uint8_t sum = 0;
    take_bytes(host->in, bytes + 2, n_data);
    for (int i = 0; i < 2 + n_data; i++) {
        write_register(host, (uint8_t)(BQ_SUBCOMMAND + i), bytes[i]);
        sum = (uint8_t)(sum + bytes[i]);
    }
    if (n_data > 0) {
        write_register(host, BQ_CHECKSUM, (uint8_t)~sum);
        write_register(host, BQ_CHECKSUM + 1, n_data + 4);
    }
}

/* Codes lie in a few pages, and nearly all in the first. */
static void send_any_subcommand(const struct host *host)
{
    static const uint8_t pages[16] = {0x28, 0x29, 0x7C, 0xF0};
    const uint8_t low = take_byte(host->in);
    const uint8_t choice = take_byte(host->in);
    const uint8_t page = choice < 250 ? pages[15 - choice % 16] : take_byte(host->in);
    const uint8_t size = take_byte(host->in);
    send_subcommand(host, (uint16_t)(page << 8 | low), size < 128 ? 0 : size % (BQ_MAX_DATA + 1));
}

static void configure(const struct host *host)
{
    const uint16_t address = (uint16_t)(BQ_MEMORY + take_word(host->in) % 0x1D0);
    send_subcommand(host, BQ_SET_CFGUPDATE, 0);
    send_subcommand(host, address, 1 + take_byte(host->in) % BQ_MAX_DATA);
    send_subcommand(host, BQ_EXIT_CFGUPDATE, 0);
}

static void send_to_chain(const struct host *host)
{
    uint8_t frame[AFE_HOST_MAX_BYTES];
    const size_t len = 4 + 8 * (take_byte(host->in) % 18U);
    take_bytes(host->in, frame, 2);
    /* The plain commands are few, and lie at 0x000 and 0x700. */
    frame[1] &= (frame[0] & 0x80) == 0 && frame[0] % 8 % 7 == 0 ? 0x3F : 0xFF;
    frame[0] &= 7;
    ltc_pec(frame, 2, frame + 2);
    take_bytes(host->in, frame + 4, 6);
    ltc_pec(frame + 4, 6, frame + 10);
    for (size_t at = 12; at < len; at += 8) {
        memcpy(frame + at, frame + 4, 8);
    }
    host->transfer(frame, len, 0);
}

static void send_noise(const struct host *host)
{
    uint8_t bytes[AFE_HOST_MAX_BYTES];
    const size_t len = take_byte(host->in) % sizeof bytes;
    take_bytes(host->in, bytes, len);
    host->transfer(bytes, len, take_byte(host->in) % AFE_MAX_REPLY);
}

void afe_host_talk(struct input *in, const struct afe_chip *chip, afe_transfer *transfer)
{
    const struct host host = {in, chip, transfer};
    const uint8_t choice = take_byte(in);
    const uint8_t kind = choice % 8;
    /* A chip whose port has gone idle loses the first frames. */
    for (int i = 0; chip->bus == AFE_BUS_SPI && choice < 192 && i < WAKE_FRAMES; i++) {
        transfer((const uint8_t[]){0, 0, 0}, 3, 0);
    }
    if (kind == 7) {
        send_noise(&host);
    } else if (chip->cells_per_chip > 0) {
        send_to_chain(&host);
    } else if (kind < 4 && chip->name[0] == 'b') {
        (kind == 0 ? configure : send_any_subcommand)(&host);
    } else if (kind < 5) {
        const uint8_t address = take_byte(in);
        write_register(&host, address, take_byte(in));
    } else {
        read_registers(&host);
    }
}
