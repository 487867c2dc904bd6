#include "gui/ui/ui.h"

#include <string.h>

#define ELLIPSIS "…"
#define LINE_H   16.0F

void ui_begin(struct ui *ui)
{
    arena_free(&ui->frame);
    ui->canvas.clip = (struct box){0, 0, ui->canvas.width, ui->canvas.height};
    ui->hint = NULL;
    ui->focus_is_drawn = false;
    if (ui->input.pressed) {
        ui->pressed_at = ui->mouse;
        ui->mouse_down = true;
        ui->focus = NULL;
    }
}

void ui_end(struct ui *ui)
{
    if (ui->input.released) {
        ui->mouse_down = false;
        ui->dragging = NULL;
    }
    ui->focus = ui->focus_is_drawn ? ui->focus : NULL;
    ui->input = (struct input){0};
}

struct rect ui_screen(const struct ui *ui)
{
    const struct canvas *canvas = &ui->canvas;
    return (struct rect){0, 0, (float)canvas->width / canvas->scale,
                         (float)canvas->height / canvas->scale};
}

static bool is_visible(const struct ui *ui, struct point p)
{
    const struct box clip = ui->canvas.clip;
    const float x = p.x * ui->canvas.scale;
    const float y = p.y * ui->canvas.scale;
    return x >= (float)clip.x0 && x < (float)clip.x1 && y >= (float)clip.y0 && y < (float)clip.y1;
}

static bool is_under_mouse(const struct ui *ui, struct rect r)
{
    return !ui->blocked && contains(r, ui->mouse) && is_visible(ui, ui->mouse);
}

bool ui_hovered(const struct ui *ui, struct rect r)
{
    return !ui->disabled && ui->dragging == NULL && is_under_mouse(ui, r);
}

bool ui_clicked(struct ui *ui, struct rect r)
{
    const bool clicked =
        ui->input.released && ui->mouse_down && ui_hovered(ui, r) && contains(r, ui->pressed_at);
    ui->mouse_down = ui->mouse_down && !clicked;
    return clicked;
}

bool ui_drag(struct ui *ui, struct rect r, const void *id)
{
    if (ui->input.pressed && ui_hovered(ui, r)) {
        ui->dragging = id;
    }
    return ui->dragging == id;
}

bool ui_has_moved(const struct ui *ui)
{
    return fabsf(ui->mouse.x - ui->pressed_at.x) + fabsf(ui->mouse.y - ui->pressed_at.y) > 3;
}

bool ui_take_key(struct ui *ui, SDL_Keycode key)
{
    const bool taken = !ui->blocked && ui->input.key == key;
    ui->input.key = taken ? SDLK_UNKNOWN : ui->input.key;
    return taken;
}

void ui_hint(struct ui *ui, struct rect r, const char *hint)
{
    if (hint != NULL && is_under_mouse(ui, r)) {
        ui->hint = hint;
    }
}

float ui_width(struct ui *ui, enum font font, const char *text)
{
    return font_width(&ui->fonts, font, text, strlen(text));
}

static void transcribe(struct ui *ui, struct point centre, const char *text, size_t len)
{
    if (ui->transcript != NULL && len > 0 && is_visible(ui, centre)) {
        fprintf(ui->transcript, "%.0f %.0f %.*s\n", centre.x * ui->canvas.scale,
                centre.y * ui->canvas.scale, (int)len, text);
    }
}

float ui_text(struct ui *ui, struct rect r, enum font font, enum align align, uint32_t color,
              const char *text)
{
    float width = ui_width(ui, font, text);
    if (width > r.w + 0.5F) {
        const size_t fits = font_fit(&ui->fonts, font, text, r.w - ui_width(ui, font, ELLIPSIS));
        ui_hint(ui, r, ui_format(ui, "%s", text));
        text = ui_format(ui, "%.*s" ELLIPSIS, (int)fits, text);
        width = ui_width(ui, font, text);
    }
    const float x = r.x + (r.w - width) * (align == LEFT ? 0 : align == CENTRE ? 0.5F : 1);
    const float y = centre_of(r).y;
    font_draw(&ui->fonts, font, &ui->canvas, (struct point){x, y}, text, strlen(text),
              ui->disabled ? color_blend(color, COLOR_PANEL, 120) : color);
    transcribe(ui, (struct point){x + width / 2, y}, text, strlen(text));
    return width;
}

void ui_run(struct ui *ui, struct rect *r, enum font font, uint32_t color, const char *text)
{
    cut_left(r, ui_text(ui, *r, font, LEFT, color, text) + GAP);
}

/* Breaks after a space, or failing that inside a name or a path. */
static size_t line_length(struct ui *ui, enum font font, const char *text, float width)
{
    const size_t fits = font_fit(&ui->fonts, font, text, width);
    const size_t hard = strcspn(text, "\n");
    if (hard <= fits || fits == 0) {
        return hard;
    }
    for (const char *const *set = (const char *const[]){" ", "./_", NULL}; *set != NULL; set++) {
        for (size_t len = fits; len > 0; len--) {
            if (strchr(*set, text[len - 1]) != NULL) {
                return len;
            }
        }
    }
    return fits;
}

float ui_paragraph(struct ui *ui, struct rect r, enum font font, uint32_t color, const char *text)
{
    float height = 0;
    while (*text != '\0') {
        const size_t len = line_length(ui, font, text, r.w);
        const struct point at = {r.x, r.y + height + LINE_H / 2};
        height += LINE_H;
        if (height <= r.h + 1) {
            font_draw(&ui->fonts, font, &ui->canvas, at, text, len, color);
            transcribe(ui, at, text, len);
        }
        text += len + (text[len] == '\n');
    }
    return height;
}
