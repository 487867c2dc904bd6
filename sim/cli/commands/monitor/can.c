/* packsim monitor --can: status and watch from what a board says on its CAN bus. */
#include <poll.h>

#include "sim/bench/lines/real_can.h"
#include "sim/bench/wall_clock.h"
#include "sim/cli/commands/monitor/monitor.h"
#include "sim/cli/options/ports.h"
#include "sim/monitor/can_panel.h"
#include "sim/serve/can_keeper.h"

#define FIRST_FRAME_NS (5 * NS_PER_S)
/* Long enough for every message of a board that sends each once a second. */
#define STATUS_NS (2 * NS_PER_S)
#define NAP_MS    20

struct listener {
    struct can_keeper keeper;
    struct can_panel panel;
    int64_t patience_ns;
    struct pace pace;
};

static const struct dbc *read_dbc(struct monitor *monitor)
{
    struct invocation *call = monitor->call;
    const char *name = option_text(call, "--dbc");
    if (name != NULL) {
        return board_find_dbc(&call->library, &call->arena, name, (struct location){0},
                              &monitor->err);
    }
    if (monitor->board->dbc == NULL) {
        error_set(&monitor->err, (struct location){0},
                  "%s names no can.dbc; add --dbc FILE, or an id from: packsim list dbc",
                  monitor->board->id);
    }
    return monitor->board->dbc;
}

static bool read_options(struct monitor *monitor, struct listener *listener,
                         struct can_settings *settings)
{
    struct invocation *call = monitor->call;
    struct error *err = &monitor->err;
    if (option_text(call, "--board") != NULL || option_text(call, "--dbc") == NULL) {
        monitor->board = option_board(call, err);
        if (monitor->board == NULL) {
            return false;
        }
        listener->panel.timeout_ns = to_ns(figures_value(&monitor->board->figures, "can.timeout"));
    }
    listener->panel.dbc = read_dbc(monitor);
    return listener->panel.dbc != NULL && options_can(call, monitor->board, settings, err) &&
           option_duration(call, "--timeout", 0.01, 600, &listener->patience_ns, err) &&
           monitor_read_pace(monitor, &listener->pace);
}

/* Takes one frame, or waits a moment for one. */
static void take_frame(struct listener *listener)
{
    struct data_frame real;
    if (can_keeper_read(&listener->keeper, &real)) {
        const struct packsim_can_frame frame = frame_from_real(&real);
        can_panel_take(&listener->panel, &frame, wall_clock_ns());
    } else {
        poll(&(struct pollfd){listener->keeper.port.fd, POLLIN, 0}, 1, NAP_MS);
    }
}

static bool hear_first_frame(struct listener *listener)
{
    struct can_keeper *keeper = &listener->keeper;
    const int64_t until_ns = wall_clock_ns() + listener->patience_ns;
    while (listener->panel.n_heard == 0 && !keeper->is_gone) {
        if (wall_clock_ns() >= until_ns) {
            return fail_in(&keeper->err, keeper->port.settings.name,
                           "no frame came in %s; check that the board is awake, the bit rate, the "
                           "wiring and the two terminators",
                           duration_format(listener->patience_ns).text);
        }
        take_frame(listener);
    }
    return !keeper->is_gone;
}

static bool show_after_interval(const struct monitor *monitor, struct listener *listener,
                                const char *before)
{
    const int64_t until_ns = wall_clock_ns() + listener->pace.interval_ns;
    do {
        take_frame(listener);
    } while (!listener->keeper.is_gone && wall_clock_ns() < until_ns);
    if (listener->keeper.is_gone) {
        return false;
    }
    if (option_text(monitor->call, "--json") != NULL) {
        can_panel_print_json(stdout, &listener->panel, wall_clock_ns());
    } else {
        fputs(before, stdout);
        can_panel_print(stdout, &listener->panel, wall_clock_ns());
    }
    return true;
}

static bool watch(const struct monitor *monitor, struct listener *listener)
{
    const int64_t start_ns = wall_clock_ns();
    bool ok = show_after_interval(monitor, listener, monitor_separator(true));
    while (ok && wall_clock_ns() - start_ns < listener->pace.duration_ns && fflush(stdout) == 0) {
        ok = show_after_interval(monitor, listener, monitor_separator(false));
    }
    return ok;
}

enum exit_status monitor_can(struct monitor *monitor, bool watches)
{
    struct listener listener = {.panel = {.arena = &monitor->call->arena},
                                .patience_ns = FIRST_FRAME_NS,
                                .pace = {watches ? NS_PER_S : STATUS_NS, NEVER}};
    struct can_keeper *keeper = &listener.keeper;
    struct can_settings settings = {.sends = false};
    if (!read_options(monitor, &listener, &settings)) {
        return monitor_bad_input(monitor);
    }
    const bool ok =
        can_keeper_open(keeper, settings, &keeper->err) && hear_first_frame(&listener) &&
        (watches ? watch(monitor, &listener) : show_after_interval(monitor, &listener, ""));
    can_port_close(&keeper->port);
    if (ok && listener.panel.n_unknown == listener.panel.n_heard) {
        error_set(&monitor->err, (struct location){listener.panel.dbc->path, 0, 0},
                  "none of the frames is in this DBC; name the board's protocol with --dbc");
        return complain(&monitor->err, EXIT_FAILED);
    }
    return ok ? EXIT_PASSED : complain(&keeper->err, EXIT_BROKEN);
}
