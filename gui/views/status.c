/* The status bar, and the banners of a bench in trouble. */
#include "gui/views/views.h"

#define BOOT_NS (2 * NS_PER_S)

static void draw_recording_state(struct app *app, struct rect *row)
{
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    const struct recording *recording = &live->recording;
    const char *text =
        ui_format(ui, "%s: %zu action%s, %zu expectation%s%s",
                  live->phase == LIVE_ENDED ? "Recorded" : "Recording", recording->n_actions,
                  recording->n_actions == 1 ? "" : "s", recording->n_expected,
                  recording->n_expected == 1 ? "" : "s", recording->unsaved ? ", not saved" : "");
    if (live->phase == LIVE_PLAYING) {
        text = ui_format(ui, "Playing %s", file_name(live->which.setup.scenario));
    }
    cut_right(row, ui_text(ui, *row, FONT_SMALL, RIGHT, COLOR_LABEL, text));
    draw_icon(&ui->canvas, live->phase == LIVE_PLAYING ? ICON_PLAY : ICON_DOT,
              centre_of(cut_right(row, 18)), live->phase == LIVE_OPEN ? COLOR_BAD : COLOR_FAINT);
    cut_right(row, PAD);
}

void status_bar(struct app *app, struct rect r)
{
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    draw_fill(&ui->canvas, r, COLOR_BAR);
    draw_hline(&ui->canvas, r.x, r.y, r.w, COLOR_EDGE);
    r = inset(r, PAD, 0);
    draw_recording_state(app, &r);
    if (app->message.text[0] != '\0') {
        const uint32_t color = app->message_icon == ICON_WARNING ? COLOR_WARNING : COLOR_GOOD;
        draw_icon(&ui->canvas, app->message_icon, centre_of(cut_left(&r, 12)), color);
        cut_left(&r, GAP);
        ui_text(ui, r, FONT_BODY, LEFT, color, app->message.text);
    } else if (live->n_waiting > 0 && !live_is_busy(live)) {
        ui_text(ui, r, FONT_BODY, LEFT, COLOR_WARNING,
                "An action is waiting for time to pass. Run or step the bench.");
    } else {
        ui_text(ui, r, FONT_SMALL, LEFT, ui->hint != NULL ? COLOR_LABEL : COLOR_FAINT,
                ui->hint != NULL ? ui->hint : "Press ? for the keys.");
    }
}

static void draw_banner(struct ui *ui, struct rect *r, enum icon icon, const char *text)
{
    const uint32_t color = icon == ICON_CROSS ? COLOR_BAD : COLOR_WARNING;
    const float height = ui_paragraph(ui, (struct rect){.w = r->w - 44}, FONT_BODY, 0, text);
    struct rect banner = cut_top(r, fminf(height, 96) + 14);
    draw_fill(&ui->canvas, banner, color_blend(COLOR_PANEL, color, 44));
    banner = inset(banner, PAD, 7);
    draw_icon(&ui->canvas, icon, (struct point){banner.x + 7, banner.y + 8}, color);
    cut_left(&banner, 24);
    ui_paragraph(ui, banner, FONT_BODY, COLOR_TEXT, text);
}

void trouble_banners(struct app *app, struct rect *r)
{
    struct ui *ui = &app->ui;
    const struct live *live = app->live;
    if (live->failure.text[0] != '\0') {
        draw_banner(ui, r, ICON_CROSS, live->failure.text);
    } else if (live->holds_board && live->state.target.is_silent && live->state.now_ns > BOOT_NS) {
        draw_banner(ui, r, ICON_WARNING,
                    "The board has not spoken to its AFE. Check the wiring with packsim doctor.");
    }
    if (live_has_left_changes(live)) {
        draw_banner(ui, r, ICON_WARNING, ui_format(ui, LEFT_CHANGED "%s", live->changed.text));
    }
}
