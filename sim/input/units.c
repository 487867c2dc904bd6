#include "sim/input/units.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/suggest.h"
#include "sim/input/text.h"

static const struct {
    struct dimension dimension;
    const char *symbol;
    const char *description;
} measures[] = {
    [MEASURE_COUNT] = {{KIND_PLAIN, 0, 0, 0, 0}, "", "a number without a unit"},
    [MEASURE_PERCENT] = {{KIND_PERCENT, 0, 0, 0, 0}, "%", "a percentage (%)"},
    [MEASURE_SWITCH] = {{KIND_SWITCH, 0, 0, 0, 0}, "", "on or off"},
    [MEASURE_VOLTAGE] = {{KIND_PLAIN, 1, 0, 0, 0}, "V", "a voltage (V)"},
    [MEASURE_CURRENT] = {{KIND_PLAIN, 0, 1, 0, 0}, "A", "a current (A)"},
    [MEASURE_CHARGE] = {{KIND_PLAIN, 0, 1, 1, 0}, "Ah", "a charge (Ah)"},
    [MEASURE_POWER] = {{KIND_PLAIN, 1, 1, 0, 0}, "W", "a power (W)"},
    [MEASURE_RESISTANCE] = {{KIND_PLAIN, 1, -1, 0, 0}, "Ohm", "a resistance (Ohm)"},
    [MEASURE_CAPACITANCE] = {{KIND_PLAIN, -1, 1, 1, 0}, "F", "a capacitance (uF)"},
    [MEASURE_INDUCTANCE] = {{KIND_PLAIN, 1, -1, 1, 0}, "H", "an inductance (uH)"},
    [MEASURE_CELSIUS] = {{KIND_CELSIUS, 0, 0, 0, 0}, "C", "a temperature (C)"},
    [MEASURE_KELVIN] = {{KIND_PLAIN, 0, 0, 0, 1}, "K", "a temperature difference (K)"},
    [MEASURE_TIME] = {{KIND_PLAIN, 0, 0, 1, 0}, "s", "a time (s)"},
};

/* Each measure's units rise in size. A value is shown in the last one whose shown_from it reaches.
 */
static const struct unit {
    const char *symbol;
    enum measure measure;
    double size;
    double shown_from;
} units[] = {
    {"uV", MEASURE_VOLTAGE, 1e-6, 0},
    {"mV", MEASURE_VOLTAGE, 1e-3, 1e-3},
    {"V", MEASURE_VOLTAGE, 1, 1},
    {"uA", MEASURE_CURRENT, 1e-6, 0},
    {"mA", MEASURE_CURRENT, 1e-3, 1e-3},
    {"A", MEASURE_CURRENT, 1, 1},
    {"kA", MEASURE_CURRENT, 1e3, INFINITY},
    {"mAh", MEASURE_CHARGE, 3.6, 0},
    {"Ah", MEASURE_CHARGE, SECONDS_PER_HOUR, SECONDS_PER_HOUR},
    {"mW", MEASURE_POWER, 1e-3, 0},
    {"W", MEASURE_POWER, 1, 1},
    {"kW", MEASURE_POWER, 1e3, 1e4},
    {"uOhm", MEASURE_RESISTANCE, 1e-6, 0},
    {"mOhm", MEASURE_RESISTANCE, 1e-3, 1e-4},
    {"Ohm", MEASURE_RESISTANCE, 1, 1},
    {"kOhm", MEASURE_RESISTANCE, 1e3, 1e3},
    {"MOhm", MEASURE_RESISTANCE, 1e6, 1e6},
    {"nF", MEASURE_CAPACITANCE, 1e-9, 0},
    {"uF", MEASURE_CAPACITANCE, 1e-6, 1e-6},
    {"mF", MEASURE_CAPACITANCE, 1e-3, INFINITY},
    {"F", MEASURE_CAPACITANCE, 1, 1},
    {"nH", MEASURE_INDUCTANCE, 1e-9, 0},
    {"uH", MEASURE_INDUCTANCE, 1e-6, 1e-6},
    {"mH", MEASURE_INDUCTANCE, 1e-3, 1e-3},
    {"H", MEASURE_INDUCTANCE, 1, 1},
    {"C", MEASURE_CELSIUS, 1, 0},
    {"K", MEASURE_KELVIN, 1, 0},
    {"%", MEASURE_PERCENT, 0.01, 0},
    {"ns", MEASURE_TIME, 1e-9, 0},
    {"us", MEASURE_TIME, 1e-6, 1e-6},
    {"ms", MEASURE_TIME, 1e-3, 1e-3},
    {"s", MEASURE_TIME, 1, 1},
    {"min", MEASURE_TIME, 60, 1200},
    {"h", MEASURE_TIME, SECONDS_PER_HOUR, 3 * SECONDS_PER_HOUR},
    {"d", MEASURE_TIME, SECONDS_PER_DAY, 3 * SECONDS_PER_DAY},
};

/* Micro and omega each have two code points, and the ordinal sign often stands in for degree. */
static const struct {
    const char *written;
    const char *plain;
} spellings[] = {
    {"\u00b5", "u"},  {"\u03bc", "u"},  {"\u03a9", "Ohm"}, {"\u2126", "Ohm"}, {"ohm", "Ohm"},
    {"\u00b0C", "C"}, {"\u00baC", "C"}, {"\u2103", "C"},   {"degC", "C"},     {"\u212a", "K"},
};

/* For units that are spelt out, where the nearest symbol misleads: "hours" is closest to "us". */
static const struct {
    const char *start;
    const char *symbol;
} words[] = {
    {"volt", "V"},  {"milliv", "mV"}, {"amp", "A"},    {"millia", "mA"}, {"watt", "W"},
    {"deg", "C"},   {"cel", "C"},     {"kel", "K"},    {"per", "%"},     {"micros", "us"},
    {"usec", "us"}, {"millis", "ms"}, {"msec", "ms"},  {"sec", "s"},     {"hour", "h"},
    {"hr", "h"},    {"day", "d"},     {"\u00b0", "C"},
};

struct dimension dimension_of(enum measure measure)
{
    return measures[measure].dimension;
}

bool dimension_equal(struct dimension a, struct dimension b)
{
    return a.kind == b.kind && a.volt == b.volt && a.ampere == b.ampere && a.second == b.second &&
           a.kelvin == b.kelvin;
}

const char *dimension_describe(struct dimension dimension)
{
    for (size_t i = 0; i < LENGTH_OF(measures); i++) {
        if (dimension_equal(dimension, measures[i].dimension)) {
            return measures[i].description;
        }
    }
    return dimension.kind == KIND_RATIO ? "a ratio" : "a product of units that has no name";
}

const char *measure_symbol(enum measure measure)
{
    return measures[measure].symbol;
}

double measure_scale(enum measure measure)
{
    const char *symbol = measures[measure].symbol;
    struct quantity unit;
    return unit_find(symbol, strlen(symbol), &unit) ? unit.value : 1.0;
}

static void respell(const char *text, size_t len, char *plain, size_t size)
{
    size_t used = 0;
    while (len > 0 && used + 4 < size) {
        size_t taken = 1;
        plain[used] = *text;
        plain[used + 1] = '\0';
        for (size_t i = 0; i < LENGTH_OF(spellings); i++) {
            const size_t n = strlen(spellings[i].written);
            if (n <= len && memcmp(text, spellings[i].written, n) == 0) {
                snprintf(plain + used, size - used, "%s", spellings[i].plain);
                taken = n;
            }
        }
        used = strlen(plain);
        text += taken;
        len -= taken;
    }
}

bool unit_find(const char *text, size_t len, struct quantity *unit)
{
    char plain[32] = "";
    respell(text, len, plain, sizeof plain);
    for (size_t i = 0; i < LENGTH_OF(units); i++) {
        if (strcmp(plain, units[i].symbol) == 0) {
            *unit = (struct quantity){units[i].size, dimension_of(units[i].measure)};
            return true;
        }
    }
    return false;
}

size_t space_length(const char *text)
{
    static const char *const spaces[] = {" ", "\t", "\n", "\u00a0", "\u2009", "\u202f"};
    size_t len = 0;
    for (size_t i = 0; i < LENGTH_OF(spaces);) {
        const size_t n = strlen(spaces[i]);
        const bool found = strncmp(text + len, spaces[i], n) == 0;
        len += found ? n : 0;
        i = found ? 0 : i + 1;
    }
    return len;
}

/* U+2200 to U+227F hold the minus sign and the comparisons. */
static bool is_mathematical(const char *text)
{
    return text[0] == '\xE2' && (text[1] == '\x88' || text[1] == '\x89');
}

static size_t unit_length(const char *text)
{
    size_t len = *text == '%';
    while (*text != '%' && (isalpha((unsigned char)text[len]) || (text[len] & 0x80) != 0) &&
           space_length(text + len) == 0 && !is_mathematical(text + len)) {
        len++;
    }
    const bool is_operator = (len == 3 && strncasecmp(text, "and", len) == 0) ||
                             (len == 2 && strncasecmp(text, "or", len) == 0);
    return is_operator ? 0 : len;
}

static bool unknown_unit(const char *text, size_t len, struct location at, struct error *err)
{
    char written[32];
    char plain[32] = "";
    snprintf(written, sizeof written, "%.*s", (int)len, text);
    respell(text, len, plain, sizeof plain);
    struct suggestion suggestion = {.wrong = plain};
    for (size_t i = 0; i < LENGTH_OF(units); i++) {
        suggest_consider(&suggestion, units[i].symbol);
    }
    for (size_t i = 0; i < LENGTH_OF(words); i++) {
        if (strncasecmp(written, words[i].start, strlen(words[i].start)) == 0) {
            snprintf(suggestion.best, sizeof suggestion.best, "%s", words[i].symbol);
        }
    }
    suggestion.wrong = written;
    suggest_report(&suggestion, "unit", at, err);
    error_append(err, " (units: V mV A mA Ah W Ohm mOhm uF C K %% us ms s min h d)");
    return false;
}

bool quantity_scan(const char **text, struct quantity *out, struct location at, struct error *err)
{
    char *end = NULL;
    *out = (struct quantity){strtod(*text, &end), dimension_of(MEASURE_COUNT)};
    const size_t len = (size_t)(end - *text);
    /* strtod also takes signs, hexadecimal, "inf" and "nan". */
    if (len == 0 || **text == '+' || **text == '-' || strspn(*text, "0123456789.eE+-") < len ||
        !isfinite(out->value)) {
        return fail_at(err, at, "expected a decimal number at \"%.20s\"", *text);
    }
    const char *symbol = end + space_length(end);
    const size_t symbol_len = unit_length(symbol);
    struct quantity unit = {1.0, out->dimension};
    if (symbol_len > 0 && !unit_find(symbol, symbol_len, &unit)) {
        return unknown_unit(symbol, symbol_len, at, err);
    }
    *out = (struct quantity){out->value * unit.value, unit.dimension};
    if (!isfinite(out->value)) {
        return fail_at(err, at, "the number at \"%.20s\" is too large", *text);
    }
    *text = symbol_len > 0 ? symbol + symbol_len : end;
    return true;
}

bool range_check_dimension(struct range range, struct dimension found, const char *name,
                           struct location at, struct error *err)
{
    const bool takes_ratio = range.measure == MEASURE_COUNT || range.measure == MEASURE_PERCENT;
    if (dimension_equal(found, dimension_of(range.measure)) ||
        (found.kind == KIND_RATIO && takes_ratio)) {
        return true;
    }
    return fail_at(err, at, "unit mismatch: %s must be %s, but this is %s", name,
                   measures[range.measure].description, dimension_describe(found));
}

bool range_check_value(struct range range, double value, const char *name, struct location at,
                       struct error *err)
{
    const struct dimension dimension = dimension_of(range.measure);
    /* The slack forgives the rounding in "100 %" or "1 us". */
    const double slack = 1e-12 * fabs(value);
    if (!(value + slack >= range.min && value - slack <= range.max)) {
        return fail_at(
            err, at, "%s is %s; use %s to %s", name, quantity_format(value, dimension).text,
            quantity_format(range.min, dimension).text, quantity_format(range.max, dimension).text);
    }
    if (range.measure == MEASURE_COUNT && value != floor(value)) {
        return fail_at(err, at, "%s is %g; use a whole number", name, value);
    }
    return true;
}

struct quantity_text quantity_format(double value, struct dimension dimension)
{
    struct quantity_text out;
    const struct unit *shown = NULL;
    for (size_t i = 0; i < LENGTH_OF(units); i++) {
        const bool reached =
            value == 0 ? units[i].shown_from <= 1 : fabs(value) >= units[i].shown_from;
        if (reached && dimension_equal(dimension, dimension_of(units[i].measure))) {
            shown = &units[i];
        }
    }
    if (isnan(value) || dimension.kind == KIND_SWITCH) {
        snprintf(out.text, sizeof out.text, "%s",
                 isnan(value) ? "unknown"
                 : value != 0 ? "on"
                              : "off");
    } else if (shown == NULL) {
        snprintf(out.text, sizeof out.text, "%.9g", value);
    } else {
        snprintf(out.text, sizeof out.text, "%.6g %s", value / shown->size + 0.0, shown->symbol);
    }
    return out;
}

struct quantity_text duration_format(int64_t duration_ns)
{
    return quantity_format((double)duration_ns / 1e9, dimension_of(MEASURE_TIME));
}
