#include "sim/serve/rs485_relay.h"

static void pass_on(void *context, int64_t end_ns, bool from_board, struct byte_run run)
{
    struct rs485_relay *relay = context;
    struct serial_line *line = &relay->to_client;
    const int64_t start_ns = end_ns - serial_bytes_ns(run.baud, run.len);
    (void)from_board;
    if (relay->is_sending) {
        return;
    }
    if (line->sender_baud != run.baud) {
        serial_open_sender(line, run.baud, start_ns);
        serial_open_receiver(line, run.baud, start_ns);
    }
    serial_send(line, run.bytes, run.len, start_ns);
}

void rs485_relay_run(struct rs485_relay *relay, struct bank *bank)
{
    struct serial_line *in = &bank->benches[0]->uart_to_mcu[PACKSIM_UART_INVERTER];
    uint8_t bytes[PACKSIM_UART_QUEUE];
    if (relay->tap.bytes == NULL) {
        relay->tap = (struct bus_tap){.bytes = pass_on, .context = relay};
        inverter_bus_tap(&bank->inverter_bus, &relay->tap);
    }
    serial_ready_ns(in, bank->now_ns);
    const size_t len = pty_read(&relay->pty, bytes, sizeof bytes - in->in_flight.count);
    if (len > 0 && in->receiver_baud != 0) {
        relay->is_sending = true;
        inverter_bus_send_bytes(&bank->inverter_bus,
                                (struct byte_run){bytes, len, in->receiver_baud}, bank->now_ns);
        relay->is_sending = false;
    }
    pty_write(&relay->pty, bytes,
              serial_receive(&relay->to_client, bytes, sizeof bytes, bank->now_ns));
}
