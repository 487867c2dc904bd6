/* What the dongle tells the PC. The bus log gives way to edges, and edges to the cause of a halt.
 */
#include <string.h>

#include "hil/dongle/core/internal.h"
#include "models/afe/integer.h"

#define SPARE_FOR_ANSWERS (2 * LINK_MAX_FRAME)
#define SPARE_FOR_EDGES   (OUTBOX_SIZE / 4)

/* One that finds no room is lost with the PC that is not reading. */
void dongle_answer(struct dongle *dongle, enum link_type type, const void *payload, size_t len)
{
    outbox_put(&dongle->outbox, (uint8_t)type, payload, len, 0);
}

static void report(struct dongle *dongle, enum link_type type, const void *payload, size_t len)
{
    if (!outbox_put(&dongle->outbox, (uint8_t)type, payload, len, SPARE_FOR_ANSWERS)) {
        dongle_halt(dongle, LINK_REPORTS_OVERFLOWED, 0);
    }
}

static void report_warnings(struct dongle *dongle)
{
    uint32_t *warned = &dongle->run.socket.warned;
    for (uint32_t i = 0; i < AFE_WARNINGS; i++) {
        const uint32_t count = dongle->afe->warnings[i];
        if (count != 0 && (*warned >> i & 1) == 0) {
            const struct link_warning warning = {dongle->run.now_ns, i, count};
            *warned |= 1U << i;
            report(dongle, LINK_WARNING, &warning, sizeof warning);
        }
    }
}

void dongle_report_clock(struct dongle *dongle)
{
    struct dongle_case *run = &dongle->run;
    run->clock.now_ns = run->now_ns;
    run->has_news = false;
    report_warnings(dongle);
    run->report_due_ns = dongle_has_option(dongle, LINK_LOCK_STEP)
                             ? AFE_NEVER
                             : run->report_due_ns + dongle->config.report_us * AFE_US;
    report(dongle, LINK_CLOCK, &run->clock, sizeof run->clock);
}

/* In lock-step the clock stops here, so that the physics can follow in the same instant. */
static void report_news(struct dongle *dongle, enum link_type type, const void *payload, size_t len)
{
    struct dongle_case *run = &dongle->run;
    run->has_news = true;
    if (dongle_has_option(dongle, LINK_LOCK_STEP) && run->report_due_ns != AFE_NEVER) {
        run->report_due_ns = run->now_ns;
    }
    report(dongle, type, payload, len);
}

void dongle_report_signals(struct dongle *dongle, const struct link_edge *signals)
{
    struct link_edge *last = &dongle->pins.signals;
    if (signals->inputs == last->inputs && signals->afe_pins == last->afe_pins &&
        signals->gates == last->gates && signals->alert == last->alert &&
        signals->comparator == last->comparator && signals->afe_reset == last->afe_reset) {
        return;
    }
    *last = *signals;
    dongle_drive_outputs(dongle);
    last->shunt_nv = loop_shunt_nv(&dongle->run.loop, signals->at_ns);
    report_news(dongle, LINK_EDGE, last, sizeof *last);
}

void dongle_report_bleed(struct dongle *dongle)
{
    const uint32_t *cells = dongle->run.socket.out.bleed;
    if (memcmp(cells, dongle->pins.bleed, sizeof dongle->pins.bleed) != 0) {
        struct link_bleed bleed = {.at_ns = dongle->run.now_ns};
        memcpy(bleed.cells, cells, sizeof bleed.cells);
        memcpy(dongle->pins.bleed, cells, sizeof bleed.cells);
        report_news(dongle, LINK_BLEED, &bleed, sizeof bleed);
    }
}

void dongle_report_stats(struct dongle *dongle)
{
    struct link_stats *stats = &dongle->run.stats;
    stats->levels = dongle->port->read_levels(dongle->port->context);
    memcpy(stats->warnings, dongle->afe->warnings, sizeof dongle->afe->warnings);
    dongle_answer(dongle, LINK_STATS, stats, sizeof *stats);
}

void dongle_report_transaction(struct dongle *dongle)
{
    const struct link_transaction *log = &dongle->run.bus.log;
    if (!outbox_put(&dongle->outbox, LINK_TRANSACTION, log, link_transaction_size(log),
                    SPARE_FOR_EDGES)) {
        dongle->run.clock.log_dropped++;
    }
}
