#include "sim/monitor/readout.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "sim/hostport/fields.h"
#include "sim/input/arena.h"

#define CELLS_PER_ROW 8

/* The flags that are on are listed by name, less the part that the title says. */
static const struct flag_group {
    const char *title;
    int first;
    int end;
    const char *prefix;
} flag_groups[] = {
    {"state", FIELD_CHARGE_FET, FIELD_ALARM, ""},
    {"balancing", FIELD_BALANCE, FIELD_NTC, ""},
    {"alarms", FIELD_ALARM, FIELD_PROTECTION, "alarm."},
    {"protections", FIELD_PROTECTION, FIELD_LOCK, "protection."},
    {"locks", FIELD_LOCK, FIELD_FAULT_SETTINGS, "lock."},
    {"faults", FIELD_FAULT_SETTINGS, HOST_FIELDS, "fault."},
};

/* Returns how many it printed. */
static int print_flags(FILE *out, const struct flag_group *group, const struct host_status *status)
{
    int count = 0;
    for (int field = group->first; field < group->end; field++) {
        if (status->of[field] == 1) {
            const struct field_name name = field_name(field);
            fprintf(out, "%s%s", count++ > 0 ? " " : "", name.text + strlen(group->prefix));
        }
    }
    return count;
}

static bool is_reported(const struct flag_group *group, const struct host_status *status)
{
    for (int field = group->first; field < group->end; field++) {
        if (!isnan(status->of[field])) {
            return true;
        }
    }
    return false;
}

static bool is_number(const struct host_status *status, int field)
{
    return field_family_of(field)->measure != MEASURE_SWITCH && !isnan(status->of[field]);
}

static double in_file_units(const struct host_status *status, int field)
{
    return status->of[field] / measure_scale(field_family_of(field)->measure);
}

void readout_print(FILE *out, const struct host_status *status)
{
    for (int field = 0; field < HOST_FIELDS; field++) {
        const int cell = field - FIELD_CELL;
        const char *unit = measure_symbol(field_family_of(field)->measure);
        if (!is_number(status, field) || field == FIELD_CELLS || field == FIELD_NTCS) {
            continue;
        }
        if (cell < 0 || cell >= HOST_CELLS) {
            fprintf(out, "%-24s %g%s%s\n", field_name(field).text, in_file_units(status, field),
                    *unit != '\0' ? " " : "", unit);
            continue;
        }
        if (cell % CELLS_PER_ROW == 0) {
            fprintf(out, "cells from %-13d", cell + 1);
        }
        const bool ends_row = (cell + 1) % CELLS_PER_ROW == 0 || isnan(status->of[field + 1]);
        fprintf(out, " %.3f%s", status->of[field], ends_row ? " V\n" : "");
    }
    for (size_t i = 0; i < LENGTH_OF(flag_groups); i++) {
        if (is_reported(&flag_groups[i], status)) {
            fprintf(out, "%-24s ", flag_groups[i].title);
            fputs(print_flags(out, &flag_groups[i], status) > 0 ? "\n" : "none\n", out);
        }
    }
}

void readout_print_json(FILE *out, const struct host_status *status)
{
    const char *separator = "";
    fputc('{', out);
    for (int field = 0; field < HOST_FIELDS; field++) {
        if (isnan(status->of[field])) {
            continue;
        }
        fprintf(out, "%s\"%s\":", separator, field_name(field).text);
        separator = ",";
        if (is_number(status, field)) {
            fprintf(out, "%.9g", in_file_units(status, field));
        } else {
            fputs(status->of[field] != 0 ? "true" : "false", out);
        }
    }
    fputs("}\n", out);
}

struct clock_text clock_format(int64_t clock_s)
{
    struct clock_text out = {""};
    const time_t seconds = clock_s;
    struct tm date;
    if (clock_s >= 0 && gmtime_r(&seconds, &date) != NULL) {
        strftime(out.text, sizeof out.text, "%Y-%m-%d %H:%M:%S", &date);
    }
    return out;
}

static void print_header(FILE *out, const struct host_status *columns, char separator)
{
    fputs("time", out);
    for (size_t i = 0; i < LENGTH_OF(flag_groups); i++) {
        if (is_reported(&flag_groups[i], columns)) {
            fprintf(out, "%c%s", separator, flag_groups[i].title);
        }
    }
    for (int field = 0; field < HOST_FIELDS; field++) {
        const char *unit = measure_symbol(field_family_of(field)->measure);
        if (is_number(columns, field)) {
            fprintf(out, *unit != '\0' ? "%c%s (%s)" : "%c%s%s", separator, field_name(field).text,
                    unit);
        }
    }
    fputs("\r\n", out);
}

static void print_record(FILE *out, const struct host_status *columns,
                         const struct host_record *record, char separator, char decimal_mark)
{
    fputs(clock_format(record->clock_s).text, out);
    for (size_t i = 0; i < LENGTH_OF(flag_groups); i++) {
        if (is_reported(&flag_groups[i], columns)) {
            fputc(separator, out);
            print_flags(out, &flag_groups[i], &record->status);
        }
    }
    for (int field = 0; field < HOST_FIELDS; field++) {
        char number[32] = "";
        if (is_number(&record->status, field)) {
            snprintf(number, sizeof number, "%.9g", in_file_units(&record->status, field));
        }
        char *point = strchr(number, '.');
        if (point != NULL) {
            *point = decimal_mark;
        }
        if (is_number(columns, field)) {
            fprintf(out, "%c%s", separator, number);
        }
    }
    fputs("\r\n", out);
}

/* Every cell is a date, a number or our own ASCII names, so none needs quotes or can be taken for a
 * formula. */
void readout_print_history(FILE *out, const struct host_record *records, size_t count,
                           char decimal_mark)
{
    const char separator = decimal_mark == ',' ? ';' : ',';
    struct host_status columns;
    for (int field = 0; field < HOST_FIELDS; field++) {
        columns.of[field] = NAN;
        for (size_t i = 0; i < count; i++) {
            columns.of[field] = fmax(columns.of[field], records[i].status.of[field]);
        }
    }
    print_header(out, &columns, separator);
    for (size_t i = 0; i < count; i++) {
        print_record(out, &columns, &records[i], separator, decimal_mark);
    }
}
