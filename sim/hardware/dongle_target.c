#include "sim/hardware/dongle_target.h"

#include <string.h>

static void take_clock(struct dongle_target *self, const struct link_clock *clock)
{
    self->lateness.values_ns = clock->worst_late_us * NS_PER_US;
    self->lateness.pins_ns = clock->worst_lag_us * NS_PER_US;
    self->lateness.n_unlogged = clock->log_dropped;
    self->was_noisy = self->was_noisy || self->bench->afe.corrupt_share > 0;
    self->has_answered = false;
}

static void take_edge(struct dongle_target *self, const struct link_edge *edge)
{
    struct bench *bench = self->bench;
    const uint32_t asleep = UINT32_C(1) << PIN_INPUT_ASLEEP;
    self->feed.remote->afe.out.pins = edge->afe_pins;
    self->feed.remote->afe.out.alert = edge->alert != 0;
    bench->mcu_pins = edge->inputs & ~asleep;
    socket_set_asleep(bench, (edge->inputs & asleep) != 0);
}

static void take_bleed(struct dongle_target *self, const struct link_bleed *bleed)
{
    memcpy(self->feed.remote->afe.out.bleed, bleed->cells, sizeof bleed->cells);
    self->feed.remote->afe.due_ns = self->bench->now_ns;
}

static void take_transaction(const struct dongle_target *self, const struct link_transaction *heard)
{
    const struct afe_listener *listener = &self->bench->afe.listener;
    const struct afe_transaction transaction = {
        .sent = heard->bytes,
        .sent_len = heard->sent_len,
        .received = heard->bytes + heard->sent_len,
        .received_len = heard->received_len,
        .i2c_address = (heard->flags & LINK_I2C) != 0 ? (uint8_t)heard->i2c_address : 0,
        .refused = (heard->flags & LINK_REFUSED) != 0,
    };
    if (listener->hear != NULL) {
        listener->hear(listener->context, heard->end_ns - self->feed.origin_ns, &transaction);
    }
}

/* What the chip counts while bits are being flipped is not the firmware's fault. */
static void count_warning(struct dongle_target *self, uint32_t warning, uint32_t count)
{
    if (warning < AFE_WARNINGS) {
        self->feed.remote->afe.warnings[warning] = count;
        if (self->was_noisy) {
            self->bench->afe.chip_warnings[warning] = count;
        }
    }
}

static void take_stats(struct dongle_target *self, const struct link_stats *stats)
{
    self->stats = *stats;
    self->feed.n_answers++;
    for (uint32_t warning = 0; warning < AFE_WARNINGS; warning++) {
        count_warning(self, warning, stats->warnings[warning]);
    }
    self->was_noisy = self->bench->afe.corrupt_share > 0;
}

/* Takes at once what has no place in the order of time. */
static bool fetch(struct dongle_target *self, struct error *err)
{
    struct dongle_link *link = &self->feed.link;
    if (!self->has_answered && !feed_answer(&self->feed, err)) {
        return false;
    }
    self->has_answered = true;
    if (!dongle_link_receive(link, err)) {
        return false;
    }
    const void *message = dongle_link_message(link);
    const struct link_warning *warning = message;
    switch (link->reader.header.type) {
    case LINK_CLOCK:
        self->has_message = true;
        return feed_check(&self->feed, message, err);
    case LINK_EDGE:
    case LINK_BLEED:
        self->has_message = true;
        break;
    case LINK_TRANSACTION:
        take_transaction(self, message);
        break;
    case LINK_WARNING:
        count_warning(self, warning->warning, warning->count);
        break;
    case LINK_STATS:
        take_stats(self, message);
        break;
    default:
        break;
    }
    return true;
}

/* Each of the three messages that wait for the bench opens with its time. */
static int64_t message_ns(const struct dongle_target *self)
{
    const int64_t *at_ns = dongle_link_message(&self->feed.link);
    return later(*at_ns - self->feed.origin_ns, self->bench->now_ns);
}

static bool deliver(struct dongle_target *self, struct error *err)
{
    const struct dongle_link *link = &self->feed.link;
    bank_move_to(self->bench->bank, message_ns(self));
    self->has_message = false;
    if (link->reader.header.type == LINK_EDGE) {
        take_edge(self, dongle_link_message(link));
    } else if (link->reader.header.type == LINK_BLEED) {
        take_bleed(self, dongle_link_message(link));
    } else {
        take_clock(self, dongle_link_message(link));
        return host_wire_receive(&self->host, self->bench, err) &&
               inverter_wire_receive(&self->inverter, err);
    }
    return true;
}

/* An edge comes before the bench's own event of the same instant, as it does on the host. */
static enum target_status run(struct target *target, int64_t until_ns, struct error *err)
{
    struct dongle_target *self = (struct dongle_target *)target;
    struct bank *bank = self->bench->bank;
    bank_begin(bank, until_ns);
    bool ok = host_wire_send(&self->host, self->bench, err);
    while (ok && !bank->halted) {
        if (bank->due_ns <= bank->now_ns ||
            (self->has_message && bank->due_ns < message_ns(self))) {
            bank_step(bank);
        } else if (self->has_message) {
            ok = deliver(self, err);
            bank_schedule(bank);
        } else {
            ok = fetch(self, err);
        }
    }
    return ok ? TARGET_RUNNING : TARGET_BENCH_FAILED;
}

static void close_target(struct target *target)
{
    struct dongle_target *self = (struct dongle_target *)target;
    struct dongle_link *link = &self->feed.link;
    struct error unused;
    /* First, while the board still runs and can acknowledge the last frame. */
    inverter_wire_close(&self->inverter);
    /* Nothing may be left on its way when the next case greets the dongle. */
    bool ok = !link->is_lost && dongle_link_send(link, LINK_RELEASE, "", 0, &unused);
    while (ok && self->feed.n_answers++ <= self->feed.n_queries) {
        ok = dongle_link_await(link, LINK_STATS, &unused);
        if (ok) {
            self->stats = *(const struct link_stats *)dongle_link_message(link);
        }
    }
    dongle_link_close(link);
    host_wire_close(&self->host);
}

bool dongle_target_open(struct dongle_target *self, struct bank *bank, const struct pin_map *map,
                        const struct hardware_options *options, uint32_t link_options,
                        struct error *err)
{
    struct bench *bench = bank->benches[0];
    self->target = (struct target){run, close_target};
    self->bench = bench;
    if (!dongle_link_open(&self->feed.link, options, err) ||
        !host_wire_open(&self->host, options->host_port, bench, err) ||
        !inverter_wire_open(&self->inverter, options, bench, err) ||
        !feed_start(&self->feed, bench, map, options, link_options, err)) {
        return false;
    }
    self->has_answered = !self->feed.lock_step;
    self->lateness = (struct lateness){.measured = true, .allowed_ns = options->max_late_ns};
    return true;
}
