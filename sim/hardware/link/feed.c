#include "sim/hardware/link/feed.h"

#include "sim/hardware/link/send_options.h"

#define QUERY_NS    (100 * NS_PER_MS)
#define TRANSFER_NS (2 * NS_PER_MS) /* of the sets that are sent ahead */
#define LEAP_NS     (10 * NS_PER_S) /* far more than lies between two clock messages */
#define CATCH_UP    "; close other programs, or allow more with --max-late"

static bool send_set(struct feed *feed, const struct link_set *set, struct error *err)
{
    feed->stamps_ns[feed->n_sets++ % FEED_STAMPS] = set->at_ns - feed->origin_ns;
    return dongle_link_send(&feed->link, LINK_SET, set,
                            link_set_size(feed->bench->afe.config.n_cells), err);
}

static bool send_bench(struct feed *feed, int64_t age_ns, struct error *err)
{
    struct link_set set = {.at_ns = feed->origin_ns + feed->bench->now_ns,
                           .restarts = feed->remote->restarts};
    set_of_bench(&set, feed->bench, age_ns);
    if (feed->lock_step) {
        stride_follow(&feed->stride, &set, feed->bench->afe.config.n_cells);
    }
    return send_set(feed, &set, err);
}

static bool query(struct feed *feed, struct error *err)
{
    feed->n_queries++;
    feed->query_due_ns = feed->clock_ns + QUERY_NS;
    return dongle_link_send(&feed->link, LINK_QUERY, "", 0, err);
}

static int64_t lead_ns(const struct feed *feed)
{
    return feed->options->max_late_ns + feed->options->period_ns + TRANSFER_NS;
}

static bool configure(struct feed *feed, const struct pin_map *map, uint32_t link_options,
                      struct error *err)
{
    struct link_config config = config_of_bench(feed->bench, map);
    config.options = link_options | (feed->lock_step ? LINK_LOCK_STEP : 0U);
    config.report_us = (uint32_t)(feed->options->period_ns / NS_PER_US);
    config.max_late_us = feed->lock_step ? 0 : (uint32_t)(feed->options->max_late_ns / NS_PER_US);
    config.silence_us = (uint32_t)((FEED_AHEAD_NS + 2 * lead_ns(feed)) / NS_PER_US);
    if (!dongle_link_send(&feed->link, LINK_CONFIGURE, &config, sizeof config, err) ||
        !dongle_link_await(&feed->link, LINK_VERDICT, err)) {
        return false;
    }
    const struct link_verdict *verdict = dongle_link_message(&feed->link);
    if (verdict->refusal == LINK_ACCEPTED) {
        return dongle_link_send_options(&feed->link, feed->bench->board, err);
    }
    error_set(err, (struct location){0}, "the dongle refuses this board: %s",
              link_refusal_text(verdict->refusal));
    if (verdict->refusal >= LINK_BAD_GPIO && verdict->refusal <= LINK_SIGNAL_TWICE &&
        verdict->detail < map->count) {
        error_append(err, " (dongle.%s on GP%u)", map->names[verdict->detail],
                     map->pins[verdict->detail].gpio);
    }
    return false;
}

static bool hold_board(struct feed *feed, int64_t at_ns, struct error *err)
{
    const struct link_set held = {
        .at_ns = at_ns, .outputs = 1U << LINK_OUT_RESET, .health = LINK_UNPOWERED};
    return send_set(feed, &held, err);
}

/* The bench works its way up to whatever time it is told. */
static bool take_clock(struct feed *feed, const struct link_clock *clock, struct error *err)
{
    const int64_t clock_ns = clock->now_ns - feed->origin_ns;
    if (clock_ns > later(feed->clock_ns, feed->granted_ns) + LEAP_NS) {
        feed->link.is_lost = true;
        return fail_with(err, "the dongle's clock has leapt ahead; plug it in again");
    }
    feed->clock_ns = clock_ns;
    return true;
}

bool feed_start(struct feed *feed, struct bench *bench, const struct pin_map *map,
                const struct hardware_options *options, uint32_t link_options, struct error *err)
{
    feed->remote = arena_alloc(&bench->bank->arena, sizeof *feed->remote);
    remote_afe_fit(feed->remote, bench);
    feed->bench = bench;
    feed->options = options;
    feed->lock_step = feed->link.identity.is_virtual != 0;
    feed->origin_ns = FEED_HOLD_NS;
    feed->clock_ns = -feed->origin_ns;
    feed->ahead_until_ns = -1;
    feed->promised_ns = NEVER;
    if (!configure(feed, map, link_options, err) || !hold_board(feed, 0, err)) {
        return false;
    }
    /* The dongle's clock, and not the PC's, times the hold. */
    while (!feed->lock_step && feed->clock_ns + lead_ns(feed) + options->period_ns < 0) {
        if (!dongle_link_receive(&feed->link, err)) {
            return false;
        }
        if (feed->link.reader.header.type == LINK_CLOCK) {
            const struct link_clock *clock = dongle_link_message(&feed->link);
            if (!take_clock(feed, clock, err) || !hold_board(feed, clock->now_ns, err)) {
                return false;
            }
        }
    }
    return feed_send_ahead(feed, err) && feed_promise(feed, 0, err);
}

bool feed_check(struct feed *feed, const struct link_clock *clock, struct error *err)
{
    const struct hardware_options *options = feed->options;
    if (!take_clock(feed, clock, err)) {
        return false;
    }
    if (feed->lock_step) {
        return true;
    }
    /* An answer that comes before the clock message of some time was sent before that time. */
    if (feed->n_answers >= feed->receipt && feed->clock_ns <= feed->promised_ns) {
        feed->promised_ns = NEVER;
    } else if (feed->clock_ns >= feed->promised_ns) {
        return fail_with(err,
                         "the PC fell behind: a step reached the dongle after its time" CATCH_UP);
    }
    /* The dongle notices only when the late set comes, and the case may have a verdict by then. */
    const int64_t applied_ns = feed->stamps_ns[(clock->sets_applied - 1) % FEED_STAMPS];
    const int64_t late_ns =
        feed->clock_ns - later(applied_ns, feed->ahead_until_ns) - options->period_ns;
    return late_ns <= options->max_late_ns ||
           fail_with(err, "the PC fell behind: its values were more than %s late" CATCH_UP,
                     duration_format(options->max_late_ns).text);
}

static bool let_clock_run(struct feed *feed, struct error *err)
{
    const struct link_run run = {feed->origin_ns + stride_end_ns(&feed->stride, feed->bench)};
    feed->granted_ns = later(feed->granted_ns, run.until_ns - feed->origin_ns);
    return dongle_link_send(&feed->link, LINK_RUN, &run, sizeof run, err);
}

bool feed_answer(struct feed *feed, struct error *err)
{
    const bool has_news = feed->lock_step || feed->clock_ns > feed->ahead_until_ns;
    const int64_t age_ns = feed->lock_step ? 0 : feed->options->period_ns;
    const bool asks = feed->clock_ns >= feed->query_due_ns || !has_news;
    return (!has_news || send_bench(feed, age_ns, err)) && (!asks || query(feed, err)) &&
           (!feed->lock_step || let_clock_run(feed, err));
}

int64_t feed_ready_ns(const struct feed *feed)
{
    return later(feed->clock_ns + (feed->lock_step ? 0 : lead_ns(feed)), feed->bench->now_ns);
}

bool feed_send_ahead(struct feed *feed, struct error *err)
{
    feed->ahead_until_ns = feed->bench->now_ns;
    return send_bench(feed, 0, err);
}

bool feed_promise(struct feed *feed, int64_t first_ns, struct error *err)
{
    feed->promised_ns = earlier(feed->promised_ns, first_ns);
    feed->receipt = feed->n_queries + 1;
    return query(feed, err) && dongle_link_flush(&feed->link, err);
}
