#include "sim/bench/lines/host_link.h"

#include <string.h>

#include "sim/bench/bank.h"

/* A line makes no events, so the start of a reply has to be looked for. */
#define LOOK_NS (5 * NS_PER_MS)

_Static_assert(HOST_PAGES + BANK_MAX_PACKS <= 32, "a set of pages has a bit for each pack");

bool host_link_has_asked(const struct bank *bank, unsigned pages, int64_t from_ns)
{
    for (int i = 0; i < bank->n_packs; i++) {
        if (!host_view_has_asked(bank->benches[i]->host, pages_on_port(pages, i), from_ns)) {
            return false;
        }
    }
    return true;
}

const struct bench *host_link_find_failed(const struct bank *bank, unsigned pages)
{
    for (int i = 0; i < bank->n_packs; i++) {
        if (host_view_has_failed(bank->benches[i]->host, pages_on_port(pages, i))) {
            return bank->benches[i];
        }
    }
    return NULL;
}

uint8_t host_link_address(const struct board *board, bool is_automatic, int index, uint8_t switches)
{
    const int n_switches =
        (int)fmin(figures_value(&board->figures, "bank.dip"), BANK_ADDRESS_SWITCHES);
    return (uint8_t)(host_port_of(board).address +
                     (is_automatic ? index : switches % (1 << n_switches)));
}

void host_link_note_parameter(struct bench *bench, const char *name, double value)
{
    if (strcmp(name, "bank.automatic") == 0) {
        bench->is_automatic = value != 0;
    }
}

void host_link_readdress(struct host_view *view, const struct bench *bench)
{
    if (bench->bank->has_dc_bus) {
        view->client.port.address =
            host_link_address(bench->board, bench->is_automatic, bench->index, bench->address);
    }
}

void host_link_open(struct host_view *view, struct bench *bench)
{
    host_view_init(view, host_port_of(bench->board));
    host_link_readdress(view, bench);
    bench->host = view;
    serial_open_sender(&bench->uart_to_mcu[PACKSIM_UART_HOST], view->client.port.baud, 0);
    serial_open_receiver(&bench->uart_from_mcu[PACKSIM_UART_HOST], view->client.port.baud, 0);
}

bool host_link_is_active(const struct host_view *view)
{
    return view->wanted != 0 || host_client_is_busy(&view->client);
}

static void tell(struct port_listener listener, int64_t now_ns, bool from_board,
                 const uint8_t *bytes, size_t len)
{
    if (listener.hear != NULL && len > 0) {
        listener.hear(listener.context, now_ns, from_board, bytes, len);
    }
}

/* The first request waits for the firmware, or its tries would run out during a boot delay. */
static int64_t first_request_ns(const struct bench *bench)
{
    return bench->has_cpu ? bench->board->boot_delay_ns : 0;
}

void host_link_run(struct host_view *view, struct bench *bench, struct port_listener listener)
{
    if (bench->now_ns < first_request_ns(bench)) {
        return;
    }
    uint8_t bytes[PACKSIM_UART_QUEUE];
    const size_t len = serial_receive(&bench->uart_from_mcu[PACKSIM_UART_HOST], bytes, sizeof bytes,
                                      bench->now_ns);
    tell(listener, bench->now_ns, true, bytes, len);
    const size_t n_sent = host_view_run(view, bytes, len, bench->now_ns);
    tell(listener, bench->now_ns, false, view->client.sent, n_sent);
    serial_send(&bench->uart_to_mcu[PACKSIM_UART_HOST], view->client.sent, n_sent, bench->now_ns);
}

int64_t host_link_due_ns(const struct host_view *view, struct bench *bench)
{
    if (bench->now_ns < first_request_ns(bench)) {
        return first_request_ns(bench);
    }
    struct serial_line *line = &bench->uart_from_mcu[PACKSIM_UART_HOST];
    const int64_t due_ns = host_view_due_ns(view, bench->now_ns);
    if (view->client.state != CLIENT_WAITING) {
        return due_ns;
    }
    const int64_t first_ns = serial_ready_ns(line, bench->now_ns);
    const size_t n_after = line->in_flight.count > 0 ? line->in_flight.count - 1 : 0;
    return earlier(due_ns, first_ns == NEVER
                               ? bench->now_ns + LOOK_NS
                               : first_ns + host_line_ns(&view->client.port, n_after));
}
