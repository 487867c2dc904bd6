/* The operations of the extension. */
#include "firmware/host/extension.h"

#include <string.h>

#include "firmware/bms.h"
#include "firmware/core/text.h"

#define VERSION   1U
#define REPLY_BIT 0x80U
#define ANY_LEN   UINT8_MAX

enum { DRAFT_START = 1, DRAFT_COMMIT = 2 };

enum outcome {
    DONE,
    UNKNOWN_OPERATION,
    MALFORMED,
    NO_SUCH,
    REFUSED,
    OUT_OF_SEQUENCE,
    BAD_IMAGE,
    BUSY,
    FLASH_FAILED,
};

enum action {
    HOLD_CHARGE = 1,
    FREE_CHARGE,
    HOLD_DISCHARGE,
    FREE_DISCHARGE,
    SHUT_DOWN,
    RESTART,
    FACTORY_PARAMETERS,
    ERASE_HISTORY,
};

struct call {
    struct bms *bms;
    const uint8_t *in;
    size_t len;
    uint8_t *out; /* moves on past the results */
};

static enum outcome tell_info(struct call *call)
{
    const struct upgrade *upgrade = &call->bms->services.upgrade;
    const uint8_t *version = upgrade->header + IMAGE_AT_VERSION;
    uint8_t *at =
        put32(call->out, VERSION << 24 | VERSION_MAJOR << 16 | VERSION_MINOR << 8 | VERSION_PATCH);
    at = put32(put16(at, IMAGE_TARGET),
               upgrade->state == IMAGE_NONE ? 0 : upgrade->state << 24 | get32(version) >> 8);
    call->out = put32(at, IMAGE_MAX_SIZE);
    return DONE;
}

static enum outcome tell_status(struct call *call)
{
    struct snapshot snapshot;
    snapshot_take(call->bms, &snapshot);
    call->out = snapshot_put(call->out, &snapshot);
    return DONE;
}

static enum outcome tell_history(struct call *call)
{
    struct snapshot snapshot;
    uint32_t number = get32(call->in);
    if (!history_find(call->bms, &number, &snapshot)) {
        return NO_SUCH;
    }
    call->out = snapshot_put(put32(call->out, number), &snapshot);
    return DONE;
}

static enum outcome keep_clock(struct call *call)
{
    if (call->len == 4) {
        hal_rtc_write(get32(call->in));
    } else if (call->len != 0) {
        return MALFORMED;
    }
    call->out = put32(call->out, hal_rtc_read());
    return DONE;
}

static enum outcome control(struct call *call)
{
    struct bms *bms = call->bms;
    const uint8_t action = call->in[0];
    switch (action) {
    case HOLD_CHARGE:
    case FREE_CHARGE:
        state_set(&bms->state, GROUP_HOLD, HOLD_HOST_CHARGE, action == HOLD_CHARGE);
        return DONE;
    case HOLD_DISCHARGE:
    case FREE_DISCHARGE:
        state_set(&bms->state, GROUP_HOLD, HOLD_HOST_DISCHARGE, action == HOLD_DISCHARGE);
        bms->services.host.switched_off = false;
        return DONE;
    case SHUT_DOWN:
    case RESTART:
        bms->services.host.sequel = action == RESTART ? SEQUEL_RESTART : SEQUEL_SHUTDOWN;
        return DONE;
    case FACTORY_PARAMETERS:
        return draft_restore_factory(bms) ? DONE : REFUSED;
    case ERASE_HISTORY:
        history_erase(bms);
        return DONE;
    default:
        return MALFORMED;
    }
}

static void put_name(struct call *call, const struct parameter *parameter)
{
    call->out += parameter_name(parameter, (char *)call->out);
}

static enum outcome tell_parameter(struct call *call, const struct parameter *parameter)
{
    call->out = put32(put8(call->out, parameter->decimals),
                      (uint32_t)setting_get(&call->bms->settings, parameter->place));
    put_name(call, parameter);
    return DONE;
}

static enum outcome list(struct call *call)
{
    uint32_t left = get16(call->in);
    for (struct parameter each = {0}; parameter_next(&call->bms->settings, &each); left--) {
        if (left == 0) {
            return tell_parameter(call, &each);
        }
    }
    return NO_SUCH;
}

static enum outcome get(struct call *call)
{
    struct parameter parameter;
    return parameter_find(&call->bms->settings, (const char *)call->in, call->len, &parameter)
               ? tell_parameter(call, &parameter)
               : NO_SUCH;
}

static enum outcome set_line(struct call *call, const char *line, size_t len)
{
    struct parameter parameter;
    size_t name_len = 0;
    while (name_len < len && line[name_len] != '=') {
        name_len++;
    }
    char number[24] = {0};
    int32_t value = 0;
    enum outcome outcome = DONE;
    if (!parameter_find(&call->bms->settings, line, name_len, &parameter)) {
        outcome = NO_SUCH;
    } else if (name_len == len || len - name_len > sizeof number) {
        outcome = MALFORMED;
    } else {
        memcpy(number, line + name_len + 1, len - name_len - 1);
        const bool whole = strlen(number) == len - name_len - 1;
        if (!whole || !text_to_fixed(number, parameter.decimals, &value)) {
            outcome = MALFORMED;
        } else if (value < parameter.field->min || value > parameter.field->max) {
            outcome = REFUSED;
        } else {
            setting_put(&call->bms->services.draft.settings, parameter.place, value);
            return DONE;
        }
    }
    name_len = name_len < PARAMETER_NAME_SIZE ? name_len : PARAMETER_NAME_SIZE;
    memcpy(call->out, line, name_len);
    call->out += name_len;
    return outcome;
}

static enum outcome commit(struct call *call)
{
    if (draft_commit(call->bms)) {
        return DONE;
    }
    for (struct parameter each = {0}; parameter_next(&call->bms->settings, &each);) {
        if (each.place == call->bms->services.draft.culprit) {
            put_name(call, &each);
        }
    }
    return REFUSED;
}

static enum outcome set(struct call *call)
{
    struct draft *draft = &call->bms->services.draft;
    if (call->len == 0) {
        return MALFORMED;
    }
    if ((call->in[0] & DRAFT_START) != 0) {
        draft_open(call->bms)->by_name = true;
    }
    if (!draft->by_name) {
        return OUT_OF_SEQUENCE;
    }
    for (size_t start = 1, end = 1; start < call->len; start = ++end) {
        while (end < call->len && call->in[end] != '\n') {
            end++;
        }
        const enum outcome outcome = set_line(call, (const char *)call->in + start, end - start);
        if (outcome != DONE) {
            draft->by_name = false;
            return outcome;
        }
    }
    return (call->in[0] & DRAFT_COMMIT) != 0 ? commit(call) : DONE;
}

static const uint8_t upgrade_outcomes[] = {
    [UPGRADE_DONE] = DONE,
    [UPGRADE_MALFORMED] = MALFORMED,
    [UPGRADE_OUT_OF_SEQUENCE] = OUT_OF_SEQUENCE,
    [UPGRADE_BAD_IMAGE] = BAD_IMAGE,
    [UPGRADE_BUSY] = BUSY,
};

static enum outcome begin_image(struct call *call)
{
    struct services *services = &call->bms->services;
    return upgrade_outcomes[upgrade_begin(&services->upgrade, call->in, &services->erase_permit)];
}

static enum outcome continue_image(struct call *call)
{
    struct services *services = &call->bms->services;
    if (call->len < 4) {
        return MALFORMED;
    }
    return upgrade_outcomes[upgrade_data(&services->upgrade, get32(call->in), call->in + 4,
                                         (uint32_t)call->len - 4, &services->erase_permit)];
}

static enum outcome finish_image(struct call *call)
{
    return upgrade_outcomes[upgrade_finish(&call->bms->services.upgrade)];
}

static const struct {
    uint8_t operation;
    uint8_t len;
    enum outcome (*run)(struct call *call);
} operations[] = {
    {0x01, 0, tell_info},
    {0x02, 0, tell_status},
    {0x03, 4, tell_history},
    {0x04, ANY_LEN, keep_clock},
    {0x05, 1, control},
    {0x10, 2, list},
    {0x11, ANY_LEN, get},
    {0x12, ANY_LEN, set},
    {0x20, IMAGE_HEADER_SIZE, begin_image},
    {0x21, ANY_LEN, continue_image},
    {0x22, 0, finish_image},
};

/* Modbus has a length byte in front. */
static size_t lead_of(const struct message *message)
{
    return message->command == MODBUS_EXTENSION ? 1 : 0;
}

static void conclude(struct message *reply, uint8_t operation, enum outcome outcome, size_t len)
{
    reply->data[0] = (uint8_t)(len - 1);
    put8(put8(reply->data + lead_of(reply), operation | REPLY_BIT), outcome);
    reply->len = len;
}

uint8_t extension_serve(struct bms *bms, const struct message *request, struct message *reply)
{
    const size_t lead = lead_of(request);
    const uint8_t operation = request->len > lead ? request->data[lead] : 0;
    struct call call = {bms, request->data + lead + 1, request->len - lead - 1,
                        reply->data + lead + 2};
    enum outcome outcome = UNKNOWN_OPERATION;
    for (size_t i = 0; i < LENGTH(operations); i++) {
        if (operations[i].operation == operation) {
            const bool fits = operations[i].len == ANY_LEN || operations[i].len == call.len;
            outcome = fits ? operations[i].run(&call) : MALFORMED;
        }
    }
    conclude(reply, operation, outcome, (size_t)(call.out - reply->data));
    return operation;
}

void extension_flash_failed(uint8_t operation, struct message *reply)
{
    conclude(reply, operation, FLASH_FAILED, lead_of(reply) + 2);
}
