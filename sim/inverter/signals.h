/* The signals that the bus's peers give: inverter.* and can.*. */
#ifndef SIM_INVERTER_SIGNALS_H
#define SIM_INVERTER_SIGNALS_H

#include "sim/bench/signals/signals.h"

#define INVERTER_PREFIX "inverter."

/* Fills in the kind at this place of the list, with its index. False after the last. */
bool inverter_signal_at(struct arena *arena, size_t place, struct signal_kind *kind);
/* The signal's index is its probe's place in the view. The name is borrowed. */
struct signal_kind can_signal_kind(const char *name, enum measure measure);

/* If it is a can.* signal that is unknown, tells the timeline why. */
void can_signal_explain(struct signal signal, const struct bank *bank);

#endif
