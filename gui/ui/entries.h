/* How each kind of log entry looks, in a list and on the timeline. */
#ifndef GUI_UI_ENTRIES_H
#define GUI_UI_ENTRIES_H

#include "gui/ui/ui.h"
#include "sim/live/log.h"

struct entry_look {
    enum icon icon;
    uint32_t color;
};

struct entry_look entry_look(const struct entry *entry);
/* An alarm, a protection, a lock or a fault that the board reports. */
bool channel_is_alert(const struct channel *channel);
uint32_t alert_color(const struct channel *channel);

#endif
