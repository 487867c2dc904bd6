#include "sim/files/profile.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "sim/input/table.h"
#include "sim/input/units.h"

#define MAX_PREAMBLE_ROWS 100
#define MAX_TIME_S        (400 * SECONDS_PER_DAY)
#define MAX_MAGNITUDE     1e7

enum role { ROLE_TIME, ROLE_CURRENT, ROLE_POWER, ROLE_COUNT };

/* Headers are matched without regard to case, so mW and MW cannot be told apart and are left out.
 */
static const struct {
    const char *name;
    const char *units[7];
    double sizes[7];
} roles[ROLE_COUNT] = {
    [ROLE_TIME] = {"time", {"s", "sec", "seconds", "ms", "min", "h"}, {1, 1, 1, 1e-3, 60, 3600}},
    [ROLE_CURRENT] = {"current", {"A", "amps", "mA"}, {1, 1, 1e-3}},
    [ROLE_POWER] = {"power", {"W", "kW"}, {1, 1e3}},
};

struct column {
    bool found;
    size_t index;
    double size; /* 0 if the header names no unit that we know */
    struct location at;
    bool repeated;
};

struct layout {
    char delimiter;
    struct column columns[ROLE_COUNT];
    enum role load;
    struct text_cursor data;
};

static double unit_size(enum role role, const char *rest)
{
    rest += strspn(rest, " _-([/");
    const size_t len = strcspn(rest, " )]");
    for (size_t i = 0; roles[role].units[i] != NULL; i++) {
        if (strlen(roles[role].units[i]) == len &&
            strncasecmp(rest, roles[role].units[i], len) == 0) {
            return roles[role].sizes[i];
        }
    }
    return 0;
}

static void match_header(struct layout *layout, const struct table_field *field, size_t index)
{
    char header[96];
    snprintf(header, sizeof header, "%.*s", (int)(field->len < 95 ? field->len : 95), field->text);
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        const char *name = strcasestr(header, roles[role].name);
        struct column *column = &layout->columns[role];
        if (name == NULL) {
            continue;
        }
        const double size = unit_size(role, name + strlen(roles[role].name));
        if (!column->found || (column->size == 0 && size != 0)) {
            *column = (struct column){true, index, size, field->at, false};
        } else if (size != 0) {
            column->repeated = true;
        }
        return;
    }
}

static bool try_header(struct layout *layout, struct text_cursor line, char delimiter,
                       struct table_row *row)
{
    *layout = (struct layout){.delimiter = delimiter, .data = line};
    table_next_row(&layout->data, delimiter, row);
    for (size_t i = 0; i < row->count; i++) {
        match_header(layout, &row->fields[i], i);
    }
    layout->load = layout->columns[ROLE_CURRENT].found ? ROLE_CURRENT : ROLE_POWER;
    return layout->columns[ROLE_TIME].found && layout->columns[layout->load].found;
}

static bool check_column(const struct layout *layout, enum role role, struct error *err)
{
    const struct column *column = &layout->columns[role];
    if (column->size == 0) {
        return fail_at(err, column->at,
                       "the %s column needs its unit in the header, such as \"%s (%s)\"",
                       roles[role].name, roles[role].name, roles[role].units[0]);
    }
    return !column->repeated ||
           fail_at(err, column->at, "there is more than one %s column; keep one", roles[role].name);
}

/* A title may mention time and current too, so a header without units only counts as a last resort.
 */
static bool find_header(struct layout *layout, struct text_cursor line, struct table_row *row,
                        struct error *err)
{
    error_set(err, line.at,
              "no header row names a time and a current or power column; start with "
              "\"time_s,current_a\"");
    for (int i = 0; i < MAX_PREAMBLE_ROWS && *line.next != '\0'; i++, line = layout->data) {
        for (const char *delimiter = "\t;|,"; *delimiter != '\0'; delimiter++) {
            if (try_header(layout, line, *delimiter, row) && check_column(layout, ROLE_TIME, err) &&
                check_column(layout, layout->load, err)) {
                return true;
            }
        }
    }
    return false;
}

/* A spreadsheet's #N/A or #VALUE! is a missing value, not a comment. */
static bool holds_data(const struct table_row *row)
{
    const char *text = row->fields[0].text;
    return row->count > 0 && (*text != '#' || strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/") >= 3);
}

static char find_decimal_mark(const struct layout *layout, struct table_row *row)
{
    bool has_comma = false;
    for (struct text_cursor line = layout->data; table_next_row(&line, layout->delimiter, row);) {
        for (size_t i = 0; i < row->count && holds_data(row); i++) {
            const struct table_field *field = &row->fields[i];
            const bool used =
                i == layout->columns[ROLE_TIME].index || i == layout->columns[layout->load].index;
            if (used && table_decimal_mark(field) != 0) {
                return table_decimal_mark(field);
            }
            has_comma = has_comma || (used && memchr(field->text, ',', field->len) != NULL);
        }
    }
    return layout->delimiter == ',' && !has_comma ? '.' : 0;
}

static bool read_value(const struct layout *layout, enum role role, const struct table_row *row,
                       char mark, double *value, struct error *err)
{
    const struct column *column = &layout->columns[role];
    if (column->index >= row->count || row->fields[column->index].len == 0) {
        return fail_at(err, row->fields[0].at, "this row has no %s; fill it in or remove the row",
                       roles[role].name);
    }
    const bool ok = table_number(&row->fields[column->index], mark, value, err);
    *value *= column->size;
    return ok;
}

static bool read_rows(struct profile *profile, struct arena *arena, const struct layout *layout,
                      struct table_row *row, struct error *err)
{
    const size_t n_columns = row->count;
    const char mark = find_decimal_mark(layout, row);
    double first_s = 0;
    for (struct text_cursor line = layout->data; table_next_row(&line, layout->delimiter, row);) {
        const struct location at = row->fields[0].at;
        double time_s = 0;
        double value = 0;
        if (!holds_data(row)) {
            continue;
        }
        if (row->count > n_columns) {
            return fail_at(err, at,
                           "this row has more fields than the header; with decimal commas, "
                           "separate the fields by semicolons");
        }
        if (!read_value(layout, ROLE_TIME, row, mark, &time_s, err) ||
            !read_value(layout, layout->load, row, mark, &value, err)) {
            return false;
        }
        first_s = profile->count == 0 ? time_s : first_s;
        if (fabs(time_s - first_s) > MAX_TIME_S || fabs(value) > MAX_MAGNITUDE) {
            return fail_at(
                err, at,
                "a profile may last 400 d and reach %g A or W; check the units in the header",
                MAX_MAGNITUDE);
        }
        const int64_t time_ns = llround((time_s - first_s) * 1e9);
        if (profile->count > 0 && time_ns < profile->rows[profile->count - 1].time_ns) {
            return fail_at(err, at, "time runs backwards here; sort the rows by time");
        }
        *ARENA_APPEND(arena, profile->rows, profile->count) = (struct profile_row){time_ns, value};
    }
    return profile->count > 0 ||
           fail_at(err, layout->data.at, "there are no rows under the header");
}

bool profile_load(struct profile *profile, struct arena *arena, const char *path, struct error *err)
{
    struct arena scratch = {0};
    struct table_row *row = arena_alloc(&scratch, sizeof *row);
    struct layout layout = {0};
    const char *text = text_load(&scratch, path, PROFILE_MAX_BYTES, err);
    *profile = (struct profile){0};
    const bool ok = text != NULL &&
                    find_header(&layout, (struct text_cursor){text, {path, 1, 1}}, row, err) &&
                    read_rows(profile, arena, &layout, row, err);
    profile->kind = layout.load == ROLE_CURRENT ? LOAD_CURRENT : LOAD_POWER;
    arena_free(&scratch);
    return ok;
}
