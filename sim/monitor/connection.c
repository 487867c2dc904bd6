#include "sim/monitor/connection.h"

#include "sim/bench/wall_clock.h"
#include "sim/hostport/extension/upgrade.h"
#include "sim/hostport/pages.h"

static bool carry(void *context, const struct host_message *request, int attempts,
                  struct error *err)
{
    struct connection *connection = context;
    struct host_client *client = &connection->client;
    host_client_ask(client, request, attempts);
    while (host_client_is_busy(client)) {
        const int64_t wait_ns = later(0, host_client_due_ns(client) - wall_clock_ns());
        uint8_t bytes[4096];
        size_t len = 0;
        connection->broken =
            !serial_port_read(&connection->serial, bytes, sizeof bytes,
                              (int)((wait_ns + NS_PER_MS - 1) / NS_PER_MS), &len) ||
            !serial_port_write(&connection->serial, client->sent,
                               host_client_run(client, bytes, len, wall_clock_ns()));
        if (connection->broken) {
            return fail_with(err, "%s", connection->serial.failure);
        }
    }
    return true;
}

static bool greet(struct connection *connection, struct error *err)
{
    struct host_port *port = &connection->client.port;
    const struct host_message request = host_page_request(port, 0);
    struct firmware_info info;
    if (host_exchange(&connection->channel, &request, err) == NULL) {
        if (!connection->broken) {
            error_append(err, connection->client.state == CLIENT_SILENT
                                  ? "; check the cable, --address, and that the board is awake"
                                  : "; check --board, --baud, and that A and B are not swapped");
        }
        return false;
    }
    port->extended = port->extended && host_read_info(&connection->channel, &info, err);
    /* A board may meet the extension with silence. It has answered all the same. */
    connection->client.state = CLIENT_ANSWERED;
    return !connection->broken;
}

bool connection_open(struct connection *connection, const char *path, struct host_port port,
                     struct error *err)
{
    *connection = (struct connection){
        .client.port = port,
        .channel = {&connection->client, carry, connection},
    };
    if (!serial_port_open(&connection->serial, path, port.baud)) {
        return fail_with(err, "%s", connection->serial.failure);
    }
    if (!greet(connection, err)) {
        connection_close(connection);
        return false;
    }
    return true;
}

void connection_close(struct connection *connection)
{
    serial_port_close(&connection->serial);
}

bool connection_was_answered(const struct connection *connection)
{
    return !connection->broken && connection->client.state == CLIENT_ANSWERED;
}
