/* Judges a configuration before any pin is touched. */
#include <string.h>

#include "hil/dongle/core/internal.h"

#define LEAST_REPORT_US 250U
#define MAX_SIGNALS     32U

static const struct afe_chip *find_chip(const struct link_config *config)
{
    for (const struct afe_chip *chip = afe_next(NULL); chip != NULL; chip = afe_next(chip)) {
        const size_t room = chip->spi_preload != NULL ? DONGLE_STAND_IN_BYTES : DONGLE_CHIP_BYTES;
        if (strncmp(chip->name, config->chip, sizeof config->chip) == 0 &&
            chip->state_size <= room) {
            return chip;
        }
    }
    return NULL;
}

static unsigned count_pins(const struct afe_chip *chip, enum afe_pin_kind kind)
{
    unsigned n = 0;
    while (afe_pin_at(chip, kind, n) != NULL) {
        n++;
    }
    return n;
}

static unsigned count_signals(const struct afe_chip *chip, unsigned role)
{
    if (role <= LINK_PIN_I2C_SCL) {
        return (role >= LINK_PIN_I2C_SDA) == (chip->bus == AFE_BUS_I2C);
    }
    switch (role) {
    case LINK_PIN_INPUT:
    case LINK_PIN_OUTPUT:
        return MAX_SIGNALS;
    case LINK_PIN_AFE_INPUT:
        return count_pins(chip, AFE_PIN_INPUT);
    case LINK_PIN_AFE_OUTPUT:
        return count_pins(chip, AFE_PIN_OUTPUT);
    default:
        return role < LINK_ROLES;
    }
}

static unsigned allowed_flags(unsigned role)
{
    return (role >= LINK_PIN_INPUT ? LINK_ACTIVE_LOW : 0U) |
           (role >= LINK_PIN_OUTPUT ? LINK_OPEN_DRAIN : 0U);
}

struct taken {
    uint64_t gpios;
    uint32_t signals[LINK_ROLES];
};

static enum link_refusal take_pin(struct taken *taken, const struct link_pin *pin,
                                  const struct afe_chip *chip, uint64_t usable_gpios)
{
    const uint64_t gpio = pin->gpio < 64 ? UINT64_C(1) << pin->gpio : 0;
    if ((gpio & usable_gpios) == 0) {
        return LINK_BAD_GPIO;
    }
    if ((gpio & taken->gpios) != 0) {
        return LINK_GPIO_TWICE;
    }
    if (pin->index >= count_signals(chip, pin->role) ||
        (pin->flags & ~allowed_flags(pin->role)) != 0) {
        return LINK_BAD_SIGNAL;
    }
    if ((taken->signals[pin->role] >> pin->index & 1) != 0) {
        return LINK_SIGNAL_TWICE;
    }
    taken->gpios |= gpio;
    taken->signals[pin->role] |= 1U << pin->index;
    return LINK_ACCEPTED;
}

static struct link_verdict check_pins(const struct link_config *config, const struct afe_chip *chip,
                                      uint64_t usable_gpios)
{
    struct taken taken = {0};
    for (uint32_t i = 0; i < config->n_pins; i++) {
        const enum link_refusal refusal = take_pin(&taken, &config->pins[i], chip, usable_gpios);
        if (refusal != LINK_ACCEPTED) {
            return (struct link_verdict){refusal, i};
        }
    }
    for (uint32_t role = 0; role <= LINK_PIN_I2C_SCL; role++) {
        if (taken.signals[role] != count_signals(chip, role)) {
            return (struct link_verdict){LINK_BUS_PIN_MISSING, role};
        }
    }
    for (uint32_t gate = 0; gate < LINK_GATES; gate++) {
        if ((config->gates[gate].inputs & ~taken.signals[LINK_PIN_INPUT]) != 0) {
            return (struct link_verdict){LINK_GATE_UNWIRED, gate};
        }
    }
    return (struct link_verdict){LINK_ACCEPTED, 0};
}

static enum link_refusal check_figures(const struct link_config *config,
                                       const struct dongle_port *port, const struct afe_chip *chip)
{
    if (chip == NULL) {
        return LINK_NO_SUCH_CHIP;
    }
    if (config->n_cells < chip->min_cells || config->n_cells > chip->max_cells) {
        return LINK_BAD_CELL_COUNT;
    }
    if (config->n_pins > LINK_MAX_PINS) {
        return LINK_TOO_MANY_PINS;
    }
    if ((config->options & LINK_LOCK_STEP) != 0) {
        return port->is_virtual ? LINK_ACCEPTED : LINK_NO_LOCK_STEP;
    }
    const bool sound =
        config->report_us >= LEAST_REPORT_US && config->silence_us > config->report_us;
    return sound ? LINK_ACCEPTED : LINK_BAD_TIMING;
}

struct link_verdict dongle_check_config(const struct link_config *config,
                                        const struct dongle_port *port,
                                        const struct afe_chip **chip)
{
    *chip = find_chip(config);
    const enum link_refusal refusal = check_figures(config, port, *chip);
    return refusal != LINK_ACCEPTED ? (struct link_verdict){refusal, 0}
                                    : check_pins(config, *chip, port->usable_gpios);
}
