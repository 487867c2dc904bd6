/* packsim monitor: status, watch and history. */
#include <unistd.h>

#include "sim/bench/wall_clock.h"
#include "sim/cli/commands/monitor/monitor.h"
#include "sim/cli/options/ports.h"
#include "sim/files/output_file.h"
#include "sim/monitor/readout.h"

#define MAX_RECORDS  20000
#define CLEAR_SCREEN "\033[H\033[J"

static bool show_status(struct monitor *monitor, const char *before)
{
    struct host_channel *channel = monitor_channel(monitor);
    struct host_status status;
    if (channel == NULL || !host_read_status(channel, &status, &monitor->err)) {
        return false;
    }
    if (option_text(monitor->call, "--json") != NULL) {
        readout_print_json(stdout, &status);
    } else {
        fputs(before, stdout);
        readout_print(stdout, &status);
    }
    return true;
}

enum exit_status monitor_status(struct monitor *monitor)
{
    return show_status(monitor, "") ? EXIT_PASSED : monitor_failed(monitor);
}

bool monitor_read_pace(struct monitor *monitor, struct pace *pace)
{
    return option_duration(monitor->call, "--interval", 0, 1e6, &pace->interval_ns,
                           &monitor->err) &&
           option_duration(monitor->call, "--duration", 1e-3, 1e9, &pace->duration_ns,
                           &monitor->err);
}

const char *monitor_separator(bool is_first)
{
    return isatty(STDOUT_FILENO) ? CLEAR_SCREEN : is_first ? "" : "\n";
}

enum exit_status monitor_watch(struct monitor *monitor)
{
    struct pace pace = {NS_PER_S, NEVER};
    if (!monitor_read_pace(monitor, &pace)) {
        return monitor_bad_input(monitor);
    }
    const int64_t start_ns = wall_clock_ns();
    for (int64_t next_ns = start_ns; next_ns - start_ns < pace.duration_ns && fflush(stdout) == 0;
         next_ns = later(next_ns + pace.interval_ns, wall_clock_ns())) {
        wall_clock_wait(next_ns);
        if (!show_status(monitor, monitor_separator(next_ns == start_ns))) {
            return monitor_failed(monitor);
        }
    }
    return EXIT_PASSED;
}

static bool read_history(struct monitor *monitor, struct host_record **records, size_t *count)
{
    struct host_channel *channel = monitor_channel(monitor);
    const struct host_services *services = host_services_of(&monitor->connection.client.port);
    if (channel == NULL || !monitor_offers(monitor, services->next_record != NULL, "history")) {
        return false;
    }
    struct history_cursor cursor = {0};
    struct host_record record;
    while (services->next_record(channel, &cursor, &record, &monitor->err)) {
        if (cursor.ended) {
            return true;
        }
        if (*count == MAX_RECORDS) {
            return fail_with(&monitor->err, "the history does not end after %d records",
                             MAX_RECORDS);
        }
        *ARENA_APPEND(&monitor->call->arena, *records, *count) = record;
        if (isatty(STDERR_FILENO)) {
            fprintf(stderr, "%zu records\r", *count);
        }
    }
    return false;
}

enum exit_status monitor_history(struct monitor *monitor)
{
    const char *path = monitor->words[0];
    struct host_record *records = NULL;
    size_t count = 0;
    struct output_file file;
    if (!output_check(path, &monitor->err)) {
        return monitor_bad_input(monitor);
    }
    if (!read_history(monitor, &records, &count)) {
        return monitor_failed(monitor);
    }
    if (!output_open(&file, path, &monitor->err)) {
        return complain(&monitor->err, EXIT_BROKEN);
    }
    readout_print_history(file.stream, records, count,
                          option_text(monitor->call, "--decimal-comma") != NULL ? ',' : '.');
    if (!output_commit(&file, &monitor->err)) {
        return complain(&monitor->err, EXIT_BROKEN);
    }
    fprintf(stderr, "%zu records written to %s\n", count, path);
    return EXIT_PASSED;
}
