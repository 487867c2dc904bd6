#include "gui/ui/widgets.h"

#define ICON_W 16.0F

static float content_width(struct ui *ui, struct button button)
{
    const float icon = button.icon == ICON_NONE ? 0 : button.label != NULL ? ICON_W : 10;
    return icon + (button.label != NULL ? ui_width(ui, FONT_BODY, button.label) : 0);
}

static float button_width(struct ui *ui, struct button button)
{
    return ceilf(content_width(ui, button)) + (button.label != NULL ? 18.0F : 14.0F);
}

bool ui_button(struct ui *ui, struct rect r, struct button button)
{
    static const struct {
        uint32_t fill, ink;
    } looks[] = {
        [LOOK_PLAIN] = {COLOR_CONTROL, COLOR_TEXT},
        [LOOK_QUIET] = {COLOR_CONTROL, COLOR_LABEL},
        [LOOK_ON] = {COLOR_SELECTED, 0xA9D2FF},
        [LOOK_PRIMARY] = {0x2C69B0, 0xFFFFFF},
    };
    const bool hovered = ui_hovered(ui, r);
    const enum look look = ui->disabled && button.look == LOOK_PRIMARY ? LOOK_PLAIN : button.look;
    const uint32_t ink = hovered ? COLOR_TEXT : looks[look].ink;
    if (look != LOOK_QUIET || hovered) {
        const uint32_t lift = !hovered ? 0 : ui->mouse_down ? 8 : 20;
        draw_rounded(&ui->canvas, r, RADIUS, color_blend(looks[look].fill, 0xFFFFFF, lift));
    }
    struct rect content = inset(r, fmaxf(2, (r.w - content_width(ui, button)) / 2), 0);
    if (button.icon != ICON_NONE) {
        draw_icon(&ui->canvas, button.icon, (struct point){content.x + 5, centre_of(r).y},
                  ui->disabled ? COLOR_WIRE : ink);
        cut_left(&content, ICON_W);
    }
    if (button.label != NULL) {
        ui_text(ui, content, FONT_BODY, LEFT, ink, button.label);
    }
    ui_hint(ui, r, button.hint);
    return ui_clicked(ui, r);
}

bool ui_button_left(struct ui *ui, struct rect *row, struct button button)
{
    const struct rect r = cut_left(row, button_width(ui, button));
    cut_left(row, button.look == LOOK_QUIET ? 2 : GAP);
    return ui_button(ui, r, button);
}

bool ui_button_right(struct ui *ui, struct rect *row, struct button button)
{
    const struct rect r = cut_right(row, button_width(ui, button));
    cut_right(row, button.look == LOOK_QUIET ? 2 : GAP);
    return ui_button(ui, r, button);
}

bool ui_chooser(struct ui *ui, struct rect r, const char *choice, const char *hint)
{
    const bool clicked = ui_button(ui, r, (struct button){.hint = hint});
    draw_icon(&ui->canvas, ICON_DOWN, centre_of(cut_right(&r, 20)), COLOR_LABEL);
    cut_left(&r, 8);
    ui_text(ui, r, FONT_BODY, LEFT, COLOR_TEXT, choice);
    return clicked;
}

bool ui_checkbox(struct ui *ui, struct rect r, const char *label, bool on)
{
    const bool hovered = ui_hovered(ui, r);
    const bool clicked = ui_clicked(ui, r);
    const struct rect box = around(centre_of(cut_left(&r, 14)), 14, 14);
    draw_outlined(&ui->canvas, box, 3, on ? COLOR_SELECTED : COLOR_WELL,
                  on || hovered ? COLOR_ACCENT : COLOR_WIRE);
    draw_icon(&ui->canvas, on ? ICON_TICK : ICON_NONE, centre_of(box), COLOR_TEXT);
    cut_left(&r, GAP);
    ui_text(ui, r, FONT_BODY, LEFT, on || hovered ? COLOR_TEXT : COLOR_LABEL, label);
    return clicked;
}

struct rect ui_tabs(struct ui *ui, struct rect bar, const char *const *labels, int *selected)
{
    draw_fill(&ui->canvas, bar, COLOR_PANEL);
    draw_hline(&ui->canvas, bar.x, bar.y + bar.h - 1, bar.w, COLOR_EDGE);
    for (int i = 0; labels[i] != NULL; i++) {
        struct rect tab = cut_left(&bar, ceilf(ui_width(ui, FONT_STRONG, labels[i])) + 2 * PAD);
        *selected = ui_clicked(ui, tab) ? i : *selected;
        const bool lit = i == *selected || ui_hovered(ui, tab);
        ui_text(ui, tab, FONT_STRONG, CENTRE, lit ? COLOR_TEXT : COLOR_FAINT, labels[i]);
        if (i == *selected) {
            draw_fill(&ui->canvas, inset(cut_bottom(&tab, 2), PAD, 0), COLOR_ACCENT);
        }
    }
    return inset(bar, GAP, (bar.h - 22) / 2);
}

struct rect ui_heading(struct ui *ui, struct rect *r, const char *title)
{
    struct rect row = inset(cut_top(r, HEADING_H), 0, (HEADING_H - 22) / 2);
    ui_run(ui, &row, FONT_STRONG, COLOR_TEXT, title);
    return row;
}

bool ui_row(struct ui *ui, struct rect r, bool selected)
{
    if (selected || ui_hovered(ui, r)) {
        draw_fill(&ui->canvas, r, selected ? COLOR_SELECTED : COLOR_CONTROL);
    }
    return ui_clicked(ui, r);
}

void ui_notice(struct ui *ui, struct rect r, const char *text)
{
    ui_paragraph(ui, inset(r, PAD, PAD), FONT_BODY, COLOR_FAINT, text);
}

static void drag_thumb(struct ui *ui, struct rect track, struct scroll *scroll, float height)
{
    const float length = fmaxf(24, track.h * track.h / height);
    const float per_point = (height - track.h) / fmaxf(1, track.h - length);
    const float thumb_y = track.y + scroll->offset / per_point;
    if (ui_drag(ui, track, scroll)) {
        const float into = ui->mouse.y - thumb_y;
        if (ui->input.pressed) {
            scroll->grip = into >= 0 && into < length ? into : length / 2;
        }
        scroll->offset = (ui->mouse.y - scroll->grip - track.y) * per_point;
    }
    scroll->offset = clamp(scroll->offset, 0, height - track.h);
    draw_rounded(
        &ui->canvas,
        (struct rect){track.x + 2, track.y + scroll->offset / per_point + 1, 4, length - 2}, 2,
        ui_hovered(ui, track) || ui->dragging == scroll ? COLOR_LABEL : COLOR_HOVER);
}

struct rect ui_scroll_begin(struct ui *ui, struct rect r, struct scroll *scroll, float height)
{
    const float most = fmaxf(0, height - r.h);
    const bool was_disabled = ui->disabled;
    ui->disabled = false;
    const float before = scroll->offset = scroll->follows ? most : fminf(scroll->offset, most);
    if (most > 0) {
        scroll->offset -= ui_hovered(ui, r) ? ui->input.wheel * 3 * ROW_H : 0;
        drag_thumb(ui, cut_right(&r, 8), scroll, height);
    }
    scroll->follows = scroll->offset != before ? scroll->offset >= most : scroll->follows;
    scroll->outer_clip = canvas_clip(&ui->canvas, r);
    ui->disabled = was_disabled;
    return (struct rect){r.x, r.y - roundf(scroll->offset), r.w, fmaxf(height, r.h)};
}

void ui_scroll_end(struct ui *ui, const struct scroll *scroll)
{
    ui->canvas.clip = scroll->outer_clip;
}

struct rows ui_rows_begin(struct ui *ui, struct rect r, struct scroll *scroll, size_t count)
{
    r.h = floorf(r.h / ROW_H) * ROW_H;
    const struct rect content = ui_scroll_begin(ui, r, scroll, (float)count * ROW_H);
    const size_t end = (size_t)ceilf((scroll->offset + r.h) / ROW_H);
    return (struct rows){content, (size_t)(scroll->offset / ROW_H), end < count ? end : count};
}

struct rect row_at(const struct rows *rows, size_t index)
{
    return (struct rect){rows->content.x, rows->content.y + (float)index * ROW_H, rows->content.w,
                         ROW_H};
}
