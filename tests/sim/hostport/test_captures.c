/* The codecs against frames from real boards, and the values that their owners state for them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/hostport/makers/makers.h"
#include "sim/hostport/pages.h"
#include "sim/hostport/parameters.h"
#include "tests/support/test.h"

struct frame {
    uint8_t bytes[HOST_MAX_FRAME];
    size_t len;
};

struct exchange {
    char section[16];
    struct frame request;
    struct frame reply;
    char stated[1024];
};

/* A board that gives a section's recorded reply to each request that was recorded. */
struct recording {
    struct exchange exchanges[64];
    int count;
    const char *section;
    struct host_client client;
    struct host_channel channel;
};

static struct frame read_frame(const char *text)
{
    struct frame frame = {0};
    if (*text == '~') {
        frame.len = strcspn(text, "\n");
        memcpy(frame.bytes, text, frame.len);
        frame.bytes[frame.len++] = '\r';
        return frame;
    }
    for (char *end = NULL; *text != '\n'; text = end) {
        frame.bytes[frame.len++] = (uint8_t)strtol(text, &end, 16);
    }
    return frame;
}

static bool is_frame(const struct frame *frame, const uint8_t *bytes, size_t len)
{
    return frame->len == len && memcmp(frame->bytes, bytes, len) == 0;
}

static bool replay(void *context, const struct host_message *request, int attempts,
                   struct error *err)
{
    struct recording *recording = context;
    struct host_client *client = &recording->client;
    host_client_ask(client, request, attempts);
    const int64_t now_ns = host_client_due_ns(client);
    const size_t len = host_client_run(client, NULL, 0, now_ns);
    for (int i = 0; i < recording->count; i++) {
        const struct exchange *exchange = &recording->exchanges[i];
        if (strcmp(exchange->section, recording->section) == 0 &&
            is_frame(&exchange->request, client->sent, len)) {
            host_client_run(client, exchange->reply.bytes, exchange->reply.len, now_ns);
            return true;
        }
    }
    return fail_with(err, "never recorded: %.*s", (int)len, client->sent);
}

static struct recording *load(const struct host_protocol *protocol, const char *section)
{
    static struct recording recording;
    const char *name = protocol == &seplos_v2 ? "seplos-v2-ascii" : "seplos-v3-modbus";
    const char *line = test_read(test_data_path(test_format("protocols/captures/%s.txt", name)));
    struct exchange next = {0};
    recording = (struct recording){
        .section = section,
        .client.port = {protocol, 19200, .n_cells = 16, .n_ntcs = 4, .timeout_ns = NS_PER_S},
        .channel = {&recording.client, replay, &recording},
    };
    for (; *line != '\0'; line = strchr(line, '\n') + 1) {
        if (strncmp(line, "## ", 3) == 0) {
            next = (struct exchange){0};
            snprintf(next.section, sizeof next.section, "%.*s", (int)strcspn(line + 3, ":"),
                     line + 3);
        } else if (*line == '>') {
            next.request = read_frame(line + 2);
        } else if (*line == '<') {
            next.reply = read_frame(line + 2);
            recording.exchanges[recording.count++] = next;
        } else if (*line == '=') {
            char *stated = recording.exchanges[recording.count - 1].stated;
            snprintf(strchr(stated, '\0'), 256, "%.*s", (int)strcspn(line + 1, "\n"), line + 1);
        }
    }
    return &recording;
}

static struct host_status read_page(struct recording *recording, int page)
{
    struct error err;
    struct host_status status;
    const struct host_message request = host_page_request(&recording->client.port, page);
    const struct host_message *reply = host_exchange(&recording->channel, &request, &err);
    ck_assert_msg(reply != NULL, "%s", err.text);
    ck_assert(host_page_decode(&recording->client.port, page, reply, &status));
    return status;
}

static const struct {
    const char *key;
    int field;
    double unit;
} stated_keys[] = {
    {"cell_min_V", FIELD_CELL_MIN, 1},
    {"cell_max_V", FIELD_CELL_MAX, 1},
    {"current_A", FIELD_CURRENT, 1},
    {"pack_V", FIELD_VOLTAGE, 1},
    {"port_V", FIELD_TERMINAL_VOLTAGE, 1},
    {"remaining_Ah", FIELD_REMAINING, 3600},
    {"full_Ah", FIELD_FULL, 3600},
    {"rated_Ah", FIELD_RATED, 3600},
    {"soc_pct", FIELD_SOC, 0.01},
    {"soh_pct", FIELD_SOH, 0.01},
    {"cycles", FIELD_CYCLES, 1},
    {"cell_temps_C", FIELD_NTC, 1},
    {"ambient_C", FIELD_NTC_AMBIENT, 1},
    {"power_C", FIELD_NTC_FET, 1},
    {"discharge_fet", FIELD_DISCHARGE_FET, 1},
    {"charge_fet", FIELD_CHARGE_FET, 1},
};

static int compare_key(const char *stated, const char *key, const double *values, double unit)
{
    const char *found = strstr(stated, test_format(" %s=", key));
    int count = 0;
    for (char *end = found != NULL ? strchr(found, '=') : NULL;
         end != NULL && (count == 0 || *end == ','); count++) {
        const double value = strtod(end + 1, &end);
        ck_assert_msg(fabs(values[count] / unit - value) < 1e-9, "%s is %g, not %g", key,
                      values[count] / unit, value);
    }
    return count;
}

/* Returns how many of the section's stated values it compared. */
static int compare_section(struct recording *recording)
{
    struct host_status status;
    struct error err;
    const char *stated = "";
    int count = 0;
    for (int i = 0; i < recording->count; i++) {
        const struct exchange *exchange = &recording->exchanges[i];
        if (strcmp(exchange->section, recording->section) == 0) {
            stated = test_format("%s%s", stated, exchange->stated);
        }
    }
    if (recording->client.port.protocol == &seplos_v2) {
        status = read_page(recording, 0);
    } else {
        ck_assert_msg(host_read_status(&recording->channel, &status, &err), "%s", err.text);
        ck_assert_double_eq(status.of[FIELD_STANDBY], 1);
    }
    for (int i = 0; i < COUNT_OF(stated_keys); i++) {
        count += compare_key(stated, stated_keys[i].key, &status.of[stated_keys[i].field],
                             stated_keys[i].unit);
    }
    for (int cell = 0; cell < 16; cell++) {
        count += compare_key(stated, test_format("cell%d_V", cell + 1),
                             &status.of[FIELD_CELL + cell], 1);
    }
    return count;
}

START_TEST(v2_telemetry_gives_the_stated_values)
{
    ck_assert_int_eq(compare_section(load(&seplos_v2, "sp15")), 19);
}

START_TEST(v3_blocks_give_the_stated_values)
{
    ck_assert_int_eq(compare_section(load(&seplos_v3, "vendor")), 19);
}

/* The expected values were read off the frames by their documented offsets. */
START_TEST(a_v2_board_of_15_cells_is_read_by_its_counts)
{
    struct recording *recording = load(&seplos_v2, "zh26");
    const struct host_status telemetry = read_page(recording, 0);
    const struct host_status alarms = read_page(recording, 1);
    ck_assert_double_eq_tol(telemetry.of[FIELD_CELL + 14], 3.333, 1e-9);
    ck_assert_double_nan(telemetry.of[FIELD_CELL + 15]);
    ck_assert_double_eq_tol(telemetry.of[FIELD_CELL_MIN], 3.332, 1e-9);
    ck_assert_double_eq_tol(telemetry.of[FIELD_VOLTAGE], 50.04, 1e-9);
    ck_assert_double_eq_tol(telemetry.of[FIELD_SOC], 0.955, 1e-9);
    ck_assert_double_eq(alarms.of[FIELD_CHARGE_FET] + alarms.of[FIELD_DISCHARGE_FET], 2);
    ck_assert_double_eq(alarms.of[FIELD_CHARGING], 1);
    ck_assert_double_eq(alarms.of[FIELD_STANDBY], 0);
}

static double parameter_in(struct recording *recording, const char *name)
{
    struct error err;
    double value = NAN;
    ck_assert_msg(host_parameter_get(&recording->channel, name, &value, &err), "%s", err.text);
    return value;
}

START_TEST(v2_parameters_read_as_in_the_makers_program)
{
    static const struct host_parameter shown[] = {
        {"protection.cell_overvoltage.trip", 3.65},
        {"protection.cell_undervoltage.release", 3.1},
        {"alarm.pack_undervoltage.trip", 46.4},
        {"protection.discharge_undertemperature.trip", -15},
        {"protection.fet_overtemperature.release", 85},
        {"alarm.discharge_overcurrent.release", 153},
        {"protection.discharge_overcurrent_2.trip", 300},
        {"protection.discharge_overcurrent_2.delay", 0.03},
        {"alarm.cell_difference.trip", 0.5},
        {"protection.low_soc.trip", 5},
        {"capacity", 160},
        {"cells", 16},
        {"sleep.idle", 48 * 3600},
    };
    struct recording *recording = load(&seplos_v2, "za11");
    for (int i = 0; i < COUNT_OF(shown); i++) {
        ck_assert_double_eq_tol(parameter_in(recording, shown[i].name), shown[i].value, 1e-9);
    }
}

/* The recording answers only the maker's own bytes, and then reads back what it always did. */
START_TEST(a_v2_write_is_byte_for_byte_the_makers_and_is_read_back)
{
    struct recording *recording = load(&seplos_v2, "za11");
    struct host_parameter capacity = {"capacity", 170};
    const struct parameter_list list = {&capacity, 1};
    struct error err;
    ck_assert_int_eq(host_parameters_set(&recording->channel, list, &err), WRITE_FAILED);
    assert_contains(err.text, "took 170 for capacity, but holds 160");
    capacity.value = 160;
    ck_assert_int_eq(host_parameters_set(&recording->channel, list, &err), WRITE_DONE);
}

START_TEST(v3_parameters_have_the_release_first_and_negative_discharge_currents)
{
    static const struct host_parameter shown[] = {
        {"protection.pack_overvoltage.trip", 57.6},
        {"protection.pack_overvoltage.release", 54},
        {"alarm.cell_undervoltage.trip", 2.9},
        {"protection.discharge_overcurrent.trip", 210},
        {"protection.discharge_overcurrent_2.delay", 0.3},
        {"protection.fet_overtemperature.trip", 110},
        {"alarm.cell_difference.release", 0.3},
        {"capacity", 330},
    };
    struct recording *recording = load(&seplos_v3, "sg16");
    uint8_t block[212];
    recording->client.port.address = 0xE0;
    for (int half = 0; half < 2; half++) {
        const struct host_message request = MODBUS_READ(INPUT, 0x1300 + 53 * half, 53);
        struct error err;
        const struct host_message *reply = host_exchange(&recording->channel, &request, &err);
        ck_assert_ptr_nonnull(reply);
        memcpy(block + 106 * half, reply->data, 106);
    }
    for (int i = 0; i < COUNT_OF(shown); i++) {
        const struct parameter_slot *slot =
            host_parameter_slot(&recording->client.port, shown[i].name);
        ck_assert_double_eq_tol(coding_read(slot->coding, block + slot->offset), shown[i].value,
                                1e-9);
    }
}

START_TEST(real_refusals_are_recognised)
{
    static const struct host_message unknown = {.code = 0x92};
    static const struct host_message too_long = MODBUS_READ(INPUT, 0x2100, 0x1A);
    struct error err;
    ck_assert_ptr_null(host_exchange(&load(&seplos_v2, "zh26")->channel, &unknown, &err));
    assert_contains(err.text, "unknown command");
    ck_assert_ptr_null(host_exchange(&load(&seplos_v3, "sg16")->channel, &too_long, &err));
    assert_contains(err.text, "unknown register");
}

void add_tests(TCase *tests)
{
    add_data_test(tests, v2_telemetry_gives_the_stated_values);
    add_data_test(tests, v3_blocks_give_the_stated_values);
    add_data_test(tests, a_v2_board_of_15_cells_is_read_by_its_counts);
    add_data_test(tests, v2_parameters_read_as_in_the_makers_program);
    add_data_test(tests, a_v2_write_is_byte_for_byte_the_makers_and_is_read_back);
    add_data_test(tests, v3_parameters_have_the_release_first_and_negative_discharge_currents);
    add_data_test(tests, real_refusals_are_recognised);
}
