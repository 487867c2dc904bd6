/* The list of protocols, and the port that a board file describes. */
#include "sim/hostport/protocol.h"

#include <string.h>

#include "sim/files/board.h"
#include "sim/hostport/makers/makers.h"

const struct host_protocol *const host_protocols[] = {&seplos_v2, &seplos_v3, &pace, NULL};

struct host_port host_port_of(const struct board *board)
{
    const struct figures *figures = &board->figures;
    const struct figure *name = figures_find(figures, "host.protocol");
    struct host_port port = {
        .baud = (uint32_t)figures_value(figures, "host.baud"),
        .address = (uint8_t)figures_value(figures, "host.address"),
        .extended = figures_have(figures, "host.extension"),
        .n_cells = board->pack.n_cells,
        .n_ntcs = (int)figures_value(figures, "ntc.count"),
    };
    for (size_t i = 0; name != NULL && host_protocols[i] != NULL; i++) {
        if (strcmp(host_protocols[i]->name, name->word) == 0) {
            port.protocol = host_protocols[i];
            port.timeout_ns = port.protocol->timeout_ns;
        }
    }
    return port;
}

bool host_port_require(const struct board *board, struct host_port *port, struct location at,
                       struct error *err)
{
    *port = host_port_of(board);
    return port->protocol != NULL ||
           fail_at(err, at,
                   "the board %s has no host port with a protocol that packsim speaks; give it "
                   "\"host.protocol\" and \"host.baud\" (see: packsim list ports)",
                   board->id);
}
