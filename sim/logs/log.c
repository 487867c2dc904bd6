/* Reads the rows of a log into columns. */
#include "sim/logs/log.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sim/logs/layout.h"
#include "sim/logs/times.h"

#define MAX_CELL_V 10.0

static const struct {
    double low;
    double high;
} limits[LOG_CLOCK] = {
    [LOG_CURRENT] = {-1e7, 1e7}, [LOG_POWER] = {-1e7, 1e7}, [LOG_VOLTAGE] = {-5, MAX_CELL_V},
    [LOG_SURFACE] = {-80, 200},  [LOG_CORE] = {-80, 200},   [LOG_AMBIENT] = {-80, 200},
};

void log_note(struct log *log, const char *format, ...)
{
    size_t used = strlen(log->notes);
    if (used > 0 && used + 3 < sizeof log->notes) {
        used += (size_t)snprintf(log->notes + used, 3, "; ");
    }
    va_list args;
    va_start(args, format);
    vsnprintf(log->notes + used, sizeof log->notes - used, format, args);
    va_end(args);
}

static bool count_rows(struct log *log, const struct layout *layout, struct error *err)
{
    struct table_row row;
    for (struct text_cursor line = layout->data; layout_next_row(layout, &line, &row);) {
        if (row.count > layout->n_fields) {
            return fail_at(err, row.fields[0].at,
                           "this row has more fields than the header; with decimal commas, "
                           "separate the fields by semicolons");
        }
        log->count++;
    }
    return log->count > 0 || fail_at(err, layout->data.at, "there are no rows under the header");
}

/* Maccor writes C and D, Neware "CC Chg" and "CC DChg", a BMS CHG and DSG, and others the words in
 * full. */
static double direction_of(const struct table_field *field)
{
    char text[32];
    snprintf(text, sizeof text, "%.*s", (int)(field->len < 31 ? field->len : 31), field->text);
    if (strcmp(text, "D") == 0 || strcasestr(text, "dch") || strcasestr(text, "disch") ||
        strcasestr(text, "dsg")) {
        return -1;
    }
    return strcmp(text, "C") == 0 || strcasestr(text, "chg") || strcasestr(text, "charg");
}

static bool is_temperature(enum log_column column)
{
    return column == LOG_SURFACE || column == LOG_CORE || column == LOG_AMBIENT;
}

/* A temperature is often logged less often than the rest. Its gaps are NAN here. */
static bool read_value(const struct layout *layout, enum log_column column,
                       const struct table_field *field, bool limited, double *value,
                       struct error *err)
{
    const struct heading *heading = &layout->columns[column].heading;
    const char *name = heading_name(column);
    if (column == LOG_DIRECTION) {
        *value = direction_of(field);
        return true;
    }
    if (is_temperature(column) && (field->len == 0 || strchr("Nn#", *field->text) != NULL)) {
        *value = NAN;
        return true;
    }
    if (field->len == 0) {
        return fail_at(err, field->at, "this row has no %s; fill it in or remove the row", name);
    }
    if (!table_number(field, layout->decimal_mark, value, err)) {
        return false;
    }
    *value = *value * (heading->scale > 0 ? heading->scale : 1) + heading->offset;
    return !limited || (*value >= limits[column].low && *value <= limits[column].high) ||
           fail_at(err, field->at,
                   "a %s of %g %s is outside %g to %g; check the unit in the header", name, *value,
                   heading_unit(column), limits[column].low, limits[column].high);
}

/* Gaps take the value before them, or at the start the first there is. NULL if there is none. */
static double *fill_gaps(double *values, size_t count)
{
    size_t first = 0;
    while (first < count && isnan(values[first])) {
        first++;
    }
    for (size_t i = 0; i < count && first < count; i++) {
        values[i] = !isnan(values[i]) ? values[i] : values[i < first ? first : i - 1];
    }
    return first < count ? values : NULL;
}

static bool is_wanted(const struct layout *layout, enum log_column column, enum log_purpose purpose)
{
    const bool shows_sign = column == LOG_VOLTAGE || column == LOG_DIRECTION;
    return layout_has(layout, column) && (column == layout->subject || shows_sign ||
                                          (purpose == LOG_OF_CELL && is_temperature(column)));
}

static bool read_rows(struct log *log, const struct layout *layout, enum log_purpose purpose,
                      struct error *err)
{
    struct text_cursor line = layout->data;
    struct table_row row;
    for (size_t i = 0; layout_next_row(layout, &line, &row); i++) {
        for (enum log_column column = LOG_CURRENT; column < LOG_N_COLUMNS; column++) {
            const struct table_field field = layout_field(layout, &row, column);
            const bool strict = purpose == LOG_OF_CELL || column == layout->subject;
            if (log->values[column] != NULL &&
                !read_value(layout, column, &field, strict, &log->values[column][i], err)) {
                if (strict) {
                    return false;
                }
                log->values[column][i] = NAN;
            }
        }
    }
    return true;
}

static bool is_titled(const struct layout *layout, enum log_column column, const char *title)
{
    const struct table_field *field = &layout->columns[column].title;
    return text_is(field->text, field->len, title);
}

static void finish(struct log *log, const struct layout *layout)
{
    if (log->values[LOG_VOLTAGE] != NULL) {
        log->values[LOG_VOLTAGE] = fill_gaps(log->values[LOG_VOLTAGE], log->count);
    }
    for (enum log_column column = LOG_SURFACE; column <= LOG_AMBIENT; column++) {
        const struct table_field *title = &layout->columns[column].title;
        if (log->values[column] != NULL) {
            log->values[column] = fill_gaps(log->values[column], log->count);
        }
        if (log->values[column] != NULL && layout->columns[column].repeated) {
            log_note(log, "of several, \"%.*s\" is taken as the %s", (int)title->len, title->text,
                     heading_name(column));
        }
    }
    log->own_header =
        is_titled(layout, LOG_TIME, "time_s") && is_titled(layout, LOG_CURRENT, "current_a");
    /* Voltages that cannot be read must not turn an export round, as if it were a plain file. */
    const bool has_voltage =
        log->own_header ? log->values[LOG_VOLTAGE] != NULL : layout_has(layout, LOG_VOLTAGE);
    log->from_cycler =
        has_voltage && (layout_has(layout, LOG_STEP) || layout_has(layout, LOG_DIRECTION));
}

static bool read_table(struct log *log, struct arena *arena, const struct layout *layout,
                       enum log_purpose purpose, struct error *err)
{
    if (!count_rows(log, layout, err)) {
        return false;
    }
    for (enum log_column column = 0; column < LOG_N_COLUMNS; column++) {
        if (column == LOG_TIME || is_wanted(layout, column, purpose)) {
            log->values[column] = arena_alloc(arena, log->count * sizeof(double));
        }
    }
    if (!times_read(log, layout, err) || !read_rows(log, layout, purpose, err)) {
        return false;
    }
    finish(log, layout);
    return true;
}

bool log_load(struct log *log, struct arena *arena, const char *path, enum log_purpose purpose,
              struct error *err)
{
    *log = (struct log){.path = path};
    struct arena scratch = {0};
    struct layout layout;
    const char *text = text_load_any_code_page(&scratch, path, LOG_MAX_BYTES, err);
    const bool ok = text != NULL &&
                    layout_find(&layout, (struct text_cursor){text, {path, 1, 1}}, purpose, err) &&
                    read_table(log, arena, &layout, purpose, err);
    arena_free(&scratch);
    return ok;
}
