/* Moves bytes between the UART, the framing and the board's map. */
#include "firmware/host/port.h"

#include "firmware/bms.h"
#include "firmware/core/text.h"
#include "firmware/core/timer.h"
#include "firmware/host/extension.h"

#define BITS_PER_BYTE 10U

static const struct protocol *const protocols[] = {
    &seplos_v2_protocol,
    &seplos_v3_protocol,
    &pace_protocol,
};

void host_port_start(struct bms *bms)
{
    struct host_port *self = &bms->services.host;
    const char *name = bms->settings.host.protocol;
    for (size_t i = 0; i < LENGTH(protocols); i++) {
        if (text_equal(name, protocols[i]->name) && bms->settings.host.baud != 0) {
            self->protocol = protocols[i];
            hal_uart_open(HAL_UART_HOST, (uint32_t)bms->settings.host.baud);
            return;
        }
    }
    if (name[0] != '\0') {
        LOG("setting host.protocol is not seplos-v2, seplos-v3 or pace: no host port");
    }
}

static bool saving(const struct services *services)
{
    return parameters_saving(&services->parameters) || services->counters.wanted;
}

static void answer(struct bms *bms, const struct message *request)
{
    struct host_port *self = &bms->services.host;
    const struct framing *framing = self->protocol->framing;
    struct message reply;
    reply.address = bank_host_address(bms);
    reply.command = self->command = request->command;
    reply.error = request->error;
    reply.len = 0;
    self->silent = false;
    if (request->error == 0) {
        bms->state.traffic_ms = bms->state.now_ms;
        if (request->command == framing->extension) {
            self->operation = extension_serve(bms, request, &reply);
        } else {
            reply.error = self->protocol->serve(bms, request, &reply);
        }
    }
    self->frame_len = self->silent ? 0 : framing->wrap(&reply, self->frame);
    self->n_sent = 0;
    self->awaits_parameters = parameters_saving(&bms->services.parameters);
    self->awaits_counters = bms->services.counters.wanted;
    self->replied_ms = bms->state.now_ms;
}

static void admit_failure(struct bms *bms)
{
    struct host_port *self = &bms->services.host;
    const struct framing *framing = self->protocol->framing;
    struct message reply = {bank_host_address(bms), self->command, 0, 0, {0}};
    if (self->command == framing->extension) {
        extension_flash_failed(self->operation, &reply);
    } else {
        reply.error = framing->memory_error;
    }
    self->frame_len = framing->wrap(&reply, self->frame);
}

static void send(struct bms *bms)
{
    struct services *services = &bms->services;
    struct host_port *self = &services->host;
    if (saving(services)) {
        return;
    }
    if ((self->awaits_parameters && services->parameters.ring.failed) ||
        (self->awaits_counters && services->counters.ring.failed)) {
        admit_failure(bms);
    }
    self->awaits_parameters = self->awaits_counters = false;
    self->n_sent +=
        hal_uart_write(HAL_UART_HOST, self->frame + self->n_sent, self->frame_len - self->n_sent);
    self->replied_ms = bms->state.now_ms;
}

static void follow_up(struct bms *bms)
{
    struct host_port *self = &bms->services.host;
    const uint32_t wire_ms =
        (uint32_t)self->frame_len * BITS_PER_BYTE * 1000U / (uint32_t)bms->settings.host.baud;
    if (!time_passed(bms->state.now_ms, self->replied_ms, (int32_t)(wire_ms + 2 * BMS_TICK_MS))) {
        return;
    }
    if (self->sequel == SEQUEL_RESTART) {
        services_before_sleep(bms);
        hal_reset();
    }
    bms->state.shutdown_requested = true;
    self->sequel = SEQUEL_NONE;
}

static void listen(struct bms *bms)
{
    struct host_port *self = &bms->services.host;
    struct line *line = &self->line;
    if (self->deaf || !bms->services.ready) {
        line->len = 0;
        self->deaf = hal_uart_read(HAL_UART_HOST, line->bytes, LINE_SIZE) == LINE_SIZE;
        return;
    }
    const size_t n_new =
        hal_uart_read(HAL_UART_HOST, line->bytes + line->len, LINE_SIZE - line->len);
    if (n_new > 0) {
        line->len += n_new;
        line->searched = false;
        self->heard_ms = bms->state.now_ms;
    }
    struct message request;
    if (line->len > 0 &&
        self->protocol->framing->take(line, bank_host_address(bms),
                                      bms->state.now_ms - self->heard_ms, &request)) {
        answer(bms, &request);
    }
}

void host_port_tick(struct bms *bms)
{
    struct host_port *self = &bms->services.host;
    if (self->protocol == NULL) {
        return;
    }
    if (self->n_sent == self->frame_len && !parameters_saving(&bms->services.parameters)) {
        (self->sequel == SEQUEL_NONE ? listen : follow_up)(bms);
    }
    if (self->n_sent < self->frame_len) {
        send(bms);
    }
}
