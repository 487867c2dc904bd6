/* What the dongle's statistics say about the wiring, and what to do about it. */
#include <inttypes.h>
#include <stdarg.h>

#include "sim/hardware/checkup/checkup.h"

#define REVISION_B2 2
#define SPI_MODES   4

void checkup_note(struct checkup *checkup, const char *subject, const char *remedy,
                  const char *format, ...)
{
    va_list args;
    va_start(args, format);
    fprintf(checkup->out, "%-7s %-14s ", remedy != NULL ? "PROBLEM" : "ok", subject);
    vfprintf(checkup->out, format, args);
    va_end(args);
    fprintf(checkup->out, "%s%s\n", remedy != NULL ? "; " : "", remedy != NULL ? remedy : "");
    checkup->n_problems += remedy != NULL;
}

void checkup_dongle(struct checkup *checkup, const struct dongle_link *link)
{
    const struct link_identity *identity = &link->identity;
    const bool is_old = !identity->is_virtual && identity->mcu_revision < REVISION_B2;
    checkup_note(checkup, "dongle", NULL, "%s, link version %u%s", link->path, LINK_VERSION,
                 identity->is_virtual ? ", virtual"
                 : is_old             ? ", an RP2040 before B2: keep it off busy hubs"
                                      : "");
    if ((identity->features & LINK_TAKES_OPTIONS) == 0) {
        checkup_note(checkup, "emulators", NULL,
                     "older than this packsim's, and without afe_options");
    }
}

static void note_clock(struct checkup *checkup, const struct link_stats *stats)
{
    const struct afe_chip *chip = checkup->board->afe;
    const bool is_outside =
        stats->warnings[AFE_WARN_CLOCK_TOO_FAST] + stats->warnings[AFE_WARN_CLOCK_TOO_SLOW] > 0;
    if (stats->clock_hz != 0) {
        checkup_note(checkup, "clock", is_outside ? "set the board's clock inside that" : NULL,
                     "%.0f kHz; a %s takes %.0f to %.0f kHz", stats->clock_hz / 1e3, chip->name,
                     chip->min_clock_hz / 1e3, chip->max_clock_hz / 1e3);
    }
}

static void note_mode(struct checkup *checkup, const struct link_stats *stats)
{
    const struct afe_chip *chip = checkup->board->afe;
    char seen[2 * SPI_MODES + 1] = "";
    for (unsigned mode = 0, len = 0; mode < SPI_MODES; mode++) {
        if ((stats->spi_modes >> mode & 1) != 0) {
            seen[len++] = ' ';
            seen[len++] = (char)('0' + mode);
        }
    }
    if (stats->spi_modes != 0) {
        checkup_note(checkup, "SPI mode",
                     stats->spi_modes != 1U << chip->spi_mode
                         ? "check the board's clock polarity and phase"
                         : NULL,
                     "seen%s; a %s takes %u", seen, chip->name, chip->spi_mode);
    }
}

static void note_errors(struct checkup *checkup, const struct link_stats *stats)
{
    const uint32_t n_bad = stats->warnings[AFE_WARN_BAD_CRC];
    checkup_note(
        checkup, "CRC errors",
        n_bad > 0 ? "shorten the wires, check the ground, and that the board has this chip's driver"
                  : NULL,
        "%" PRIu32, n_bad);
    checkup_note(checkup, "underruns",
                 stats->underruns > 0 ? "slow the clock, or leave longer gaps between frames"
                                      : NULL,
                 "%" PRIu32, stats->underruns);
    for (int warning = 0; warning < AFE_WARNINGS; warning++) {
        if (warning > AFE_WARN_CLOCK_TOO_SLOW && warning != AFE_WARN_BAD_CRC &&
            stats->warnings[warning] > 0) {
            checkup_note(checkup, "driver", "see which with: packsim run --bus-log",
                         "%s, %" PRIu32 " times", afe_warning_texts[warning].text,
                         stats->warnings[warning]);
        }
    }
}

void checkup_bus(struct checkup *checkup, const struct link_stats *stats)
{
    const bool is_spi = checkup->board->afe->bus == AFE_BUS_SPI;
    if (!dongle_heard_the_board(stats)) {
        checkup_note(
            checkup, "traffic",
            is_spi ? "check the board's power, the ground, reset, CS and SCK"
                   : "check the board's power, the ground, reset, SDA, SCL and their pull-ups",
            "none");
        return;
    }
    checkup_note(checkup, "traffic",
                 stats->refused == stats->transactions
                     ? "check the address that the board uses, and --afe"
                     : NULL,
                 "%" PRIu32 " transactions of %" PRIu32 " bytes in all, %" PRIu32 " refused",
                 stats->transactions, stats->bytes, stats->refused);
    note_clock(checkup, stats);
    note_mode(checkup, stats);
    note_errors(checkup, stats);
}

/* NULL unless the pin's level is wrong for a pack at rest. */
static const char *remedy_for(const struct link_pin *pin, bool is_on, const struct bench *bench)
{
    const bool is_reset = pin->role == LINK_PIN_OUTPUT && pin->index == LINK_OUT_RESET;
    const struct board_pin *watched =
        pin->role == LINK_PIN_INPUT ? board_pin_numbered(&bench->board->pins, pin->index) : NULL;
    const bool is_main_gate = watched != NULL && pin_is_main_gate(watched);
    if (pin->role == LINK_PIN_OUTPUT) {
        return is_on == ((outputs_of_bench(bench) >> pin->index & 1) != 0) ? NULL
               : is_reset ? "something else holds the board in reset"
                          : "the dongle drives the other level, so something else drives it too";
    }
    if (pin->role == LINK_PIN_AFE_RESET && is_on) {
        return "that holds the AFE in reset; check the wire and \"active-low\"";
    }
    return is_main_gate && !is_on ? "a healthy pack should have it on; check the wire and "
                                    "\"active-low\", or allow longer with --duration"
                                  : NULL;
}

void checkup_pins(struct checkup *checkup, const struct link_stats *stats,
                  const struct bench *bench)
{
    for (size_t i = 0; i < checkup->map.count; i++) {
        const struct link_pin *pin = &checkup->map.pins[i];
        const bool is_high = (stats->levels >> pin->gpio & 1) != 0;
        const bool is_on = is_high != ((pin->flags & LINK_ACTIVE_LOW) != 0);
        const bool is_input = pin->role >= LINK_PIN_INPUT && pin->role < LINK_PIN_OUTPUT;
        checkup_note(checkup, checkup->map.names[i], remedy_for(pin, is_on, bench), "GP%-2u %s%s%s",
                     pin->gpio, is_high ? "high" : "low",
                     pin->role < LINK_PIN_INPUT ? ""
                     : is_on                    ? ", on"
                                                : ", off",
                     !is_input                                ? ""
                     : (stats->toggled >> pin->gpio & 1) != 0 ? ", has moved"
                                                              : ", never moved");
    }
}
