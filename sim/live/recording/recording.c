#include "sim/live/recording/recording.h"

#include <inttypes.h>
#include <string.h>

#include "sim/live/recording/compose.h"

#define MARGIN 0.2
/* A report is as late as the poll that brings it, and a replay polls at other instants. */
#define POLL_MARGIN_NS NS_PER_S
#define MIN_WINDOW_NS  (10 * NS_PER_US)
/* No replay meets a real board's cycle at the same point. Only its comparators do not mind. */
#define CYCLE_MARGIN_NS (250 * NS_PER_MS)
#define COMPARATOR_NS   NS_PER_MS

void recording_add(struct recording *recording, const char *json, int64_t time_ns)
{
    *ARENA_APPEND(&recording->arena, recording->actions, recording->n_actions) =
        (struct recorded_action){arena_format(&recording->arena, "%s", json), time_ns, time_ns};
    recording->unsaved = true;
}

static size_t find(const struct recording *recording, const struct response *response)
{
    size_t at = 0;
    while (at < recording->n_expected && (recording->expected[at].channel != response->channel ||
                                          recording->expected[at].on != response->on ||
                                          recording->expected[at].time_ns != response->time_ns)) {
        at++;
    }
    return at;
}

bool recording_expects(const struct recording *recording, const struct response *response)
{
    return find(recording, response) < recording->n_expected;
}

static bool comes_before(const struct response *a, const struct response *b)
{
    return a->n_actions != b->n_actions ? a->n_actions < b->n_actions : a->time_ns < b->time_ns;
}

void recording_toggle(struct recording *recording, const struct response *response)
{
    size_t at = find(recording, response);
    recording->unsaved = true;
    if (at < recording->n_expected) {
        memmove(&recording->expected[at], &recording->expected[at + 1],
                (--recording->n_expected - at) * sizeof *response);
        return;
    }
    *ARENA_APPEND(&recording->arena, recording->expected, recording->n_expected) = *response;
    for (; at > 0 && comes_before(response, &recording->expected[at - 1]); at--) {
        recording->expected[at] = recording->expected[at - 1];
        recording->expected[at - 1] = *response;
    }
}

struct writer {
    struct arena *arena;
    struct recorded_steps steps;
    int64_t now_ns; /* that a replay has reached */
    bool is_exact;  /* no response has set that time, so it is a round one */
    /* A mark from before the host port was used. A replay's time is uncertain after that. */
    const char *anchor;
    int64_t anchor_ns;
    bool is_of_real_board;
};

/* The place of the last of so many leading digits. */
static int64_t digit_ns(int64_t duration_ns, int n_digits)
{
    int64_t unit_ns = 1;
    while ((double)duration_ns / (double)unit_ns >= pow(10, n_digits)) {
        unit_ns *= 10;
    }
    return unit_ns;
}

/* To the nanosecond, which duration_format() is not. */
static const char *spell(struct arena *arena, int64_t duration_ns)
{
    const int n_decimals = duration_ns >= NS_PER_S ? 9 : duration_ns >= NS_PER_MS ? 6 : 3;
    const int64_t unit_ns = llround(pow(10, n_decimals));
    const char *text = arena_format(arena, "%" PRId64 ".%0*" PRId64, duration_ns / unit_ns,
                                    n_decimals, duration_ns % unit_ns);
    size_t len = strlen(text);
    while (text[len - 1] == '0') {
        len--;
    }
    return arena_format(arena, "%.*s %s", (int)(len - (text[len - 1] == '.')), text,
                        n_decimals == 9   ? "s"
                        : n_decimals == 6 ? "ms"
                                          : "us");
}

static void add(struct writer *writer, const char *json, bool is_check)
{
    *ARENA_APPEND(writer->arena, writer->steps.items, writer->steps.count) =
        (struct recorded_step){json, NULL, writer->now_ns, is_check};
}

static void wait_until(struct writer *writer, int64_t time_ns)
{
    int64_t wait_ns = time_ns - writer->now_ns;
    if (wait_ns <= 0) {
        return;
    }
    const int64_t unit_ns = writer->is_exact ? 1 : earlier(digit_ns(wait_ns, 4), NS_PER_MS);
    wait_ns = (wait_ns + unit_ns - 1) / unit_ns * unit_ns;
    writer->now_ns += wait_ns;
    add(writer, COMPOSE(writer->arena, {"wait", spell(writer->arena, wait_ns), MEASURE_TIME}),
        false);
}

/* An action must meet the firmware's cycle at the same point as it did, or its response would
 * come at another delay. Only a window can end at a given time after a mark. */
static void wait_for_action(struct writer *writer, int64_t time_ns)
{
    if (writer->anchor == NULL || time_ns - writer->now_ns < POLL_MARGIN_NS) {
        wait_until(writer, time_ns);
        return;
    }
    writer->now_ns = time_ns;
    add(writer,
        COMPOSE(writer->arena, {"expect", "time >= 0 s", MEASURE_SWITCH},
                {"since", writer->anchor, MEASURE_COUNT},
                {"for", spell(writer->arena, time_ns - writer->anchor_ns), MEASURE_TIME}),
        false);
    writer->steps.items[writer->steps.count - 1].comment =
        "Only waits, to a fixed time however long the host port took.";
    writer->anchor = NULL;
    writer->is_exact = true;
}

static bool uses_port(const struct recorded_action *action, const struct response *responses,
                      size_t count)
{
    bool uses = action->json != NULL && strstr(action->json, "\"parameter\"") != NULL;
    for (size_t i = 0; i < count; i++) {
        uses = uses || responses[i].channel->reported;
    }
    return uses;
}

static void expect(struct writer *writer, const struct response *response, int64_t origin_ns,
                   const char *mark)
{
    struct arena *arena = writer->arena;
    const bool polled = response->channel->reported;
    const double delay_ns = (double)(response->time_ns - origin_ns);
    const int64_t cycle_ns =
        writer->is_of_real_board && delay_ns >= COMPARATOR_NS ? CYCLE_MARGIN_NS : 0;
    const int64_t early_ns = polled ? 0 : later(llround(delay_ns * (1 - MARGIN)) - cycle_ns, 0);
    const int64_t late_ns = later(
        llround(delay_ns * (1 + MARGIN)) + (polled ? POLL_MARGIN_NS : 0) + cycle_ns, MIN_WINDOW_NS);
    const int64_t after_ns = early_ns - early_ns % digit_ns(early_ns, 2);
    const int64_t unit_ns = digit_ns(late_ns, 2);
    /* Otherwise an earlier edge in the same direction would be taken for this one. */
    if (response->previous_ns > writer->now_ns) {
        wait_until(writer, (response->previous_ns + response->time_ns) / 2);
    }
    writer->now_ns = later(writer->now_ns, response->time_ns);
    writer->is_exact = false;
    const char *condition =
        arena_format(arena, "%s == %s", response->channel->name.text, response->on ? "on" : "off");
    add(writer,
        COMPOSE(
            arena, {"expect", condition, MEASURE_SWITCH}, {"since", mark, MEASURE_COUNT},
            {"after", after_ns > 0 ? spell(arena, after_ns) : NULL, MEASURE_TIME},
            {"within", spell(arena, (late_ns + unit_ns - 1) / unit_ns * unit_ns), MEASURE_TIME}),
        true);
}

/* An action, or with number 0 the start, and the responses that count from it. */
static void add_action(struct writer *writer, const struct recording *recording, size_t number,
                       const struct response *responses, size_t count)
{
    const struct recorded_action action =
        number > 0 ? recording->actions[number - 1]
                   : (struct recorded_action){NULL, recording->start_ns, recording->start_ns};
    wait_for_action(writer, action.began_ns);
    const bool anchors = writer->anchor == NULL && number < recording->n_actions &&
                         uses_port(&action, responses, count);
    const bool needs_mark = anchors || count > 1 ||
                            (count == 1 && (action.ended_ns > action.began_ns ||
                                            responses->previous_ns > action.began_ns));
    const char *mark = needs_mark ? arena_format(writer->arena, "action %zu", number) : NULL;
    if (anchors) {
        writer->anchor = mark;
        writer->anchor_ns = writer->now_ns;
    }
    if (needs_mark) {
        add(writer, COMPOSE(writer->arena, {"mark", mark, MEASURE_COUNT}), false);
    }
    writer->now_ns += action.ended_ns - action.began_ns;
    if (action.json != NULL) {
        add(writer, action.json, false);
    }
    for (size_t i = 0; i < count; i++) {
        expect(writer, &responses[i], action.began_ns, mark);
    }
}

struct recorded_steps recording_steps(const struct recording *recording, struct arena *arena,
                                      const struct closing *closing)
{
    struct writer writer = {.arena = arena,
                            .now_ns = recording->start_ns,
                            .is_exact = true,
                            .is_of_real_board = recording->is_of_real_board};
    for (size_t number = 0, first = 0; number <= recording->n_actions; number++) {
        size_t end = first;
        while (end < recording->n_expected && recording->expected[end].n_actions == number) {
            end++;
        }
        add_action(&writer, recording, number, end > first ? &recording->expected[first] : NULL,
                   end - first);
        first = end;
    }
    if (closing != NULL) {
        /* Polls shift the firmware's cycle, so a replay may not have come as far. */
        const bool is_fresh = closing->since_ns > later(0, closing->at_ns - CYCLE_MARGIN_NS);
        wait_until(&writer, closing->at_ns);
        add(&writer,
            COMPOSE(arena, {"expect", closing->condition, MEASURE_SWITCH},
                    {"within", is_fresh ? spell(arena, CYCLE_MARGIN_NS) : NULL, MEASURE_TIME}),
            true);
    }
    return writer.steps;
}
