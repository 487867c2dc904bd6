/* The chip's power, its logic inputs and its ways of being dead. */
#include "hil/dongle/core/internal.h"

static void tell_pins(struct dongle *dongle, bool reset_changed, uint32_t changed)
{
    const struct dongle_socket *socket = &dongle->run.socket;
    if (reset_changed && dongle->chip->reset_pin != NULL) {
        dongle->chip->reset_pin(dongle->afe, socket->reset, dongle->run.now_ns);
    }
    for (unsigned pin = 0; changed != 0; pin++, changed >>= 1) {
        if ((changed & 1) != 0) {
            dongle->chip->input_pin(dongle->afe, pin, (socket->inputs >> pin & 1) != 0,
                                    dongle->run.now_ns);
        }
    }
}

void dongle_socket_set_pins(struct dongle *dongle, bool reset, uint32_t inputs)
{
    struct dongle_socket *socket = &dongle->run.socket;
    const bool reset_changed = reset != socket->reset;
    const uint32_t changed = inputs ^ socket->inputs;
    socket->reset = reset;
    socket->inputs = inputs;
    if (socket->running) {
        tell_pins(dongle, reset_changed, changed);
        dongle->reply_is_stale |= reset_changed || changed != 0;
    }
}

void dongle_socket_set_health(struct dongle *dongle, uint8_t health, uint8_t restarts)
{
    struct dongle_socket *socket = &dongle->run.socket;
    if (health != LINK_HEALTHY || restarts != socket->restarts) {
        socket->running = false;
    }
    if (health >= LINK_DEAD_OFF) {
        socket->out = (struct afe_outputs){0};
    }
    socket->health = health;
    socket->restarts = restarts;
}

static void power_on(struct dongle *dongle)
{
    struct dongle_socket *socket = &dongle->run.socket;
    const struct link_config *config = &dongle->config;
    const struct afe_config fitted = {
        .n_cells = (uint16_t)config->n_cells,
        .seed = config->seed,
        .cell_offset_uv = config->cell_offset_uv,
        .cell_noise_uv = config->cell_noise_uv,
        .shunt_gain_ppm = config->shunt_gain_ppm,
        .shunt_noise_nv = config->shunt_noise_nv,
        .options = &dongle->options,
    };
    dongle->chip->power_on(dongle->afe, &fitted, &socket->in, dongle->run.now_ns);
    tell_pins(dongle, socket->reset, socket->inputs);
    socket->out = dongle->afe->out;
    socket->running = true;
}

void dongle_socket_sense(struct dongle *dongle)
{
    const struct dongle_socket *socket = &dongle->run.socket;
    dongle->reply_is_stale = true;
    if (socket->running) {
        dongle->chip->sense(dongle->afe, &socket->in, dongle->run.now_ns);
    } else if (socket->health == LINK_HEALTHY) {
        power_on(dongle);
    }
}

void dongle_socket_plan(struct dongle *dongle)
{
    const struct afe_chip *chip = dongle->chip;
    dongle->run.socket.work_due_ns =
        chip->work_due_ns != NULL ? chip->work_due_ns(dongle->afe) : AFE_NEVER;
}

void dongle_socket_refresh(struct dongle *dongle)
{
    struct dongle_socket *socket = &dongle->run.socket;
    if (!socket->running) {
        return;
    }
    if (dongle_socket_due_ns(dongle) <= dongle->run.now_ns) {
        dongle->chip->advance(dongle->afe, dongle->run.now_ns);
        socket->out = dongle->afe->out;
        dongle->reply_is_stale = true;
    }
    dongle_socket_plan(dongle);
}
