/* The processor time of a frame, with ten minutes of a switching load on the plot. It leaves out
 * handing the pixels to the display. */
#include <stdlib.h>
#include <time.h>

#include "gui/app/window.h"

#define N_FRAMES 300

static const struct setting {
    const char *afe, *cells;
    struct window_options window;
} settings[] = {
    {"", "16", {1280, 720, 1, NULL}},         {"", "16", {1920, 1080, 1, NULL}},
    {"", "16", {1280, 720, 2, NULL}},         {"", "16", {1920, 1080, 2, NULL}},
    {"ltc6811", "192", {1280, 720, 1, NULL}}, {"ltc6811", "192", {1920, 1080, 1, NULL}},
};

static double processor_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void fill_history(struct app *app)
{
    for (int i = 0; i < 60; i++) {
        app_act(app, i % 2 == 0 ? "{\"load\": {\"current\": \"40 A\"}}" : "{\"load\": \"off\"}");
        live_order(app->live, ORDER_STEP);
        live_settle(app->live);
    }
    app->plot.motion = PLOT_FITS;
    live_set_pace(app->live, (struct pace){.speed = 1, .polls = true});
    live_order(app->live, ORDER_RUN);
}

static void time_frames(struct app *app, const struct setting *setting)
{
    double times_ms[N_FRAMES];
    for (int i = 0; i < N_FRAMES; i++) {
        const double start_ms = processor_ms();
        app_update(app);
        app_frame(app);
        times_ms[i] = processor_ms() - start_ms;
    }
    qsort(times_ms, N_FRAMES, sizeof *times_ms, ascending);
    printf("%5s  %4d x %-4d  %5g  %6.2f ms  %6.2f ms\n", setting->cells, app->ui.canvas.width,
           app->ui.canvas.height, (double)setting->window.scale, times_ms[N_FRAMES / 2],
           times_ms[N_FRAMES * 99 / 100]);
}

static bool measure(const struct library *library, const struct setting *setting, struct error *err)
{
    struct arena arena = {0};
    struct live_setup setup = {.board = "enjie-1103d"};
    SDL_strlcpy(setup.afe, setting->afe, sizeof setup.afe);
    SDL_strlcpy(setup.cells, setting->cells, sizeof setup.cells);
    struct live *live =
        live_start(&setup, library, (struct pace){.speed = 100, .polls = true}, err);
    if (live == NULL) {
        return false;
    }
    struct app *app = arena_alloc(&arena, sizeof *app);
    app_init(app, library, live);
    fill_history(app);
    const bool ok = (live->phase == LIVE_OPEN || fail_with(err, "%s", live->failure.text)) &&
                    offscreen_open(app, &setting->window, &arena, err);
    if (ok) {
        time_frames(app, setting);
    }
    fonts_close(&app->ui.fonts);
    app_free(app);
    arena_free(&arena);
    return ok;
}

int main(int argc, char **argv)
{
    struct error err = {"usage: frame_time SHARE FIRMWARE.so"};
    bool ok = argc == 3;
    puts("cells  pixels       scale     median       99 %");
    for (size_t i = 0; ok && i < LENGTH_OF(settings); i++) {
        ok = measure(&(struct library){argv[1], argv[2]}, &settings[i], &err);
    }
    if (!ok) {
        fprintf(stderr, "%s\n", err.text);
    }
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
