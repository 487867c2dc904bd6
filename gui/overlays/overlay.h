/* What lies over the window, one at a time: a menu, an editor, a file picker or a question. */
#ifndef GUI_OVERLAYS_OVERLAY_H
#define GUI_OVERLAYS_OVERLAY_H

#include "gui/ui/widgets.h"
#include "sim/files/library.h"

struct app;

struct menu_item {
    const char *label;
    const char *detail; /* may be NULL */
    int value;
    bool ticked;
};

struct menu {
    struct menu_item *items;
    size_t count;
    void (*on_chosen)(struct app *app, const struct menu_item *item);
    bool (*is_ticked)(const struct app *app, int value); /* with this, it stays open */
    size_t lit;
};

struct picking {
    const char *title;
    const char *suffix;
    bool saves;
    void (*on_picked)(struct app *app, const char *path);
};

struct picker {
    struct picking picking;
    const char *folder; /* that is listed; ends in a slash, or is empty */
    struct path_list names;
    const char *confirmed; /* a file that may be replaced */
};

/* All zero is none. */
struct overlay {
    void (*draw)(struct app *app);
    struct arena arena;
    struct rect anchor;
    struct field fields[4];
    struct scroll scroll;
    const char *title, *text;
    struct menu menu;
    struct picker picker;
    int channel;
    bool covers_all; /* cells or NTCs */
};

/* Closes any other. */
struct overlay *overlay_open(struct app *app, void (*draw)(struct app *app));
void overlay_close(struct app *app);
void overlay_draw(struct app *app);
/* These draw the frame and return its inside. A click outside a popup closes it. */
struct rect overlay_popup(struct app *app, float width, float height);
struct rect overlay_dialog(struct app *app, const char *title, float width, float height);

void overlay_message(struct app *app, const char *title, const char *text);
void overlay_ask_about_recording(struct app *app);

/* Open a menu, then add its items; their texts are copied. */
struct menu *menu_open(struct app *app, struct rect anchor,
                       void (*on_chosen)(struct app *app, const struct menu_item *item));
void menu_add(struct app *app, struct menu_item item);

void overlay_pick(struct app *app, struct picking picking, const char *path);
void overlay_edit_signal(struct app *app, struct rect anchor, int channel);
void overlay_edit_parameter(struct app *app, struct rect anchor, const char *name,
                            const char *value);
void overlay_edit_start(struct app *app, struct rect anchor);

#endif
