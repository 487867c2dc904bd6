/* packsim monitor: get, set, backup and restore. */
#include <stdio.h>
#include <string.h>

#include "sim/cli/commands/monitor/monitor.h"
#include "sim/files/output_file.h"
#include "sim/monitor/backup.h"

static bool read_all(struct monitor *monitor, struct parameter_list *list)
{
    struct host_channel *channel = monitor_channel(monitor);
    return channel != NULL &&
           host_parameters_list(channel, &monitor->call->arena, list, &monitor->err);
}

static void print_parameter(const struct host_parameter *parameter)
{
    printf("%-48s %s\n", parameter->name, parameter_format(parameter).text);
}

static enum exit_status report_unknown(struct monitor *monitor, const char *name,
                                       struct parameter_list all)
{
    struct suggestion suggestion = {.wrong = name};
    for (size_t i = 0; i < all.count; i++) {
        suggest_consider(&suggestion, all.items[i].name);
    }
    suggest_report(&suggestion, "parameter", (struct location){0}, &monitor->err);
    error_append(&monitor->err, " (\"get\" alone lists this board's)");
    return monitor_bad_input(monitor);
}

/* A group, or a wrong name, takes the whole list; that is slow, so it is read only then. */
static enum exit_status get_one(struct monitor *monitor, const char *name,
                                struct parameter_list *all)
{
    struct host_parameter parameter;
    struct host_channel *channel = monitor_channel(monitor);
    if (channel == NULL) {
        return monitor_failed(monitor);
    }
    snprintf(parameter.name, sizeof parameter.name, "%s", name);
    if (host_parameter_name_is_valid(name) &&
        host_parameter_get(channel, name, &parameter.value, &monitor->err)) {
        print_parameter(&parameter);
        return EXIT_PASSED;
    }
    if (!connection_was_answered(&monitor->connection) ||
        (all->count == 0 && !read_all(monitor, all))) {
        return monitor_failed(monitor);
    }
    size_t n_found = 0;
    for (size_t i = 0; i < all->count; i++) {
        if (*name == '\0' || name_is_within(all->items[i].name, name)) {
            print_parameter(&all->items[i]);
            n_found++;
        }
    }
    return n_found > 0 ? EXIT_PASSED : report_unknown(monitor, name, *all);
}

enum exit_status monitor_get(struct monitor *monitor)
{
    struct parameter_list all = {0};
    enum exit_status status = monitor->n_words == 0 ? get_one(monitor, "", &all) : EXIT_PASSED;
    for (size_t i = 0; i < monitor->n_words && status == EXIT_PASSED; i++) {
        status = get_one(monitor, monitor->words[i], &all);
    }
    return status;
}

static enum exit_status write_and_print(struct monitor *monitor, struct parameter_list list)
{
    struct host_channel *channel = monitor_channel(monitor);
    if (channel == NULL || host_parameters_set(channel, list, &monitor->err) != WRITE_DONE) {
        return monitor_failed(monitor);
    }
    for (size_t i = 0; i < list.count; i++) {
        print_parameter(&list.items[i]);
    }
    return EXIT_PASSED;
}

enum exit_status monitor_set(struct monitor *monitor)
{
    struct parameter_list list = {0};
    if (monitor->n_words % 2 != 0) {
        error_set(&monitor->err, (struct location){0},
                  "set takes pairs of a name and a value; write 3.6V or \"3.6 V\"");
        return monitor_bad_input(monitor);
    }
    for (size_t i = 0; i < monitor->n_words; i += 2) {
        if (!parameter_parse(ARENA_APPEND(&monitor->call->arena, list.items, list.count),
                             monitor->words[i], monitor->words[i + 1], (struct location){0},
                             &monitor->err)) {
            return monitor_bad_input(monitor);
        }
    }
    return write_and_print(monitor, list);
}

enum exit_status monitor_backup(struct monitor *monitor)
{
    const char *path = monitor->words[0];
    struct parameter_list list;
    if (!output_check(path, &monitor->err)) {
        return monitor_bad_input(monitor);
    }
    if (!read_all(monitor, &list)) {
        return monitor_failed(monitor);
    }
    if (!backup_write(path, monitor->board->id, list, &monitor->err)) {
        return complain(&monitor->err, EXIT_BROKEN);
    }
    fprintf(stderr, "%zu parameters written to %s\n", list.count, path);
    if (!monitor->connection.client.port.extended) {
        fprintf(stderr,
                "These are the ones that packsim can reach through %s alone, not the board's "
                "whole configuration.\n",
                monitor->port.protocol->name);
    }
    return EXIT_PASSED;
}

static bool is_held(const struct host_parameter *wanted, struct parameter_list held)
{
    for (size_t i = 0; i < held.count; i++) {
        if (strcmp(held.items[i].name, wanted->name) == 0) {
            return host_parameter_equal(held.items[i].value, wanted->value);
        }
    }
    return false;
}

enum exit_status monitor_restore(struct monitor *monitor)
{
    struct arena *arena = &monitor->call->arena;
    struct parameter_list saved;
    struct parameter_list held;
    struct parameter_list changes = {0};
    if (!backup_read(arena, monitor->words[0], monitor->board->id, &saved, &monitor->err)) {
        return monitor_bad_input(monitor);
    }
    if (!read_all(monitor, &held)) {
        return monitor_failed(monitor);
    }
    for (size_t i = 0; i < saved.count; i++) {
        if (!is_held(&saved.items[i], held)) {
            *ARENA_APPEND(arena, changes.items, changes.count) = saved.items[i];
        }
    }
    const enum exit_status status =
        changes.count > 0 ? write_and_print(monitor, changes) : EXIT_PASSED;
    if (status == EXIT_PASSED) {
        printf("%zu of %zu parameters differed\n", changes.count, saved.count);
    }
    return status;
}
