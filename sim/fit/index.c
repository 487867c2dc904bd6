/* Reads an index of logs. */
#include "sim/fit/index.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "sim/files/library.h"
#include "sim/input/table.h"

#define MAX_BYTES      ((size_t)1 << 20)
#define MAX_TITLE_ROWS 5

enum index_column { FILE_NAME, SOC, DIRECTION, CAPACITY, AMBIENT, N_COLUMNS };

static const struct {
    const char *title;
    double low;
    double high;
} columns[N_COLUMNS] = {
    [FILE_NAME] = {"file", 0, 0},           [SOC] = {"soc_start", 0, 1},
    [DIRECTION] = {"last_direction", 0, 0}, [CAPACITY] = {"capacity_ref_ah", 0.01, 1e4},
    [AMBIENT] = {"ambient_c", -80, 200},
};

struct header {
    char delimiter;
    size_t n_fields;
    size_t places[N_COLUMNS]; /* from 1; 0 if absent */
    struct text_cursor data;
};

static bool try_header(struct header *header, struct text_cursor line, char delimiter)
{
    struct table_row row;
    table_next_row(&line, delimiter, &row);
    *header = (struct header){.delimiter = delimiter, .n_fields = row.count, .data = line};
    size_t n_known = 0;
    for (size_t i = 0; i < row.count; i++) {
        for (int column = 0; column < N_COLUMNS; column++) {
            const struct table_field *field = &row.fields[i];
            if (field->len == strlen(columns[column].title) &&
                strncasecmp(field->text, columns[column].title, field->len) == 0) {
                header->places[column] = i + 1;
                n_known++;
            }
        }
    }
    /* A log's preamble may have a line that starts with "File" too. */
    return header->places[FILE_NAME] > 0 && n_known > 1;
}

static bool find_header(struct header *header, struct text_cursor line)
{
    for (int i = 0; i < MAX_TITLE_ROWS; i++, line = header->data) {
        for (const char *delimiter = "\t;|,"; *delimiter != '\0'; delimiter++) {
            if (try_header(header, line, *delimiter)) {
                return true;
            }
        }
    }
    return false;
}

static const struct table_field *field_of(const struct header *header, const struct table_row *row,
                                          enum index_column column)
{
    const size_t place = header->places[column];
    const bool given = place > 0 && place <= row->count && row->fields[place - 1].len > 0;
    return given ? &row->fields[place - 1] : NULL;
}

/* None of these numbers has thousands, so a comma can only be the decimal mark. */
static bool read_number(const struct header *header, const struct table_row *row,
                        enum index_column column, double *value, struct error *err)
{
    const struct table_field *field = field_of(header, row, column);
    if (field == NULL) {
        return true;
    }
    return table_number(field, memchr(field->text, ',', field->len) ? ',' : '.', value, err) &&
           ((*value >= columns[column].low && *value <= columns[column].high) ||
            fail_at(err, field->at, "%s cannot be %g (use %g to %g)", columns[column].title, *value,
                    columns[column].low, columns[column].high));
}

static bool read_direction(const struct table_field *field, struct arena *arena, double *branch,
                           struct error *err)
{
    if (field == NULL) {
        return true;
    }
    char *word = arena_strndup(arena, field->text, field->len);
    for (char *letter = word; *letter != '\0'; letter++) {
        *letter = (char)tolower((unsigned char)*letter);
    }
    return trial_read_direction(word, field->at, branch, err);
}

static bool read_row(struct trial *trial, struct arena *arena, const struct header *header,
                     const struct table_row *row, struct error *err)
{
    const struct table_field *file = field_of(header, row, FILE_NAME);
    if (file == NULL || row->count > header->n_fields) {
        return fail_at(err, row->fields[0].at,
                       "this row needs a file, and no more fields than the header has");
    }
    char *name = arena_strndup(arena, file->text, file->len);
    for (char *slash = name; (slash = strchr(slash, '\\')) != NULL;) {
        *slash = '/';
    }
    trial->name = name;
    trial->log.path = path_beside(arena, file->at.file, name);
    struct trial_setup *setup = &trial->setup;
    return read_number(header, row, SOC, &setup->soc, err) &&
           read_number(header, row, CAPACITY, &setup->capacity_ah, err) &&
           read_number(header, row, AMBIENT, &setup->ambient_c, err) &&
           read_direction(field_of(header, row, DIRECTION), arena, &setup->branch, err);
}

bool index_add(struct trial_list *list, struct arena *arena, const char *path,
               struct trial_setup defaults, struct error *err)
{
    /* A pipe can be read only once, so it is taken for a log. */
    struct stat status;
    const bool is_file = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    const char *text = is_file ? text_load_any_code_page(arena, path, MAX_BYTES, err) : NULL;
    struct header header;
    if (text == NULL || !find_header(&header, (struct text_cursor){text, {path, 1, 1}})) {
        *ARENA_APPEND(arena, list->trials, list->count) =
            (struct trial){.name = path, .setup = defaults, .log.path = path};
        return true;
    }
    struct table_row row;
    while (table_next_row(&header.data, header.delimiter, &row)) {
        if (row.count == 0 || *row.fields[0].text == '#') {
            continue;
        }
        struct trial *trial = ARENA_APPEND(arena, list->trials, list->count);
        trial->setup = defaults;
        if (!read_row(trial, arena, &header, &row, err)) {
            return false;
        }
    }
    return true;
}
