/* Finds the header among titles and preambles. */
#include "sim/logs/layout.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define MAX_PREAMBLE_ROWS 1000
#define MAX_HEADING       96

bool layout_has(const struct layout *layout, enum log_column column)
{
    return layout->columns[column].heading.rank > 0;
}

static int shown(const struct table_field *field)
{
    return (int)(field->len < MAX_HEADING ? field->len : MAX_HEADING);
}

static void add_heading(struct layout *layout, struct table_field title, struct table_field unit,
                        size_t index)
{
    char text[2 * MAX_HEADING + 2];
    snprintf(text, sizeof text, "%.*s %.*s", shown(&title), title.text, shown(&unit), unit.text);
    const struct heading heading = heading_read(text);
    struct layout_column *column = &layout->columns[heading.column];
    if (heading.rank > column->heading.rank) {
        *column = (struct layout_column){heading, index, title, false};
    } else if (heading.rank > 0 && heading.rank == column->heading.rank) {
        column->repeated = true;
    }
}

static bool is_row_of_units(const struct table_row *row)
{
    for (size_t i = 0; i < row->count; i++) {
        const struct table_field *field = &row->fields[i];
        const bool blank = field->len == 0 || text_is(field->text, field->len, "-");
        if (field->len > 10 || (!blank && strchr("0123456789+-.#", *field->text) != NULL)) {
            return false;
        }
    }
    return row->count > 1;
}

/* Arbin's older exports name no units, and are in SI. */
static void assume_arbin_units(struct layout *layout)
{
    const struct table_field *time = &layout->columns[LOG_TIME].title;
    const struct table_field *current = &layout->columns[LOG_CURRENT].title;
    if (text_is(time->text, time->len, "Test_Time") &&
        text_is(current->text, current->len, "Current")) {
        layout->columns[LOG_TIME].heading.scale = 1;
        layout->columns[LOG_CURRENT].heading.scale = 1;
    }
}

static void read_header(struct layout *layout, struct text_cursor line, char delimiter)
{
    struct table_row titles;
    struct table_row units;
    table_next_row(&line, delimiter, &titles);
    *layout = (struct layout){.delimiter = delimiter, .n_fields = titles.count, .data = line};
    if (table_next_row(&line, delimiter, &units) && is_row_of_units(&units)) {
        layout->data = line;
    } else {
        units.count = 0;
    }
    for (size_t i = 0; i < titles.count; i++) {
        const struct table_field none = {.text = ""};
        add_heading(layout, titles.fields[i], i < units.count ? units.fields[i] : none, i);
        layout->indent += layout->indent == i && titles.fields[i].len == 0;
    }
    /* One blank heading is a row number's. */
    layout->indent = layout->indent > 1 ? layout->indent : 0;
    assume_arbin_units(layout);
}

static enum log_column choose_subject(const struct layout *layout, enum log_purpose purpose)
{
    if (purpose == LOG_OF_CORE_ONLY) {
        return LOG_CORE;
    }
    return purpose == LOG_OF_LOAD && !layout_has(layout, LOG_CURRENT) ? LOG_POWER : LOG_CURRENT;
}

static bool check_single(const struct layout *layout, enum log_column which, struct error *err)
{
    const struct layout_column *column = &layout->columns[which];
    return !column->repeated ||
           fail_at(err, column->title.at, "there is more than one %s column; keep one",
                   heading_name(which));
}

static bool check_plain_unit(const struct layout *layout, enum log_column which, struct error *err)
{
    const struct layout_column *column = &layout->columns[which];
    return !isnan(column->heading.scale) ||
           fail_at(err, column->title.at,
                   "the unit of this %s seems to have a factor or a divisor; convert the column, "
                   "and head it as in \"%s (%s)\"",
                   heading_name(which), heading_name(which), heading_unit(which));
}

static bool check_columns(const struct layout *layout, enum log_purpose purpose, struct error *err)
{
    const struct layout_column *subject = &layout->columns[layout->subject];
    const char *name = heading_name(layout->subject);
    if (subject->heading.scale == 0) {
        return fail_at(err, subject->title.at,
                       "the %s column needs its unit in the header, such as \"%s (%s)\"", name,
                       name, heading_unit(layout->subject));
    }
    for (enum log_column column = LOG_VOLTAGE; column <= LOG_AMBIENT; column++) {
        if (purpose == LOG_OF_CELL && !check_plain_unit(layout, column, err)) {
            return false;
        }
    }
    return check_plain_unit(layout, layout->subject, err) && check_single(layout, LOG_TIME, err) &&
           check_single(layout, layout->subject, err) &&
           (purpose != LOG_OF_CELL || check_single(layout, LOG_VOLTAGE, err));
}

/* A spreadsheet's #N/A or #VALUE! is a missing value, not a comment. */
static bool holds_data(const struct layout *layout, const struct table_row *row)
{
    for (size_t i = 0; i < layout->indent && i < row->count; i++) {
        if (row->fields[i].len > 0) {
            return false;
        }
    }
    const char *text = row->fields[0].text;
    return row->count > 0 && (*text != '#' || strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/") >= 3);
}

bool layout_next_row(const struct layout *layout, struct text_cursor *cursor, struct table_row *row)
{
    while (table_next_row(cursor, layout->delimiter, row)) {
        if (holds_data(layout, row)) {
            return true;
        }
    }
    return false;
}

struct table_field layout_field(const struct layout *layout, const struct table_row *row,
                                enum log_column column)
{
    const size_t index = layout->columns[column].index;
    return layout_has(layout, column) && index < row->count
               ? row->fields[index]
               : (struct table_field){"", 0, row->fields[0].at};
}

static char find_decimal_mark(const struct layout *layout)
{
    bool has_comma = false;
    struct table_row row;
    for (struct text_cursor line = layout->data; layout_next_row(layout, &line, &row);) {
        for (enum log_column column = 0; column < LOG_CLOCK; column++) {
            const struct table_field field = layout_field(layout, &row, column);
            if (memchr(field.text, ':', field.len) != NULL) {
                continue;
            }
            if (table_decimal_mark(&field) != 0) {
                return table_decimal_mark(&field);
            }
            has_comma = has_comma || memchr(field.text, ',', field.len) != NULL;
        }
    }
    return layout->delimiter == ',' && !has_comma ? '.' : 0;
}

/* A title may mention time and current too, so a faulty header is only blamed as a last resort. */
bool layout_find(struct layout *layout, struct text_cursor start, enum log_purpose purpose,
                 struct error *err)
{
    static const char *const wanted[][2] = {[LOG_OF_CELL] = {"current", "current_a,voltage_v"},
                                            [LOG_OF_LOAD] = {"current or power", "current_a"},
                                            [LOG_OF_CORE_ONLY] = {"core temperature", "core_c"}};
    error_set(err, start.at,
              "no header row names a time and a %s column; start with \"time_s,%s\", in a text "
              "file",
              wanted[purpose][0], wanted[purpose][1]);
    for (int i = 0; i < MAX_PREAMBLE_ROWS && *start.next != '\0'; i++) {
        for (const char *delimiter = "\t;|,"; *delimiter != '\0'; delimiter++) {
            read_header(layout, start, *delimiter);
            layout->subject = choose_subject(layout, purpose);
            if ((layout_has(layout, LOG_TIME) || layout_has(layout, LOG_CLOCK)) &&
                layout_has(layout, layout->subject) && check_columns(layout, purpose, err)) {
                layout->decimal_mark = find_decimal_mark(layout);
                return true;
            }
        }
        const size_t len = strcspn(start.next, "\n");
        text_advance(&start, len + (start.next[len] == '\n'));
    }
    return false;
}
