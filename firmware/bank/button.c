/* Orders go out more than once, since a pack that missed one would be left on or off alone. */
#include "firmware/bank/button.h"

#include "firmware/bms.h"
#include "firmware/core/text.h"

#define N_BROADCASTS   3U
#define N_TURNS        2U
#define ACKNOWLEDGMENT 4U /* bytes of a Modbus write that its reply repeats */
/* A pack that its neighbours are charging cannot go off until they have. */
#define PATIENCE_MS 5000

static bool is_fitted(const struct bms *bms)
{
    return !bank_plays(&bms->bank, ROLE_ALONE) && bms->settings.bank.button[0] != '\0';
}

static bool any_may_call(const struct bms *bms)
{
    return text_equal(bms->settings.bank.button, "any");
}

bool button_relay_off(struct bms *bms, bool pressed)
{
    struct bank_button *self = &bms->bank.button;
    if (!is_fitted(bms) || bms->bank.role != ROLE_MASTER) {
        return pressed;
    }
    if (self->errand == ERRAND_OFF_DONE) {
        self->errand = ERRAND_NONE;
        return true;
    }
    if (pressed && self->errand != ERRAND_OFF) {
        *self = (struct bank_button){.errand = ERRAND_OFF};
    }
    return false;
}

bool button_orders_off(struct bms *bms)
{
    struct timer *order = &bms->bank.button.ordered_off;
    order->running =
        order->running && !time_passed(bms->state.now_ms, order->since_ms, PATIENCE_MS);
    return order->running;
}

bool button_may_call(const struct bms *bms)
{
    return is_fitted(bms) && (bms->bank.role == ROLE_SLAVE || any_may_call(bms));
}

bool button_has_called(struct bms *bms)
{
    struct pack_link *link = &bms->bank.link;
    const uint32_t now_ms = hal_millis();
    link_listen(link, now_ms);
    /* Nobody is about to answer, so there is no need to wait for a gap. */
    for (struct message message; link_next(link, now_ms + 1, &message);) {
        if (message.address == EVERYONE && link_is_order(&message, &link->dialect->on)) {
            return true;
        }
    }
    return false;
}

void button_wake(struct bms *bms, bool by_button)
{
    const bool calls =
        by_button && is_fitted(bms) && (bms->bank.role == ROLE_MASTER || any_may_call(bms));
    bms->bank.button = (struct bank_button){.errand = calls ? ERRAND_ON : ERRAND_NONE};
}

void button_hear(struct bms *bms, const struct message *message)
{
    const struct pack_link *link = &bms->bank.link;
    if (!is_fitted(bms) || !link_is_order(message, &link->dialect->off)) {
        return;
    }
    bms->bank.button.ordered_off = (struct timer){true, bms->state.now_ms};
    if (link->dialect->off_in_turn && message->address != EVERYONE) {
        struct message reply = *message;
        reply.len = ACKNOWLEDGMENT;
        link_reply(link, &reply);
    }
}

/* The address of the next order, or 0 once all have gone. */
static uint8_t next_address(struct bms *bms)
{
    struct bank_button *self = &bms->bank.button;
    if (self->errand == ERRAND_ON || !bms->bank.link.dialect->off_in_turn) {
        return self->n_sent++ < N_BROADCASTS ? EVERYONE : 0;
    }
    while (self->n_sent < N_TURNS * MAX_PACKS) {
        const uint8_t address = self->n_sent++ % MAX_PACKS;
        if (address != 0 && master_expects(&bms->bank, address)) {
            return address;
        }
    }
    return 0;
}

bool button_tick(struct bms *bms)
{
    struct bank_button *self = &bms->bank.button;
    struct pack_link *link = &bms->bank.link;
    const bool on = self->errand == ERRAND_ON;
    if (self->errand == ERRAND_NONE || self->errand == ERRAND_OFF_DONE) {
        return self->errand == ERRAND_OFF_DONE;
    }
    /* The first order waits out a poll. The others need only half of that time. */
    if (!time_passed(bms->state.now_ms, link->asked_ms,
                     self->n_sent == 0 ? link->reply_ms : link->reply_ms / 2)) {
        return true;
    }
    const uint8_t address = next_address(bms);
    if (address != 0) {
        link_ask(link, address, on ? &link->dialect->on : &link->dialect->off, bms->state.now_ms);
    } else {
        self->errand = on ? ERRAND_NONE : ERRAND_OFF_DONE;
        bms->bank.master.phase = MASTER_RESTING;
    }
    return true;
}
