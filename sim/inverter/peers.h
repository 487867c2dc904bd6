/* All that the bench has on the inverter's bus: the listener behind can.*, a scenario's own frames
 * and the inverter. They act between runs of the target, as the host port's client does. */
#ifndef SIM_INVERTER_PEERS_H
#define SIM_INVERTER_PEERS_H

#include "sim/bench/bank.h"
#include "sim/can/view.h"
#include "sim/inverter/inverter.h"

#define PEERS_QUEUE 256 /* frames on their way; more than the boards' mailboxes hold */

struct bus_peers {
    struct bus_tap tap;
    struct can_delivery queue[PEERS_QUEUE];
    size_t first;
    size_t count;
    struct can_view view;
    struct can_sender sender;
    struct inverter inverter;
};

/* The probe's place is the number of those that were watched before it. */
void peers_watch(struct bank *bank, const struct can_probe *probe);
/* Sends a frame now, and again at each period unless that is 0. NULL ends all repeats. */
void peers_send(struct bank *bank, const struct packsim_can_frame *frame, int64_t period_ns);
/* As inverter_set(). Follow with bank_apply(). */
void peers_set_inverter(struct bank *bank, const struct inverter_settings *settings);
/* A charger or load step takes that side of the terminals back from the inverter. */
void peers_yield_charger(struct bank *bank);
void peers_yield_load(struct bank *bank);

/* These two are for a halted bench that has peers. Each frame is shown to its observer. */
void peers_run(struct bank *bank);
int64_t peers_due_ns(const struct bank *bank);

#endif
