/* packsim monitor: the clock, the FETs and the plain commands. */
#include <string.h>
#include <time.h>

#include "sim/cli/commands/monitor/monitor.h"
#include "sim/monitor/readout.h"

/* The board keeps local time, as the makers' tools set it. */
static bool parse_clock(const char *text, int64_t *clock_s, struct error *err)
{
    struct tm date = {0};
    char plain[sizeof(struct clock_text)];
    if (strcmp(text, "now") == 0) {
        const time_t now = time(NULL);
        *clock_s = timegm(localtime_r(&now, &date));
        return true;
    }
    snprintf(plain, sizeof plain, "%s", text);
    char *between = strchr(plain, 'T');
    if (between != NULL) {
        *between = ' ';
    }
    *clock_s = strptime(plain, "%Y-%m-%d %H:%M:%S", &date) != NULL ? timegm(&date) : -1;
    return (*clock_s >= 0 && *clock_s <= UINT32_MAX &&
            strcmp(clock_format(*clock_s).text, plain) == 0) ||
           fail_with(err,
                     "\"%.40s\" is no date from 1970 to 2105; write now, or 2026-03-01T14:05:00",
                     text);
}

enum exit_status monitor_clock(struct monitor *monitor)
{
    const bool sets = monitor->n_words > 0;
    int64_t clock_s = 0;
    if (sets && !parse_clock(monitor->words[0], &clock_s, &monitor->err)) {
        return monitor_bad_input(monitor);
    }
    struct host_channel *channel = monitor_channel(monitor);
    const struct host_services *services = host_services_of(&monitor->connection.client.port);
    if (channel == NULL || !monitor_offers(monitor, services->read_clock != NULL, "clock") ||
        (sets && !services->set_clock(channel, clock_s, &monitor->err)) ||
        !services->read_clock(channel, &clock_s, &monitor->err)) {
        return monitor_failed(monitor);
    }
    puts(clock_s >= 0 ? clock_format(clock_s).text : "not set");
    return EXIT_PASSED;
}

enum exit_status monitor_act(struct monitor *monitor, enum host_action action)
{
    struct host_channel *channel = monitor_channel(monitor);
    const struct host_services *services = host_services_of(&monitor->connection.client.port);
    return channel != NULL && monitor_offers(monitor, services->act != NULL, "commands") &&
                   services->act(channel, action, &monitor->err)
               ? EXIT_PASSED
               : monitor_failed(monitor);
}

enum exit_status monitor_fet(struct monitor *monitor)
{
    static const char *const fets[] = {"charge", "discharge", NULL};
    static const char *const states[] = {"off", "on", NULL};
    static const enum host_action actions[2][2] = {{ACTION_HOLD_CHARGE, ACTION_FREE_CHARGE},
                                                   {ACTION_HOLD_DISCHARGE, ACTION_FREE_DISCHARGE}};
    const struct location nowhere = {0};
    const int fet = choose(monitor->words[0], "FET", fets, nowhere, &monitor->err);
    const int on =
        fet < 0 ? -1 : choose(monitor->words[1], "state", states, nowhere, &monitor->err);
    return on >= 0 ? monitor_act(monitor, actions[fet][on]) : monitor_bad_input(monitor);
}
