/* Calls, the snapshot, and the services that every protocol gains by the extension. */
#include "sim/hostport/extension/extension.h"

#include <ctype.h>
#include <string.h>

#include "sim/hostport/pages.h"

#define REPLY_FLAG   0x80
#define REPLY_HEADER 2
#define BUSY_TRIES   100

/* clang-format off */
/* The flags of one word, whose lowest byte comes last. */
#define RULE_BITS(first, offset)                                                                   \
    {first, 8, (offset) + 3, BIT(0)}, {(first) + 8, 8, (offset) + 2, BIT(0)},                      \
    {(first) + 16, HOST_RULES - 16, (offset) + 1, BIT(0)}

static const struct slot snapshot[] = {
    RULE_BITS(FIELD_ALARM, 4), RULE_BITS(FIELD_PROTECTION, 8), RULE_BITS(FIELD_LOCK, 12),
    {FIELD_FAULT_SETTINGS,       8, 19, BIT(0)},
    {FIELD_FAULT_CURRENT_SENSOR, 4, 18, BIT(0)},
    {FIELD_CHARGE_FET,           8, 21, BIT(0)},
    {FIELD_CHARGE_HELD,          3, 20, BIT(0)},
    {FIELD_STANDBY,              1, 21, NONE(0x30)},
    {FIELD_BALANCE,              8, 23, BIT(0)},
    {FIELD_BALANCE + 8,          8, 22, BIT(0)},
    {FIELD_CURRENT,              1, 24, S32(0.001)},
    {FIELD_VOLTAGE,              2, 28, S32(0.001)},
    {FIELD_REMAINING,            3, 36, S32(0.001 * AH)},
    {FIELD_SOC,                  2, 48, U16(0.001)},
    {FIELD_CYCLES,               1, 52, U16(1)},
    {FIELD_CELLS,                2, 54, U8(1)},
    {FIELD_CELL,        HOST_CELLS, 56, U16(0.001)},
    {FIELD_NTC,      HOST_NTCS + 2, 88, S16(0.1)},
    {0},
};
/* clang-format on */

static const struct layout status_layout[] = {{snapshot, REPLY_HEADER}, {0}};
static const struct layout record_layout[] = {{snapshot, 4}, {0}};

static bool is_status(struct host_message *reply)
{
    return reply->data[0] == (EXTENSION_STATUS | REPLY_FLAG) && reply->data[1] == EXTENSION_DONE;
}

const struct host_page extension_page = {{.code = EXTENSION_STATUS}, status_layout, is_status};

struct host_message extension_wrap(const struct host_port *port, const struct host_message *call)
{
    struct host_message request = {port->protocol->framing->extension, 1 + call->len, {call->code}};
    memcpy(request.data + 1, call->data, call->len);
    return request;
}

static void explain(uint8_t status, const struct host_message *detail, struct error *err)
{
    static const char *const meanings[] = {
        "done",
        "unknown operation",
        "malformed request",
        "no such parameter",
        "out of range, or at odds with another parameter",
        "out of sequence",
        "bad image",
        "busy",
        "the flash failed",
    };
    const bool known = status < sizeof meanings / sizeof *meanings;
    error_set(err, (struct location){0}, "the board answered \"%s\" (status %02X)%s",
              known ? meanings[status] : "no", status, detail->len > 0 ? " about " : "");
    for (size_t i = 0; i < detail->len; i++) {
        error_append(err, "%c", isprint(detail->data[i]) ? detail->data[i] : '?');
    }
}

static enum extension_status call_once(struct host_channel *channel,
                                       const struct host_message *call, size_t min_len,
                                       struct host_message *results, struct error *err)
{
    const struct host_message request = extension_wrap(&channel->client->port, call);
    const struct host_message *reply = host_exchange(channel, &request, err);
    if (reply == NULL) {
        return EXTENSION_NO_ANSWER;
    }
    const uint8_t status = reply->data[1];
    if (reply->len < REPLY_HEADER + (status == EXTENSION_DONE ? min_len : 0) ||
        reply->data[0] != (call->code | REPLY_FLAG)) {
        host_fail_malformed(channel, err);
        return EXTENSION_NO_ANSWER;
    }
    results->len = reply->len - REPLY_HEADER;
    memcpy(results->data, reply->data + REPLY_HEADER, results->len);
    if (status != EXTENSION_DONE) {
        explain(status, results, err);
    }
    return (enum extension_status)status;
}

enum extension_status extension_call(struct host_channel *channel, const struct host_message *call,
                                     size_t min_len, struct host_message *results,
                                     struct error *err)
{
    /* Writing to flash may take longer than a maker's protocol allows for a reply. */
    struct host_port *port = &channel->client->port;
    const int64_t timeout_ns = port->timeout_ns;
    enum extension_status status = EXTENSION_BUSY;
    port->timeout_ns = later(timeout_ns, 500 * NS_PER_MS);
    *results = (struct host_message){0};
    for (int tries = 0; tries < BUSY_TRIES && status == EXTENSION_BUSY; tries++) {
        status = call_once(channel, call, min_len, results, err);
    }
    port->timeout_ns = timeout_ns;
    return status;
}

static bool read_clock(struct host_channel *channel, int64_t *clock_s, struct error *err)
{
    static const struct host_message call = {.code = EXTENSION_CLOCK};
    struct host_message results;
    const bool done = extension_call(channel, &call, 4, &results, err) == EXTENSION_DONE;
    *clock_s = get_u32(results.data);
    return done;
}

static bool set_clock(struct host_channel *channel, int64_t clock_s, struct error *err)
{
    struct host_message call = {.code = EXTENSION_CLOCK, .len = 4};
    struct host_message results;
    put_u32(call.data, (uint32_t)clock_s);
    return extension_call(channel, &call, 0, &results, err) == EXTENSION_DONE;
}

static bool next_record(struct host_channel *channel, struct history_cursor *cursor,
                        struct host_record *record, struct error *err)
{
    struct host_message call = {.code = EXTENSION_HISTORY, .len = 4};
    struct host_message results;
    put_u32(call.data, cursor->next);
    const enum extension_status status = extension_call(channel, &call, 0, &results, err);
    cursor->ended = status == EXTENSION_NO_SUCH;
    if (status != EXTENSION_DONE) {
        return cursor->ended;
    }
    if (!host_layout_decode(&channel->client->port, record_layout, results.data, results.len,
                            &record->status) ||
        get_u32(results.data) < cursor->next) {
        return host_fail_malformed(channel, err);
    }
    cursor->next = get_u32(results.data) + 1;
    record->clock_s = get_u32(results.data + 4);
    return true;
}

/* The extension numbers the actions from 1, in the same order. */
static bool act(struct host_channel *channel, enum host_action action, struct error *err)
{
    const struct host_message call = {EXTENSION_CONTROL, 1, {(uint8_t)(action + 1)}};
    struct host_message results;
    return extension_call(channel, &call, 0, &results, err) == EXTENSION_DONE;
}

const struct host_services extension_services = {read_clock, set_clock, next_record, act};
