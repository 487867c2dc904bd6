#include "sim/live/child/traffic.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "sim/hostport/fields.h"
#include "sim/hostport/pages.h"

#define LINE_SIZE     200
#define SHORTEST_NAME 5

void report_line(struct wire *wire, enum message_kind kind, struct line_news news, const char *text)
{
    wire_put(wire, kind, &news, sizeof news, text, strlen(text));
}

static size_t keep(uint8_t *to, const uint8_t *from, size_t len)
{
    len = len < AFE_MAX_FRAME ? len : AFE_MAX_FRAME;
    if (len > 0) {
        memcpy(to, from, len);
    }
    return len;
}

void traffic_note_bus(struct traffic *traffic, int64_t time_ns,
                      const struct afe_transaction *transaction)
{
    struct bus_record *record = &traffic->bus[traffic->n_bus++ % BUS_BACKLOG];
    record->time_ns = time_ns;
    record->transaction = (struct afe_transaction){
        record->sent,
        keep(record->sent, transaction->sent, transaction->sent_len),
        record->received,
        keep(record->received, transaction->received, transaction->received_len),
        transaction->i2c_address,
        transaction->refused,
    };
}

void traffic_watch_port(struct traffic *traffic, const struct bench *bench)
{
    const struct host_client *client = &bench->host->client;
    const bool is_new =
        client->state != traffic->seen_state || client->sent_ns != traffic->seen_sent_ns;
    if (is_new && client->state >= CLIENT_WAITING) {
        traffic->port[traffic->n_port++ % PORT_BACKLOG] =
            (struct port_record){bench->now_ns, client->state, client->request, client->reply};
    }
    traffic->seen_state = client->state;
    traffic->seen_sent_ns = client->sent_ns;
}

static int page_asked(const struct host_port *port, const struct host_message *request)
{
    for (int page = 0; page < HOST_PAGES; page++) {
        if (!host_page_exists(port, page)) {
            continue;
        }
        const struct host_message asks = host_page_request(port, page);
        if (asks.code == request->code && asks.len == request->len &&
            memcmp(asks.data, request->data, asks.len) == 0) {
            return page;
        }
    }
    return NO_PAGE;
}

/* In hexadecimal, but for what looks like a name. */
static void append_bytes(struct error *line, const struct host_message *message)
{
    for (size_t at = 0; at < message->len && strlen(line->text) < LINE_SIZE;) {
        const uint8_t *rest = &message->data[at];
        size_t n_letters = 0;
        while (at + n_letters < message->len &&
               (isalnum(rest[n_letters]) || rest[n_letters] == '.' || rest[n_letters] == '_')) {
            n_letters++;
        }
        if (n_letters >= SHORTEST_NAME) {
            error_append(line, " \"%.*s\"", (int)n_letters, (const char *)rest);
        } else {
            error_append(line, " %02X", *rest);
        }
        at += n_letters >= SHORTEST_NAME ? n_letters : 1;
    }
}

/* Every figure, and the flags that are set. */
static void append_status(struct error *line, const struct host_status *status)
{
    const char *separator = " ";
    for (int field = 0; field < HOST_FIELDS && strlen(line->text) < LINE_SIZE; field++) {
        const enum measure measure = field_family_of(field)->measure;
        const double value = status->of[field];
        if (!isnan(value) && (measure != MEASURE_SWITCH || value != 0)) {
            error_append(line, "%s%s %s", separator, field_name(field).text,
                         quantity_format(value, dimension_of(measure)).text);
            separator = ", ";
        }
    }
}

static enum line_tone describe_exchange(const struct host_port *port,
                                        const struct port_record *record, struct error *line)
{
    const int page = page_asked(port, &record->request);
    struct host_status status;
    host_status_forget(&status);
    error_append(line, "%02X", record->request.code);
    if (record->state == CLIENT_WAITING) {
        append_bytes(line, &record->request);
        if (page != NO_PAGE) {
            error_append(line, "  read status page %d", page + 1);
        }
        if (record->request.code == port->protocol->framing->extension) {
            error_append(line, "  (extension)");
        }
        return LINE_REQUEST;
    }
    if (record->state != CLIENT_ANSWERED || record->reply.code != 0) {
        const char *meaning = port->protocol->framing->explain(record->reply.code);
        error_append(line, " %s",
                     record->state == CLIENT_SILENT    ? "no reply"
                     : record->state == CLIENT_GARBLED ? "bytes came back, but no reply"
                     : meaning != NULL                 ? meaning
                                                       : "refused");
        return LINE_TROUBLE;
    }
    if (page != NO_PAGE && host_page_decode(port, page, &record->reply, &status)) {
        append_status(line, &status);
    } else {
        append_bytes(line, &record->reply);
    }
    return LINE_REPLY;
}

/* Returns the first record that is still there. */
static size_t report_gap(struct wire *wire, enum message_kind kind, size_t count, size_t backlog,
                         int64_t time_ns)
{
    if (count <= backlog) {
        return 0;
    }
    char text[80];
    snprintf(text, sizeof text, "%zu frames are left out; run slower to see each", count - backlog);
    report_line(wire, kind, (struct line_news){time_ns, LINE_TROUBLE}, text);
    return count - backlog;
}

/* Reports the CAN frames from *next on that end by until_ns. One still on the wire shows as ending
 * now. */
static void report_can(const struct can_traffic *can, size_t *next, int64_t until_ns,
                       int64_t now_ns, struct wire *wire)
{
    for (; *next < can->count && can->records[*next % CAN_BACKLOG].time_ns <= until_ns; ++*next) {
        const struct can_record *record = &can->records[*next % CAN_BACKLOG];
        struct error line = {""};
        can_traffic_describe(can, record, &line);
        line.text[LINE_SIZE] = '\0';
        report_line(wire, NEWS_PORT,
                    (struct line_news){earlier(record->time_ns, now_ns),
                                       record->from_board ? LINE_REPLY : LINE_REQUEST},
                    line.text);
    }
}

/* The host port's lines and CAN's share one list, which is in the order of time. */
static void report_ports(const struct traffic *traffic, const struct bench *bench,
                         struct wire *wire)
{
    const struct can_traffic *can = &traffic->can;
    const size_t first = traffic->n_port > PORT_BACKLOG ? traffic->n_port - PORT_BACKLOG : 0;
    size_t next_can = can->count > CAN_BACKLOG ? can->count - CAN_BACKLOG : 0;
    const int64_t first_ns =
        earlier(traffic->n_port > 0 ? traffic->port[first % PORT_BACKLOG].time_ns : bench->now_ns,
                can->count > 0 ? can->records[next_can % CAN_BACKLOG].time_ns : NEVER);
    report_gap(wire, NEWS_PORT, first + next_can, 0, first_ns);
    for (size_t i = first; i < traffic->n_port; i++) {
        const struct port_record *record = &traffic->port[i % PORT_BACKLOG];
        struct error line = {""};
        const enum line_tone tone = describe_exchange(&bench->host->client.port, record, &line);
        report_can(can, &next_can, record->time_ns, bench->now_ns, wire);
        report_line(wire, NEWS_PORT, (struct line_news){record->time_ns, tone}, line.text);
    }
    report_can(can, &next_can, NEVER, bench->now_ns, wire);
}

void traffic_report(struct traffic *traffic, const struct bench *bench, struct wire *wire)
{
    const size_t first = report_gap(wire, NEWS_BUS, traffic->n_bus, BUS_BACKLOG,
                                    traffic->bus[traffic->n_bus % BUS_BACKLOG].time_ns);
    traffic->context = first > 0 ? (struct afe_log_context){0} : traffic->context;
    for (size_t i = first; i < traffic->n_bus; i++) {
        const struct bus_record *record = &traffic->bus[i % BUS_BACKLOG];
        char text[LINE_SIZE];
        afe_describe(bench->board->afe, &traffic->context, &record->transaction, text, sizeof text);
        report_line(wire, NEWS_BUS, (struct line_news){record->time_ns, LINE_PLAIN}, text);
    }
    report_ports(traffic, bench, wire);
    traffic->n_bus = traffic->n_port = traffic->can.count = 0;
}
