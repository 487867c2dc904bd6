#include "sim/can/view.h"

static bool is_on_same_page(const struct dbc_signal *a, const struct dbc_signal *b)
{
    return a->selector == b->selector &&
           (a->selector == DBC_NO_SELECTOR || a->ranges[0].low == b->ranges[0].low);
}

/* A multiplexed signal waits for the message's other pages. */
static int64_t turns_of(const struct dbc_message *message, const struct dbc_signal *signal)
{
    int64_t n_pages = 0;
    if (signal == NULL || signal->selector == DBC_NO_SELECTOR) {
        return 1;
    }
    for (const struct dbc_signal *one = message->signals;
         one < message->signals + message->n_signals; one++) {
        const struct dbc_signal *first = message->signals;
        while (!is_on_same_page(first, one)) {
            first++;
        }
        n_pages += first == one && one->selector != DBC_NO_SELECTOR;
    }
    return n_pages;
}

static int64_t lifetime_of(const struct can_probe *probe, int64_t timeout_ns)
{
    if (probe->kind == PROBE_AGE || probe->kind == PROBE_COUNT || probe->kind == PROBE_FRAMES) {
        return NEVER;
    }
    const int64_t cycle_ns = probe->message->cycle_ns;
    return timeout_ns > 0 ? timeout_ns
           : cycle_ns > 0 ? CAN_STALE_CYCLES * cycle_ns * turns_of(probe->message, probe->signal)
                          : CAN_USUAL_TIMEOUT_NS;
}

size_t can_view_add(struct can_view *view, struct arena *arena, const struct can_probe *probe,
                    int64_t timeout_ns)
{
    const bool counts = probe->kind == PROBE_COUNT || probe->kind == PROBE_FRAMES;
    *ARENA_APPEND(arena, view->watches, view->count) =
        (struct can_watch){*probe, lifetime_of(probe, timeout_ns), counts ? 0 : NEVER, 0};
    return view->count - 1;
}

static bool take(struct can_watch *watch, const struct packsim_can_frame *frame)
{
    const struct can_probe *probe = &watch->probe;
    if (probe->signal != NULL) {
        return can_probe_read(probe, frame, &watch->value);
    }
    if (probe->message != NULL && !can_is_message(probe->message, frame)) {
        return false;
    }
    watch->value = probe->kind == PROBE_LENGTH ? frame->len : watch->value + 1;
    return true;
}

void can_view_take(struct can_view *view, const struct packsim_can_frame *frame, int64_t now_ns)
{
    for (size_t i = 0; i < view->count; i++) {
        if (take(&view->watches[i], frame)) {
            view->watches[i].heard_ns = now_ns;
        }
    }
}

double can_view_read(const struct can_view *view, size_t place, int64_t now_ns)
{
    const struct can_watch *watch = place < view->count ? &view->watches[place] : NULL;
    if (watch == NULL || watch->heard_ns == NEVER ||
        now_ns - watch->heard_ns > watch->lifetime_ns) {
        return NAN;
    }
    return watch->probe.kind == PROBE_AGE ? to_seconds(now_ns - watch->heard_ns) : watch->value;
}

void can_view_explain(const struct can_view *view, size_t place, int64_t now_ns, struct error *why)
{
    const struct can_watch *watch = place < view->count ? &view->watches[place] : NULL;
    if (watch == NULL || watch->heard_ns == NEVER) {
        error_append(why, "no frame has carried it");
    } else if (now_ns - watch->heard_ns > watch->lifetime_ns) {
        error_append(why, "it is %s old, and lasts %s",
                     duration_format(now_ns - watch->heard_ns).text,
                     duration_format(watch->lifetime_ns).text);
    } else {
        error_append(why, "its frame was too short%s",
                     watch->probe.signal->type == DBC_FLOAT ? ", or it is no number" : "");
    }
}
