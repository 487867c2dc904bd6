#include "sim/verify/trial/limits.h"

#include <string.h>

#include "sim/bench/signals/reported.h"
#include "sim/hostport/pages.h"

#define ROOM_C            25.0
#define CLEAR_TOLERANCES  3
#define COMPARATOR_SHARE  0.2 /* after Kosun's 480 +- 100 A */
#define SOC_TOLERANCE     0.01
#define STRONG_SHARE      0.8
#define MODEST_SHARE      0.25
#define CHARGER_OVER_REST 1.3
/* A board that claims perfect sensors still rounds. */
#define LEAST_ERROR_V     0.002
#define LEAST_ERROR_K     0.2
#define LEAST_ERROR_SHARE 0.002

double limits_figure(const struct limits *limits, const char *name, double fallback)
{
    const struct figure *figure = figures_find(&limits->board->figures, name);
    return figure != NULL ? figure->value : fallback;
}

const struct limit *limits_find(const struct limits *limits, const char *name)
{
    for (size_t i = 0; i < limits->count; i++) {
        if (strcmp(limits->items[i].name, name) == 0) {
            return &limits->items[i];
        }
    }
    return NULL;
}

bool limits_can_read(const struct limits *limits, const char *signal)
{
    const struct host_port port = host_port_of(limits->board);
    struct signal found;
    struct error unused;
    return reported_find(signal, limits->board, &found, (struct location){0}, &unused) &&
           host_page_of(&port, found.index) != NO_PAGE;
}

bool limit_watches_voltage(const struct limit *limit)
{
    return limit->measure == MEASURE_VOLTAGE;
}

bool limit_watches_temperature(const struct limit *limit)
{
    return limit->measure == MEASURE_CELSIUS;
}

enum watched sensor_watched_as(const struct board_sensor *sensor)
{
    static const enum watched watched[] = {[SENSOR_ON_CELL] = WATCH_CELL_NTC,
                                           [SENSOR_IN_AIR] = WATCH_AMBIENT_NTC,
                                           [SENSOR_ON_FETS] = WATCH_FET_NTC};
    return watched[sensor->place];
}

const struct board_sensor *limit_sensor(const struct limits *limits, const struct limit *limit)
{
    const struct sensor_table *sensors = &limits->board->sensors;
    for (int i = sensors->count - 1; i >= 0; i--) {
        const struct board_sensor *sensor = &sensors->items[i];
        if (sensor_is_fitted(sensor) && sensor_watched_as(sensor) == limit->watches) {
            return sensor;
        }
    }
    return NULL;
}

double limit_past(const struct limit *limit, double n_tolerances)
{
    return limit->trip + limit->sign * n_tolerances * limit->tolerance;
}

static double tolerance_of(const struct limits *limits, const struct limit *limit)
{
    const double cell_v = fmax(limits_figure(limits, "accuracy.cell", 0), LEAST_ERROR_V);
    const double share = fmax(limits_figure(limits, "accuracy.current", 0), LEAST_ERROR_SHARE);
    switch (limit->watches) {
    case WATCH_CELL:
        return cell_v;
    case WATCH_PACK:
        return cell_v * limits->board->pack.n_cells;
    case WATCH_DIFFERENCE:
        return 2 * cell_v;
    case WATCH_CURRENT:
        return fmax(limit->trip, 1) * (limit->is_comparator ? COMPARATOR_SHARE : share);
    case WATCH_SOC:
        return SOC_TOLERANCE;
    default:
        return fmax(limits_figure(limits, "accuracy.temperature", 0), LEAST_ERROR_K);
    }
}

static void add(struct limits *limits, struct arena *arena, struct limit limit)
{
    limit.tolerance = tolerance_of(limits, &limit);
    *ARENA_APPEND(arena, limits->items, limits->count) = limit;
}

static void add_rule(struct limits *limits, struct arena *arena, const struct rule *rule,
                     enum limit_kind kind)
{
    const char *name = arena_format(arena, "%s.%s", rule_levels[kind], rule->name);
    if (!figures_have(&limits->board->figures, name)) {
        return;
    }
#define FIELD(key, fallback) limits_figure(limits, arena_format(arena, "%s." key, name), fallback)
    add(limits, arena,
        (struct limit){
            .name = name,
            .rule = rule->name,
            .kind = kind,
            .watches = rule->watches,
            .paths = rule->paths,
            .measure = rule->measure,
            .sign = rule->side == TRIPS_ABOVE ? 1 : -1,
            .trip = FIELD("trip", NAN),
            .release = FIELD("release", NAN),
            .delay_s = FIELD("delay", 0),
            .retry_s = FIELD("retry", NAN),
            .lock_after = FIELD("lock", 1) != 0 ? (int)FIELD("lock_after", 0) : 0,
            .is_comparator = rule->is_comparator,
        });
#undef FIELD
}

static void add_second_level(struct limits *limits, struct arena *arena, const char *margin,
                             const char *first_level)
{
    const struct limit *first = limits_find(limits, first_level);
    const double margin_v = limits_figure(limits, margin, 0);
    if (first != NULL && margin_v > 0 && figures_have(&limits->board->figures, "trip")) {
        struct limit second = *first;
        second.name = "trip";
        second.rule = margin;
        second.kind = LIMIT_SECOND_LEVEL;
        second.trip += second.sign * margin_v;
        second.release = NAN;
        second.delay_s = limits_figure(limits, "trip.delay", 0);
        add(limits, arena, second);
    }
}

static void add_limiter(struct limits *limits, struct arena *arena)
{
    const struct figures *figures = &limits->board->figures;
    const double current_a = limits_figure(limits, "limiter.current", 0);
    if (figures_have(figures, "limiter")) {
        add(limits, arena,
            (struct limit){
                .name = "limiter",
                .rule = "limiter",
                .kind = LIMIT_LIMITER,
                .watches = WATCH_CURRENT,
                .paths = PATHS_CHARGE,
                .measure = MEASURE_CURRENT,
                .sign = 1,
                .trip = figures_have(figures, "limiter.active")
                            ? current_a
                            : limits_figure(limits, "limiter.start", current_a),
                .release = NAN,
                .retry_s = NAN,
            });
    }
}

/* Moves a level, if need be, to where it is well inside the limit's release point. */
static double keep_clear(const struct limit *limit, double level)
{
    const double edge = (isnan(limit->release) ? limit->trip : limit->release) -
                        limit->sign * CLEAR_TOLERANCES * limit->tolerance;
    return limit->sign > 0 ? fmin(level, edge) : fmax(level, edge);
}

static void find_rest(struct limits *limits)
{
    const int n_cells = limits->board->pack.n_cells;
    const struct ocv_segment ocv = cell_type_ocv(&limits->board->cell, 0.5, ROOM_C);
    double least_a = limits_figure(limits, "rated_current", 0);
    limits->rest_v = round((ocv.intercept_v + ocv.slope_v / 2) * 100) / 100;
    limits->rest_c = ROOM_C;
    for (const struct limit *limit = limits->items; limit < limits->items + limits->count;
         limit++) {
        if (limit->watches == WATCH_CELL) {
            limits->rest_v = keep_clear(limit, limits->rest_v);
        } else if (limit->watches == WATCH_PACK) {
            limits->rest_v = keep_clear(limit, limits->rest_v * n_cells) / n_cells;
        } else if (limit_watches_temperature(limit)) {
            limits->rest_c = keep_clear(limit, limits->rest_c);
        } else if (limit->watches == WATCH_CURRENT) {
            least_a = fmin(least_a, limit->trip);
        }
    }
    limits->strong_a = STRONG_SHARE * least_a;
    limits->modest_a = MODEST_SHARE * least_a;
    limits->charger_v = CHARGER_OVER_REST * limits->rest_v * n_cells;
}

struct limits limits_of(const struct board *board, struct arena *arena)
{
    struct limits limits = {.board = board,
                            .boot_delay_s = figures_value(&board->figures, "mcu.boot_delay")};
    for (const struct rule *rule = rules; rule->name != NULL; rule++) {
        add_rule(&limits, arena, rule, LIMIT_PROTECTION);
    }
    for (const struct rule *rule = rules; rule->name != NULL; rule++) {
        add_rule(&limits, arena, rule, LIMIT_ALARM);
    }
    add_second_level(&limits, arena, "trip.overvoltage", "protection.cell_overvoltage");
    add_second_level(&limits, arena, "trip.undervoltage", "protection.cell_undervoltage");
    add_limiter(&limits, arena);
    find_rest(&limits);
    return limits;
}
