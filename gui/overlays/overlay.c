/* The frames of overlays, and the two that only ask or tell. */
#include "gui/app/app.h"

#define DIALOG_PAD 18.0F
#define TITLE_H    34.0F
#define MESSAGE_W  600.0F

void overlay_close(struct app *app)
{
    arena_free(&app->overlay.arena);
    app->overlay = (struct overlay){0};
    app->ui.focus = NULL;
    app->ui.focus_moves_on = false;
}

struct overlay *overlay_open(struct app *app, void (*draw)(struct app *app))
{
    overlay_close(app);
    app->overlay.draw = draw;
    return &app->overlay;
}

void overlay_draw(struct app *app)
{
    if (app->overlay.draw == NULL) {
        return;
    }
    if (ui_take_key(&app->ui, SDLK_ESCAPE)) {
        app_stay(app);
        overlay_close(app);
    } else {
        app->overlay.draw(app);
    }
}

struct rect overlay_popup(struct app *app, float width, float height)
{
    struct ui *ui = &app->ui;
    const struct rect screen = inset(ui_screen(ui), 4, 4);
    const struct rect anchor = app->overlay.anchor;
    const float below = anchor.y + anchor.h + 3;
    const struct rect r = {roundf(clamp(anchor.x, screen.x, screen.x + screen.w - width)),
                           roundf(below + height <= screen.y + screen.h
                                      ? below
                                      : fmaxf(screen.y, anchor.y - 3 - height)),
                           width, height};
    draw_tint(&ui->canvas, (struct rect){r.x - 2, r.y, r.w + 4, r.h + 4}, 0, 0.3F);
    draw_outlined(&ui->canvas, r, RADIUS + 1, COLOR_BAR, 0x434D5D);
    /* The caller goes on drawing it for this frame, so its memory is freed later. */
    if (ui->input.pressed && !contains(r, ui->mouse)) {
        app->overlay.draw = NULL;
        ui->mouse_down = false;
    }
    return r;
}

struct rect overlay_dialog(struct app *app, const char *title, float width, float height)
{
    struct ui *ui = &app->ui;
    const struct rect screen = ui_screen(ui);
    struct rect r =
        around(centre_of(screen), width + 2 * DIALOG_PAD, height + TITLE_H + 2 * DIALOG_PAD);
    draw_tint(&ui->canvas, screen, 0, 0.5F);
    draw_outlined(&ui->canvas, r, 2 * RADIUS, COLOR_BAR, 0x434D5D);
    r = inset(r, DIALOG_PAD, DIALOG_PAD);
    struct rect heading = cut_top(&r, TITLE_H);
    ui_text(ui, cut_top(&heading, 20), FONT_HEADING, LEFT, COLOR_TEXT, title);
    return r;
}

static struct rect draw_question(struct app *app, const char *title, const char *text, float width)
{
    struct ui *ui = &app->ui;
    const float height = ui_paragraph(ui, (struct rect){.w = width}, FONT_BODY, 0, text);
    struct rect body = overlay_dialog(app, title, width, height + DIALOG_PAD + CONTROL_H);
    ui_paragraph(ui, body, FONT_BODY, COLOR_LABEL, text);
    return cut_bottom(&body, CONTROL_H);
}

static void draw_message(struct app *app)
{
    struct rect row = draw_question(app, app->overlay.title, app->overlay.text, MESSAGE_W);
    if (ui_button_right(&app->ui, &row, (struct button){"Close", .look = LOOK_PRIMARY}) ||
        ui_take_key(&app->ui, SDLK_RETURN)) {
        overlay_close(app);
    }
}

void overlay_message(struct app *app, const char *title, const char *text)
{
    struct overlay *overlay = overlay_open(app, draw_message);
    overlay->title = title;
    overlay->text = arena_format(&overlay->arena, "%s", text);
}

static void draw_recording_question(struct app *app)
{
    struct ui *ui = &app->ui;
    struct rect row =
        draw_question(app, "The recording is not saved",
                      app->wants_to_quit ? "Quitting discards what you have done on this bench."
                                         : "A new start discards what you have done on this bench.",
                      400);
    const bool saves = ui_button_right(ui, &row, (struct button){"Save…", .look = LOOK_PRIMARY});
    const bool cancels = ui_button_right(ui, &row, (struct button){.label = "Cancel"});
    if (ui_button_left(ui, &row, (struct button){.label = "Discard"})) {
        app->may_leave = true;
    } else if (saves || ui_take_key(ui, SDLK_RETURN)) {
        app_ask_to_save(app);
    } else if (cancels) {
        app_stay(app);
        overlay_close(app);
    }
}

void overlay_ask_about_recording(struct app *app)
{
    overlay_open(app, draw_recording_question);
}
