/* The PC's side of each host protocol: every service against a board that says anything. Also the
 * check of an image file. */
#include "sim/hostport/extension/upgrade.h"
#include "sim/monitor/backup.h"
#include "sim/monitor/readout.h"
#include "tests/fuzz/wires/replies.h"

struct talk {
    struct input *in;
    struct host_client client;
    struct host_channel channel;
    int64_t now_ns;
    struct arena arena;
    struct error err;
    FILE *out;
};

static bool carry(void *context, const struct host_message *request, int attempts,
                  struct error *err)
{
    struct talk *talk = context;
    struct host_client *client = &talk->client;
    struct frame reply = {0};
    host_client_ask(client, request, attempts);
    while (host_client_is_busy(client)) {
        talk->now_ns = later(talk->now_ns, reply.len > 0 ? 0 : host_client_due_ns(client));
        const bool asks = host_client_run(client, reply.bytes, reply.len, talk->now_ns) > 0;
        if (asks && talk->in->len == 0) {
            return fail_with(err, "the input has ended");
        }
        reply = asks ? take_reply(talk->in, client->port.address, client->sent) : (struct frame){0};
    }
    return true;
}

static void read_status(struct talk *talk)
{
    struct host_status status;
    if (host_read_status(&talk->channel, &status, &talk->err)) {
        readout_print(talk->out, &status);
        readout_print_json(talk->out, &status);
    }
}

static void read_history(struct talk *talk)
{
    const struct host_services *services = host_services_of(&talk->client.port);
    struct history_cursor cursor = {0};
    struct host_record record;
    while (services->next_record != NULL &&
           services->next_record(&talk->channel, &cursor, &record, &talk->err) && !cursor.ended) {
        readout_print_history(talk->out, &record, 1, '.');
    }
}

static void use_clock(struct talk *talk)
{
    const struct host_services *services = host_services_of(&talk->client.port);
    int64_t clock_s = 0;
    if (services->read_clock != NULL &&
        services->read_clock(&talk->channel, &clock_s, &talk->err)) {
        clock_format(clock_s);
        services->set_clock(&talk->channel, 1700000000, &talk->err);
    }
}

static void act(struct talk *talk)
{
    const struct host_services *services = host_services_of(&talk->client.port);
    if (services->act != NULL) {
        services->act(&talk->channel, take_byte(talk->in) % HOST_ACTIONS, &talk->err);
    }
}

static void copy_parameters(struct talk *talk)
{
    struct parameter_list list = {0};
    if (!host_parameters_list(&talk->channel, &talk->arena, &list, &talk->err) || list.count == 0) {
        return;
    }
    for (size_t i = 0; i < list.count; i++) {
        parameter_format(&list.items[i]);
    }
    list.count = list.count < 3 ? list.count : 3;
    host_parameters_set(&talk->channel, list, &talk->err);
}

static void set_parameter(struct talk *talk)
{
    static const struct host_parameter parameters[] = {{"protection.cell_overvoltage.trip", 3.6},
                                                       {"alarm.cell_overvoltage.enabled", 0},
                                                       {"inverter.can.protocol", 3},
                                                       {"inverter.rs485.protocol", 3}};
    struct host_parameter parameter = parameters[take_byte(talk->in) % COUNT_OF(parameters)];
    host_parameters_set(&talk->channel, (struct parameter_list){&parameter, 1}, &talk->err);
    host_parameter_get(&talk->channel, parameter.name, &parameter.value, &talk->err);
}

static void ignore_progress(size_t n_sent, size_t n_bytes)
{
    require(n_sent <= n_bytes);
}

static void upgrade(struct talk *talk)
{
    static const uint8_t blank[300];
    struct image file = {.bytes = talk->in->bytes, .len = talk->in->len};
    struct firmware_info info;
    image_check(&file, "image", &talk->err);
    if (talk->client.port.extended && host_read_info(&talk->channel, &info, &talk->err)) {
        host_send_image(&talk->channel, &(struct image){.bytes = blank, .len = sizeof blank},
                        ignore_progress, &talk->err);
    }
}

void fuzz(struct input *in)
{
    static void (*const jobs[])(struct talk *) = {read_status,     read_history,  use_clock, act,
                                                  copy_parameters, set_parameter, upgrade};
    static FILE *nowhere;
    nowhere = nowhere != NULL ? nowhere : fopen("/dev/null", "w");
    size_t n_protocols = 1;
    while (host_protocols[n_protocols] != NULL) {
        n_protocols++;
    }
    struct talk talk = {.in = in, .channel = {&talk.client, carry, &talk}, .out = nowhere};
    const uint8_t choice = take_byte(in);
    talk.client.port = (struct host_port){.protocol = host_protocols[choice / 4 % n_protocols],
                                          .baud = 9600,
                                          .extended = (choice & 1) != 0,
                                          .n_cells = (choice & 2) != 0 ? 4 : 16,
                                          .n_ntcs = 4,
                                          .timeout_ns = NS_PER_S};
    jobs[take_byte(in) % COUNT_OF(jobs)](&talk);
    arena_free(&talk.arena);
}
