/* Finds the map that a Modbus request is for, and cuts the reply from it. */
#include <string.h>

#include "firmware/host/maps/pace.h"
#include "firmware/inverter/rs485/maps.h"

#define MOST_REGISTERS 0x77U

enum { HOLDING = 0x03, INPUT = 0x04, WRITE_ONE = 0x06, WRITE_MANY = 0x10 };

struct span {
    uint8_t protocol; /* enum rs485_choice */
    uint8_t function;
    uint16_t start;
    uint8_t count;
};

static void render_pace(uint8_t *bytes, const struct report *report)
{
    pace_put_measurements(bytes, &report->summary.now, &report->summary.limits);
}

/* clang-format off */
/* A write has nothing to render: it is a greeting, and is only acknowledged. */
static const struct block {
    struct span span;
    void (*render)(uint8_t *bytes, const struct report *report);
} blocks[] = {
    {{RS485_PACE,      HOLDING,    0x0000, PACE_N_MEASUREMENTS}, render_pace},
    {{RS485_GROWATT,   HOLDING,    0x0001, 0x29},           render_growatt},
    {{RS485_GROWATT,   HOLDING,    0x0070, 17},             render_growatt_cells},
    {{RS485_GROWATT,   WRITE_MANY, 0x0013, 1},              NULL},
    {{RS485_VOLTRONIC, HOLDING,    0x0001, MOST_REGISTERS}, render_voltronic},
    {{RS485_EPEVER,    INPUT,      0x3100, 0x31},           render_epever_input},
    {{RS485_EPEVER,    HOLDING,    0x9000, 26},             render_epever_holding},
    {{RS485_EPEVER,    WRITE_MANY, 0x9014, 1},              NULL},
    {{RS485_GIVENERGY, HOLDING,    0x0000, 28},             render_givenergy_holding},
    {{RS485_GIVENERGY, INPUT,      0x0000, 60},             render_givenergy_input},
};

/* The maps overlap, so only the very requests that inverters are known to make tell them apart. */
static const struct span signatures[] = {
    {RS485_PACE,      HOLDING,    0x0000, 12}, {RS485_PACE,      HOLDING, 0x001F, 9},
    {RS485_PACE,      HOLDING,    0x0025, 3},
    {RS485_GROWATT,   HOLDING,    0x0001, 15}, {RS485_GROWATT,   HOLDING, 0x0001, 35},
    {RS485_GROWATT,   HOLDING,    0x0001, 40}, {RS485_GROWATT,   HOLDING, 0x0010, 19},
    {RS485_GROWATT,   HOLDING,    0x0013, 17}, {RS485_GROWATT,   HOLDING, 0x0070, 17},
    {RS485_GROWATT,   WRITE_MANY, 0x0013, 1},
    {RS485_VOLTRONIC, HOLDING,    0x0033, 1},  {RS485_VOLTRONIC, HOLDING, 0x0034, 2},
    {RS485_VOLTRONIC, HOLDING,    0x0070, 1},  {RS485_VOLTRONIC, HOLDING, 0x0071, 1},
    {RS485_VOLTRONIC, HOLDING,    0x0072, 1},  {RS485_VOLTRONIC, HOLDING, 0x0073, 1},
    {RS485_VOLTRONIC, HOLDING,    0x0074, 1},
    {RS485_EPEVER,    INPUT,      0x3100, 40}, {RS485_EPEVER,    INPUT,   0x3100, 44},
    {RS485_EPEVER,    HOLDING,    0x9000, 21}, {RS485_EPEVER,    HOLDING, 0x9000, 26},
    {RS485_EPEVER,    WRITE_MANY, 0x9014, 1},
    {RS485_GIVENERGY, HOLDING,    0x0000, 28}, {RS485_GIVENERGY, INPUT,   0x0000, 21},
    {RS485_GIVENERGY, INPUT,      0x0015, 19}, {RS485_GIVENERGY, INPUT,   0x0028, 20},
};
/* clang-format on */

struct access {
    enum rs485_choice protocol;
    uint8_t function;
    size_t start, count;
};

static enum exception detect(struct access *access)
{
    enum exception nearest = MODBUS_FUNCTION;
    for (const struct span *each = signatures; each < signatures + LENGTH(signatures); each++) {
        if (each->function != access->function) {
            continue;
        }
        if (each->start == access->start && each->count == access->count) {
            access->protocol = each->protocol;
            return MODBUS_OK;
        }
        const bool count_is_wrong = each->start == access->start || nearest == MODBUS_VALUE;
        nearest = count_is_wrong ? MODBUS_VALUE : MODBUS_ADDRESS;
    }
    return nearest;
}

static enum exception find_block(const struct access *access, const struct block **found)
{
    enum exception nearest = MODBUS_FUNCTION;
    for (*found = blocks; *found < blocks + LENGTH(blocks); ++*found) {
        const struct span *span = &(*found)->span;
        if (span->protocol != access->protocol || span->function != access->function) {
            continue;
        }
        if (access->count == 0) {
            return MODBUS_VALUE;
        }
        if (access->start >= span->start &&
            access->start + access->count <= (size_t)span->start + span->count) {
            return MODBUS_OK;
        }
        nearest = MODBUS_ADDRESS;
    }
    return nearest;
}

/* Two makers depart from Modbus's one byte that counts the data. */
static uint8_t *put_lead(uint8_t *at, const struct access *access, const struct settings *settings)
{
    const uint32_t n_bytes = 2 * (uint32_t)access->count;
    if (access->protocol == RS485_VOLTRONIC) {
        return put16(at, settings->inverter.voltronic_bytes ? n_bytes : n_bytes / 2);
    }
    if (access->protocol == RS485_GIVENERGY && access->function == INPUT) {
        return put16(at, (uint32_t)access->start);
    }
    return put8(at, n_bytes);
}

static void read_block(const struct block *block, const struct access *access,
                       const struct report *report, struct message *reply)
{
    _Static_assert(2 + 2 * MOST_REGISTERS <= MESSAGE_SIZE, "a whole block fits behind the lead");
    uint8_t *data = put_lead(reply->data, access, report->settings);
    put_zeros(data, 2 * (size_t)block->span.count);
    block->render(data, report);
    memmove(data, data + 2 * (access->start - block->span.start), 2 * access->count);
    reply->len = (size_t)(data - reply->data) + 2 * access->count;
}

static enum exception echo(const struct message *request, struct message *reply)
{
    reply->len = 4;
    memcpy(reply->data, request->data, reply->len);
    return MODBUS_OK;
}

static enum exception serve(const struct report *report, const struct message *request,
                            struct message *reply)
{
    if (request->len < 4) {
        return MODBUS_FUNCTION;
    }
    struct access access = {(enum rs485_choice)report->settings->inverter.rs485_protocol,
                            request->command, get16(request->data), get16(request->data + 2)};
    const bool detects = access.protocol == RS485_AUTO;
    if (access.function == WRITE_ONE && (detects || access.protocol == RS485_GIVENERGY)) {
        return echo(request, reply);
    }
    const struct block *block = NULL;
    enum exception exception = detects ? detect(&access) : MODBUS_OK;
    if (exception == MODBUS_OK) {
        exception = find_block(&access, &block);
    }
    if (exception != MODBUS_OK) {
        return exception;
    }
    if (block->render == NULL) {
        return echo(request, reply);
    }
    read_block(block, &access, report, reply);
    return MODBUS_OK;
}

uint8_t modbus_serve(const struct report *report, const struct message *request,
                     struct message *reply)
{
    enum { VOLTRONIC_ADDRESS = 1, VOLTRONIC_FUNCTION = 2 };
    const enum exception exception = serve(report, request, reply);
    if (exception != MODBUS_OK && report->settings->inverter.rs485_protocol == RS485_VOLTRONIC) {
        return exception == MODBUS_FUNCTION ? VOLTRONIC_FUNCTION : VOLTRONIC_ADDRESS;
    }
    return (uint8_t)exception;
}
