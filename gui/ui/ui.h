/* An immediate-mode toolkit: each frame, the views draw their controls and learn in the same call
 * what was done to them. A control is known by the address of its state, or by where it is. */
#ifndef GUI_UI_UI_H
#define GUI_UI_UI_H

#include <SDL2/SDL_keycode.h>
#include <stdio.h>

#include "gui/draw/fonts.h"
#include "gui/draw/icons.h"
#include "gui/ui/theme.h"

#define UI_MAX_TEXT 1024

/* What happened since the last frame: at most one press, release, key or piece of text. */
struct input {
    bool pressed, released, right_pressed;
    float wheel;
    SDL_Keycode key;
    bool control, shift;
    char text[UI_MAX_TEXT];
};

enum align { LEFT, CENTRE, RIGHT };

struct ui {
    struct canvas canvas;
    struct fonts fonts;
    struct arena frame; /* freed when the next one begins */
    FILE *transcript;   /* takes every text that is drawn, with its place; may be NULL */

    struct input input;
    struct point mouse;
    struct point pressed_at;
    bool mouse_down;
    bool blocked;  /* something lies over what is being drawn */
    bool disabled; /* controls are dimmed, and do nothing */

    const void *dragging;
    const void *focus; /* the field that takes keys */
    bool focus_is_drawn;
    bool focus_moves_on;
    bool all_selected;
    size_t caret;
    const char *hint; /* about what the mouse is on */
};

void ui_begin(struct ui *ui);
void ui_end(struct ui *ui);
struct rect ui_screen(const struct ui *ui);

#define ui_format(ui, ...) arena_format(&(ui)->frame, __VA_ARGS__)

bool ui_hovered(const struct ui *ui, struct rect r);
/* The button went down and came up inside r. */
bool ui_clicked(struct ui *ui, struct rect r);
/* Whether a drag that began in r is under way, up to the frame in which the button comes up. */
bool ui_drag(struct ui *ui, struct rect r, const void *id);
/* Whether the mouse has left the place where its button went down. */
bool ui_has_moved(const struct ui *ui);
/* Takes the key, if it is this one and nothing covers the caller. */
bool ui_take_key(struct ui *ui, SDL_Keycode key);
void ui_hint(struct ui *ui, struct rect r, const char *hint);

float ui_width(struct ui *ui, enum font font, const char *text);
/* One line, which ends in an ellipsis and becomes a hint if it is too long. Returns its width. */
float ui_text(struct ui *ui, struct rect r, enum font font, enum align align, uint32_t color,
              const char *text);
/* Cuts the text's width and a gap off the left of r. */
void ui_run(struct ui *ui, struct rect *r, enum font font, uint32_t color, const char *text);
/* Wraps the text to r's width, and returns its height. With no height, r is only measured. */
float ui_paragraph(struct ui *ui, struct rect r, enum font font, uint32_t color, const char *text);

#endif
