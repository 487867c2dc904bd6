/* The AFE's SPI and I2C buses, with their noise and their listener. */
#include <string.h>

#include "sim/bench/sensing/afe_notes.h"

#define COMMAND_BYTES (AFE_MAX_FRAME - AFE_MAX_REPLY)

static bool is_noisy(struct afe_link *link)
{
    return link->corrupt_share > 0 && fabs(rng_symmetric(&link->noise)) < link->corrupt_share;
}

/* What the chip objects to between these two is the noise's doing, and not the firmware's. */
static void begin_noise(struct afe_link *link, int64_t now_ns)
{
    afe_link_note_warnings(link, now_ns);
    link->bit_flipped = true;
}

static void end_noise(struct afe_link *link)
{
    link->bit_flipped = false;
    memcpy(link->chip_warnings, link->chip->warnings, sizeof link->chip_warnings);
}

static void check_clock(struct afe_link *link, enum afe_bus bus, uint32_t clock_hz)
{
    if (link->model->bus == bus) {
        afe_check_clock(link->model, link->chip, clock_hz);
    }
}

static bool has_spi(const struct afe_link *link)
{
    return link->running && !link->bus_cut && link->model->spi_frame != NULL;
}

/* All zeros has a valid CRC, which makes it the harder silence for a driver to notice. */
static uint8_t silence(const struct afe_link *link)
{
    return link->health == AFE_DEAD_OFF ? 0x00 : 0xFF;
}

static void tell_frame(struct afe_link *link, const uint8_t *mosi, const uint8_t *miso, size_t len,
                       int64_t now_ns)
{
    link->n_transactions++;
    if (link->listener.hear != NULL) {
        const struct afe_transaction frame = {
            .sent = mosi, .sent_len = len, .received = miso, .received_len = len};
        link->listener.hear(link->listener.context, now_ns, &frame);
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
    begin_noise(link, now_ns);
    link->model->spi_frame(link->chip, heard, miso, len, start_ns, now_ns);
    end_noise(link);
    miso[byte] ^= on_mosi ? 0 : bit;
}

void afe_link_spi_frame(struct afe_link *link, const uint8_t *mosi, uint8_t *miso, size_t len,
                        uint32_t clock_hz, int64_t start_ns, int64_t now_ns)
{
    const struct afe_chip *chip = link->model;
    if (!has_spi(link)) {
        memset(miso, silence(link), len);
        afe_notes_unheard(link, AFE_BUS_SPI, now_ns);
    } else {
        check_clock(link, AFE_BUS_SPI, clock_hz);
        if (is_noisy(link)) {
            noisy_frame(link, mosi, miso, len, start_ns, now_ns);
        } else {
            chip->spi_frame(link->chip, mosi, miso, len, start_ns, now_ns);
        }
    }
    tell_frame(link, mosi, miso, len, now_ns);
}

/* The frame's length is not known yet, so noise takes it to be that of the last frame which began
 * with the same byte. The very last frame would not do: it may be a wake-up pulse. */
static void choose_noise(struct afe_link *link, struct afe_spi *spi, uint8_t first_byte)
{
    const size_t len = spi->usual_len[first_byte];
    const bool noisy = len > 0 && is_noisy(link);
    const uint64_t draw = noisy ? rng_next(&link->noise) : 0;
    const uint8_t bit = (uint8_t)(noisy ? 1U << (draw & 7) : 0);
    spi->noisy_byte = noisy ? (draw >> 4) % len : 0;
    spi->mosi_flip = (draw & 8) != 0 ? bit : 0;
    spi->miso_flip = bit ^ spi->mosi_flip;
}

static void begin_frame(struct afe_link *link, struct afe_spi *spi, int64_t now_ns)
{
    const struct afe_chip *chip = link->model;
    spi->mosi_flip = spi->miso_flip = 0;
    spi->start_ns = now_ns;
    spi->len = 0;
    spi->reply = (struct afe_spi_reply){0};
    if (has_spi(link) && chip->spi_preload != NULL) {
        chip->advance(link->chip, now_ns);
        chip->spi_preload(link->chip, now_ns, &spi->reply);
    }
}

static void end_frame(struct afe_link *link, struct afe_spi *spi, uint32_t clock_hz, int64_t now_ns)
{
    const size_t len = spi->len < sizeof spi->sent ? spi->len : sizeof spi->sent;
    if (len > 0) {
        spi->usual_len[spi->sent[0]] = (uint16_t)len;
    }
    if (has_spi(link)) {
        check_clock(link, AFE_BUS_SPI, clock_hz);
        afe_link_note_warnings(link, now_ns);
        link->bit_flipped = spi->mosi_flip != 0;
        link->model->spi_end(link->chip, spi->heard, len, spi->start_ns, now_ns);
        if (spi->mosi_flip != 0) {
            end_noise(link);
        }
    } else {
        afe_notes_unheard(link, AFE_BUS_SPI, now_ns);
    }
    tell_frame(link, spi->sent, spi->received, len, now_ns);
}

void afe_link_spi_select(struct afe_link *link, struct afe_spi *spi, bool selected,
                         uint32_t clock_hz, int64_t now_ns)
{
    if (selected && !spi->selected) {
        begin_frame(link, spi, now_ns);
    } else if (!selected && spi->selected) {
        end_frame(link, spi, clock_hz, now_ns);
    }
    spi->selected = selected;
}

/* By the rules of afe.h. */
static uint8_t reply_byte(const struct afe_link *link, const struct afe_spi *spi, size_t index,
                          int64_t now_ns)
{
    const struct afe_spi_reply *reply = &spi->reply;
    if (link->model->spi_command != NULL) {
        if (index < COMMAND_BYTES ||
            memcmp(spi->heard + 2, reply->check, sizeof reply->check) != 0) {
            return 0xFF;
        }
        index -= COMMAND_BYTES;
    }
    return index < reply->len ? reply->bytes[index] : now_ns < reply->low_until_ns ? 0x00 : 0xFF;
}

uint8_t afe_link_spi_reply(const struct afe_link *link, const struct afe_spi *spi, size_t index,
                           int64_t now_ns)
{
    const uint8_t flip = index == spi->noisy_byte ? spi->miso_flip : 0;
    return has_spi(link) ? reply_byte(link, spi, index, now_ns) ^ flip : silence(link);
}

uint8_t afe_link_spi_byte(struct afe_link *link, struct afe_spi *spi, uint8_t byte, int64_t now_ns)
{
    if (!spi->selected) {
        return 0xFF;
    }
    if (spi->len == 0) {
        choose_noise(link, spi, byte);
    }
    const bool is_hit = spi->len == spi->noisy_byte;
    const bool fits = spi->len < sizeof spi->sent;
    if (fits) {
        spi->sent[spi->len] = byte;
        spi->heard[spi->len] = byte ^ (is_hit ? spi->mosi_flip : 0);
    }
    if (spi->len == 1 && has_spi(link) && link->model->spi_command != NULL) {
        link->model->advance(link->chip, now_ns);
        link->model->spi_command(link->chip, spi->heard, spi->start_ns, now_ns, &spi->reply);
    }
    const uint8_t received = afe_link_spi_reply(link, spi, spi->len, now_ns);
    if (fits) {
        spi->received[spi->len] = received;
    }
    spi->len++;
    return received;
}

static bool has_i2c(const struct afe_link *link)
{
    return link->running && !link->bus_cut && link->model->i2c_start != NULL;
}

void afe_link_i2c_begin(struct afe_link *link, struct afe_i2c *i2c, uint8_t address, size_t len,
                        uint32_t clock_hz)
{
    i2c->heard = (struct afe_transaction){
        .sent = i2c->sent, .received = i2c->received, .i2c_address = address};
    const bool noisy = len > 0 && is_noisy(link);
    const uint64_t draw = noisy ? rng_next(&link->noise) : 0;
    i2c->noisy_byte = noisy ? (draw >> 4) % len : 0;
    i2c->noisy_bit = (uint8_t)(noisy ? 1U << (draw & 7) : 0);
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
    if (!has_i2c(link)) {
        afe_notes_unheard(link, AFE_BUS_I2C, now_ns);
        return false;
    }
    const bool acknowledged = link->model->i2c_start(link->chip, byte, now_ns);
    if (!acknowledged) {
        afe_notes_no_ack(link, i2c->heard.i2c_address, now_ns);
    }
    return acknowledged;
}

bool afe_link_i2c_write(struct afe_link *link, struct afe_i2c *i2c, uint8_t byte, int64_t now_ns)
{
    const uint8_t heard = byte ^ next_flip(i2c);
    i2c->sent[i2c->heard.sent_len++] = byte;
    if (i2c->noisy_bit != 0) {
        begin_noise(link, now_ns);
    }
    const bool acknowledged = has_i2c(link) && link->model->i2c_write(link->chip, heard, now_ns);
    if (i2c->noisy_bit != 0) {
        end_noise(link);
    }
    return acknowledged;
}

uint8_t afe_link_i2c_read(struct afe_link *link, struct afe_i2c *i2c, int64_t now_ns)
{
    const uint8_t sent = has_i2c(link) ? link->model->i2c_read(link->chip, now_ns) : 0xFF;
    const uint8_t heard = sent ^ next_flip(i2c);
    i2c->received[i2c->heard.received_len++] = heard;
    return heard;
}

void afe_link_i2c_stop(struct afe_link *link, struct afe_i2c *i2c, bool refused, int64_t now_ns)
{
    link->n_transactions++;
    if (has_i2c(link)) {
        link->model->i2c_stop(link->chip, now_ns);
    }
    i2c->heard.refused = refused;
    if (link->listener.hear != NULL) {
        link->listener.hear(link->listener.context, now_ns, &i2c->heard);
    }
}
