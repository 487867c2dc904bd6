#include "sim/inverter/inverter.h"

#include <string.h>

#include "sim/bench/bank.h"

#define LAST_LIMIT READING_DISCHARGE_ALLOWED

static bool is_same_link(const struct inverter_settings *a, const struct inverter_settings *b)
{
    bool same = a != NULL && b != NULL && a->rs485 == b->rs485 && a->address == b->address &&
                a->baud == b->baud;
    for (int i = 0; same && i < NAMED_READINGS; i++) {
        same = a->probes[i].signal == b->probes[i].signal;
    }
    return same;
}

static void start_link(struct inverter *inverter, struct bank *bank)
{
    const struct inverter_settings *settings = inverter->settings;
    for (int i = 0; i < NAMED_READINGS; i++) {
        inverter->heard_ns[i] = NEVER;
    }
    if (settings->rs485 != NULL) {
        poller_start(&inverter->poller, settings->rs485, settings->address, settings->baud,
                     bank->now_ns);
        return;
    }
    for (size_t i = 0; i < settings->dbc->n_messages; i++) {
        const struct dbc_message *message = &settings->dbc->messages[i];
        if (strcmp(message->sender, INVERTER_NODE) == 0 && message->cycle_ns >= NS_PER_MS &&
            message->len <= CAN_MAX_LEN) {
            can_sender_add(
                &inverter->keep_alive, &bank->arena,
                (struct can_repeat){can_start_frame(message), message->cycle_ns, bank->now_ns});
        }
    }
}

void inverter_set(struct inverter *inverter, const struct inverter_settings *settings,
                  struct bank *bank)
{
    const bool goes_on = is_same_link(inverter->settings, settings);
    control_let_go(&inverter->control, bank);
    if (!goes_on) {
        *inverter = (struct inverter){0};
    }
    inverter->settings = settings;
    if (settings == NULL) {
        return;
    }
    control_wish(&inverter->control, settings->wishes, bank->now_ns);
    if (!goes_on) {
        start_link(inverter, bank);
    }
}

double inverter_reading(const struct inverter *inverter, enum reading reading, int64_t now_ns)
{
    const int64_t heard_ns = inverter->heard_ns[reading];
    return inverter->settings != NULL && heard_ns != NEVER &&
                   now_ns - heard_ns < inverter->settings->timeout_ns
               ? inverter->readings.of[reading]
               : NAN;
}

/* When the first of the limits times out. It cannot do without the two currents, nor without any
 * other limit once it has had that. */
static int64_t offline_ns(const struct inverter *inverter)
{
    int64_t oldest_ns = NEVER;
    for (int i = 0; i <= LAST_LIMIT; i++) {
        oldest_ns = earlier(oldest_ns, inverter->heard_ns[i]);
    }
    const bool has_currents = inverter->heard_ns[READING_CHARGE_CURRENT_LIMIT] != NEVER &&
                              inverter->heard_ns[READING_DISCHARGE_CURRENT_LIMIT] != NEVER;
    return inverter->settings != NULL && has_currents ? oldest_ns + inverter->settings->timeout_ns
                                                      : 0;
}

bool inverter_is_online(const struct inverter *inverter, int64_t now_ns)
{
    return now_ns < offline_ns(inverter);
}

static void note(struct inverter *inverter, int reading, double value, int64_t now_ns)
{
    if (!isnan(value)) {
        inverter->readings.of[reading] = value;
        inverter->heard_ns[reading] = now_ns;
    }
}

void inverter_take_frame(struct inverter *inverter, const struct packsim_can_frame *frame,
                         int64_t now_ns)
{
    for (int i = 0; inverter->settings != NULL && i < NAMED_READINGS; i++) {
        const struct can_probe *probe = &inverter->settings->probes[i];
        double value = NAN;
        if (probe->signal != NULL && can_probe_read(probe, frame, &value)) {
            note(inverter, i, i == READING_DISCHARGE_CURRENT_LIMIT ? fabs(value) : value, now_ns);
        }
    }
}

static void communicate(struct inverter *inverter, struct bank *bank)
{
    struct readings told;
    can_sender_run(&inverter->keep_alive, &bank->inverter_bus, bank->now_ns);
    if (inverter->settings->rs485 != NULL &&
        poller_run(&inverter->poller, &bank->inverter_bus, bank->now_ns, &told)) {
        for (int i = 0; i < NAMED_READINGS; i++) {
            note(inverter, i, told.of[i], bank->now_ns);
        }
    }
}

static double current_limit(const struct inverter *inverter, enum reading limit,
                            enum reading allowed, int64_t now_ns)
{
    return inverter_reading(inverter, allowed, now_ns) == 0
               ? 0
               : fmax(inverter_reading(inverter, limit, now_ns), 0);
}

static struct limits limits_of(const struct inverter *inverter, int64_t now_ns)
{
    const double charge_v = inverter_reading(inverter, READING_CHARGE_VOLTAGE_LIMIT, now_ns);
    return (struct limits){
        .charge_a =
            current_limit(inverter, READING_CHARGE_CURRENT_LIMIT, READING_CHARGE_ALLOWED, now_ns),
        .discharge_a = current_limit(inverter, READING_DISCHARGE_CURRENT_LIMIT,
                                     READING_DISCHARGE_ALLOWED, now_ns),
        .charge_v = isnan(charge_v) ? INFINITY : fmax(charge_v, 0),
        .discharge_v = fmax(inverter_reading(inverter, READING_DISCHARGE_VOLTAGE_LIMIT, now_ns), 0),
    };
}

bool inverter_run(struct inverter *inverter, struct bank *bank)
{
    const int64_t now_ns = bank->now_ns;
    if (inverter->settings == NULL) {
        return false;
    }
    communicate(inverter, bank);
    const bool is_online = inverter_is_online(inverter, now_ns);
    if (is_online != inverter->was_online) {
        timeline_add(bank->timeline, now_ns, "the inverter %s",
                     is_online ? "has the battery's limits" : "times out");
    }
    if (is_online) {
        control_tell(&inverter->control, limits_of(inverter, now_ns),
                     now_ns + inverter->settings->delay_ns);
    } else if (inverter->was_online) {
        control_stop(&inverter->control, now_ns);
    }
    inverter->was_online = is_online;
    return control_run(&inverter->control, bank);
}

int64_t inverter_due_ns(const struct inverter *inverter)
{
    if (inverter->settings == NULL) {
        return NEVER;
    }
    const int64_t link_ns = inverter->settings->rs485 != NULL
                                ? inverter->poller.due_ns
                                : can_sender_due_ns(&inverter->keep_alive);
    return earlier(earlier(link_ns, control_due_ns(&inverter->control)),
                   inverter->was_online ? offline_ns(inverter) : NEVER);
}
