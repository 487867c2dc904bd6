#include "gui/app/window.h"

#include <SDL2/SDL.h>

#include "sim/bench/wall_clock.h"
#include "sim/files/output_file.h"

#define USUAL_W  1280
#define USUAL_H  720
#define FRAME_NS (NS_PER_S / 60)

struct desktop {
    struct app *app;
    const struct window_options *options;
    SDL_Window *handle;
    float desktop_scale; /* where the system leaves scaling to the program, as X11 does */
    float pixels_per_unit;
    int n_frames_owed;
};

bool display_open(struct error *err)
{
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    const char *x11 = getenv("DISPLAY");
    const char *wayland = getenv("WAYLAND_DISPLAY");
    const bool has_x11 = x11 != NULL && *x11 != '\0';
    const bool is_named = has_x11 || (wayland != NULL && *wayland != '\0');
    if (is_named) {
        /* Left to itself, SDL falls back on a driver that shows nothing. */
        SDL_SetHint(SDL_HINT_VIDEODRIVER, !has_x11 ? "wayland" : wayland ? "x11,wayland" : "x11");
    }
    if (!is_named || SDL_Init(SDL_INIT_VIDEO) != 0) {
        return fail_with(err,
                         "there is no display: %s. Without one, --scenario FILE --screenshot "
                         "FILE.png draws a picture, and packsim run plays scenarios",
                         is_named ? SDL_GetError() : "neither DISPLAY nor WAYLAND_DISPLAY is set");
    }
    /* Frames are finished in memory, so a texture in between would only cost time. */
    if (strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0) {
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    }
    return true;
}

/* In quarters, and no more than leaves room for the usual window. */
static float desktop_scale(SDL_Rect room)
{
    float dpi = 0;
    if (strcmp(SDL_GetCurrentVideoDriver(), "x11") != 0 ||
        SDL_GetDisplayDPI(0, NULL, &dpi, NULL) != 0) {
        return 1;
    }
    const float most = fminf((float)room.w / USUAL_W, (float)room.h / USUAL_H);
    return fmaxf(1, floorf(4 * fminf(dpi / 96 + 0.05F, most)) / 4);
}

static bool create(struct desktop *window, struct error *err)
{
    const struct window_options *options = window->options;
    SDL_Rect room = {0, 0, USUAL_W, USUAL_H};
    SDL_GetDisplayUsableBounds(0, &room);
    const float scale = options->scale > 0 ? options->scale : desktop_scale(room);
    const int width = options->width > 0 ? (int)((float)options->width * scale)
                                         : SDL_min(room.w, (int)(1440 * scale));
    const int height = options->height > 0 ? (int)((float)options->height * scale)
                                           : SDL_min(room.h, (int)(860 * scale));
    window->desktop_scale = scale;
    window->handle =
        SDL_CreateWindow("packsim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width, height,
                         SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (window->handle == NULL) {
        return fail_with(err, "cannot open a window: %s", SDL_GetError());
    }
    SDL_SetWindowMinimumSize(window->handle, SDL_min(width, (int)(LEAST_W * scale)),
                             SDL_min(height, (int)(LEAST_H * scale)));
    return true;
}

static bool use_pixels(struct ui *ui, struct canvas canvas, struct error *err)
{
    ui->canvas = canvas;
    if (ui->fonts.scale == canvas.scale) {
        return true;
    }
    fonts_close(&ui->fonts);
    return fonts_open(&ui->fonts, canvas.scale, err);
}

bool offscreen_open(struct app *app, const struct window_options *options, struct arena *arena,
                    struct error *err)
{
    const float scale = options->scale > 0 ? options->scale : 1;
    const int width = (int)((float)(options->width > 0 ? options->width : USUAL_W) * scale);
    const int height = (int)((float)(options->height > 0 ? options->height : USUAL_H) * scale);
    uint32_t *pixels = arena_alloc(arena, (size_t)width * (size_t)height * sizeof *pixels);
    return use_pixels(&app->ui, (struct canvas){pixels, width, height, width, scale, {0}}, err);
}

void frame_transcribed(struct app *app, const char *path)
{
    struct output_file file;
    struct error err;
    app->ui.transcript = path != NULL && output_open(&file, path, &err) ? file.stream : NULL;
    app_frame(app);
    if (path != NULL && (app->ui.transcript == NULL || !output_commit(&file, &err))) {
        app_say(app, ICON_WARNING, "%s", err.text);
    }
    app->ui.transcript = NULL;
}

static bool draw(struct desktop *window, bool presents, struct error *err)
{
    struct app *app = window->app;
    SDL_Surface *screen = SDL_GetWindowSurface(window->handle);
    if (screen == NULL || screen->format->BytesPerPixel != 4 || screen->format->Rmask != 0xFF0000) {
        return fail_with(err, "the display must offer 24-bit colour. %s", SDL_GetError());
    }
    int width = 1;
    SDL_GetWindowSize(window->handle, &width, NULL);
    window->pixels_per_unit = (float)screen->w / (float)width;
    const float unzoomed = window->pixels_per_unit * window->desktop_scale;
    const float most = fminf((float)screen->w / LEAST_W, (float)screen->h / LEAST_H) / unzoomed;
    app->zoom = fminf(app->zoom, fmaxf(1, floorf(8 * most) / 8));
    const float scale = unzoomed * app->zoom;
    if (!use_pixels(
            &app->ui,
            (struct canvas){screen->pixels, screen->w, screen->h, screen->pitch / 4, scale, {0}},
            err)) {
        return false;
    }
    frame_transcribed(app, presents ? window->options->transcript : NULL);
    if (presents) {
        SDL_UpdateWindowSurface(window->handle);
    }
    return true;
}

static void take_mouse(struct desktop *window, int x, int y)
{
    struct ui *ui = &window->app->ui;
    const float per_unit = window->pixels_per_unit / ui->canvas.scale;
    ui->mouse = (struct point){(float)x * per_unit, (float)y * per_unit};
}

static void take_key(struct input *input, SDL_Keysym key)
{
    input->key = key.sym == SDLK_KP_ENTER ? SDLK_RETURN : key.sym;
    input->control = (key.mod & KMOD_CTRL) != 0;
    if (input->control && key.sym == SDLK_v) {
        char *pasted = SDL_GetClipboardText();
        SDL_utf8strlcpy(input->text, pasted, sizeof input->text);
        input->text[strcspn(input->text, "\r\n")] = '\0';
        SDL_free(pasted);
    }
}

/* Returns whether the event needs a frame to itself. */
static bool take_event(struct desktop *window, const SDL_Event *event)
{
    struct app *app = window->app;
    struct input *input = &app->ui.input;
    switch (event->type) {
    case SDL_MOUSEMOTION:
        take_mouse(window, event->motion.x, event->motion.y);
        return false;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        take_mouse(window, event->button.x, event->button.y);
        input->pressed = event->button.button == SDL_BUTTON_LEFT && event->button.state;
        input->released = event->button.button == SDL_BUTTON_LEFT && !event->button.state;
        input->right_pressed = event->button.button == SDL_BUTTON_RIGHT && event->button.state;
        input->shift = (SDL_GetModState() & KMOD_SHIFT) != 0;
        return true;
    case SDL_MOUSEWHEEL:
        input->wheel += event->wheel.preciseY;
        return false;
    case SDL_KEYDOWN:
        take_key(input, event->key.keysym);
        return true;
    case SDL_TEXTINPUT:
        SDL_strlcpy(input->text, event->text.text, sizeof input->text);
        return true;
    case SDL_DROPFILE:
        app_open_scenario(app, event->drop.file);
        SDL_free(event->drop.file);
        return false;
    case SDL_DROPTEXT:
        SDL_free(event->drop.file);
        return false;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_LEAVE && !app->ui.mouse_down) {
            app->ui.mouse = (struct point){-1, -1};
        }
        return false;
    case SDL_QUIT:
        app_quit(app);
        return false;
    default:
        return false;
    }
}

/* Takes events until the next frame is due. A window at rest has none due, and sleeps. */
static bool await_frame(struct desktop *window, int64_t due_ns, struct error *err)
{
    SDL_Event event;
    for (;;) {
        const bool rests = window->n_frames_owed == 0 && !app_is_busy(window->app);
        const int64_t left_ms = later(0, (due_ns - wall_clock_ns()) / NS_PER_MS);
        if (!(rests ? SDL_WaitEvent(&event) : SDL_WaitEventTimeout(&event, (int)left_ms))) {
            return true;
        }
        /* What a control changes in one frame, those drawn before it show in the next. */
        window->n_frames_owed = 2;
        if (take_event(window, &event) && !draw(window, false, err)) {
            return false;
        }
        if (window->app->may_leave) {
            return true;
        }
    }
}

bool window_run(struct app *app, const struct window_options *options, struct error *err)
{
    struct desktop window = {.app = app, .options = options, .n_frames_owed = 1};
    bool ok = create(&window, err);
    for (int64_t due_ns = 0; ok && !app->has_quit;) {
        due_ns = later(due_ns + FRAME_NS, wall_clock_ns());
        if (app_update(app) || window.n_frames_owed > 0) {
            ok = draw(&window, true, err);
            window.n_frames_owed -= window.n_frames_owed > 0;
        }
        ok = ok && (app->has_quit || await_frame(&window, due_ns, err));
    }
    if (window.handle != NULL) {
        SDL_DestroyWindow(window.handle);
    }
    return ok;
}
