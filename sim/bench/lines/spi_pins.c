/* The chip samples MOSI at one edge of the clock and moves MISO at the other, as its mode says. A
 * driver in another mode gets what those edges give it. */
#include "sim/bench/lines/spi_pins.h"

#define BITS_PER_BYTE 8U

static bool idles_high(const struct afe_chip *chip)
{
    return (chip->spi_mode & 2) != 0;
}

/* CPHA 0: the first bit is on MISO from the fall of chip select. */
static bool samples_first(const struct afe_chip *chip)
{
    return (chip->spi_mode & 1) == 0;
}

static bool next_bit(const struct spi_pins *pins, const struct bench *bench)
{
    const unsigned bit = pins->n_bits + pins->n_ahead;
    const uint8_t byte = afe_link_spi_reply(&bench->afe, &bench->spi,
                                            bench->spi.len + bit / BITS_PER_BYTE, bench->now_ns);
    return (byte << bit % BITS_PER_BYTE & 0x80) != 0;
}

/* A chip that counts its clocks rejects a frame with some left over. */
static void check_whole_bytes(const struct spi_pins *pins, struct bench *bench)
{
    if (pins->n_bits > 0 && bench->afe.running && bench->afe.model->spi_preload != NULL) {
        afe_warn(bench->afe.chip, AFE_WARN_BAD_LENGTH);
    }
}

void spi_pins_select(struct spi_pins *pins, struct bench *bench, bool selected,
                     uint32_t peripheral_hz)
{
    if (selected == socket_spi_is_selected(bench)) {
        return;
    }
    check_whole_bytes(pins, bench);
    socket_spi_select(bench, selected,
                      pins->clock.fastest_hz > 0 ? pins->clock.fastest_hz : peripheral_hz);
    *pins = (struct spi_pins){
        .sck = pins->sck, .mosi = pins->mosi, .has_data = selected && pins->has_data};
    pins->miso = !selected || next_bit(pins, bench);
}

static void hand_over_byte(struct spi_pins *pins, struct bench *bench)
{
    struct afe_spi *frame = &bench->spi;
    const size_t index = frame->len;
    socket_spi_byte(bench, pins->bits_in);
    if (index < sizeof frame->received) {
        frame->received[index] = pins->bits_out;
    }
    /* Noise is drawn with the first byte, which is too late for that byte of MISO. */
    if (index == 0 && frame->noisy_byte == 0 && frame->miso_flip != 0) {
        frame->noisy_byte = 1;
    }
    pins->n_bits = 0;
}

static void sample(struct spi_pins *pins, struct bench *bench)
{
    clock_meter_edge(&pins->clock, bench->now_ns);
    pins->bits_in = (uint8_t)(pins->bits_in << 1 | pins->mosi);
    pins->bits_out = (uint8_t)(pins->bits_out << 1 | spi_pins_miso(pins, bench));
    if (++pins->n_bits == BITS_PER_BYTE) {
        hand_over_byte(pins, bench);
    }
}

static void shift(struct spi_pins *pins, struct bench *bench)
{
    const struct afe_chip *chip = bench->afe.model;
    if (!pins->has_edges && samples_first(chip) && chip->bus == AFE_BUS_SPI) {
        pins->n_ahead = 1;
        static const char kind; /* its address is the key */
        timeline_note(bench->timeline, bench->now_ns, (uintptr_t)&kind,
                      "SCK was %s when chip select fell, so MISO is one bit ahead; the %s needs "
                      "SPI mode %d",
                      idles_high(chip) ? "low" : "high", chip->name, chip->spi_mode);
    }
    pins->miso = next_bit(pins, bench);
}

void spi_pins_set_clock(struct spi_pins *pins, struct bench *bench, bool high)
{
    const struct afe_chip *chip = bench->afe.model;
    const bool is_edge = high != pins->sck;
    pins->sck = high;
    if (!is_edge || !socket_spi_is_selected(bench)) {
        return;
    }
    const bool is_leading = high != idles_high(chip);
    if (is_leading == samples_first(chip)) {
        sample(pins, bench);
    } else {
        shift(pins, bench);
    }
    pins->has_edges = true;
}

void spi_pins_set_mosi(struct spi_pins *pins, struct bench *bench, bool high)
{
    const struct afe_chip *chip = bench->afe.model;
    const bool has_just_sampled = pins->sck == (idles_high(chip) != samples_first(chip));
    if (!pins->has_data && pins->n_bits == 1 && has_just_sampled && chip->bus == AFE_BUS_SPI) {
        static const char kind; /* its address is the key */
        timeline_note(
            bench->timeline, bench->now_ns, (uintptr_t)&kind,
            "MOSI was written after the edge of SCK that samples it, so each bit is heard "
            "one clock late; the %s needs SPI mode %d",
            chip->name, chip->spi_mode);
    }
    pins->has_data = true;
    pins->mosi = high;
}

/* A poll for the end of a conversion needs no clock. */
bool spi_pins_miso(const struct spi_pins *pins, const struct bench *bench)
{
    if (!socket_spi_is_selected(bench)) {
        return true;
    }
    return bench->spi.reply.low_until_ns != 0 ? next_bit(pins, bench) : pins->miso;
}
