#include "gui/ui/entries.h"

bool channel_is_alert(const struct channel *channel)
{
    return channel->reported && channel->notable &&
           !name_is_within(channel_own_name(channel), "bms.held");
}

uint32_t alert_color(const struct channel *channel)
{
    return name_is_within(channel_own_name(channel), "bms.alarm") ? COLOR_WARNING : COLOR_BAD;
}

struct entry_look entry_look(const struct entry *entry)
{
    static const struct entry_look looks[ENTRY_KINDS] = {
        [ENTRY_NOTE] = {ICON_DASH, COLOR_LABEL},   [ENTRY_REQUEST] = {ICON_UP, COLOR_LABEL},
        [ENTRY_REPLY] = {ICON_DOWN, COLOR_TEXT},   [ENTRY_TROUBLE] = {ICON_WARNING, COLOR_WARNING},
        [ENTRY_ACTION] = {ICON_DOT, COLOR_FORCED}, [ENTRY_PASS] = {ICON_TICK, COLOR_GOOD},
        [ENTRY_FAILURE] = {ICON_CROSS, COLOR_BAD},
    };
    const struct response *edge = &entry->response;
    if (entry->kind != ENTRY_EDGE) {
        return looks[entry->kind];
    }
    return edge->on && channel_is_alert(edge->channel)
               ? (struct entry_look){ICON_WARNING, alert_color(edge->channel)}
               : (struct entry_look){edge->on ? ICON_RISE : ICON_FALL, COLOR_TEXT};
}
