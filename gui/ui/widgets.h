/* Buttons, tabs, fields and lists. Those that return a bool return whether they were used. */
#ifndef GUI_UI_WIDGETS_H
#define GUI_UI_WIDGETS_H

#include "gui/ui/ui.h"

enum look { LOOK_PLAIN, LOOK_QUIET, LOOK_ON, LOOK_PRIMARY };

struct button {
    const char *label; /* may be NULL */
    enum icon icon;
    enum look look;
    const char *hint;
};

/* Cuts a row of controls, and the gap below it, off the top of r. */
static inline struct rect cut_control(struct rect *r)
{
    struct rect row = cut_top(r, CONTROL_H + GAP);
    return cut_top(&row, CONTROL_H);
}

bool ui_button(struct ui *ui, struct rect r, struct button button);
/* These cut the button's own width off a row. */
bool ui_button_left(struct ui *ui, struct rect *row, struct button button);
bool ui_button_right(struct ui *ui, struct rect *row, struct button button);
/* A button that shows a choice, and is to open a menu. */
bool ui_chooser(struct ui *ui, struct rect r, const char *choice, const char *hint);
bool ui_checkbox(struct ui *ui, struct rect r, const char *label, bool on);
/* NULL ends the labels. Returns the rest of the bar. */
struct rect ui_tabs(struct ui *ui, struct rect bar, const char *const *labels, int *selected);
/* Cuts a heading off the top of r, and returns the room beside it. */
struct rect ui_heading(struct ui *ui, struct rect *r, const char *title);
/* Lights a row up under the mouse. */
bool ui_row(struct ui *ui, struct rect r, bool selected);
/* What an empty view says. */
void ui_notice(struct ui *ui, struct rect r, const char *text);

struct field {
    char text[UI_MAX_TEXT];
};

/* True when Enter is pressed in it. */
bool ui_field(struct ui *ui, struct rect r, struct field *field, const char *placeholder);
/* Gives it the keys, with all of its text selected. */
void ui_focus(struct ui *ui, const struct field *field);
void field_set(struct field *field, const char *text);

/* All zero is at the top. */
struct scroll {
    float offset;
    bool follows;    /* set it to start at the end, and stay there while rows are added */
    uint64_t n_lost; /* rows that have fallen off the front */
    float grip;
    struct box outer_clip;
};

/* Clips to r until ui_scroll_end(), and returns where the content lies. */
struct rect ui_scroll_begin(struct ui *ui, struct rect r, struct scroll *scroll, float height);
void ui_scroll_end(struct ui *ui, const struct scroll *scroll);

/* The rows of a list that are in sight, each ROW_H high. */
struct rows {
    struct rect content;
    size_t first, end;
};

struct rows ui_rows_begin(struct ui *ui, struct rect r, struct scroll *scroll, size_t count);
struct rect row_at(const struct rows *rows, size_t index);

#endif
