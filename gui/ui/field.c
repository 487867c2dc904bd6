/* A line of text that can be edited. */
#include <string.h>

#include "gui/ui/widgets.h"

void field_set(struct field *field, const char *text)
{
    snprintf(field->text, sizeof field->text, "%s", text);
}

void ui_focus(struct ui *ui, const struct field *field)
{
    ui->focus = field;
    ui->focus_is_drawn = true;
    ui->all_selected = true;
    ui->caret = strlen(field->text);
}

static size_t step_over(const char *text, size_t at, bool forward)
{
    if (forward ? text[at] == '\0' : at == 0) {
        return at;
    }
    do {
        at = forward ? at + 1 : at - 1;
    } while (at > 0 && (text[at] & 0xC0) == 0x80);
    return at;
}

/* Replaces the selection, if there is one, or else the bytes from `from` up to `to`. */
static void replace(struct ui *ui, struct field *field, size_t from, size_t to, const char *with)
{
    const struct field old = *field;
    const size_t len = strlen(old.text);
    from = ui->all_selected ? 0 : from;
    to = ui->all_selected ? len : to;
    if (len - (to - from) + strlen(with) < sizeof field->text) {
        field_set(field, ui_format(ui, "%.*s%s%s", (int)from, old.text, with, old.text + to));
        ui->caret = from + strlen(with);
        ui->all_selected = false;
    }
}

static void move_caret(struct ui *ui, size_t to)
{
    ui->caret = to;
    ui->all_selected = false;
}

static void edit(struct ui *ui, struct field *field)
{
    const size_t len = strlen(field->text);
    const size_t at = ui->caret = ui->caret < len ? ui->caret : len;
    if (ui->input.text[0] != '\0') {
        replace(ui, field, at, at, ui->input.text);
        ui->input.text[0] = '\0';
    } else if (ui_take_key(ui, SDLK_BACKSPACE)) {
        replace(ui, field, step_over(field->text, at, false), at, "");
    } else if (ui_take_key(ui, SDLK_DELETE)) {
        replace(ui, field, at, step_over(field->text, at, true), "");
    } else if (ui_take_key(ui, SDLK_LEFT)) {
        move_caret(ui, ui->all_selected ? 0 : step_over(field->text, at, false));
    } else if (ui_take_key(ui, SDLK_RIGHT)) {
        move_caret(ui, step_over(field->text, at, true));
    } else if (ui_take_key(ui, SDLK_HOME)) {
        move_caret(ui, 0);
    } else if (ui_take_key(ui, SDLK_END)) {
        move_caret(ui, len);
    } else if (ui->input.control && ui_take_key(ui, SDLK_a)) {
        ui_focus(ui, field);
    } else if (ui_take_key(ui, SDLK_TAB)) {
        ui->focus_moves_on = true;
    }
}

static void draw_editing(struct ui *ui, struct rect r, const struct field *field)
{
    const float caret = font_width(&ui->fonts, FONT_BODY, field->text, ui->caret);
    const float width = ui_width(ui, FONT_BODY, field->text);
    const struct box outer = canvas_clip(&ui->canvas, r);
    const struct rect line = {r.x - fmaxf(0, caret - r.w + 2), r.y + 4, width, r.h - 8};
    if (ui->all_selected) {
        draw_fill(&ui->canvas, line, COLOR_SELECTED);
    }
    ui_text(ui, line, FONT_BODY, LEFT, COLOR_TEXT, field->text);
    draw_vline(&ui->canvas, line.x + caret, line.y, line.h, COLOR_ACCENT);
    ui->canvas.clip = outer;
}

bool ui_field(struct ui *ui, struct rect r, struct field *field, const char *placeholder)
{
    const bool usable = !ui->blocked && !ui->disabled;
    if ((ui->input.pressed && ui_hovered(ui, r)) || (ui->focus_moves_on && usable)) {
        ui->focus_moves_on = false;
        ui_focus(ui, field);
    }
    const bool focused = ui->focus == field && usable;
    const bool entered = focused && ui_take_key(ui, SDLK_RETURN);
    const struct rect line = inset(r, 7, 0);
    draw_outlined(&ui->canvas, r, RADIUS, COLOR_WELL,
                  focused             ? COLOR_ACCENT
                  : ui_hovered(ui, r) ? COLOR_WIRE
                                      : COLOR_EDGE);
    if (focused) {
        ui->focus_is_drawn = true;
        edit(ui, field);
        draw_editing(ui, line, field);
    } else if (field->text[0] != '\0') {
        ui_text(ui, line, FONT_BODY, LEFT, COLOR_TEXT, field->text);
    }
    if (field->text[0] == '\0' && placeholder != NULL) {
        ui_text(ui, line, FONT_BODY, LEFT, COLOR_WIRE, placeholder);
    }
    ui->focus = entered ? NULL : ui->focus;
    return entered;
}
