/* packsim list ports: the host protocols, and what one board's port carries. */
#include <stdio.h>

#include "sim/cli/commands/list/list.h"
#include "sim/cli/options/ports.h"
#include "sim/hostport/fields.h"
#include "sim/hostport/pages.h"

static void print_port(const struct board *board, const struct host_port *port)
{
    printf("%-13s host  %-10s %6u baud  address %u%s\n", board->id, port->protocol->name,
           port->baud, port->address, port->extended ? "  with the extension" : "");
}

static void print_any_port(const struct board *board)
{
    const struct host_port port = host_port_of(board);
    if (port.protocol != NULL) {
        print_port(board, &port);
    }
}

static bool list_all(struct invocation *call, struct error *err)
{
    if (!list_each_board(call, print_any_port, err)) {
        return false;
    }
    putchar('\n');
    for (const struct host_protocol *const *protocol = host_protocols; *protocol != NULL;
         protocol++) {
        printf("%-13s %s\n", (*protocol)->name, (*protocol)->summary);
    }
    puts("\nWith --board, it lists the signals and parameters that the board's port carries.");
    return true;
}

static void list_carried(const struct host_port *port)
{
    for (int field = 0; field < HOST_FIELDS; field++) {
        const int page = host_page_of(port, field);
        if (host_port_has_place(port, field)) {
            printf("bms.%-52s %s\n", field_name(field).text,
                   page == NO_PAGE               ? "not reported"
                   : page == HOST_EXTENSION_PAGE ? "extension"
                                                 : port->protocol->name);
        }
    }
    for (size_t i = 0; i < HOST_BLOCKS && port->protocol->blocks[i] != NULL; i++) {
        for (const struct parameter_slot *slot = port->protocol->blocks[i]->slots;
             slot->name != NULL; slot++) {
            printf("parameter.%-46s %s\n", slot->name, port->protocol->name);
        }
    }
    printf("%-56s %s\n", "any other parameter", port->extended ? "extension" : "not carried");
}

bool list_ports(struct invocation *call, struct error *err)
{
    if (option_text(call, "--board") == NULL) {
        return list_all(call, err);
    }
    const struct board *board = option_board(call, err);
    struct host_port port;
    if (board == NULL || !host_port_require(board, &port, (struct location){0}, err)) {
        return false;
    }
    print_port(board, &port);
    putchar('\n');
    list_carried(&port);
    return true;
}
