#include "sim/serve/server.h"

#include "sim/bench/wall_clock.h"

/* Real time between looks at the ports: two bytes at 9600 baud. */
#define SLICE_NS (2 * NS_PER_MS)
/* Time lost to a slow or stopped process is given up, or the bench would race to make it good. */
#define MAX_LAG_NS (250 * NS_PER_MS)

bool server_open_pty(struct server *server, enum packsim_uart uart, const char *link,
                     struct error *err)
{
    struct pty *pty = &server->ptys[uart];
    return pty_open(pty, link) || fail_in(err, link, "%s", pty->failure);
}

void server_close(struct server *server)
{
    for (int uart = 0; uart < BENCH_UARTS; uart++) {
        if (server->ptys[uart].link != NULL) {
            pty_close(&server->ptys[uart]);
        }
    }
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
static void relay(struct pty *pty, struct bench *bench, int uart, bool is_free)
{
    struct serial_line *in = &bench->uart_to_mcu[uart];
    uint8_t bytes[PACKSIM_UART_QUEUE];
    serial_ready_ns(in, bench->now_ns);
    const size_t len = pty_read(pty, bytes, sizeof bytes - in->in_flight.count);
    if (is_free) {
        serial_send(in, bytes, len, bench->now_ns);
        pty_write(pty, bytes,
                  serial_receive(&bench->uart_from_mcu[uart], bytes, sizeof bytes, bench->now_ns));
    }
}

bool server_attend(void *context, struct bench *bench, bool host_port_is_free, int64_t *next_ns)
{
    struct server *server = context;
    keep_pace(server, bench->now_ns);
    for (int uart = 0; uart < BENCH_UARTS; uart++) {
        if (server->ptys[uart].link != NULL) {
            relay(&server->ptys[uart], bench, uart, uart != PACKSIM_UART_HOST || host_port_is_free);
        }
    }
    *next_ns = earlier(bench->now_ns + llround(SLICE_NS * server->speed), server->duration_ns);
    return bench->now_ns < server->duration_ns && !*server->interrupted;
}
