/* A list of choices. A long one can be narrowed by typing. */
#include <string.h>

#include "gui/app/app.h"

#define MAX_ROWS 20
#define TICK_W   24.0F

static float width_of(struct ui *ui, const struct menu *menu, float *label_w)
{
    float detail_w = 0;
    for (const struct menu_item *item = menu->items; item < menu->items + menu->count; item++) {
        *label_w = fmaxf(*label_w, ui_width(ui, FONT_BODY, item->label) + 16);
        detail_w = fmaxf(detail_w,
                         item->detail != NULL ? ui_width(ui, FONT_SMALL, item->detail) + PAD : 0);
    }
    return fminf(ceilf(TICK_W + *label_w + detail_w + PAD), ui_screen(ui).w - 8);
}

static void choose_item(struct app *app, const struct menu_item *item)
{
    const struct menu menu = app->overlay.menu;
    struct menu_item chosen = *item;
    chosen.label = ui_format(&app->ui, "%s", item->label);
    if (menu.is_ticked == NULL) {
        overlay_close(app);
    }
    menu.on_chosen(app, &chosen);
}

static void follow_keys(struct ui *ui, struct overlay *overlay, size_t count, float height)
{
    struct menu *menu = &overlay->menu;
    const size_t before = menu->lit;
    menu->lit += ui_take_key(ui, SDLK_DOWN);
    menu->lit -= ui_take_key(ui, SDLK_UP) && menu->lit > 0;
    menu->lit = menu->lit < count ? menu->lit : count > 0 ? count - 1 : 0;
    if (menu->lit != before) {
        const float y = (float)menu->lit * ROW_H;
        overlay->scroll = (struct scroll){
            .offset = fmaxf(0, clamp(overlay->scroll.offset, y + ROW_H - height, y))};
    }
}

static void draw_menu(struct app *app)
{
    struct ui *ui = &app->ui;
    struct overlay *overlay = &app->overlay;
    struct menu *menu = &overlay->menu;
    const bool is_long = menu->count > MAX_ROWS;
    float label_w = 0;
    const float width = fmaxf(width_of(ui, menu, &label_w), overlay->anchor.w);
    const float list_h = ROW_H * (float)(is_long ? MAX_ROWS - 4 : menu->count);
    struct rect r = inset(overlay_popup(app, width, list_h + 8 + (is_long ? 30.0F : 0)), 1, 4);
    const bool entered = ui_take_key(ui, SDLK_RETURN);
    if (is_long) {
        struct rect top = inset(cut_top(&r, 30), 4, 0);
        ui->focus = &overlay->fields[0];
        ui_field(ui, cut_top(&top, CONTROL_H), &overlay->fields[0], "Type to narrow");
    }
    size_t *shown = arena_alloc(&ui->frame, (menu->count + 1) * sizeof *shown);
    size_t count = 0;
    for (size_t i = 0; i < menu->count; i++) {
        shown[count] = i;
        count += strcasestr(menu->items[i].label, overlay->fields[0].text) != NULL;
    }
    follow_keys(ui, overlay, count, r.h);
    const struct menu_item *chosen = entered && count > 0 ? &menu->items[shown[menu->lit]] : NULL;
    const struct rows rows = ui_rows_begin(ui, r, &overlay->scroll, count);
    for (size_t i = rows.first; i < rows.end; i++) {
        const struct menu_item *item = &menu->items[shown[i]];
        struct rect row = row_at(&rows, i);
        chosen = ui_row(ui, row, i == menu->lit) ? item : chosen;
        const bool ticked =
            menu->is_ticked != NULL ? menu->is_ticked(app, item->value) : item->ticked;
        draw_icon(&ui->canvas, ticked ? ICON_TICK : ICON_NONE, centre_of(cut_left(&row, TICK_W)),
                  COLOR_ACCENT);
        ui_text(ui, cut_left(&row, label_w), FONT_BODY, LEFT, COLOR_TEXT, item->label);
        ui_text(ui, row, FONT_SMALL, LEFT, COLOR_LABEL, item->detail != NULL ? item->detail : "");
    }
    ui_scroll_end(ui, &overlay->scroll);
    if (chosen != NULL) {
        choose_item(app, chosen);
    }
}

struct menu *menu_open(struct app *app, struct rect anchor,
                       void (*on_chosen)(struct app *app, const struct menu_item *item))
{
    struct overlay *overlay = overlay_open(app, draw_menu);
    overlay->anchor = anchor;
    overlay->menu.on_chosen = on_chosen;
    return &overlay->menu;
}

void menu_add(struct app *app, struct menu_item item)
{
    struct arena *arena = &app->overlay.arena;
    struct menu *menu = &app->overlay.menu;
    item.label = arena_format(arena, "%s", item.label);
    item.detail = item.detail != NULL ? arena_format(arena, "%s", item.detail) : NULL;
    menu->lit = item.ticked && menu->count < MAX_ROWS - 4 ? menu->count : menu->lit;
    *ARENA_APPEND(arena, menu->items, menu->count) = item;
}
