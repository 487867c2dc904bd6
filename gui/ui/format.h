/* Numbers for the screen: a fixed count of decimals, so that they do not jump about. */
#ifndef GUI_UI_FORMAT_H
#define GUI_UI_FORMAT_H

#include "gui/ui/ui.h"
#include "sim/input/units.h"

/* The texts last until the next frame. */
const char *format_fixed(struct ui *ui, double value, int n_decimals);
const char *format_unit(enum measure measure);
/* "3.312", and with its unit. A NaN is a dash. */
const char *format_number(struct ui *ui, double value, enum measure measure);
const char *format_value(struct ui *ui, double value, enum measure measure);
/* In the unit that suits its size, to four digits: "300 µs", "40 mΩ". */
const char *format_quantity(struct ui *ui, double value, enum measure measure);
/* An instant, with enough decimals to show steps of this size: "12.30", "1:02:03". */
const char *format_clock(struct ui *ui, int64_t time_ns, int64_t step_ns);
/* "cell_overvoltage" as "cell overvoltage". */
const char *format_words(struct ui *ui, const char *name);
const char *file_name(const char *path);

/* The least of 1, 2 and 5 times a power of ten that is no less than this. */
double round_step(double least);

#endif
