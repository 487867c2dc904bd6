/* The data sheet as JSON, written and read back. docs/verify.md describes its keys. */
#include <math.h>

#include "sim/input/text.h"
#include "sim/report/json/tree.h"
#include "sim/verify/report/reports.h"

static const enum measure measures[] = {MEASURE_VOLTAGE, MEASURE_CURRENT, MEASURE_CELSIUS,
                                        MEASURE_PERCENT, MEASURE_TIME};

/* In the unit of board files, and without the last bits of binary fractions. */
static void add_amount(cJSON *object, const char *key, double value, enum measure measure)
{
    if (!isnan(value)) {
        cJSON_AddNumberToObject(object, key, round(value / measure_scale(measure) * 1e9) / 1e9);
    }
}

static void add_row(cJSON *object, const struct row *row)
{
    json_tree_add_text(object, "name", row->name);
    json_tree_add_text(object, "unit", measure_symbol(row->measure));
    add_amount(object, "specified", row->specified, row->measure);
    cJSON_AddBoolToObject(object, "assumed", row->assumed);
    add_amount(object, "measured", row->measured, row->measure);
    add_amount(object, "resolution", row->resolution, row->measure);
    add_amount(object, "min", row->min, row->measure);
    add_amount(object, "max", row->max, row->measure);
    add_amount(object, "margin", row_margin(row), row->measure);
    json_tree_add_text(object, "verdict", row_verdict_names[row->verdict]);
    json_tree_add_text(object, "note", row->note);
}

bool sheet_write_json(FILE *out, const void *data)
{
    const struct sheet *sheet = data;
    cJSON *root = json_tree_begin(SHEET_FORMAT, sheet->seed);
    json_tree_add_text(root, "board", sheet->board);
    add_amount(root, "simulated_s", sheet->simulated_s, MEASURE_TIME);
    cJSON_AddNumberToObject(root, "boots", (double)sheet->n_boots);
    cJSON *summary = cJSON_AddObjectToObject(root, "summary");
    for (enum row_verdict verdict = 0; verdict < ROW_VERDICTS; verdict++) {
        cJSON_AddNumberToObject(summary, row_verdict_names[verdict],
                                (double)sheet_count(sheet, verdict));
    }
    json_tree_add_reasons(root, "why", sheet->why);
    cJSON *figures = cJSON_AddArrayToObject(root, "figures");
    for (size_t i = 0; i < sheet->n_rows; i++) {
        add_row(json_tree_append(figures), &sheet->rows[i]);
    }
    cJSON *moved = sheet->compared_with != NULL ? cJSON_AddArrayToObject(root, "moved") : NULL;
    for (size_t i = 0; i < sheet->n_changes; i++) {
        cJSON *change = json_tree_append(moved);
        json_tree_add_text(change, "name", sheet->changes[i].name);
        json_tree_add_text(change, "before", sheet->changes[i].before);
        json_tree_add_text(change, "after", sheet->changes[i].after);
    }
    return json_tree_finish(root, out);
}

static int read_choice(const struct json *object, const char *key, const char *const *choices,
                       struct error *err)
{
    const struct json *value = json_require(object, key, JSON_STRING, err);
    return value != NULL ? json_choice(value, key, choices, err) : -1;
}

static bool read_row(struct row *row, const struct json *object, struct arena *arena,
                     struct error *err)
{
    const char *units[LENGTH_OF(measures) + 1] = {0};
    for (size_t i = 0; i < LENGTH_OF(measures); i++) {
        units[i] = measure_symbol(measures[i]);
    }
    if (!json_check_type(object, JSON_OBJECT, err)) {
        return false;
    }
    const struct json *name = json_require(object, "name", JSON_STRING, err);
    const struct json *measured = json_get(object, "measured");
    const int unit = name != NULL ? read_choice(object, "unit", units, err) : -1;
    const int verdict = unit >= 0 ? read_choice(object, "verdict", row_verdict_names, err) : -1;
    if (verdict < 0 || (measured != NULL && !json_check_type(measured, JSON_NUMBER, err))) {
        return false;
    }
    *row = (struct row){
        .name = text_printable(arena, name->string),
        .measure = measures[unit],
        .measured = measured != NULL ? measured->number * measure_scale(measures[unit]) : NAN,
        .verdict = (enum row_verdict)verdict,
    };
    return true;
}

bool sheet_read_json(struct sheet *sheet, const char *path, struct arena *arena, struct error *err)
{
    const struct json *root = json_load(arena, path, err);
    if (root == NULL || !json_check_type(root, JSON_OBJECT, err)) {
        return false;
    }
    const struct json *format = json_get(root, "format");
    const struct json *figures = json_get(root, "figures");
    if (format == NULL || format->number != SHEET_FORMAT || figures == NULL) {
        return fail_at(
            err, root->at,
            "this is not a data sheet of format %d; write one with: packsim verify --json",
            SHEET_FORMAT);
    }
    *sheet = (struct sheet){0};
    if (!json_check_type(figures, JSON_ARRAY, err)) {
        return false;
    }
    JSON_FOR_EACH (figure, figures) {
        if (!read_row(ARENA_APPEND(arena, sheet->rows, sheet->n_rows), figure, arena, err)) {
            return false;
        }
    }
    return true;
}
