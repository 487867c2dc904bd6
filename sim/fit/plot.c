/* Each curve is drawn by its lowest and highest value in each column of pixels, so no peak is
 * lost. */
#include "sim/fit/plot.h"

#include <math.h>

#include "sim/files/output_file.h"
#include "sim/input/text.h"
#include "sim/input/units.h"

enum { WIDTH = 400, HEIGHT = 130, LEFT = 56, ROW = 200, TOP = 30, COLUMN = WIDTH + LEFT + 14 };

enum curve { VOLTAGE, VOLTAGE_MODEL, ERROR, SURFACE, SURFACE_MODEL, CORE, CORE_MODEL, N_CURVES };

static const char *const styles[N_CURVES] = {"measured", "model",    "error", "measured",
                                             "model",    "measured", "model"};

static const struct {
    const char *title;
    enum curve first;
    enum curve last;
} panels[] = {{"voltage, V", VOLTAGE, VOLTAGE_MODEL},
              {"modelled less measured, mV", ERROR, ERROR},
              {"temperature, C", SURFACE, CORE_MODEL}};

struct axis {
    double low;
    double high;
    double step;
};

/* NAN for a curve that the log does not have. */
static double value_of(const struct comparison *comparison, enum curve curve, size_t i)
{
    double *const *values = comparison->trial->log.values;
    const struct replay_row *row = &comparison->rows[i];
    const double voltage_v = values[LOG_VOLTAGE] != NULL ? values[LOG_VOLTAGE][i] : NAN;
    const double all[N_CURVES] = {
        [VOLTAGE] = voltage_v,
        [VOLTAGE_MODEL] = row->voltage_v,
        [ERROR] = (row->voltage_v - voltage_v) * 1e3,
        [SURFACE] = values[LOG_SURFACE] != NULL ? values[LOG_SURFACE][i] : NAN,
        [SURFACE_MODEL] = row->surface_c,
        [CORE] = values[LOG_CORE] != NULL ? values[LOG_CORE][i] : NAN,
        [CORE_MODEL] = values[LOG_CORE] != NULL ? row->core_c : NAN,
    };
    return all[curve];
}

/* With steps of 1, 2 or 5 times a power of ten. */
static struct axis round_axis(double low, double high)
{
    const double rough = fmax(high - low, 0.01) / 5;
    const double power = pow(10, floor(log10(rough)));
    const double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
    return (struct axis){floor(low / step) * step, (floor(high / step) + 1) * step, step};
}

static double place(struct axis axis, double value, int size)
{
    return (value - axis.low) / (axis.high - axis.low) * size;
}

static void draw_grid(FILE *out, struct axis x, struct axis y, const char *time_unit)
{
    for (int i = 0; y.low + (i - 0.5) * y.step < y.high; i++) {
        const double value = (round(y.low / y.step) + i) * y.step;
        const double at = HEIGHT - place(y, value, HEIGHT);
        fprintf(out,
                "<path class='grid' d='M0 %.1fh%d'/><text x='-5' y='%.1f' "
                "text-anchor='end'>%g</text>\n",
                at, WIDTH, at + 4, value);
    }
    for (int i = 0; i * x.step <= x.high; i++) {
        const double at = place(x, i * x.step, WIDTH);
        fprintf(out,
                "<path class='grid' d='M%.1f 0v%d'/><text x='%.1f' y='%d' text-anchor='middle'>%g "
                "%s</text>\n",
                at, HEIGHT, at, HEIGHT + 14, i * x.step, time_unit);
    }
}

static void draw_curve(FILE *out, const struct comparison *comparison, enum curve curve,
                       struct axis x_s, struct axis y)
{
    const struct log *log = &comparison->trial->log;
    fprintf(out, "<polyline class='%s' points='", styles[curve]);
    for (size_t i = 0; i < log->count;) {
        const double pixel = floor(place(x_s, log->values[LOG_TIME][i], WIDTH));
        const double first = value_of(comparison, curve, i);
        double low = first;
        double high = first;
        for (; i < log->count && place(x_s, log->values[LOG_TIME][i], WIDTH) < pixel + 1; i++) {
            low = fmin(low, value_of(comparison, curve, i));
            high = fmax(high, value_of(comparison, curve, i));
        }
        const bool rises = first - low < high - first;
        fprintf(out, "%.0f,%.1f %.0f,%.1f ", pixel, HEIGHT - place(y, rises ? low : high, HEIGHT),
                pixel, HEIGHT - place(y, rises ? high : low, HEIGHT));
    }
    fputs("'/>\n", out);
}

static void draw_panel(FILE *out, const struct comparison *comparison, size_t panel)
{
    const struct log *log = &comparison->trial->log;
    double low = NAN;
    double high = NAN;
    for (enum curve curve = panels[panel].first; curve <= panels[panel].last; curve++) {
        for (size_t i = 0; i < log->count; i++) {
            low = fmin(low, value_of(comparison, curve, i));
            high = fmax(high, value_of(comparison, curve, i));
        }
    }
    if (isnan(low)) {
        return;
    }
    const double last_s = fmax(log->values[LOG_TIME][log->count - 1], 1);
    const bool in_hours = last_s > 3 * SECONDS_PER_HOUR;
    const double last = last_s / (in_hours ? SECONDS_PER_HOUR : 60);
    const struct axis y = round_axis(low, high);
    fprintf(out, "<g transform='translate(%zu 36)'><text y='-6'>%s</text>\n", LEFT + panel * COLUMN,
            panels[panel].title);
    draw_grid(out, (struct axis){0, last, round_axis(0, last).step}, y, in_hours ? "h" : "min");
    for (enum curve curve = panels[panel].first; curve <= panels[panel].last; curve++) {
        if (!isnan(value_of(comparison, curve, 0))) {
            draw_curve(out, comparison, curve, (struct axis){0, last_s, 0}, y);
        }
    }
    fputs("</g>\n", out);
}

static void draw_title(FILE *out, const struct comparison *comparison)
{
    struct arena scratch = {0};
    fprintf(out, "<text x='%d' y='12' font-weight='bold'>", LEFT);
    for (const char *next = text_printable(&scratch, comparison->trial->name); *next; next++) {
        if (*next == '<' || *next == '>' || *next == '&') {
            fprintf(out, "&#%d;", *next);
        } else {
            fputc(*next, out);
        }
    }
    fprintf(out, "%s</text>\n", comparison->left_out ? " (left out)" : "");
    arena_free(&scratch);
}

bool plot_save(const struct comparison *comparisons, size_t count, const char *path,
               struct error *err)
{
    struct output_file file;
    if (!output_open(&file, path, err)) {
        return false;
    }
    FILE *out = file.stream;
    fprintf(out,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%zu' "
            "font-family='sans-serif' font-size='11'>\n"
            "<style>polyline{fill:none} .grid{stroke:#ddd} .measured{stroke:#222;stroke-width:1.6} "
            ".model{stroke:#e66100;opacity:.8} .error{stroke:#1a66b3}</style>\n"
            "<rect width='100%%' height='100%%' fill='white'/>\n"
            "<path class='measured' d='M%d 14h24'/><text x='%d' y='18'>measured</text>\n"
            "<path class='model' d='M%d 14h24'/><text x='%d' y='18'>modelled, open loop</text>\n",
            3 * COLUMN + 10, TOP + count * ROW, LEFT, LEFT + 30, LEFT + 110, LEFT + 140);
    for (size_t i = 0; i < count; i++) {
        fprintf(out, "<g transform='translate(0 %zu)'>\n", TOP + i * ROW);
        draw_title(out, &comparisons[i]);
        for (size_t panel = 0; panel < LENGTH_OF(panels); panel++) {
            draw_panel(out, &comparisons[i], panel);
        }
        fputs("</g>\n", out);
    }
    fputs("</svg>\n", out);
    return output_commit(&file, err);
}
