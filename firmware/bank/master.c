/* A round asks each address in turn, and the next begins a second after it did, or when it ends. */
#include "firmware/bank/master.h"

#include "firmware/bank/whole.h"
#include "firmware/bms.h"

#define ROUND_MS 1000
/* Where the capacities of both dialects end. */
#define MOST_TOLD_MAH (10 * UINT16_MAX)

bool master_expects(const struct bank *bank, uint8_t address)
{
    const struct member *member = &bank->master.members[address];
    return address <= bank->n_certain || member->seen || member->garbled;
}

static bool has_answered(const struct master *self, size_t address)
{
    return address == 0 || (self->members[address].seen && self->members[address].n_misses == 0);
}

/* Addresses mostly run on from the master's, so a search follows the answers. The guess finds
 * what lies past a gap. */
static bool is_worth_asking(const struct bank *bank, uint8_t address)
{
    const struct master *self = &bank->master;
    return master_expects(bank, address) ||
           (bank->searches && (has_answered(self, address - 1U) || address == self->guess));
}

void master_call_roll(const struct bms *bms, const struct summary *own, struct roll *roll)
{
    const struct state well = {.closed_paths = PATH_BOTH};
    *roll = (struct roll){.packs = {own}, .usual = demands_for(&bms->settings, &well)};
    for (size_t address = 1; address < MAX_PACKS; address++) {
        const struct member *member = &bms->bank.master.members[address];
        if (member_is_online(member)) {
            roll->packs[address] = &member->summary;
            roll->doubted |= member->n_misses >= DOUBTED_MISSES ? BIT(address) : 0;
        }
    }
}

static void end_round(struct bms *bms)
{
    struct master *self = &bms->bank.master;
    self->phase = MASTER_RESTING;
    self->surveyed = true;
    if (self->has_slaves && bms->inverter.measured) {
        struct summary own;
        summary_take(bms, &own);
        struct roll roll;
        master_call_roll(bms, &own, &roll);
        sharing_watch(&self->sharing, &roll);
    }
}

static void ask(struct bms *bms, uint8_t poll)
{
    struct bank *bank = &bms->bank;
    bank->master.phase = MASTER_POLLING;
    bank->master.poll = poll;
    link_ask(&bank->link, bank->master.address, &bank->link.dialect->polls[poll].order,
             bms->state.now_ms);
}

static int32_t n_addresses(const struct settings *settings)
{
    const int32_t n_packs = lesser(settings->bank.packs, MAX_PACKS);
    return settings->bank.automatic ? n_packs : lesser(n_packs, 1 << lesser(settings->bank.dip, 4));
}

static void turn_to_next(struct bms *bms)
{
    struct master *self = &bms->bank.master;
    do {
        if (++self->address >= n_addresses(&bms->settings)) {
            end_round(bms);
            return;
        }
    } while (!is_worth_asking(&bms->bank, self->address));
    if (bms->settings.bank.automatic && !has_answered(self, self->address)) {
        self->phase = MASTER_OFFERING;
        chain_offer(bms, self->address);
    } else {
        ask(bms, 0);
    }
}

static void rest(struct bms *bms)
{
    struct master *self = &bms->bank.master;
    if (bms->services.ready &&
        (!self->surveyed || time_passed(bms->state.now_ms, self->round_ms, ROUND_MS))) {
        self->round_ms = bms->state.now_ms;
        self->guess = (uint8_t)((self->guess + 1) % n_addresses(&bms->settings));
        self->address = 0;
        turn_to_next(bms);
    }
}

static void offer(struct bms *bms)
{
    if (time_passed(bms->state.now_ms, bms->bank.link.asked_ms, CHAIN_OFFER_MS)) {
        ask(bms, 0);
    }
}

/* Saturated capacities would make a large pack look fuller than it is. Its SOC still tells. */
static void restore_capacities(struct snapshot *now)
{
    if (now->full_mah == MOST_TOLD_MAH) {
        now->full_mah = greater(now->full_mah, now->rated_mah);
        now->remaining_mah = part_of(now->full_mah, now->soc_permille);
    }
}

static void take_reply(struct bms *bms, const struct message *reply)
{
    struct master *self = &bms->bank.master;
    const struct dialect *dialect = bms->bank.link.dialect;
    struct member *member = &self->members[self->address];
    dialect->polls[self->poll].read(reply->data, &self->report);
    if (self->poll + 1 < dialect->n_polls) {
        ask(bms, self->poll + 1);
        return;
    }
    *member = (struct member){.seen = true};
    dialect->sum_up(&self->report, &bms->settings, &member->summary);
    restore_capacities(&member->summary.now);
    self->has_slaves = true;
    turn_to_next(bms);
}

static void miss(struct bms *bms)
{
    struct bank *bank = &bms->bank;
    struct member *member = &bank->master.members[bank->master.address];
    member->garbled = bank->link.stirred;
    member->n_misses = master_expects(bank, bank->master.address)
                           ? (uint8_t)lesser(member->n_misses + 1, OFFLINE_MISSES)
                           : 0;
    turn_to_next(bms);
}

static void await_reply(struct bms *bms)
{
    struct pack_link *link = &bms->bank.link;
    const struct master *self = &bms->bank.master;
    const struct pack_poll *poll = &link->dialect->polls[self->poll];
    const uint32_t now_ms = bms->state.now_ms;
    link_listen(link, now_ms);
    for (struct message reply; link_next(link, now_ms, &reply);) {
        if (reply.address == self->address && reply.command == poll->order.command &&
            reply.len == poll->reply_len) {
            take_reply(bms, &reply);
            return;
        }
    }
    if (time_passed(now_ms, link->asked_ms, link->reply_ms)) {
        miss(bms);
    }
}

void master_tick(struct bms *bms)
{
    static void (*const steps[])(struct bms *) = {
        [MASTER_RESTING] = rest,
        [MASTER_OFFERING] = offer,
        [MASTER_POLLING] = await_reply,
    };
    steps[bms->bank.master.phase](bms);
}

void master_second(struct bms *bms)
{
    struct master *self = &bms->bank.master;
    if (self->has_slaves) {
        struct whole whole;
        whole_take(bms, &whole);
        requests_follow(&self->requests, whole.summary.now.soc_permille, 1);
    }
}
