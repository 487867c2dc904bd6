/* Between the levels of GPIOs and the signals that the pin map gives them. */
#include "hil/dongle/core/internal.h"

static bool is_input(const struct link_pin *pin)
{
    return pin->role >= LINK_PIN_INPUT && pin->role < LINK_PIN_OUTPUT;
}

/* Spelt out because a 64-bit shift is a library call on a Cortex-M0+. */
static uint64_t gpio_mask(const struct link_pin *pin)
{
    const uint64_t bit = 1U << (pin->gpio & 31);
    return pin->gpio < 32 ? bit : bit << 32;
}

static uint64_t output_levels(const struct dongle *dongle)
{
    const struct link_edge *signals = &dongle->pins.signals;
    const uint32_t by_role[] = {dongle->pins.pc_outputs, signals->afe_pins, signals->alert,
                                signals->comparator};
    uint64_t levels = 0;
    for (uint32_t i = 0; i < dongle->config.n_pins; i++) {
        const struct link_pin *pin = &dongle->config.pins[i];
        if (pin->role >= LINK_PIN_OUTPUT && (by_role[pin->role - LINK_PIN_OUTPUT] >> pin->index &
                                             1) != (pin->flags & LINK_ACTIVE_LOW)) {
            levels |= gpio_mask(pin);
        }
    }
    return levels;
}

void dongle_map_pins(struct dongle *dongle)
{
    for (uint32_t i = 0; i < dongle->config.n_pins; i++) {
        const struct link_pin *pin = &dongle->config.pins[i];
        dongle->pins.inputs |= is_input(pin) ? gpio_mask(pin) : 0;
        dongle->pins.outputs |= pin->role >= LINK_PIN_OUTPUT ? gpio_mask(pin) : 0;
    }
    dongle->pins.levels = output_levels(dongle);
}

void dongle_drive_outputs(struct dongle *dongle)
{
    const uint64_t levels = output_levels(dongle);
    if (levels != dongle->pins.levels) {
        dongle->pins.levels = levels;
        dongle->port->drive(dongle->port->context, levels);
    }
}

void dongle_read_inputs(struct dongle *dongle, uint64_t levels)
{
    uint32_t by_role[LINK_PIN_OUTPUT] = {0};
    for (uint32_t i = 0; i < dongle->config.n_pins; i++) {
        const struct link_pin *pin = &dongle->config.pins[i];
        if (is_input(pin) &&
            ((levels & gpio_mask(pin)) != 0) != ((pin->flags & LINK_ACTIVE_LOW) != 0)) {
            by_role[pin->role] |= 1U << pin->index;
        }
    }
    dongle->pins.input_levels = levels;
    dongle->pins.board = by_role[LINK_PIN_INPUT];
    dongle_socket_set_pins(dongle, by_role[LINK_PIN_AFE_RESET] != 0, by_role[LINK_PIN_AFE_INPUT]);
}

void dongle_pins_changed(struct dongle *dongle, uint64_t levels, int64_t at_ns)
{
    if (!dongle_reach(dongle, at_ns)) {
        return;
    }
    dongle->run.stats.toggled |= (levels ^ dongle->pins.input_levels) & dongle->pins.inputs;
    dongle_read_inputs(dongle, levels);
    dongle_settle(dongle);
}

/* The board is held in reset, the chip is silent, and each of its pins opens the gate it drives. */
void dongle_make_safe(struct dongle *dongle)
{
    dongle->run.socket.running = false;
    dongle->run.socket.health = LINK_UNPOWERED;
    dongle->reply_is_stale = true;
    dongle->pins.pc_outputs = 1U << LINK_OUT_RESET;
    dongle->pins.signals = (struct link_edge){0};
    for (size_t gate = 0; gate < LINK_GATES; gate++) {
        dongle->pins.signals.afe_pins |= dongle->config.gates[gate].afe_low;
    }
}
