/* Reads a cell file, and refuses values that no cell has. */
#include "sim/files/cell_file.h"

#include <string.h>

#include "sim/input/json.h"

#define MAX_BASES 8
/* The pack holds its current for this long, which a cell's dynamics must be slow enough for. */
#define GRID_S 0.01

/* A key and the range of its numbers, in the file's unit. */
struct quantity {
    const char *key;
    double low;
    double high;
};

static bool read_value(const struct json *value, struct quantity quantity, double *out,
                       struct error *err)
{
    if (!json_check_type(value, JSON_NUMBER, err)) {
        return false;
    }
    if (value->number < quantity.low || value->number > quantity.high) {
        return fail_at(err, value->at, "\"%s\" cannot be %.40s (use %g to %g)", quantity.key,
                       value->string, quantity.low, quantity.high);
    }
    *out = value->number;
    return true;
}

static bool read_number(const struct json *object, struct quantity quantity, double *out,
                        struct error *err)
{
    const struct json *value = json_require(object, quantity.key, JSON_NUMBER, err);
    return value != NULL && read_value(value, quantity, out, err);
}

static bool check_length(const struct json *list, const char *key, const char *axis, int n,
                         struct error *err)
{
    if (!json_check_type(list, JSON_ARRAY, err)) {
        return false;
    }
    if (list->count != (size_t)n) {
        return fail_at(err, list->at, "\"%s\" has %zu entries here; give %d, one for each \"%s\"",
                       key, list->count, n, axis);
    }
    return true;
}

/* A list with a number for each SOC, or one number for them all. */
static bool read_row(const struct json *row, struct quantity quantity, int n, double *out,
                     struct error *err)
{
    const bool constant = row->type == JSON_NUMBER;
    if (!constant && !check_length(row, quantity.key, "soc", n, err)) {
        return false;
    }
    const struct json *item = constant ? row : row->first;
    for (int i = 0; i < n; i++, item = constant ? row : item->next) {
        if (!read_value(item, quantity, &out[i], err)) {
            return false;
        }
    }
    return true;
}

/* The value of a key that may hold a number or a list. */
static const struct json *require_numbers(const struct json *object, const char *key,
                                          struct error *err)
{
    const struct json *value = json_get(object, key);
    return value != NULL && value->type == JSON_NUMBER ? value
                                                       : json_require(object, key, JSON_ARRAY, err);
}

static bool check_rising(const struct json *list, bool strictly, struct error *err)
{
    JSON_FOR_EACH (item, list) {
        const struct json *next = item->next;
        if (next != NULL &&
            (next->number < item->number || (strictly && next->number == item->number))) {
            return fail_at(err, next->at, "\"%s\" must %s, but %.40s follows %.40s", list->key,
                           strictly ? "rise" : "never fall", next->string, item->string);
        }
    }
    return true;
}

static bool read_axis(const struct json *object, struct quantity quantity, int max_points,
                      double *out, int *n, struct error *err)
{
    const struct json *list = json_require(object, quantity.key, JSON_ARRAY, err);
    if (list == NULL) {
        return false;
    }
    if (list->count < 1 || list->count > (size_t)max_points) {
        return fail_at(err, list->at, "\"%s\" has %zu points (use 1 to %d)", quantity.key,
                       list->count, max_points);
    }
    *n = (int)list->count;
    return read_row(list, quantity, *n, out, err) && check_rising(list, true, err);
}

static bool read_ocv(const struct json *object, struct cell_type *type, struct error *err)
{
    static const char *const keys[] = {"soc", "voltage_v", "hysteresis_v", "hysteresis_soc", NULL};
    struct cell_ocv *ocv = &type->ocv;
    if (!json_check_keys(object, keys, err) ||
        !read_axis(object, (struct quantity){"soc", -1, 2}, CELL_MAX_OCV_POINTS, ocv->soc,
                   &ocv->n_points, err)) {
        return false;
    }
    if (ocv->soc[0] > 0 || ocv->soc[ocv->n_points - 1] < 1) {
        return fail_at(err, json_get(object, "soc")->at, "\"soc\" must cover 0 to 1 at least");
    }
    const struct json *voltage = json_require(object, "voltage_v", JSON_ARRAY, err);
    if (voltage == NULL ||
        !read_row(voltage, (struct quantity){"voltage_v", -5, 30}, ocv->n_points, ocv->voltage_v,
                  err) ||
        !check_rising(voltage, false, err)) {
        return false;
    }
    const struct json *hysteresis = require_numbers(object, "hysteresis_v", err);
    return hysteresis != NULL &&
           read_row(hysteresis, (struct quantity){"hysteresis_v", 0, 0.5}, ocv->n_points,
                    ocv->hysteresis_v, err) &&
           read_number(object, (struct quantity){"hysteresis_soc", 1e-4, 1}, &ocv->hysteresis_soc,
                       err);
}

/* A row for each temperature, or one number for the whole table. */
static bool read_table(const struct json *object, enum cell_table table,
                       struct cell_impedance *grid, struct error *err)
{
    static const struct quantity quantities[CELL_N_TABLES] = {
        [CELL_R0_OHM] = {"r0_mohm", 0.001, 1e5}, [CELL_R1_OHM] = {"r1_mohm", 0, 1e5},
        [CELL_R2_OHM] = {"r2_mohm", 0, 1e5},     [CELL_TAU1_S] = {"tau1_s", 0.01, 1e6},
        [CELL_TAU2_S] = {"tau2_s", 0.01, 1e6},
    };
    const struct quantity quantity = quantities[table];
    const struct json *rows = require_numbers(object, quantity.key, err);
    if (rows == NULL) {
        return false;
    }
    const bool constant = rows->type == JSON_NUMBER;
    if (!constant &&
        !check_length(rows, quantity.key, "temperature_c", grid->n_temperatures, err)) {
        return false;
    }
    const struct json *row = constant ? rows : rows->first;
    for (int i = 0; i < grid->n_temperatures; i++, row = constant ? rows : row->next) {
        if (!read_row(row, quantity, grid->n_socs, grid->table[table][i], err)) {
            return false;
        }
    }
    return true;
}

/* If the RC pairs outgrew R0 within one step, the current under a fixed voltage would oscillate. */
static bool check_pairs_are_slow(const struct json *object, const struct cell_impedance *grid,
                                 struct error *err)
{
    for (int row = 0; row < grid->n_temperatures; row++) {
        for (int column = 0; column < grid->n_socs; column++) {
            double step_ohm = 0;
            for (int pair = 0; pair < 2; pair++) {
                step_ohm += grid->table[CELL_R1_OHM + pair][row][column] * GRID_S /
                            grid->table[CELL_TAU1_S + pair][row][column];
            }
            if (step_ohm > grid->table[CELL_R0_OHM][row][column]) {
                return fail_at(err, object->at,
                               "at %g C and SOC %g the RC pairs outgrow R0 within 10 ms; count "
                               "so fast a pair as part of \"r0_mohm\"",
                               grid->temperature_c[row], grid->soc[column]);
            }
        }
    }
    return true;
}

static bool read_impedance(const struct json *object, struct cell_type *type, struct error *err)
{
    static const char *const keys[] = {"temperature_c", "soc",    "r0_mohm", "r1_mohm",
                                       "r2_mohm",       "tau1_s", "tau2_s",  NULL};
    struct cell_impedance *grid = &type->impedance;
    if (!json_check_keys(object, keys, err) ||
        !read_axis(object, (struct quantity){"temperature_c", -80, 200}, CELL_MAX_AXIS_POINTS,
                   grid->temperature_c, &grid->n_temperatures, err) ||
        !read_axis(object, (struct quantity){"soc", -1, 2}, CELL_MAX_AXIS_POINTS, grid->soc,
                   &grid->n_socs, err)) {
        return false;
    }
    for (enum cell_table table = 0; table < CELL_N_TABLES; table++) {
        if (!read_table(object, table, grid, err)) {
            return false;
        }
    }
    cell_type_scale_resistance(type, 1e-3);
    return check_pairs_are_slow(object, grid, err);
}

#define MAX_FIELDS 5

struct field {
    struct quantity quantity;
    double *out;
};

/* An object of plain numbers. Unused fields are zero. */
static bool read_fields(const struct json *object, const struct field fields[MAX_FIELDS],
                        struct error *err)
{
    const char *keys[MAX_FIELDS + 1] = {NULL};
    for (int i = 0; i < MAX_FIELDS; i++) {
        keys[i] = fields[i].quantity.key;
    }
    bool ok = json_check_keys(object, keys, err);
    for (int i = 0; ok && keys[i] != NULL; i++) {
        ok = read_number(object, fields[i].quantity, fields[i].out, err);
    }
    return ok;
}

static bool read_thermal(const struct json *object, struct cell_type *type, struct error *err)
{
    struct cell_thermal *thermal = &type->thermal;
    const struct field fields[MAX_FIELDS] = {
        {{"core_j_per_k", 0.1, 1e6}, &thermal->core_j_per_k},
        {{"surface_j_per_k", 0.1, 1e6}, &thermal->surface_j_per_k},
        {{"core_k_per_w", 0.001, 1e3}, &thermal->core_k_per_w},
        {{"ambient_k_per_w", 0.001, 1e6}, &thermal->ambient_k_per_w},
        {{"neighbour_k_per_w", 0.001, 1e9}, &thermal->neighbour_k_per_w},
    };
    if (!read_fields(object, fields, err)) {
        return false;
    }
    if (thermal->surface_j_per_k * thermal->neighbour_k_per_w < 1) {
        return fail_at(err, object->at,
                       "\"surface_j_per_k\" times \"neighbour_k_per_w\" must be 1 s or more");
    }
    return true;
}

static bool read_self_discharge(const struct json *object, struct cell_type *type,
                                struct error *err)
{
    const struct field fields[MAX_FIELDS] = {
        {{"soc_per_month", 0, 0.5}, &type->self_discharge_per_month},
        {{"doubling_k", 5, 1000}, &type->self_discharge_doubling_k},
    };
    return read_fields(object, fields, err);
}

static bool read_spread(const struct json *object, struct cell_type *type, struct error *err)
{
    const struct field fields[MAX_FIELDS] = {
        {{"capacity", 0, 0.5}, &type->spread.capacity},
        {{"resistance", 0, 0.5}, &type->spread.resistance},
        {{"self_discharge", 0, 1}, &type->spread.self_discharge},
        {{"soc", 0, 0.25}, &type->spread.soc},
    };
    return read_fields(object, fields, err);
}

/* A file with a base needs only the sections that it replaces. */
static bool read_sections(const struct json *root, struct cell_type *type, struct error *err)
{
    static const struct {
        const char *key;
        bool (*read)(const struct json *, struct cell_type *, struct error *);
    } sections[] = {
        {"ocv", read_ocv},         {"impedance", read_impedance},
        {"thermal", read_thermal}, {"self_discharge", read_self_discharge},
        {"spread", read_spread},
    };
    for (size_t i = 0; i < LENGTH_OF(sections); i++) {
        if (json_get(root, "based_on") != NULL && json_get(root, sections[i].key) == NULL) {
            continue;
        }
        const struct json *object = json_require(root, sections[i].key, JSON_OBJECT, err);
        if (object == NULL || !sections[i].read(object, type, err)) {
            return false;
        }
    }
    return true;
}

static bool read_text(const struct json *root, const char *key, char out[CELL_MAX_TEXT],
                      struct error *err)
{
    const struct json *text = json_require(root, key, JSON_STRING, err);
    if (text == NULL) {
        return false;
    }
    const size_t len = strlen(text->string);
    if (len >= CELL_MAX_TEXT) {
        return fail_at(err, text->at, "\"%s\" has %zu bytes; shorten it to %d", key, len,
                       CELL_MAX_TEXT - 1);
    }
    memcpy(out, text->string, len + 1);
    return true;
}

static bool read_labels(const struct json *root, struct cell_type *type, struct error *err)
{
    const struct json *estimate = json_require(root, "estimate", JSON_BOOL, err);
    if (estimate == NULL) {
        return false;
    }
    type->estimate = estimate->boolean;
    return read_text(root, "description", type->description, err) &&
           (json_get(root, "credit") == NULL || read_text(root, "credit", type->credit, err));
}

/* The format comes first, since a later one would have keys that this one does not know. */
static bool check_format(const struct json *root, struct error *err)
{
    static const char *const keys[] = {
        "format",  "description",    "credit", "estimate",          "based_on",
        "ocv",     "capacity_ah",    "spread", "resistance_factor", "impedance",
        "thermal", "self_discharge", NULL};
    if (!json_check_type(root, JSON_OBJECT, err)) {
        return false;
    }
    const struct json *format = json_get(root, "format");
    if (format != NULL && format->type == JSON_NUMBER && format->number != 1) {
        return fail_at(err, format->at, "this packsim reads cell files of format 1, not %.40s",
                       format->string);
    }
    return json_check_keys(root, keys, err) &&
           json_require(root, "format", JSON_NUMBER, err) != NULL;
}

static bool load(struct arena *arena, const char *path, int depth, struct cell_type *type,
                 struct error *err);

static bool load_base(struct arena *arena, const char *path, const struct json *name, int depth,
                      struct cell_type *type, struct error *err)
{
    if (!json_check_type(name, JSON_STRING, err)) {
        return false;
    }
    if (depth == MAX_BASES) {
        return fail_at(err, name->at, "\"based_on\" goes more than %d files deep; is it a circle?",
                       MAX_BASES);
    }
    const char *slash = strrchr(path, '/');
    const int folder_len = slash != NULL && name->string[0] != '/' ? (int)(slash + 1 - path) : 0;
    const char *base = arena_format(arena, "%.*s%s", folder_len, path, name->string);
    if (load(arena, base, depth + 1, type, err)) {
        return true;
    }
    if (depth == 0) {
        error_append(err, " (reached from \"based_on\" at %s:%d:%d)", path, name->at.line,
                     name->at.column);
    }
    return false;
}

static bool load(struct arena *arena, const char *path, int depth, struct cell_type *type,
                 struct error *err)
{
    const struct json *root = json_load(arena, path, err);
    double capacity_ah = 0;
    if (root == NULL || !check_format(root, err) ||
        !read_number(root, (struct quantity){"capacity_ah", 0.01, 1e4}, &capacity_ah, err)) {
        return false;
    }
    const struct json *base = json_get(root, "based_on");
    if (base == NULL) {
        *type = (struct cell_type){.capacity_ah = capacity_ah};
    } else if (load_base(arena, path, base, depth, type, err)) {
        cell_type_resize(type, capacity_ah);
    } else {
        return false;
    }

    const struct quantity factor_range = {"resistance_factor", 0.01, 100};
    double factor = 1;
    if (!read_labels(root, type, err) || !read_sections(root, type, err) ||
        (json_get(root, factor_range.key) != NULL &&
         !read_number(root, factor_range, &factor, err))) {
        return false;
    }
    cell_type_scale_resistance(type, factor);
    return true;
}

bool cell_file_load(const char *path, struct cell_type *out, struct error *err)
{
    struct arena arena = {0};
    const bool ok = load(&arena, path, 0, out, err);
    arena_free(&arena);
    return ok;
}
