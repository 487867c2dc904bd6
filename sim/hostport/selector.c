#include "sim/hostport/selector.h"

#include <string.h>

#include "sim/files/choices.h"

/* The next row for this parameter, from row on, or NULL. */
static const struct selection *row_for(const struct selection *row, const char *name)
{
    while (row->parameter != NULL && strcmp(row->parameter, name) != 0) {
        row++;
    }
    return row->parameter != NULL ? row : NULL;
}

#define FOR_EACH_ROW(row, port, name)                                                              \
    for (const struct selection *(row) = row_for((port)->protocol->selector->selections, name);    \
         (row) != NULL; (row) = row_for((row) + 1, name))

bool selector_serves(const struct host_port *port, const char *name)
{
    return !port->extended && port->protocol != NULL && port->protocol->selector != NULL &&
           row_for(port->protocol->selector->selections, name) != NULL;
}

const struct selection *selector_find(const struct host_port *port, const char *name, double value,
                                      struct location at, struct error *err)
{
    const char *choice = choice_name(name, value);
    FOR_EACH_ROW(row, port, name)
    {
        if (choice != NULL && strcmp(row->choice, choice) == 0) {
            return row;
        }
    }
    error_set(err, at, "%s cannot choose that for %s; it has", port->protocol->name, name);
    const char *last = "";
    FOR_EACH_ROW(row, port, name)
    {
        if (strcmp(row->choice, last) != 0) {
            error_append(err, "%s %s", *last != '\0' ? "," : "", row->choice);
        }
        last = row->choice;
    }
    return NULL;
}

bool selector_get(struct host_channel *channel, const char *name, double *value, struct error *err)
{
    const struct host_port *port = &channel->client->port;
    const struct host_message *reply = host_exchange(channel, &port->protocol->selector->ask, err);
    if (reply == NULL) {
        return false;
    }
    const int number = port->protocol->selector->read(reply);
    FOR_EACH_ROW(row, port, name)
    {
        if (row->number == number) {
            return choice_parse(name, row->choice, (struct location){0}, value, err);
        }
    }
    return fail_with(
        err, "the board's choice is another port's or an unknown one, so %s cannot be read", name);
}

bool selector_set(struct host_channel *channel, const char *name, double value, struct error *err)
{
    const struct host_port *port = &channel->client->port;
    const struct selection *row = selector_find(port, name, value, (struct location){0}, err);
    if (row == NULL) {
        return false;
    }
    const struct host_message request = port->protocol->selector->write(row->number);
    return host_exchange(channel, &request, err) != NULL;
}
