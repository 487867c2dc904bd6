/* Reads the factory page by the tables of fields.c, and refuses one that makes no sense. */
#include "firmware/settings/settings.h"

#include <string.h>

#include "firmware/core/text.h"
#include "firmware/settings/fields.h"

#define LEAST_DIODE_MV 500

/* The start of a name, in parts: "protection." "cell_overvoltage" ".". */
struct scope {
    const char *level;
    const char *rule;
    const char *dot;
};

static const struct scope top_level = {"", "", ""};

static bool refuse(const struct scope *scope, const char *name, const char *reason)
{
    LOG("setting ", scope->level, scope->rule, scope->dot, name, " ", reason);
    return false;
}

bool settings_refuse(const char *name, const char *reason)
{
    return refuse(&top_level, name, reason);
}

static const char *next_line(const char *line)
{
    const char *end = strchr(line, '\n');
    return end != NULL ? end + 1 : line + strlen(line);
}

static const char *within(const struct scope *scope, const char *line)
{
    return text_after(text_after(text_after(line, scope->level), scope->rule), scope->dot);
}

/* The first line of the scope, or the end of the page. */
static const char *find_scope(const char *page, const struct scope *scope)
{
    while (*page != '\0' && within(scope, page) == NULL) {
        page = next_line(page);
    }
    return page;
}

static const char *find_value(const char *page, const struct scope *scope, const char *name)
{
    for (const char *line = page; *line != '\0'; line = next_line(line)) {
        const char *value = text_after(text_after(within(scope, line), name), "=");
        if (value != NULL) {
            return value;
        }
    }
    return NULL;
}

static bool load_number(void *base, const char *page, const struct scope *scope,
                        const struct number_field *field)
{
    int32_t *number = (int32_t *)((char *)base + field->offset);
    const char *value = find_value(page, scope, field->name);
    if (value == NULL) {
        *number = field->fallback;
        return field->fallback != REQUIRED || refuse(scope, field->name, "is missing");
    }
    if (!text_to_fixed(value, field->decimals, number)) {
        return refuse(scope, field->name, "is not a usable number");
    }
    return (*number >= field->min && *number <= field->max) ||
           refuse(scope, field->name, "is out of range");
}

static bool load_word(struct settings *settings, const char *page, const struct word_field *field)
{
    char *word = (char *)settings + field->offset;
    const char *value = find_value(page, &top_level, field->name);
    for (size_t i = 0; value != NULL && value[i] != '\0' && value[i] != '\n'; i++) {
        if (i == WORD_SIZE - 1) {
            return settings_refuse(field->name, "is too long");
        }
        word[i] = value[i];
    }
    return true;
}

static bool load_limit(struct limit *limit, const char *page, const char *level,
                       const struct rule *rule, bool has_release)
{
    const struct scope scope = {level, rule->name, "."};
    page = find_scope(page, &scope);
    if (*page == '\0') {
        return true;
    }
    for (const struct number_field *row = limit_fields; row->name != NULL; row++) {
        struct number_field field = *row;
        if (field.decimals == RULE_DECIMALS) {
            field.decimals = rule->decimals;
        }
        const bool used = has_release || field.offset != offsetof(struct limit, release);
        if (used && !load_number(limit, page, &scope, &field)) {
            return false;
        }
    }
    return true;
}

static bool load_fields(struct settings *settings, const char *page)
{
    bool ok = true;
    for (const struct number_field *field = number_fields; ok && field->name != NULL; field++) {
        struct number_field row = *field;
        row.fallback = row.fallback == RATED ? settings->rated_ma : row.fallback;
        ok = load_number(settings, page, &top_level, &row);
    }
    for (const struct word_field *field = word_fields; ok && field->name != NULL; field++) {
        ok = load_word(settings, page, field);
    }
    for (size_t id = 0; ok && id < N_RULES; id++) {
        const struct rule *rule = &rules[id];
        ok = load_limit(&settings->alarm[id], page, "alarm.", rule, true) &&
             load_limit(&settings->protection[id], page, "protection.", rule,
                        rule->family != OVERCURRENT);
    }
    return ok;
}

static bool check_mode(const struct mode_thresholds *mode, const char *name)
{
    return mode->leave_ma <= mode->enter_ma || settings_refuse(name, "is above enter");
}

/* These two may be switched off, but a page without them is more likely cut short than meant. */
static bool check_cell_limits(const struct settings *settings)
{
    const int32_t over_mv = settings->protection[RULE_CELL_OVERVOLTAGE].trip;
    const int32_t under_mv = settings->protection[RULE_CELL_UNDERVOLTAGE].trip;
    if (over_mv == 0) {
        return settings_refuse("protection.cell_overvoltage", "is missing");
    }
    if (under_mv == 0) {
        return settings_refuse("protection.cell_undervoltage", "is missing");
    }
    return under_mv < over_mv ||
           settings_refuse("protection.cell_undervoltage.trip", "is above overvoltage");
}

static bool check_limit(const struct limit *limit, const char *level, const struct rule *rule,
                        bool has_release)
{
    const struct scope scope = {level, rule->name, "."};
    if (!limit->enabled && limit->trip == 0 && limit->release == 0) {
        return true;
    }
    if (rule->family != NO_FAMILY && limit->trip <= 0) {
        return refuse(&scope, "trip", "is out of range");
    }
    return !has_release || !rule_beyond(rule, limit->release, limit->trip) ||
           refuse(&scope, "release", "is not inside the trip");
}

static bool check_limits(const struct settings *settings)
{
    bool ok = true;
    for (size_t id = 0; ok && id < N_RULES; id++) {
        const struct rule *rule = &rules[id];
        ok = check_limit(&settings->alarm[id], "alarm.", rule, true) &&
             check_limit(&settings->protection[id], "protection.", rule,
                         rule->family != OVERCURRENT);
    }
    return ok;
}

static bool check_functions(const struct settings *settings)
{
    if (settings->balance.stop_mv >= settings->balance.start_mv) {
        return settings_refuse("balance.stop", "is not under start");
    }
    if (settings->balance.min_decic >= settings->balance.max_decic) {
        return settings_refuse("balance.min_temperature", "is not under the maximum");
    }
    if (settings->heater.on_decic >= settings->heater.off_decic) {
        return settings_refuse("heater.on", "is not under off");
    }
    if (settings->limiter.enabled && settings->limiter.current_ma == 0) {
        return settings_refuse("limiter.enabled", "needs a limiter");
    }
    if (settings->limiter.enabled && settings->limiter.start_ma <= settings->limiter.current_ma) {
        return settings_refuse("limiter.start", "is not above its current");
    }
    const int32_t until_ms = settings->button.off_until_ms;
    if (until_ms != 0 && until_ms <= settings->button.off_ms) {
        return settings_refuse("button.off_until", "is not longer than off");
    }
    return settings->button.reset_ms == 0 ||
           (until_ms != 0 && settings->button.reset_ms > until_ms) ||
           settings_refuse("button.reset", "needs a shorter off_until");
}

static bool check_host(const struct settings *settings)
{
    return settings->host.protocol[0] == '\0' || settings->n_cells <= REPORTED_CELLS ||
           settings_refuse("host.protocol", "cannot report more than 16 cells");
}

bool settings_check(const struct settings *settings)
{
    return check_limits(settings) && check_functions(settings) && check_cell_limits(settings) &&
           check_host(settings) && check_mode(&settings->charge_mode, "mode.charge.leave") &&
           check_mode(&settings->discharge_mode, "mode.discharge.leave");
}

/* The driver writes only the settings that it changes, and relies on the defaults of the rest. */
static bool check_blank_otp(const char *page)
{
    return find_value(page, &top_level, "afe_options.otp") == NULL ||
           settings_refuse("afe_options.otp", "is not blank, as the driver needs it");
}

/* The drivers' waits and tests are made for chips like those of the data sheets. */
static bool check_chip_figures(const char *page)
{
    static const struct number_field figures[] = {
        {.name = "afe_options.memory_access_time", .decimals = 6, .max = 1000},
        {.name = "afe_options.scd_response_time", .decimals = 6, .max = 10},
        {.name = "afe_options.open_wire_step", .decimals = 3, .min = 750, .max = INT32_MAX},
        {.name = "afe_options.dead_bits", .max = 0},
    };
    bool ok = true;
    for (size_t i = 0; ok && i < sizeof figures / sizeof *figures; i++) {
        int32_t unused = 0;
        ok = load_number(&unused, page, &top_level, &figures[i]);
    }
    return ok;
}

/* Current through an open FET is believed only if the diode's drop shows at the charger input. */
static void note_low_diode(const char *page)
{
    const char *value = find_value(page, &top_level, "circuit.diode");
    int32_t drop_mv = 0;
    if (value != NULL && text_to_fixed(value, 3, &drop_mv) && drop_mv < LEAST_DIODE_MV) {
        LOG("setting circuit.diode is too low to tell a charger from an offset");
    }
}

bool settings_load(struct settings *settings, const char *page)
{
    note_low_diode(page);
    const char *gate = find_value(page, &top_level, "wiring.fet.discharge");
    settings->mcu_alone_cuts = text_after(gate, "mcu\n") != NULL;
    return check_blank_otp(page) && check_chip_figures(page) && load_fields(settings, page) &&
           settings_check(settings);
}
