#include "gui/ui/format.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/clock.h"

#define MINUS "−"

const char *format_fixed(struct ui *ui, double value, int n_decimals)
{
    const char *digits = ui_format(ui, "%.*f", n_decimals, fabs(value));
    return value < 0 && strpbrk(digits, "123456789") != NULL ? ui_format(ui, MINUS "%s", digits)
                                                             : digits;
}

const char *format_unit(enum measure measure)
{
    return measure == MEASURE_CELSIUS ? "°C" : measure_symbol(measure);
}

const char *format_number(struct ui *ui, double value, enum measure measure)
{
    value /= measure_scale(measure);
    if (isnan(value) || measure == MEASURE_SWITCH) {
        return isnan(value) ? "–" : value != 0 ? "on" : "off";
    }
    const int n_decimals = measure == MEASURE_COUNT                                   ? 0
                           : measure == MEASURE_CELSIUS || measure == MEASURE_PERCENT ? 1
                           : measure == MEASURE_VOLTAGE && fabs(value) < 10           ? 3
                           : fabs(value) < 100                                        ? 2
                                                                                      : 1;
    return format_fixed(ui, value, n_decimals);
}

const char *format_value(struct ui *ui, double value, enum measure measure)
{
    const char *unit = isnan(value) ? "" : format_unit(measure);
    return ui_format(ui, "%s%s%s", format_number(ui, value, measure), *unit != '\0' ? " " : "",
                     unit);
}

const char *format_quantity(struct ui *ui, double value, enum measure measure)
{
    const struct quantity_text plain = quantity_format(fabs(value), dimension_of(measure));
    char *unit = NULL;
    const double number = strtod(plain.text, &unit);
    if (*unit != ' ') {
        return ui_format(ui, "%s%s", value < 0 ? MINUS : "", plain.text);
    }
    const bool is_micro = unit[1] == 'u';
    const char *rest = measure == MEASURE_CELSIUS ? format_unit(measure) : unit + 1 + is_micro;
    return ui_format(ui, number < 1e4 ? "%s%.4g %s%.*s%s" : "%s%.0f %s%.*s%s",
                     value < 0 ? MINUS : "", number, is_micro ? "µ" : "", (int)strcspn(rest, "O"),
                     rest, measure == MEASURE_RESISTANCE ? "Ω" : "");
}

const char *format_clock(struct ui *ui, int64_t time_ns, int64_t step_ns)
{
    int n_decimals = 0;
    for (int64_t unit_ns = NS_PER_S; unit_ns > step_ns && unit_ns > 1; unit_ns /= 10) {
        n_decimals++;
    }
    const int64_t seconds = time_ns / NS_PER_S;
    const int minute = (int)(seconds / 60 % 60);
    const int second = (int)(seconds % 60);
    const char *whole = seconds >= 3600
                            ? ui_format(ui, "%" PRId64 ":%02d:%02d", seconds / 3600, minute, second)
                        : seconds >= 60 ? ui_format(ui, "%d:%02d", minute, second)
                                        : ui_format(ui, "%d", second);
    return ui_format(ui, "%s%s%.*s", whole, n_decimals > 0 ? "." : "", n_decimals,
                     ui_format(ui, "%09" PRId64, time_ns % NS_PER_S));
}

const char *format_words(struct ui *ui, const char *name)
{
    char *words = ui_format(ui, "%s", name);
    for (char *at = words; (at = strchr(at, '_')) != NULL;) {
        *at = ' ';
    }
    return words;
}

const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

double round_step(double least)
{
    const double decade = pow(10, floor(log10(least)));
    const double share = least / decade;
    return decade * (share <= 1 ? 1 : share <= 2 ? 2 : share <= 5 ? 5 : 10);
}
