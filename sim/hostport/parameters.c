#include "sim/hostport/parameters.h"

#include <stdio.h>
#include <string.h>

#include "sim/hostport/extension/named.h"
#include "sim/hostport/selector.h"

bool host_parameter_name_is_valid(const char *name)
{
    const size_t len = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789._");
    return len > 0 && len < SUGGEST_MAX_NAME && name[len] == '\0';
}

static const struct parameter_slot *slot_in(const struct parameter_block *block, const char *name)
{
    for (const struct parameter_slot *slot = block->slots; slot->name != NULL; slot++) {
        if (strcmp(slot->name, name) == 0) {
            return slot;
        }
    }
    return NULL;
}

static const struct parameter_block *block_of(const struct host_port *port, const char *name)
{
    for (size_t i = 0; port->protocol != NULL && i < HOST_BLOCKS; i++) {
        const struct parameter_block *block = port->protocol->blocks[i];
        if (block != NULL && slot_in(block, name) != NULL) {
            return block;
        }
    }
    return NULL;
}

const struct parameter_slot *host_parameter_slot(const struct host_port *port, const char *name)
{
    const struct parameter_block *block = block_of(port, name);
    return block != NULL ? slot_in(block, name) : NULL;
}

bool host_parameter_check(const struct host_port *port, const char *name, const double *value,
                          struct location at, struct error *err)
{
    const struct parameter_slot *slot = host_parameter_slot(port, name);
    if (port->extended) {
        return true;
    }
    if (selector_serves(port, name)) {
        return value == NULL || selector_find(port, name, *value, at, err) != NULL;
    }
    if (slot == NULL) {
        return fail_at(err, at, "%s cannot carry the parameter %s", port->protocol->name, name);
    }
    return value == NULL || coding_fits(slot->coding, *value) ||
           fail_at(err, at, "%s cannot carry %.9g for %s: its field has %zu bits and steps of %g",
                   port->protocol->name, *value, name, 8 * coding_size(slot->coding),
                   fabs(slot->coding.step));
}

bool host_parameter_equal(double a, double b)
{
    return fabs(a - b) <= 1e-10 * (1 + fabs(a));
}

static bool read_block(struct host_channel *channel, const struct parameter_block *block,
                       struct host_message *copy, struct error *err)
{
    const struct host_message *reply = host_exchange(channel, &block->read, err);
    if (reply == NULL) {
        return false;
    }
    *copy = *reply;
    return reply->len == block->size || host_fail_malformed(channel, err);
}

bool host_parameter_get(struct host_channel *channel, const char *name, double *value,
                        struct error *err)
{
    const struct host_port *port = &channel->client->port;
    struct host_message copy;
    if (port->extended) {
        return extension_get(channel, name, value, err);
    }
    if (selector_serves(port, name)) {
        return selector_get(channel, name, value, err);
    }
    if (!host_parameter_check(port, name, NULL, (struct location){0}, err) ||
        !read_block(channel, block_of(port, name), &copy, err)) {
        return false;
    }
    const struct parameter_slot *slot = host_parameter_slot(port, name);
    *value = coding_read(slot->coding, copy.data + slot->offset);
    return true;
}

bool host_parameters_list(struct host_channel *channel, struct arena *arena,
                          struct parameter_list *list, struct error *err)
{
    const struct host_port *port = &channel->client->port;
    *list = (struct parameter_list){0};
    if (port->extended) {
        return extension_list(channel, arena, list, err);
    }
    for (size_t i = 0; i < HOST_BLOCKS && port->protocol->blocks[i] != NULL; i++) {
        const struct parameter_block *block = port->protocol->blocks[i];
        struct host_message copy;
        if (!read_block(channel, block, &copy, err)) {
            return false;
        }
        for (const struct parameter_slot *slot = block->slots; slot->name != NULL; slot++) {
            struct host_parameter *item = ARENA_APPEND(arena, list->items, list->count);
            snprintf(item->name, sizeof item->name, "%s", slot->name);
            item->value = coding_read(slot->coding, copy.data + slot->offset);
        }
    }
    return true;
}

static enum write_result failure_of(struct host_channel *channel)
{
    const uint8_t bad_value = channel->client->port.protocol->framing->bad_value;
    return host_was_refused(channel, bad_value) ? WRITE_REFUSED : WRITE_FAILED;
}

static enum write_result write_block(struct host_channel *channel,
                                     const struct parameter_block *block,
                                     struct parameter_list list, struct error *err)
{
    struct host_message copy = {0};
    size_t first = SIZE_MAX;
    size_t end = 0;
    for (size_t i = 0; i < list.count; i++) {
        const struct parameter_slot *slot = slot_in(block, list.items[i].name);
        if (slot == NULL) {
            continue;
        }
        if (end == 0 && !read_block(channel, block, &copy, err)) {
            return WRITE_FAILED;
        }
        const size_t slot_end = slot->offset + coding_size(slot->coding);
        coding_write(slot->coding, copy.data + slot->offset, list.items[i].value);
        first = slot->offset < first ? slot->offset : first;
        end = slot_end > end ? slot_end : end;
    }
    if (end == 0) {
        return WRITE_DONE;
    }
    const struct host_message request = block->write(&copy, first, end);
    return host_exchange(channel, &request, err) != NULL ? WRITE_DONE : failure_of(channel);
}

static bool fits_one_block(const struct host_port *port, struct parameter_list list)
{
    for (size_t i = 0; i < list.count; i++) {
        const struct host_parameter *item = &list.items[i];
        const struct parameter_slot *slot = host_parameter_slot(port, item->name);
        if (slot == NULL || !coding_fits(slot->coding, item->value) ||
            block_of(port, item->name) != block_of(port, list.items[0].name)) {
            return false;
        }
    }
    return true;
}

static enum write_result write_all(struct host_channel *channel, struct parameter_list list,
                                   struct error *err)
{
    const struct host_port *port = &channel->client->port;
    if (port->extended && !fits_one_block(port, list)) {
        return extension_set(channel, list, err);
    }
    enum write_result result = WRITE_DONE;
    for (size_t i = 0; i < HOST_BLOCKS && port->protocol->blocks[i] != NULL; i++) {
        result = result == WRITE_DONE ? write_block(channel, port->protocol->blocks[i], list, err)
                                      : result;
    }
    for (size_t i = 0; result == WRITE_DONE && i < list.count; i++) {
        const struct host_parameter *item = &list.items[i];
        if (selector_serves(port, item->name) &&
            !selector_set(channel, item->name, item->value, err)) {
            result = failure_of(channel);
        }
    }
    return result;
}

enum write_result host_parameters_set(struct host_channel *channel, struct parameter_list list,
                                      struct error *err)
{
    const struct host_parameter *end = list.items + list.count;
    for (const struct host_parameter *item = list.items; item < end; item++) {
        if (!host_parameter_check(&channel->client->port, item->name, &item->value,
                                  (struct location){0}, err)) {
            return WRITE_FAILED;
        }
    }
    const enum write_result result = write_all(channel, list, err);
    for (const struct host_parameter *item = list.items; result == WRITE_DONE && item < end;
         item++) {
        double held = 0;
        if (!host_parameter_get(channel, item->name, &held, err)) {
            return WRITE_FAILED;
        }
        if (!host_parameter_equal(held, item->value)) {
            error_set(err, (struct location){0}, "the board took %.9g for %s, but holds %.9g",
                      item->value, item->name, held);
            return WRITE_FAILED;
        }
    }
    return result;
}
