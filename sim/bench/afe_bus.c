/* The AFE's SPI and I2C buses, with their noise and their listener. */
#include <string.h>

#include "sim/bench/afe_link.h"

static bool is_noisy(struct afe_link *link)
{
    return link->corrupt_share > 0 && fabs(rng_symmetric(&link->noise)) < link->corrupt_share;
}

static void excuse_warnings(struct afe_link *link)
{
    memcpy(link->chip_warnings, link->chip->warnings, sizeof link->chip_warnings);
}

static void check_clock(struct afe_link *link, enum afe_bus bus, uint32_t clock_hz)
{
    if (link->board->afe->bus == bus) {
        afe_check_clock(link->board->afe, link->chip, clock_hz);
    }
}

/* One bit of a corrupted frame flips, on either data line. */
static __attribute__((noinline)) void noisy_frame(struct afe_link *link, const uint8_t *mosi,
                                                  uint8_t *miso, size_t len, int64_t start_ns,
                                                  int64_t now_ns)
{
    uint8_t heard[PACKSIM_SPI_MAX_FRAME];
    const uint64_t draw = rng_next(&link->noise);
    const size_t byte = (draw >> 4) % len;
    const uint8_t bit = (uint8_t)(1U << (draw & 7));
    const bool on_mosi = (draw & 8) != 0;
    memcpy(heard, mosi, len);
    heard[byte] ^= on_mosi ? bit : 0;
    afe_link_note_warnings(link, now_ns);
    link->board->afe->spi_frame(link->chip, heard, miso, len, start_ns, now_ns);
    excuse_warnings(link);
    miso[byte] ^= on_mosi ? 0 : bit;
}

void afe_link_spi_frame(struct afe_link *link, const uint8_t *mosi, uint8_t *miso, size_t len,
                        uint32_t clock_hz, int64_t start_ns, int64_t now_ns)
{
    const struct afe_chip *chip = link->board->afe;
    if (!link->running || link->bus_cut || chip->spi_frame == NULL) {
        /* All zeros has a valid CRC, which makes it the harder silence for a driver to notice. */
        memset(miso, link->health == AFE_DEAD_OFF ? 0x00 : 0xFF, len);
    } else {
        check_clock(link, AFE_BUS_SPI, clock_hz);
        if (is_noisy(link)) {
            noisy_frame(link, mosi, miso, len, start_ns, now_ns);
        } else {
            chip->spi_frame(link->chip, mosi, miso, len, start_ns, now_ns);
        }
    }
    if (link->listener.hear != NULL) {
        const struct afe_transaction frame = {
            .sent = mosi, .sent_len = len, .received = miso, .received_len = len};
        link->listener.hear(link->listener.context, now_ns, &frame);
    }
}

static bool has_i2c(const struct afe_link *link)
{
    return link->running && !link->bus_cut && link->board->afe->i2c_start != NULL;
}

void afe_link_i2c_begin(struct afe_link *link, struct afe_i2c *i2c, uint8_t address, size_t len,
                        uint32_t clock_hz)
{
    i2c->heard = (struct afe_transaction){
        .sent = i2c->sent, .received = i2c->received, .i2c_address = address};
    const bool noisy = len > 0 && is_noisy(link);
    const uint64_t draw = noisy ? rng_next(&link->noise) : 0;
    i2c->noisy_byte = noisy ? (draw >> 4) % len : 0;
    i2c->noisy_bit = noisy ? (uint8_t)(1U << (draw & 7)) : 0;
    if (has_i2c(link)) {
        check_clock(link, AFE_BUS_I2C, clock_hz);
    }
}

static uint8_t next_flip(const struct afe_i2c *i2c)
{
    return i2c->heard.sent_len + i2c->heard.received_len == i2c->noisy_byte ? i2c->noisy_bit : 0;
}

bool afe_link_i2c_start(struct afe_link *link, const struct afe_i2c *i2c, bool reads,
                        int64_t now_ns)
{
    const uint8_t byte = (uint8_t)(i2c->heard.i2c_address << 1 | reads);
    return has_i2c(link) && link->board->afe->i2c_start(link->chip, byte, now_ns);
}

bool afe_link_i2c_write(struct afe_link *link, struct afe_i2c *i2c, uint8_t byte, int64_t now_ns)
{
    const uint8_t heard = byte ^ next_flip(i2c);
    i2c->sent[i2c->heard.sent_len++] = byte;
    if (i2c->noisy_bit != 0) {
        afe_link_note_warnings(link, now_ns);
    }
    const bool acknowledged =
        has_i2c(link) && link->board->afe->i2c_write(link->chip, heard, now_ns);
    if (i2c->noisy_bit != 0) {
        excuse_warnings(link);
    }
    return acknowledged;
}

uint8_t afe_link_i2c_read(struct afe_link *link, struct afe_i2c *i2c, int64_t now_ns)
{
    const uint8_t sent = has_i2c(link) ? link->board->afe->i2c_read(link->chip, now_ns) : 0xFF;
    const uint8_t heard = sent ^ next_flip(i2c);
    i2c->received[i2c->heard.received_len++] = heard;
    return heard;
}

void afe_link_i2c_stop(struct afe_link *link, struct afe_i2c *i2c, bool refused, int64_t now_ns)
{
    if (has_i2c(link)) {
        link->board->afe->i2c_stop(link->chip, now_ns);
    }
    i2c->heard.refused = refused;
    if (link->listener.hear != NULL) {
        link->listener.hear(link->listener.context, now_ns, &i2c->heard);
    }
}
