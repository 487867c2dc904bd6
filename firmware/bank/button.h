/* One button for the whole bank. */
#ifndef FIRMWARE_BANK_BUTTON_H
#define FIRMWARE_BANK_BUTTON_H

#include "firmware/bank/link.h"
#include "firmware/core/timer.h"

enum errand { ERRAND_NONE, ERRAND_ON, ERRAND_OFF, ERRAND_OFF_DONE };

struct bank_button {
    enum errand errand;
    uint8_t n_sent;
    struct timer ordered_off; /* a slave has been told */
};

/* Whether this pack should now go off for its own button. A master first sees its slaves off. */
bool button_relay_off(struct bms *bms, bool pressed);
/* Whether it should for the master's. */
bool button_orders_off(struct bms *bms);

/* Whether another pack's button may wake this one, and whether what came in its sleep does. */
bool button_may_call(const struct bms *bms);
bool button_has_called(struct bms *bms);

void button_wake(struct bms *bms, bool by_button);
void button_hear(struct bms *bms, const struct message *message);
/* True while it needs the bus. */
bool button_tick(struct bms *bms);

#endif
