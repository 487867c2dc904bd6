/* Answers the master's polls as the host port would, and nothing else. */
#include "firmware/bank/slave.h"

#include "firmware/bms.h"

static void answer(struct bms *bms, const struct message *request)
{
    const struct pack_link *link = &bms->bank.link;
    for (size_t i = 0; i < link->dialect->n_polls; i++) {
        if (link_is_order(request, &link->dialect->polls[i].order)) {
            struct message reply = {request->address, request->command, 0, 0, {0}};
            reply.error = link->dialect->protocol->serve(bms, request, &reply);
            link_reply(link, &reply);
            bms->state.traffic_ms = bms->state.now_ms;
        }
    }
}

void slave_tick(struct bms *bms)
{
    struct bank *bank = &bms->bank;
    link_listen(&bank->link, bms->state.now_ms);
    for (struct message message; link_next(&bank->link, bms->state.now_ms, &message);) {
        if (message.address == EVERYONE) {
            chain_hear(bms, &message);
            button_hear(bms, &message);
        } else if (message.address == bank->address && bank->address != 0) {
            button_hear(bms, &message);
            if (bms->inverter.measured) {
                answer(bms, &message);
            }
        }
    }
}
