#include "sim/serve/server.h"

#include <stdio.h>

#include "sim/bench/bank.h"
#include "sim/bench/wall_clock.h"

/* Real time between looks at the ports: two bytes at 9600 baud. */
#define SLICE_NS (2 * NS_PER_MS)
/* Time lost to a slow or stopped process is given up, or the bench would race to make it good. */
#define MAX_LAG_NS (250 * NS_PER_MS)
/* By this time firmware has opened the ports that it has. */
#define BOOT_NS (5 * NS_PER_S)

static bool open_link(struct pty *pty, const char *link, struct error *err)
{
    return link == NULL || pty_open(pty, link) || fail_in(err, link, "%s", pty->failure);
}

bool server_open_links(struct server *server, const char *host, const char *inverter,
                       const char *slcan, struct error *err)
{
    return open_link(&server->host, host, err) && open_link(&server->rs485.pty, inverter, err) &&
           open_link(&server->can.slcan.pty, slcan, err);
}

void server_close(struct server *server)
{
    struct pty *const ptys[] = {&server->host, &server->rs485.pty, &server->can.slcan.pty};
    for (size_t i = 0; i < LENGTH_OF(ptys); i++) {
        if (ptys[i]->link != NULL) {
            pty_close(ptys[i]);
        }
    }
    can_port_close(&server->can.keeper.port);
}

static void keep_pace(struct server *server, int64_t bench_ns)
{
    const int64_t due_ns = server->wall_origin_ns +
                           llround((double)(bench_ns - server->bench_origin_ns) / server->speed);
    const int64_t wall_ns = wall_clock_ns();
    if (wall_ns - due_ns > MAX_LAG_NS) {
        server->wall_origin_ns = wall_ns;
        server->bench_origin_ns = bench_ns;
    } else {
        wall_clock_wait(due_ns);
    }
}

/* What a client sends while the scenario has the line is lost, as if the two had collided. */
static void relay_host_port(struct pty *pty, struct bench *bench, bool is_free)
{
    struct serial_line *in = &bench->uart_to_mcu[PACKSIM_UART_HOST];
    struct serial_line *out = &bench->uart_from_mcu[PACKSIM_UART_HOST];
    uint8_t bytes[PACKSIM_UART_QUEUE];
    serial_ready_ns(in, bench->now_ns);
    const size_t len = pty_read(pty, bytes, sizeof bytes - in->in_flight.count);
    if (is_free) {
        serial_send(in, bytes, len, bench->now_ns);
        pty_write(pty, bytes, serial_receive(out, bytes, sizeof bytes, bench->now_ns));
    }
}

/* Otherwise a board that lacks the port would look like a fault of the client. */
static void warn_of_closed_ports(const struct server *server, const struct bench *bench)
{
    if (can_relay_is_used(&server->can) && bench->can_from_mcu.bit_rate == 0) {
        fputs("the firmware has not opened a CAN port; this board may have none\n", stderr);
    }
    if (server->rs485.pty.link != NULL &&
        bench->uart_to_mcu[PACKSIM_UART_INVERTER].receiver_baud == 0) {
        fputs("the firmware has not opened an inverter RS485 port; this board may have "
              "none\n",
              stderr);
    }
}

bool server_poll(void *context, struct bank *bank, bool host_port_is_free, int64_t *next_ns)
{
    struct server *server = context;
    keep_pace(server, bank->now_ns);
    *next_ns = earlier(bank->now_ns + llround(SLICE_NS * server->speed), server->duration_ns);
    if (server->host.link != NULL) {
        relay_host_port(&server->host, bank->benches[server->pack], host_port_is_free);
    }
    if (server->rs485.pty.link != NULL) {
        rs485_relay_run(&server->rs485, bank);
    }
    if (can_relay_is_used(&server->can)) {
        can_relay_run(&server->can, bank, *next_ns);
    }
    if (!server->has_checked_ports && bank->now_ns >= bank->board->boot_delay_ns + BOOT_NS &&
        bank->benches[0]->has_cpu) {
        server->has_checked_ports = true;
        warn_of_closed_ports(server, bank->benches[0]);
    }
    return bank->now_ns < server->duration_ns && !*server->interrupted &&
           !server->can.keeper.is_gone;
}
