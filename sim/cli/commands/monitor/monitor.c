/* packsim monitor: the PC tool for a real or a served board. It picks the action. */
#include "sim/cli/commands/monitor/monitor.h"

#include "sim/cli/options/ports.h"
#include "sim/input/suggest.h"

static const struct action {
    const char *name;
    const char *usage;
    size_t min_words;
    size_t max_words;
    enum exit_status (*run)(struct monitor *monitor); /* NULL for a plain command to the board */
    enum host_action command;
} actions[] = {
    {"status", "", 0, 0, .run = monitor_status},
    {"watch", "", 0, 0, .run = monitor_watch},
    {"get", " [NAME...]", 0, SIZE_MAX, .run = monitor_get},
    {"set", " NAME VALUE...", 2, SIZE_MAX, .run = monitor_set},
    {"backup", " FILE.json", 1, 1, .run = monitor_backup},
    {"restore", " FILE.json", 1, 1, .run = monitor_restore},
    {"history", " FILE.csv", 1, 1, .run = monitor_history},
    {"clock", " [now|\"YYYY-MM-DD HH:MM:SS\"]", 0, 1, .run = monitor_clock},
    {"fet", " charge|discharge on|off", 2, 2, .run = monitor_fet},
    {"version", "", 0, 0, .run = monitor_version},
    {"upgrade", " IMAGE", 1, 1, .run = monitor_upgrade},
    {"shutdown", "", 0, 0, .command = ACTION_SHUT_DOWN},
    {"restart", "", 0, 0, .command = ACTION_RESTART},
    {"restore-defaults", "", 0, 0, .command = ACTION_RESTORE_DEFAULTS},
    {"erase-history", "", 0, 0, .command = ACTION_ERASE_HISTORY},
};

struct host_channel *monitor_channel(struct monitor *monitor)
{
    monitor->is_open = monitor->is_open ||
                       connection_open(&monitor->connection, option_text(monitor->call, "--port"),
                                       monitor->port, &monitor->err);
    return monitor->is_open ? &monitor->connection.channel : NULL;
}

enum exit_status monitor_bad_input(const struct monitor *monitor)
{
    return complain(&monitor->err, EXIT_BAD_INPUT);
}

enum exit_status monitor_failed(const struct monitor *monitor)
{
    struct error err;
    error_set(&err, (struct location){option_text(monitor->call, "--port"), 0, 0}, "%s",
              monitor->err.text);
    const bool answered = monitor->is_open && connection_was_answered(&monitor->connection);
    return complain(&err, answered ? EXIT_FAILED : EXIT_BROKEN);
}

static const struct action *read_action(struct monitor *monitor)
{
    const struct path_list *arguments = &monitor->call->arguments;
    const char *names[LENGTH_OF(actions) + 1] = {0};
    for (size_t i = 0; i < LENGTH_OF(actions); i++) {
        names[i] = actions[i].name;
    }
    if (arguments->count == 0) {
        return &actions[0];
    }
    const int index =
        choose(arguments->paths[0], "action", names, (struct location){0}, &monitor->err);
    if (index < 0) {
        return NULL;
    }
    const struct action *action = &actions[index];
    monitor->words = arguments->paths + 1;
    monitor->n_words = arguments->count - 1;
    if (monitor->n_words < action->min_words || monitor->n_words > action->max_words) {
        error_set(&monitor->err, (struct location){0}, "write: %s%s", action->name, action->usage);
        return NULL;
    }
    return action;
}

static bool read_port(struct monitor *monitor)
{
    struct invocation *call = monitor->call;
    struct host_port *port = &monitor->port;
    struct error *err = &monitor->err;
    monitor->board = option_board(call, err);
    if (monitor->board == NULL ||
        !host_port_require(monitor->board, port, (struct location){0}, err) ||
        !option_is_given(call, "--port", err)) {
        return false;
    }
    uint64_t baud = port->baud;
    uint64_t address = port->address;
    const bool ok = option_integer(call, "--baud", 300, 1000000, &baud, err) &&
                    option_integer(call, "--address", 0, 247, &address, err) &&
                    option_duration(call, "--timeout", 0.01, 600, &port->timeout_ns, err);
    port->baud = (uint32_t)baud;
    port->address = (uint8_t)address;
    port->extended = option_text(call, "--no-extension") == NULL;
    return ok;
}

/* A board's CAN bus only tells, so all else needs the host port. */
static bool check_side(struct monitor *monitor, const struct action *action, bool on_can)
{
    static const struct {
        const char *name;
        bool needs_can;
    } options[] = {{"--port", false},         {"--baud", false}, {"--address", false},
                   {"--no-extension", false}, {"--dbc", true},   {"--can-bit-rate", true}};
    for (size_t i = 0; i < LENGTH_OF(options); i++) {
        if (option_text(monitor->call, options[i].name) != NULL && options[i].needs_can != on_can) {
            return fail_with(&monitor->err,
                             on_can ? "%s is for the host port; leave it or --can out"
                                    : "%s needs --can IFACE",
                             options[i].name);
        }
    }
    return !on_can || action->run == monitor_status || action->run == monitor_watch ||
           fail_with(&monitor->err, "%s needs the host port; write --port DEV in place of --can",
                     action->name);
}

static enum exit_status run(struct invocation *call)
{
    struct monitor monitor = {.call = call};
    const struct action *action = read_action(&monitor);
    const bool on_can = option_text(call, "--can") != NULL;
    if (action == NULL || !check_side(&monitor, action, on_can) ||
        (!on_can && !read_port(&monitor))) {
        return monitor_bad_input(&monitor);
    }
    if (on_can) {
        return monitor_can(&monitor, action->run == monitor_watch);
    }
    const enum exit_status status =
        action->run != NULL ? action->run(&monitor) : monitor_act(&monitor, action->command);
    if (monitor.is_open) {
        connection_close(&monitor.connection);
    }
    return status;
}

static const struct option_help options[] = {
    {"--board", "ID|FILE", "the board, which gives the protocol, baud rate and address"},
    {"--port", "DEV", "a serial port, or the link that packsim serve made"},
    {"--baud", "N", "instead of the board's"},
    {"--address", "N", "instead of the board's"},
    {"--timeout", "T", "how long to wait for each reply, or for the first frame"},
    {"--no-extension", NULL, "speak only the maker's protocol"},
    CAN_OPTIONS,
    {"--dbc", "ID|FILE", "decodes that bus, instead of the board's can.dbc"},
    {"--json", NULL, "status and watch: one JSON object a line"},
    {"--interval", "T", "watch: between readings (default 1 s)"},
    {"--duration", "T", "watch: stop after this long"},
    {"--decimal-comma", NULL, "history: 3,65 and semicolons, for spreadsheets set that way"},
    {0},
};

const struct command monitor_command = {
    .name = "monitor",
    .arguments = "--board ID|FILE --port DEV|--can IFACE [ACTION] [OPTION...]",
    .summary = "Reads and configures a real or served board over its host port, or listens to its "
               "CAN bus.\n\n"
               "  status, watch                measurements and flags, once (the default) or live\n"
               "  get [NAME...]                parameters, or groups of them; all by default\n"
               "  set NAME VALUE...            changes parameters together\n"
               "  backup FILE, restore FILE    every parameter, as JSON\n"
               "  history FILE.csv             the board's records\n"
               "  clock [now|DATE]             reads or sets the clock\n"
               "  fet charge|discharge on|off  holds a FET open, or gives it back\n"
               "  version, upgrade IMAGE       the firmware\n"
               "  shutdown, restart, restore-defaults, erase-history",
    .example = "packsim monitor --board seplos-v3 --port /dev/ttyUSB0 set "
               "protection.cell_overvoltage.trip 3.6V",
    .options = options,
    .run = run,
};
