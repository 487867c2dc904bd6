/* Chooses a file: a path to type in, over a list of the folder that it names. */
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "gui/app/app.h"
#include "sim/input/text.h"

#define N_ROWS 13

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/* Folders come first, and end in a slash. */
static void list_folder(struct overlay *overlay, const char *folder)
{
    struct picker *picker = &overlay->picker;
    struct arena *arena = &overlay->arena;
    struct dirent **entries = NULL;
    const int count = scandir(*folder != '\0' ? folder : ".", &entries, NULL, alphasort);
    picker->folder = arena_format(arena, "%s", folder);
    picker->names = (struct path_list){0};
    overlay->scroll = (struct scroll){0};
    for (int i = 0; i < 2 * count; i++) {
        const char *name = entries[i % count]->d_name;
        const bool nests = is_folder(arena_format(arena, "%s%s", folder, name));
        const bool wanted =
            i < count ? nests : !nests && text_has_suffix(name, picker->picking.suffix);
        if (wanted && (name[0] != '.' || strcmp(name, "..") == 0)) {
            *ARENA_APPEND(arena, picker->names.paths, picker->names.count) =
                arena_format(arena, "%s%s", name, nests ? "/" : "");
        }
    }
    for (int i = 0; i < count; i++) {
        free(entries[i]);
    }
    free(entries);
}

static void go_to(struct app *app, const char *folder, const char *name)
{
    char real[PATH_MAX];
    if (realpath(*folder != '\0' ? folder : ".", real) != NULL) {
        field_set(&app->overlay.fields[0],
                  ui_format(&app->ui, "%s/%s", real[1] != '\0' ? real : "", name));
    }
    ui_focus(&app->ui, &app->overlay.fields[0]);
}

static void accept(struct app *app, const char *typed)
{
    struct picker *picker = &app->overlay.picker;
    const struct picking picking = picker->picking;
    const char *home = getenv("HOME");
    const char *path = strncmp(typed, "~/", 2) == 0 && home != NULL
                           ? ui_format(&app->ui, "%s%s", home, typed + 1)
                           : ui_format(&app->ui, "%s", typed);
    struct stat status;
    if (*path == '\0' || is_folder(path)) {
        go_to(app, path, "");
        return;
    }
    if (picking.saves && !text_has_suffix(path, picking.suffix)) {
        path = ui_format(&app->ui, "%s%s", path, picking.suffix);
    }
    if (picking.saves && stat(path, &status) == 0 &&
        (picker->confirmed == NULL || strcmp(picker->confirmed, path) != 0)) {
        picker->confirmed = arena_format(&app->overlay.arena, "%s", path);
        field_set(&app->overlay.fields[0], path);
        ui_focus(&app->ui, &app->overlay.fields[0]);
        return;
    }
    overlay_close(app);
    picking.on_picked(app, path);
}

/* Returns the name that was clicked, or NULL. */
static const char *draw_names(struct ui *ui, struct rect r, struct overlay *overlay)
{
    const struct path_list *names = &overlay->picker.names;
    const char *clicked = NULL;
    draw_fill(&ui->canvas, r, COLOR_PANEL);
    const struct rows rows = ui_rows_begin(ui, r, &overlay->scroll, names->count);
    for (size_t i = rows.first; i < rows.end; i++) {
        const char *name = names->paths[i];
        struct rect row = row_at(&rows, i);
        clicked =
            ui_row(ui, row, strcmp(name, file_name(overlay->fields[0].text)) == 0) ? name : clicked;
        draw_icon(&ui->canvas, strchr(name, '/') != NULL ? ICON_FOLDER : ICON_NONE,
                  centre_of(cut_left(&row, 28)), COLOR_LABEL);
        ui_text(ui, row, FONT_BODY, LEFT, COLOR_TEXT, name);
    }
    ui_scroll_end(ui, &overlay->scroll);
    return clicked;
}

static void draw_picker(struct app *app)
{
    struct ui *ui = &app->ui;
    struct overlay *overlay = &app->overlay;
    struct picker *picker = &overlay->picker;
    struct field *path = &overlay->fields[0];
    const bool saves = picker->picking.saves;
    struct rect r =
        overlay_dialog(app, picker->picking.title, 520, N_ROWS * ROW_H + 2 * (CONTROL_H + PAD));
    const bool entered = ui_field(ui, cut_top(&r, CONTROL_H), path, NULL);
    const char *folder = path_beside(&ui->frame, path->text, "");
    if (picker->folder == NULL || strcmp(folder, picker->folder) != 0) {
        list_folder(overlay, folder);
    }
    struct rect row = cut_bottom(&r, CONTROL_H);
    const char *clicked = draw_names(ui, inset(r, 0, PAD), overlay);
    const bool replaces = picker->confirmed != NULL && strcmp(picker->confirmed, path->text) == 0;
    const char *verb = replaces ? "Replace" : saves ? "Save" : "Open";
    const bool accepts = ui_button_right(ui, &row, (struct button){verb, .look = LOOK_PRIMARY});
    const bool cancels = ui_button_right(ui, &row, (struct button){.label = "Cancel"});
    ui_text(ui, row, FONT_BODY, LEFT, COLOR_WARNING, replaces ? "This file exists already." : "");
    if (clicked != NULL && strchr(clicked, '/') != NULL) {
        go_to(app, ui_format(ui, "%s%s", folder, clicked),
              saves ? ui_format(ui, "%s", file_name(path->text)) : "");
    } else if (clicked != NULL && saves) {
        go_to(app, folder, clicked);
    } else if (clicked != NULL || entered || accepts) {
        accept(app, clicked != NULL ? ui_format(ui, "%s%s", folder, clicked) : path->text);
    } else if (cancels) {
        app_stay(app);
        overlay_close(app);
    }
}

void overlay_pick(struct app *app, struct picking picking, const char *path)
{
    overlay_open(app, draw_picker)->picker.picking = picking;
    go_to(app, path_beside(&app->ui.frame, path, ""), file_name(path));
}
