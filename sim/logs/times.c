/* Reads a column of numbers, durations or dates as seconds from the first row. */
#include "sim/logs/times.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "sim/input/units.h"
#include "sim/logs/stamps.h"

#define MAX_TIME_S (400 * SECONDS_PER_DAY)
/* Long enough for a clock that shows whole seconds to tell one unit from the next. */
#define ENOUGH_CLOCK_S 10
/* The step from 24-12-30 to 24-12-31, if the last number is taken for the year. */
#define ABOUT_A_YEAR_S (360 * SECONDS_PER_DAY)

static bool has_colon(const struct table_field *field)
{
    return memchr(field->text, ':', field->len) != NULL;
}

/* Compares a time column that names no unit with the time of day beside it. 0 if it cannot. */
static double unit_from_clock(const struct layout *layout, struct log *log)
{
    static const struct {
        const char *name;
        double size_s;
    } units[] = {{"milliseconds", 1e-3}, {"seconds", 1}, {"minutes", 60}, {"hours", 3600}};
    double first_s = NAN;
    double first = NAN;
    struct table_row row;
    for (struct text_cursor line = layout->data; layout_next_row(layout, &line, &row);) {
        const struct table_field clock = layout_field(layout, &row, LOG_CLOCK);
        const struct table_field time = layout_field(layout, &row, LOG_TIME);
        struct stamp stamp;
        struct error ignored;
        double value = 0;
        if (!stamp_read(&clock, &stamp) ||
            !table_number(&time, layout->decimal_mark, &value, &ignored)) {
            return 0;
        }
        if (isnan(first)) {
            first = value;
            first_s = stamp.clock_s;
        }
        const double passed_s = fmod(stamp.clock_s - first_s + SECONDS_PER_DAY, SECONDS_PER_DAY);
        for (size_t i = 0; i < LENGTH_OF(units) && passed_s >= ENOUGH_CLOCK_S; i++) {
            if (fabs((value - first) * units[i].size_s / passed_s - 1) < 0.2) {
                log_note(log, "time is in %s, by the dates beside it", units[i].name);
                return units[i].size_s;
            }
        }
    }
    return 0;
}

struct reading {
    enum log_column column;
    enum date_order order;
    double unit_s;
    double first_s;
    size_t n_read;
    bool stamped; /* these three are of the last row */
    bool dated;
    bool has_seconds;
};

static bool read_time(const struct layout *layout, struct reading *reading,
                      const struct table_field *field, double *time_s, struct error *err)
{
    if (field->len == 0) {
        return fail_at(err, field->at, "this row has no time; fill it in or remove the row");
    }
    if (has_colon(field) || (reading->stamped && reading->unit_s == 0)) {
        struct stamp stamp;
        const bool ok = stamp_read(field, &stamp) && !isnan(stamp.days[reading->order]);
        *time_s = ok ? stamp.days[reading->order] * SECONDS_PER_DAY + stamp.clock_s : 0;
        reading->stamped = true;
        reading->dated = ok && stamp.dated;
        reading->has_seconds = ok && stamp.has_seconds;
        return ok || fail_at(err, field->at,
                             "\"%.*s\" is not a time; write hours, minutes and seconds as in "
                             "1:02:03, or a date as in 2024-12-31 01:02:03",
                             (int)(field->len < 40 ? field->len : 40), field->text);
    }
    if (reading->unit_s == 0) {
        return fail_at(err, layout->columns[reading->column].title.at,
                       "the time column needs its unit in the header, such as \"time (s)\"");
    }
    const bool ok = table_number(field, layout->decimal_mark, time_s, err);
    *time_s *= reading->unit_s;
    return ok;
}

static bool check_step(const struct reading *reading, double step_s, struct location at,
                       struct error *err)
{
    if (step_s < 0) {
        return fail_at(err, at,
                       "time runs backwards here; sort the rows by time, or if it starts again "
                       "with each step, export the total time too");
    }
    if (reading->dated && step_s == 0 && !reading->has_seconds) {
        return fail_at(err, at,
                       "this date has no seconds, and the row before has the same minute; export "
                       "the dates with their seconds, which a spreadsheet may drop");
    }
    return !reading->dated || step_s < ABOUT_A_YEAR_S ||
           fail_at(err, at, "a year passes here; write the dates as 2024-12-31");
}

/* Beside a bare date, "Time" is the time of day, which misses the days that pass. */
static bool check_same_day(const struct layout *layout, const struct reading *reading,
                           struct table_field date, struct table_field date_before,
                           struct error *err)
{
    const struct table_field *title = &layout->columns[reading->column].title;
    const bool is_time_of_day = reading->stamped && !reading->dated && !has_colon(&date) &&
                                title->len == strlen("time") &&
                                strncasecmp(title->text, "time", title->len) == 0;
    return !is_time_of_day || date.len == 0 || date_before.len == 0 ||
           (date.len == date_before.len && memcmp(date.text, date_before.text, date.len) == 0) ||
           fail_at(err, date.at,
                   "the date changes here, but stands apart from the time; join the two in one "
                   "column, as in 2024-12-31 01:02:03");
}

static bool read_column(struct log *log, const struct layout *layout, struct reading *reading,
                        struct error *err)
{
    double *time_s = log->values[LOG_TIME];
    struct text_cursor line = layout->data;
    struct table_row row;
    struct table_field date_before = {.text = ""};
    for (size_t i = 0; layout_next_row(layout, &line, &row); reading->n_read = ++i) {
        const struct table_field field = layout_field(layout, &row, reading->column);
        const struct table_field date = layout_field(layout, &row, LOG_CLOCK);
        if (!read_time(layout, reading, &field, &time_s[i], err) ||
            !check_same_day(layout, reading, date, date_before, err)) {
            return false;
        }
        date_before = date.len > 0 ? date : date_before;
        reading->first_s = i == 0 ? time_s[0] : reading->first_s;
        time_s[i] -= reading->first_s;
        if (!(fabs(time_s[i]) <= MAX_TIME_S)) {
            return fail_at(err, field.at,
                           "a log or profile may last 400 d; check the unit in the header");
        }
        if (i > 0 && !check_step(reading, time_s[i] - time_s[i - 1], field.at, err)) {
            return false;
        }
    }
    log->first_time_s = reading->dated ? 0 : reading->first_s;
    return true;
}

/* Day and month may stand either way round, as long as one reading fails or both agree. */
static bool read_either_order(struct log *log, const struct layout *layout, enum log_column column,
                              double unit_s, struct error *err)
{
    struct reading by_day = {.column = column, .order = DAY_FIRST, .unit_s = unit_s};
    struct reading by_month = {.column = column, .order = MONTH_FIRST, .unit_s = unit_s};
    struct error other;
    if (!read_column(log, layout, &by_day, err)) {
        const bool ok = read_column(log, layout, &by_month, &other);
        if (!ok && by_month.n_read > by_day.n_read) {
            *err = other;
        }
        return ok;
    }
    if (!by_day.dated) {
        return true;
    }
    const double *last_s = &log->values[LOG_TIME][log->count - 1];
    const double by_day_s = *last_s;
    if (!read_column(log, layout, &by_month, &other)) {
        return read_column(log, layout, &by_day, err);
    }
    return fabs(*last_s - by_day_s) < 1 ||
           fail_at(err, layout->columns[column].title.at,
                   "these dates could have the day or the month first; write them as 2024-12-31");
}

bool times_read(struct log *log, const struct layout *layout, struct error *err)
{
    if (!layout_has(layout, LOG_TIME)) {
        return read_either_order(log, layout, LOG_CLOCK, 0, err);
    }
    const double named_s = layout->columns[LOG_TIME].heading.scale;
    const double unit_s = named_s > 0 ? named_s : unit_from_clock(layout, log);
    if (read_either_order(log, layout, LOG_TIME, unit_s, err)) {
        return true;
    }
    struct error other;
    if (layout_has(layout, LOG_CLOCK) && read_either_order(log, layout, LOG_CLOCK, 0, &other)) {
        log_note(log, "time is taken from the dates, as the time column does not run on");
        return true;
    }
    return false;
}
