/* Walks the tables of settings, leaving out what describes the hardware. */
#include "firmware/storage/parameters/catalog.h"

#include <string.h>

#include "firmware/core/text.h"

static const char *const fixed_prefixes[] = {
    "accuracy.",
    "circuit.",
    "ntc.",
    "host.",
    "rated_current",
    "history.records",
    "balance.current",
    "limiter.current",
    "inverter.can.bit_rate",
    "inverter.rs485.baud",
};

int32_t setting_get(const struct settings *settings, size_t place)
{
    return *(const int32_t *)((const char *)settings + place);
}

void setting_put(struct settings *settings, size_t place, int32_t value)
{
    *(int32_t *)((char *)settings + place) = value;
}

bool setting_exists(const struct settings *settings, size_t place)
{
    /* The rest of the bank's settings describe the hardware. */
    if (place - PLACE(bank) < sizeof settings->bank) {
        return place == PLACE(bank.automatic) && settings->bank.chain && settings->bank.dip != 0;
    }
    if (place - PLACE(limiter) < sizeof settings->limiter) {
        return settings->limiter.current_ma != 0;
    }
    if (place == PLACE(inverter.can_protocol)) {
        return settings->inverter.can_bit_rate != 0;
    }
    if (place == PLACE(inverter.rs485_protocol) || place == PLACE(inverter.voltronic_bytes)) {
        return settings->inverter.rs485_baud != 0;
    }
    /* A rule that has lines on the page has a count of at least 1 here. */
    if (place - PLACE(alarm) < sizeof settings->alarm) {
        return settings->alarm[(place - PLACE(alarm)) / sizeof(struct limit)].lock_after != 0;
    }
    return place - PLACE(protection) >= sizeof settings->protection ||
           settings->protection[(place - PLACE(protection)) / sizeof(struct limit)].lock_after != 0;
}

static bool is_alarm(const struct parameter *parameter)
{
    return parameter->limit <= N_RULES;
}

static size_t rule_of(const struct parameter *parameter)
{
    return parameter->limit - (is_alarm(parameter) ? 1 : 1 + N_RULES);
}

static bool describe_number(struct parameter *parameter)
{
    parameter->place = parameter->field->offset;
    parameter->decimals = parameter->field->decimals;
    for (size_t i = 0; i < LENGTH(fixed_prefixes); i++) {
        if (text_after(parameter->field->name, fixed_prefixes[i]) != NULL) {
            return false;
        }
    }
    return true;
}

static bool describe_limit(struct parameter *parameter)
{
    const struct number_field *field = parameter->field;
    const size_t id = rule_of(parameter);
    const size_t level = is_alarm(parameter) ? PLACE(alarm) : PLACE(protection);
    parameter->place = (uint16_t)(level + id * sizeof(struct limit) + field->offset);
    parameter->decimals = field->decimals == RULE_DECIMALS ? rules[id].decimals : field->decimals;
    const bool retries = !is_alarm(parameter) && rules[id].family == OVERCURRENT;
    return retries ? field->offset != offsetof(struct limit, release)
                   : field->offset < offsetof(struct limit, retry_ms);
}

bool parameter_next(const struct settings *settings, struct parameter *parameter)
{
    for (;;) {
        parameter->field = parameter->field == NULL ? number_fields : parameter->field + 1;
        if (parameter->field->name == NULL) {
            parameter->field = limit_fields;
            if (++parameter->limit > 2 * N_RULES) {
                *parameter = (struct parameter){0};
                return false;
            }
        }
        if ((parameter->limit == 0 ? describe_number : describe_limit)(parameter) &&
            setting_exists(settings, parameter->place)) {
            return true;
        }
    }
}

static size_t append(char *name, size_t len, const char *part)
{
    while (*part != '\0' && len < PARAMETER_NAME_SIZE - 1) {
        name[len++] = *part++;
    }
    name[len] = '\0';
    return len;
}

size_t parameter_name(const struct parameter *parameter, char name[PARAMETER_NAME_SIZE])
{
    size_t len = 0;
    if (parameter->limit != 0) {
        len = append(name, len, is_alarm(parameter) ? "alarm." : "protection.");
        len = append(name, len, rules[rule_of(parameter)].name);
        len = append(name, len, ".");
    }
    return append(name, len, parameter->field->name);
}

bool parameter_find(const struct settings *settings, const char *name, size_t len,
                    struct parameter *parameter)
{
    *parameter = (struct parameter){0};
    while (parameter_next(settings, parameter)) {
        /* The end of the name rules most out, without the cost of spelling them. */
        const size_t tail = strlen(parameter->field->name);
        char own[PARAMETER_NAME_SIZE];
        if (tail <= len && memcmp(name + len - tail, parameter->field->name, tail) == 0 &&
            parameter_name(parameter, own) == len && memcmp(own, name, len) == 0) {
            return true;
        }
    }
    return false;
}
