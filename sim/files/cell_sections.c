/* Reads the numbers of a cell file, and refuses values that no cell has. */
#include "sim/files/cell_sections.h"

#include <math.h>

/* The pack holds its current for this long, which a cell's dynamics must be slow enough for. */
#define GRID_S 0.01

const struct cell_key cell_table_keys[CELL_N_TABLES] = {
    [CELL_R0_OHM] = {"r0_mohm", 0.001, 1e5},
    [CELL_R1_OHM] = {"r1_mohm", 0, 1e5},
    [CELL_R2_OHM] = {"r2_mohm", 0, 1e5},
    [CELL_TAU1_S] = {"tau1_s", 0.01, 1e6},
    [CELL_TAU2_S] = {"tau2_s", 0.01, 1e6},
    [CELL_R1_ON_CHARGE] = {"r1_charge_mohm", 0, 1e5},
    [CELL_R2_ON_CHARGE] = {"r2_charge_mohm", 0, 1e5},
    [CELL_SATURATION1_PER_A] = {"saturation1_a", 1e-6, 1e9},
    [CELL_SATURATION2_PER_A] = {"saturation2_a", 1e-6, 1e9},
    [CELL_HYSTERESIS_EXCESS] = {"hysteresis_factor", 0, 100},
    [CELL_LEAD_S] = {"lead_s", 0, 1e6},
    [CELL_LEAD_ON_CHARGE] = {"lead_charge_s", 0, 1e6},
};

/* A table that the file leaves out is NAN on the way in. */
static void cell_point_from_file(double values[CELL_N_TABLES])
{
    values[CELL_R0_OHM] *= 1e-3;
    for (int pair = 0; pair < 2; pair++) {
        values[CELL_R1_ON_CHARGE + pair] =
            (values[CELL_R1_ON_CHARGE + pair] - values[CELL_R1_OHM + pair]) * 1e-3;
        values[CELL_R1_OHM + pair] *= 1e-3;
        values[CELL_SATURATION1_PER_A + pair] = 1 / values[CELL_SATURATION1_PER_A + pair];
    }
    values[CELL_HYSTERESIS_EXCESS] -= 1;
    values[CELL_LEAD_ON_CHARGE] -= isnan(values[CELL_LEAD_S]) ? 0 : values[CELL_LEAD_S];
    for (int table = CELL_R1_ON_CHARGE; table < CELL_N_TABLES; table++) {
        values[table] = isnan(values[table]) ? 0 : values[table];
    }
}

void cell_point_to_file(double values[CELL_N_TABLES])
{
    values[CELL_R0_OHM] *= 1e3;
    for (int pair = 0; pair < 2; pair++) {
        values[CELL_R1_OHM + pair] *= 1e3;
        values[CELL_R1_ON_CHARGE + pair] =
            values[CELL_R1_ON_CHARGE + pair] * 1e3 + values[CELL_R1_OHM + pair];
        values[CELL_SATURATION1_PER_A + pair] = 1 / values[CELL_SATURATION1_PER_A + pair];
    }
    values[CELL_HYSTERESIS_EXCESS] += 1;
    values[CELL_LEAD_ON_CHARGE] += values[CELL_LEAD_S];
}

static bool read_value(const struct json *value, struct cell_key range, double *out,
                       struct error *err)
{
    if (!json_check_type(value, JSON_NUMBER, err)) {
        return false;
    }
    if (value->number < range.low || value->number > range.high) {
        return fail_at(err, value->at, "\"%s\" cannot be %.40s (use %g to %g)", range.key,
                       value->string, range.low, range.high);
    }
    *out = value->number;
    return true;
}

static bool read_number(const struct json *object, struct cell_key range, double *out,
                        struct error *err)
{
    const struct json *value = json_require(object, range.key, JSON_NUMBER, err);
    return value != NULL && read_value(value, range, out, err);
}

bool cell_read_optional(const struct json *object, struct cell_key range, double *out,
                        struct error *err)
{
    return json_get(object, range.key) == NULL || read_number(object, range, out, err);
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
static bool read_row(const struct json *row, struct cell_key range, int n, double *out,
                     struct error *err)
{
    const bool constant = row->type == JSON_NUMBER;
    if (!constant && !check_length(row, range.key, "soc", n, err)) {
        return false;
    }
    const struct json *item = constant ? row : row->first;
    for (int i = 0; i < n; i++, item = constant ? row : item->next) {
        if (!read_value(item, range, &out[i], err)) {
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

static bool read_axis(const struct json *object, struct cell_key range, int max_points, double *out,
                      int *n, struct error *err)
{
    const struct json *list = json_require(object, range.key, JSON_ARRAY, err);
    if (list == NULL) {
        return false;
    }
    if (list->count < 1 || list->count > (size_t)max_points) {
        return fail_at(err, list->at, "\"%s\" has %zu points (use 1 to %d)", range.key, list->count,
                       max_points);
    }
    *n = (int)list->count;
    return read_row(list, range, *n, out, err) && check_rising(list, true, err);
}

static bool read_entropy(const struct json *object, struct cell_ocv *ocv, struct error *err)
{
    const struct cell_key range = {"entropy_mv_per_k", -5, 5};
    const struct json *row = json_get(object, range.key);
    double mv_per_k[CELL_MAX_OCV_POINTS] = {0};
    const bool ok = row == NULL || read_row(row, range, ocv->n_points, mv_per_k, err);
    for (int i = 0; i < ocv->n_points; i++) {
        ocv->entropy_v_per_k[i] = mv_per_k[i] * 1e-3;
    }
    return ok;
}

static bool read_ocv(const struct json *object, struct cell_type *type, struct error *err)
{
    static const char *const keys[] = {
        "soc", "voltage_v", "hysteresis_v", "hysteresis_soc", "entropy_mv_per_k", NULL};
    struct cell_ocv *ocv = &type->ocv;
    if (!json_check_keys(object, keys, err) ||
        !read_axis(object, (struct cell_key){"soc", -1, 2}, CELL_MAX_OCV_POINTS, ocv->soc,
                   &ocv->n_points, err)) {
        return false;
    }
    if (ocv->soc[0] > 0 || ocv->soc[ocv->n_points - 1] < 1) {
        return fail_at(err, json_get(object, "soc")->at, "\"soc\" must cover 0 to 1 at least");
    }
    const struct json *voltage = json_require(object, "voltage_v", JSON_ARRAY, err);
    if (voltage == NULL ||
        !read_row(voltage, (struct cell_key){"voltage_v", -5, 30}, ocv->n_points, ocv->voltage_v,
                  err) ||
        !check_rising(voltage, false, err)) {
        return false;
    }
    const struct json *hysteresis = require_numbers(object, "hysteresis_v", err);
    return hysteresis != NULL && read_entropy(object, ocv, err) &&
           read_row(hysteresis, (struct cell_key){"hysteresis_v", 0, 0.5}, ocv->n_points,
                    ocv->hysteresis_v, err) &&
           read_number(object, (struct cell_key){"hysteresis_soc", 1e-4, 1}, &ocv->hysteresis_soc,
                       err);
}

/* A row for each temperature, or one number for the whole table. */
static bool read_table(const struct json *object, enum cell_table table,
                       struct cell_impedance *grid, struct error *err)
{
    const struct cell_key range = cell_table_keys[table];
    const struct json *rows = require_numbers(object, range.key, err);
    if (rows == NULL) {
        return false;
    }
    const bool constant = rows->type == JSON_NUMBER;
    if (!constant && !check_length(rows, range.key, "temperature_c", grid->n_temperatures, err)) {
        return false;
    }
    const struct json *row = constant ? rows : rows->first;
    for (int i = 0; i < grid->n_temperatures; i++, row = constant ? rows : row->next) {
        if (!read_row(row, range, grid->n_socs, grid->table[table][i], err)) {
            return false;
        }
    }
    return true;
}

/* If the RC pairs outgrew R0 within one step, the current under a fixed voltage would oscillate. */
static bool pairs_are_slow(const double values[CELL_N_TABLES])
{
    double step_ohm = 0;
    for (int pair = 0; pair < 2; pair++) {
        step_ohm += (values[CELL_R1_OHM + pair] + fmax(0, values[CELL_R1_ON_CHARGE + pair])) *
                    GRID_S / values[CELL_TAU1_S + pair];
    }
    return step_ohm <= values[CELL_R0_OHM];
}

static bool convert_tables(const struct json *object, const bool given[CELL_N_TABLES],
                           struct cell_impedance *grid, struct error *err)
{
    for (int row = 0; row < grid->n_temperatures; row++) {
        for (int column = 0; column < grid->n_socs; column++) {
            double values[CELL_N_TABLES];
            for (int table = 0; table < CELL_N_TABLES; table++) {
                values[table] = given[table] ? grid->table[table][row][column] : NAN;
            }
            cell_point_from_file(values);
            for (int table = 0; table < CELL_N_TABLES; table++) {
                grid->table[table][row][column] = values[table];
            }
            if (!pairs_are_slow(values)) {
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
    const char *keys[CELL_N_TABLES + 3] = {"temperature_c", "soc"};
    for (int table = 0; table < CELL_N_TABLES; table++) {
        keys[table + 2] = cell_table_keys[table].key;
    }
    struct cell_impedance *grid = &type->impedance;
    if (!json_check_keys(object, keys, err) ||
        !read_axis(object, (struct cell_key){"temperature_c", -80, 200}, CELL_MAX_AXIS_POINTS,
                   grid->temperature_c, &grid->n_temperatures, err) ||
        !read_axis(object, (struct cell_key){"soc", -1, 2}, CELL_MAX_AXIS_POINTS, grid->soc,
                   &grid->n_socs, err)) {
        return false;
    }
    bool given[CELL_N_TABLES];
    for (enum cell_table table = 0; table < CELL_N_TABLES; table++) {
        given[table] =
            table < CELL_R1_ON_CHARGE || json_get(object, cell_table_keys[table].key) != NULL;
        if (given[table] && !read_table(object, table, grid, err)) {
            return false;
        }
    }
    return convert_tables(object, given, grid, err);
}

#define MAX_FIELDS 5

struct field {
    struct cell_key range;
    double *out;
};

/* An object of plain numbers. Unused fields are zero. */
static bool read_fields(const struct json *object, const struct field fields[MAX_FIELDS],
                        struct error *err)
{
    const char *keys[MAX_FIELDS + 1] = {NULL};
    for (int i = 0; i < MAX_FIELDS; i++) {
        keys[i] = fields[i].range.key;
    }
    bool ok = json_check_keys(object, keys, err);
    for (int i = 0; ok && keys[i] != NULL; i++) {
        ok = read_number(object, fields[i].range, fields[i].out, err);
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

static bool read_fade(const struct json *object, struct cell_type *type, struct error *err)
{
    const struct field fields[MAX_FIELDS] = {
        {{"capacity", 0, 0.95}, &type->fade.capacity},
        {{"resistance", 0, 20}, &type->fade.resistance},
    };
    return read_fields(object, fields, err);
}

static bool read_runaway(const struct json *object, struct cell_type *type, struct error *err)
{
    struct cell_runaway *runaway = &type->runaway;
    const struct field fields[MAX_FIELDS] = {
        {{"onset_c", 50, 300}, &runaway->onset_c},
        {{"trigger_c", 60, 500}, &runaway->trigger_c},
        {{"rise_k", 0, 2000}, &runaway->rise_k},
        {{"vented", 0, 0.5}, &runaway->vented},
    };
    return read_fields(object, fields, err) &&
           (runaway->trigger_c >= runaway->onset_c + 10 ||
            fail_at(err, object->at, "\"trigger_c\" must be 10 K or more above \"onset_c\""));
}

bool cell_check_lead(const struct json *root, const struct cell_type *type, struct error *err)
{
    const struct cell_impedance *grid = &type->impedance;
    for (int row = 0; row < grid->n_temperatures; row++) {
        for (int column = 0; column < grid->n_socs; column++) {
            const double lead_s = grid->table[CELL_LEAD_S][row][column] +
                                  fmax(0, grid->table[CELL_LEAD_ON_CHARGE][row][column]);
            const double most_s = cell_type_most_lead_s(type, row, column, GRID_S);
            if (lead_s > most_s) {
                const struct json *object = json_get(root, "impedance");
                return fail_at(err, (object != NULL ? object : root)->at,
                               "at %g C and SOC %g a lead of %g s outgrows R0 within 10 ms on the "
                               "steepest part of the OCV (use %.3g s at most)",
                               grid->temperature_c[row], grid->soc[column], lead_s, most_s);
            }
        }
    }
    return true;
}

bool cell_read_sections(const struct json *root, struct cell_type *type, struct error *err)
{
    static const struct {
        const char *key;
        bool (*read)(const struct json *, struct cell_type *, struct error *);
        bool optional;
    } sections[] = {
        {"ocv", read_ocv, false},         {"impedance", read_impedance, false},
        {"thermal", read_thermal, false}, {"self_discharge", read_self_discharge, false},
        {"spread", read_spread, false},   {"fade", read_fade, true},
        {"runaway", read_runaway, true},
    };
    const bool based = json_get(root, "based_on") != NULL;
    for (size_t i = 0; i < LENGTH_OF(sections); i++) {
        if ((based || sections[i].optional) && json_get(root, sections[i].key) == NULL) {
            continue;
        }
        const struct json *object = json_require(root, sections[i].key, JSON_OBJECT, err);
        if (object == NULL || !sections[i].read(object, type, err)) {
            return false;
        }
    }
    return true;
}
