#include "sim/hostport/extension/named.h"

#include <stdio.h>
#include <string.h>

#include "sim/hostport/extension/extension.h"

#define NAME_AT        5
#define MAX_PARAMETERS 1000
#define MAX_LINE       (SUGGEST_MAX_NAME + 32)
#define DRAFT_TRIES    3
#define START_DRAFT    0x01
#define APPLY_DRAFT    0x02

static enum extension_status fetch(struct host_channel *channel, const struct host_message *call,
                                   struct host_parameter *item, struct error *err)
{
    struct host_message results;
    const enum extension_status status = extension_call(channel, call, NAME_AT + 1, &results, err);
    if (status != EXTENSION_DONE) {
        return status;
    }
    const size_t len = results.len - NAME_AT;
    snprintf(item->name, sizeof item->name, "%.*s", (int)len, results.data + NAME_AT);
    item->value = (int32_t)get_u32(results.data + 1) / pow(10, results.data[0]);
    if (!host_parameter_name_is_valid(item->name)) {
        host_fail_malformed(channel, err);
        return EXTENSION_NO_ANSWER;
    }
    return status;
}

bool extension_get(struct host_channel *channel, const char *name, double *value, struct error *err)
{
    struct host_message call = {.code = EXTENSION_GET, .len = strnlen(name, SUGGEST_MAX_NAME)};
    struct host_parameter item;
    memcpy(call.data, name, call.len);
    if (fetch(channel, &call, &item, err) != EXTENSION_DONE) {
        return false;
    }
    *value = item.value;
    return strcmp(item.name, name) == 0 || host_fail_malformed(channel, err);
}

bool extension_list(struct host_channel *channel, struct arena *arena, struct parameter_list *list,
                    struct error *err)
{
    for (uint16_t index = 0; index <= MAX_PARAMETERS; index++) {
        struct host_message call = {.code = EXTENSION_LIST, .len = 2};
        struct host_parameter item;
        put_u16(call.data, index);
        const enum extension_status status = fetch(channel, &call, &item, err);
        if (status != EXTENSION_DONE) {
            return status == EXTENSION_NO_SUCH;
        }
        *ARENA_APPEND(arena, list->items, list->count) = item;
    }
    return fail_with(err, "the board lists more than %d parameters", MAX_PARAMETERS);
}

/* No parameter comes near the bound, which only keeps the line short. */
static size_t append_line(struct host_message *call, const struct host_parameter *item)
{
    char *line = (char *)call->data + call->len;
    size_t len = (size_t)snprintf(line, MAX_LINE, "%s=%.9f", item->name,
                                  fmax(-1e12, fmin(item->value, 1e12)));
    while (line[len - 1] == '0') {
        len--;
    }
    len -= line[len - 1] == '.';
    line[len] = '\n';
    return len + 1;
}

static enum extension_status send_draft(struct host_channel *channel, struct parameter_list list,
                                        struct error *err)
{
    enum extension_status status = EXTENSION_DONE;
    for (size_t next = 0; next < list.count && status == EXTENSION_DONE;) {
        struct host_message call = {EXTENSION_SET, 1, {next == 0 ? START_DRAFT : 0}};
        struct host_message results;
        while (next < list.count && call.len + MAX_LINE < EXTENSION_MAX_BYTES) {
            call.len += append_line(&call, &list.items[next++]);
        }
        call.data[0] |= next == list.count ? APPLY_DRAFT : 0;
        status = extension_call(channel, &call, 0, &results, err);
    }
    return status;
}

/* A request that is repeated because its reply was lost may find the draft gone. */
enum write_result extension_set(struct host_channel *channel, struct parameter_list list,
                                struct error *err)
{
    enum extension_status status = EXTENSION_OUT_OF_SEQUENCE;
    for (int i = 0; i < DRAFT_TRIES && status == EXTENSION_OUT_OF_SEQUENCE; i++) {
        status = send_draft(channel, list, err);
    }
    return status == EXTENSION_DONE      ? WRITE_DONE
           : status == EXTENSION_REFUSED ? WRITE_REFUSED
                                         : WRITE_FAILED;
}
