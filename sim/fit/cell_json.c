/* Lays a cell out as JSON that people can read: a table's row on each line. */
#include "sim/fit/cell_json.h"

#include <math.h>

#include "sim/files/cell_sections.h"
#include "sim/files/output_file.h"
#include "sim/input/text.h"

#define PER_LINE 9

static void write_text(FILE *out, const char *key, const char *text)
{
    struct arena scratch = {0};
    fprintf(out, "  \"%s\": \"", key);
    for (const char *next = text_printable(&scratch, text); *next != '\0'; next++) {
        fprintf(out, "%s%c", *next == '"' || *next == '\\' ? "\\" : "", *next);
    }
    fputs("\",\n", out);
    arena_free(&scratch);
}

static void write_list(FILE *out, const char *key, const double *values, int n, double scale,
                       int digits)
{
    fprintf(out, "    \"%s\": [", key);
    for (int i = 0; i < n; i++) {
        fprintf(out, "%s%.*g%s", i % PER_LINE == 0 ? "\n      " : " ", digits, values[i] * scale,
                i + 1 < n ? "," : "\n    ]");
    }
}

static void write_ocv(FILE *out, const struct cell_ocv *ocv)
{
    fputs("  \"ocv\": {\n", out);
    write_list(out, "soc", ocv->soc, ocv->n_points, 1, 5);
    fputs(",\n", out);
    write_list(out, "voltage_v", ocv->voltage_v, ocv->n_points, 1, 5);
    fputs(",\n", out);
    write_list(out, "entropy_mv_per_k", ocv->entropy_v_per_k, ocv->n_points, 1e3, 3);
    fputs(",\n", out);
    write_list(out, "hysteresis_v", ocv->hysteresis_v, ocv->n_points, 1, 3);
    fprintf(out, ",\n    \"hysteresis_soc\": %.4g\n  },\n", ocv->hysteresis_soc);
}

static double in_file_unit(const struct cell_impedance *grid, enum cell_table table, int row,
                           int column)
{
    double values[CELL_N_TABLES];
    for (int i = 0; i < CELL_N_TABLES; i++) {
        values[i] = grid->table[i][row][column];
    }
    cell_point_to_file(values);
    return fmax(cell_table_keys[table].low, fmin(values[table], cell_table_keys[table].high));
}

static void write_row(FILE *out, const struct cell_impedance *grid, enum cell_table table, int row)
{
    const double first = in_file_unit(grid, table, row, 0);
    bool level = true;
    for (int column = 1; column < grid->n_socs; column++) {
        level = level && fabs(in_file_unit(grid, table, row, column) - first) <= 1e-9 * first;
    }
    fprintf(out, "%s%s%.4g", !level || row % PER_LINE == 0 ? "\n      " : " ", level ? "" : "[",
            first);
    for (int column = 1; !level && column < grid->n_socs; column++) {
        fprintf(out, ", %.4g", in_file_unit(grid, table, row, column));
    }
    fprintf(out, "%s%s", level ? "" : "]", row + 1 < grid->n_temperatures ? "," : "\n    ]");
}

static void write_impedance(FILE *out, const struct cell_impedance *grid)
{
    fputs("  \"impedance\": {\n", out);
    write_list(out, "temperature_c", grid->temperature_c, grid->n_temperatures, 1, 5);
    fputs(",\n", out);
    write_list(out, "soc", grid->soc, grid->n_socs, 1, 5);
    for (enum cell_table table = 0; table < CELL_N_TABLES; table++) {
        fprintf(out, ",\n    \"%s\": [", cell_table_keys[table].key);
        for (int row = 0; row < grid->n_temperatures; row++) {
            write_row(out, grid, table, row);
        }
    }
    fputs("\n  },\n", out);
}

static void write_constants(FILE *out, const struct cell_type *type)
{
    const struct cell_thermal *thermal = &type->thermal;
    const struct cell_spread *spread = &type->spread;
    const struct cell_runaway *runaway = &type->runaway;
    fprintf(out,
            "  \"thermal\": {\n    \"core_j_per_k\": %.4g,\n    \"surface_j_per_k\": %.4g,\n"
            "    \"core_k_per_w\": %.4g,\n    \"ambient_k_per_w\": %.4g,\n"
            "    \"neighbour_k_per_w\": %.4g\n  },\n",
            thermal->core_j_per_k, thermal->surface_j_per_k, thermal->core_k_per_w,
            thermal->ambient_k_per_w, thermal->neighbour_k_per_w);
    fprintf(out, "  \"self_discharge\": {\"soc_per_month\": %g, \"doubling_k\": %g},\n",
            type->self_discharge_per_month, type->self_discharge_doubling_k);
    fprintf(out,
            "  \"spread\": {\"capacity\": %g, \"resistance\": %g, \"self_discharge\": %g, "
            "\"soc\": %g},\n",
            spread->capacity, spread->resistance, spread->self_discharge, spread->soc);
    fprintf(out,
            "  \"runaway\": {\"onset_c\": %g, \"trigger_c\": %g, \"rise_k\": %g, \"vented\": %g}\n",
            runaway->onset_c, runaway->trigger_c, runaway->rise_k, runaway->vented);
}

bool cell_json_save(const struct cell_type *type, const char *path, struct error *err)
{
    struct output_file file;
    if (!output_open(&file, path, err)) {
        return false;
    }
    FILE *out = file.stream;
    fputs("{\n  \"format\": 1,\n", out);
    write_text(out, "description", type->description);
    if (type->credit[0] != '\0') {
        write_text(out, "credit", type->credit);
    }
    fprintf(out, "  \"estimate\": %s,\n  \"capacity_ah\": %.5g,\n",
            type->estimate ? "true" : "false", type->capacity_ah);
    write_ocv(out, &type->ocv);
    write_impedance(out, &type->impedance);
    write_constants(out, type);
    fputs("}\n", out);
    return output_commit(&file, err);
}
