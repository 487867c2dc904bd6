#include "sim/monitor/backup.h"

#include <cjson/cJSON.h>
#include <stdio.h>
#include <string.h>

#include "sim/files/board_keys.h"
#include "sim/files/choices.h"
#include "sim/files/output_file.h"
#include "sim/input/json.h"

#define BACKUP_FORMAT 1

struct quantity_text parameter_format(const struct host_parameter *parameter)
{
    struct board_key key;
    struct quantity_text out;
    const enum measure measure =
        board_key_find(parameter->name, &key) ? key.range.measure : MEASURE_COUNT;
    const char *unit = measure_symbol(measure);
    if (measure == MEASURE_SWITCH) {
        return quantity_format(parameter->value, dimension_of(measure));
    }
    const char *choice = choice_name(parameter->name, parameter->value);
    if (choice != NULL) {
        snprintf(out.text, sizeof out.text, "%s", choice);
        return out;
    }
    snprintf(out.text, sizeof out.text, "%.10g%s%s", parameter->value, *unit != '\0' ? " " : "",
             unit);
    return out;
}

bool parameter_parse(struct host_parameter *parameter, const char *name, const char *text,
                     struct location at, struct error *err)
{
    static const char *const switches[] = {"off", "on", "false", "true", NULL};
    struct board_key key;
    const bool known = board_key_find(name, &key);
    const struct range range = {known ? key.range.measure : MEASURE_COUNT, 0, 0};
    if (!host_parameter_name_is_valid(name)) {
        return fail_at(err, at, "\"%.60s\" is no parameter's name", name);
    }
    snprintf(parameter->name, sizeof parameter->name, "%s", name);
    if (range.measure == MEASURE_SWITCH ||
        (!known && (*text == 'o' || *text == 't' || *text == 'f'))) {
        const int index = choose(text, "setting", switches, at, err);
        parameter->value = index % 2;
        return index >= 0;
    }
    if (choice_is_meant(name, text)) {
        return choice_parse(name, text, at, &parameter->value, err);
    }
    const char *next = text + (*text == '-' || *text == '+');
    struct quantity amount;
    if (!quantity_scan(&next, &amount, at, err)) {
        return false;
    }
    if (*next != '\0') {
        return fail_at(err, at,
                       "%s takes one number with a decimal point and its unit, not \"%.60s\"", name,
                       text);
    }
    if (!known && !dimension_equal(amount.dimension, dimension_of(MEASURE_COUNT))) {
        board_key_report_unknown("", name, "parameter", at, err);
        return false;
    }
    parameter->value = (*text == '-' ? -1 : 1) * amount.value / measure_scale(range.measure);
    return range_check_dimension(range, amount.dimension, name, at, err);
}

/* NULL when out of memory. */
static char *print_backup(const char *board_id, struct parameter_list list)
{
    cJSON *root = cJSON_CreateObject();
    bool whole = cJSON_AddNumberToObject(root, "format", BACKUP_FORMAT) != NULL &&
                 cJSON_AddStringToObject(root, "board", board_id) != NULL;
    cJSON *values = cJSON_AddObjectToObject(root, "parameters");
    for (size_t i = 0; i < list.count; i++) {
        const struct quantity_text value = parameter_format(&list.items[i]);
        whole = whole && cJSON_AddStringToObject(values, list.items[i].name, value.text) != NULL;
    }
    char *text = whole ? cJSON_Print(root) : NULL;
    cJSON_Delete(root);
    return text;
}

bool backup_write(const char *path, const char *board_id, struct parameter_list list,
                  struct error *err)
{
    struct output_file file;
    char *text = print_backup(board_id, list);
    const bool opened = (text != NULL || fail_in(err, path, "cannot be written: out of memory")) &&
                        output_open(&file, path, err);
    if (opened) {
        fprintf(file.stream, "%s\n", text);
    }
    cJSON_free(text);
    return opened && output_commit(&file, err);
}

static bool check_origin(const struct json *document, const char *board_id, struct error *err)
{
    static const char *const keys[] = {"format", "board", "parameters", NULL};
    if (!json_check_keys(document, keys, err)) {
        return false;
    }
    const struct json *format = json_get(document, "format");
    if (format != NULL && format->number != BACKUP_FORMAT) {
        return fail_at(err, format->at, "this packsim reads backups of format %d; update it",
                       BACKUP_FORMAT);
    }
    const struct json *board = json_require(document, "board", JSON_STRING, err);
    return board != NULL &&
           (strcmp(board->string, board_id) == 0 ||
            fail_at(err, board->at,
                    "this is a backup of %.60s, not of %s; if its limits suit this pack, change "
                    "\"board\"",
                    board->string, board_id));
}

bool backup_read(struct arena *arena, const char *path, const char *board_id,
                 struct parameter_list *list, struct error *err)
{
    const struct json *document = json_load(arena, path, err);
    const struct json *values = document != NULL && check_origin(document, board_id, err)
                                    ? json_require(document, "parameters", JSON_OBJECT, err)
                                    : NULL;
    if (values == NULL) {
        return false;
    }
    *list = (struct parameter_list){0};
    JSON_FOR_EACH (value, values) {
        const char *text = value->type != JSON_BOOL ? value->string : value->boolean ? "on" : "off";
        if (text == NULL) {
            return json_check_type(value, JSON_STRING, err);
        }
        if (!parameter_parse(ARENA_APPEND(arena, list->items, list->count), value->key, text,
                             value->at, err)) {
            return false;
        }
    }
    return list->count > 0 || fail_at(err, values->at, "this backup holds no parameters");
}
