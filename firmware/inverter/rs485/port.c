/* Moves bytes between the UART, the two framings and the maps. */
#include "firmware/inverter/rs485/port.h"

#include "firmware/bms.h"
#include "firmware/host/maps/figures.h"
#include "firmware/host/maps/slots.h"
#include "firmware/inverter/rs485/maps.h"
#include "firmware/inverter/source.h"

#define BITS_PER_BYTE 10U
/* With no inverter in sight, the UART is not worth a look at every tick. */
#define SILENT_MS    10000
#define IDLE_LOOK_MS 50U

enum { PYLON_MASTER = 0x02, PYLON_SYSTEM = 0x12 };
/* An EPEVER inverter that is wired without its adapter. */
enum { EPEVER_DIRECT_ADDRESS = 4, EPEVER_DIRECT_BAUD = 115200 };

_Static_assert(FRAME_SIZE <= HAL_UART_QUEUE, "a reply is written in one piece");

void rs485_port_start(struct bms *bms)
{
    struct rs485_port *self = &bms->inverter.rs485;
    hal_uart_open(HAL_UART_INVERTER, (uint32_t)bms->settings.inverter.rs485_baud);
    (void)hal_uart_read(HAL_UART_INVERTER, self->line.bytes, LINE_SIZE);
    self->line.len = self->sent_len = 0;
    self->pause_ms = 0;
    self->heard_ms = bms->state.now_ms - SILENT_MS;
}

/* The first "~" with Pylon's CID1 in its place, or NULL. */
static const uint8_t *find_pylon_header(const struct line *line)
{
    for (size_t i = 0; i + 6 < line->len; i++) {
        if (line->bytes[i] == '~' && line->bytes[i + 5] == '4' && line->bytes[i + 6] == '6') {
            return &line->bytes[i];
        }
    }
    return NULL;
}

/* Returns the framing of the request, or NULL if there is none yet. */
static const struct framing *take_request(struct bms *bms, struct message *request)
{
    const struct inverter_settings *settings = &bms->settings.inverter;
    struct line *line = &bms->inverter.rs485.line;
    const uint32_t quiet_ms = bms->state.now_ms - bms->inverter.rs485.heard_ms;
    const uint8_t *header = find_pylon_header(line);
    if (settings->rs485_protocol == RS485_PYLON ||
        (settings->rs485_protocol == RS485_AUTO && header != NULL)) {
        const uint8_t address = header != NULL && header[3] == '1' ? PYLON_SYSTEM : PYLON_MASTER;
        const bool taken = ascii_framing.take(line, address, quiet_ms, request);
        return taken && request->address == address ? &ascii_framing : NULL;
    }
    const bool direct =
        settings->rs485_protocol == RS485_EPEVER && settings->rs485_baud == EPEVER_DIRECT_BAUD;
    const uint8_t address = direct ? EPEVER_DIRECT_ADDRESS : MODBUS_BATTERY;
    return modbus_framing.take(line, address, quiet_ms, request) ? &modbus_framing : NULL;
}

/* False if the port is to stay silent. */
static bool serve(struct bms *bms, bool is_pylon, const struct message *request,
                  struct message *reply)
{
    struct report report = {.settings = &bms->settings};
    if (!inverter_source(bms, &report.summary)) {
        return false;
    }
    *reply = (struct message){request->address, request->command, request->error, 0, {0}};
    if (request->error != 0) {
        return true;
    }
    soften_protections(&report.summary);
    kept_text_get(report.serial, &bms->services.parameters.kept, KEPT_PACK_SERIAL,
                  sizeof report.serial, DEFAULT_SERIAL, ' ');
    reply->error = is_pylon ? (uint8_t)pylon_serve(&report, request, reply)
                            : modbus_serve(&report, request, reply);
    bms->state.traffic_ms = bms->state.now_ms;
    bms->state.shutdown_requested |= is_pylon && request->command == PYLON_SWITCH_OFF;
    return true;
}

static void send(struct bms *bms, const struct framing *framing, const struct message *reply)
{
    struct rs485_port *self = &bms->inverter.rs485;
    uint8_t frame[FRAME_SIZE];
    self->sent_len = hal_uart_write(HAL_UART_INVERTER, frame, framing->wrap(reply, frame));
    self->sent_crc = crc32_add(0, frame, self->sent_len);
    self->pause_ms = 1 + (uint32_t)self->sent_len * BITS_PER_BYTE * 1000U /
                             (uint32_t)bms->settings.inverter.rs485_baud;
}

/* Voltronic's and GivEnergy's replies can pass for requests. An echo is whole as soon as the reply
 * has left, which the next request cannot be. */
static void drop_echo(struct rs485_port *self, size_t from)
{
    if (self->sent_len != 0 && self->line.len - from >= self->sent_len &&
        crc32_add(0, self->line.bytes + from, self->sent_len) == self->sent_crc) {
        line_drop(&self->line, from + self->sent_len);
    }
    self->sent_len = 0;
}

static void listen(struct bms *bms)
{
    struct rs485_port *self = &bms->inverter.rs485;
    struct line *line = &self->line;
    const size_t n_old = line->len;
    line->len += hal_uart_read(HAL_UART_INVERTER, line->bytes + n_old, LINE_SIZE - n_old);
    if (line->len > n_old) {
        line->searched = false;
        self->heard_ms = bms->state.now_ms;
    }
    drop_echo(self, n_old);
    self->looked_ms = bms->state.now_ms;
    self->pause_ms = time_passed(self->looked_ms, self->heard_ms, SILENT_MS) ? IDLE_LOOK_MS : 0;
}

static void answer(struct bms *bms)
{
    struct message request;
    struct message reply;
    const struct framing *framing = take_request(bms, &request);
    if (framing != NULL && serve(bms, framing == &ascii_framing, &request, &reply)) {
        send(bms, framing, &reply);
    }
}

void rs485_port_tick(struct bms *bms)
{
    const struct rs485_port *self = &bms->inverter.rs485;
    if (time_passed(bms->state.now_ms, self->looked_ms, (int32_t)self->pause_ms)) {
        listen(bms);
        if (self->line.len > 0) {
            answer(bms);
        }
    }
}
