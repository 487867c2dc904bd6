/* The packsim-gui program, which `packsim gui` starts. */
#include <SDL2/SDL.h>

#include "gui/app/window.h"
#include "gui/draw/png.h"
#include "sim/cli/options/playing.h"
#include "sim/files/output_file.h"
#include "sim/input/text.h"

#define MAX_PIXELS 8192

static void copy_option(char *to, size_t size, const char *text)
{
    SDL_strlcpy(to, text != NULL ? text : "", size);
}

static bool check_target(const struct invocation *call, const struct live_setup *setup,
                         struct error *err)
{
    if (!setup->play.target->traits.keeps_state) {
        return option_text(call, "--can") == NULL ||
               fail_with(err, "--can is for a real board; add --dongle");
    }
    if (setup->board[0] == '\0') {
        return fail_with(err, "a dongle has one board; name it with --board");
    }
    return setup->afe[0] == '\0' ||
           fail_with(err,
                     "a real board has its own AFE; name it in the board's file, not with --afe");
}

static bool read_setup(struct invocation *call, struct live_setup *setup, struct error *err)
{
    const char *scenario = option_text(call, "--scenario");
    uint64_t number = 0;
    if (call->arguments.count + (scenario != NULL) > 1) {
        return fail_with(err, "the GUI plays one scenario at a time; name one file");
    }
    scenario = call->arguments.count > 0 ? call->arguments.paths[0] : scenario;
    copy_option(setup->scenario, sizeof setup->scenario, scenario);
    copy_option(setup->board, sizeof setup->board, option_text(call, "--board"));
    copy_option(setup->afe, sizeof setup->afe, option_text(call, "--afe"));
    copy_option(setup->firmware, sizeof setup->firmware, option_text(call, "--firmware"));
    copy_option(setup->packs, sizeof setup->packs, option_text(call, "--packs"));
    if (scenario != NULL && setup->packs[0] != '\0') {
        return fail_with(err, "a scenario has its own \"packs\"; drop --packs");
    }
    setup->insists_on_board = setup->board[0] != '\0';
    const bool ok = option_integer(call, "--case", 1, PLAN_MAX_CASES, &number, err);
    setup->which_case = number > 0 ? number - 1 : ANY_CASE;
    return ok && options_play(call, &setup->play, err) && check_target(call, setup, err);
}

static bool read_window(const struct invocation *call, struct window_options *window,
                        struct error *err)
{
    const char *size = option_text(call, "--size");
    const char *scale = option_text(call, "--scale");
    char *end = NULL;
    window->transcript = option_text(call, "--transcript");
    window->scale = scale != NULL ? strtof(scale, &end) : 0;
    if (scale != NULL && !(*end == '\0' && window->scale >= 0.75F && window->scale <= 4)) {
        return fail_with(err, "--scale takes a factor from 0.75 to 4, not \"%s\"", scale);
    }
    if (size == NULL) {
        return true;
    }
    const long width = strtol(size, &end, 10);
    const long height = *end == 'x' ? strtol(end + 1, &end, 10) : 0;
    const long most = (long)(MAX_PIXELS / fmaxf(window->scale, 1));
    if (*end != '\0' || width < LEAST_W || height < LEAST_H || width > most || height > most) {
        return fail_with(err, "--size takes WIDTHxHEIGHT from %dx%d to %ldx%ld, not \"%s\"",
                         LEAST_W, LEAST_H, most, most, size);
    }
    window->width = (int)width;
    window->height = (int)height;
    return true;
}

static bool take_screenshot(struct app *app, struct invocation *call,
                            const struct window_options *window, struct error *err)
{
    while (live_is_busy(app->live) && !(app->live->has_passed && app->live->holds_board)) {
        live_await_news(app->live);
    }
    app_update(app);
    if (!offscreen_open(app, window, &call->arena, err)) {
        return false;
    }
    app_frame(app);
    frame_transcribed(app, window->transcript);
    return png_write(&app->ui.canvas, ui_screen(&app->ui), option_text(call, "--screenshot"), err);
}

static bool check_outputs(const struct live_setup *setup, const struct window_options *window,
                          const char *picture, struct error *err)
{
    if (picture != NULL && setup->scenario[0] == '\0') {
        return fail_with(err, "--screenshot shows the end of a scenario; add --scenario FILE");
    }
    if (picture != NULL && !text_has_suffix(picture, ".png")) {
        return fail_in(err, picture, "a screenshot's name must end in .png");
    }
    return (picture == NULL || output_check(picture, err)) &&
           (window->transcript == NULL || output_check(window->transcript, err));
}

/* What became of a scenario counts only for a screenshot. Nobody has watched that one. */
static enum exit_status status_of(const struct live *live, bool judges, struct error *err)
{
    if (live_has_left_changes(live)) {
        error_set(err, (struct location){0}, "the board is not as it was found");
        return EXIT_BROKEN;
    }
    *err = live->failure;
    return !judges || live->has_passed       ? EXIT_PASSED
           : live->verdict == VERDICT_FAILED ? EXIT_FAILED
           : live->verdict == VERDICT_BROKEN ? EXIT_BROKEN
                                             : EXIT_BAD_INPUT;
}

static enum exit_status show(struct invocation *call, struct error *err)
{
    struct live_setup setup = {0};
    struct window_options window = {0};
    const char *picture = option_text(call, "--screenshot");
    if (!read_setup(call, &setup, err) || !read_window(call, &window, err) ||
        !check_outputs(&setup, &window, picture, err)) {
        return EXIT_BAD_INPUT;
    }
    const struct pace pace = {.speed = picture != NULL ? FLAT_OUT : 1};
    struct live *live = live_start(&setup, &call->library, pace, err);
    if (live == NULL) {
        return EXIT_BAD_INPUT;
    }
    /* Before the bench runs, which resets a real board. */
    if (picture == NULL && !display_open(err)) {
        live_free(live);
        return EXIT_BROKEN;
    }
    struct app *app = arena_alloc(&call->arena, sizeof *app);
    app_init(app, &call->library, live);
    const bool ok =
        picture != NULL ? take_screenshot(app, call, &window, err) : window_run(app, &window, err);
    if (app->live->holds_board) {
        live_close(app->live);
        live_settle(app->live);
    }
    const enum exit_status status = ok ? status_of(app->live, picture != NULL, err) : EXIT_BROKEN;
    fonts_close(&app->ui.fonts);
    app_free(app);
    SDL_Quit();
    return status;
}

int main(int argc, char **argv)
{
    struct invocation call = {.command = &gui_command};
    struct error err;
    enum exit_status status = EXIT_PASSED;
    if (!invocation_parse(&call, argc - 1, argv + 1, &err)) {
        status = EXIT_BAD_INPUT;
    } else if (call.wants_help) {
        command_print_help(&gui_command);
    } else {
        status = library_locate(&call.library, &call.arena, &err) ? show(&call, &err) : EXIT_BROKEN;
    }
    if (status != EXIT_PASSED) {
        complain(&err, status);
    }
    arena_free(&call.arena);
    return (int)status;
}
