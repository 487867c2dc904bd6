/* Colours and measures. No state is told by colour alone: each also has a word or a shape. */
#ifndef GUI_UI_THEME_H
#define GUI_UI_THEME_H

enum {
    COLOR_WELL = 0x0E1116, /* plots and fields */
    COLOR_PANEL = 0x161A21,
    COLOR_BAR = 0x1C212A,
    COLOR_CONTROL = 0x272E39,
    COLOR_HOVER = 0x333C4A,
    COLOR_GRID = 0x1D222B,
    COLOR_EDGE = 0x2C333F,
    COLOR_WIRE = 0x5B6678,
    COLOR_FAINT = 0x737E90,
    COLOR_LABEL = 0x9AA5B5,
    COLOR_TEXT = 0xE2E7EE,
    COLOR_ACCENT = 0x62AEFF,
    COLOR_SELECTED = 0x213A58,
    COLOR_GOOD = 0x5BCB94,
    COLOR_WARNING = 0xEDB95A,
    COLOR_BAD = 0xF4776F,
    COLOR_FORCED = 0xC49BFF, /* what the engineer has imposed */
};

#define PAD       10.0F
#define GAP       6.0F
#define RADIUS    4.0F
#define ROW_H     20.0F
#define CONTROL_H 24.0F
#define HEADING_H 34.0F
#define TABS_H    30.0F

#endif
