/* What the actions of packsim monitor share. */
#ifndef SIM_CLI_COMMANDS_MONITOR_MONITOR_H
#define SIM_CLI_COMMANDS_MONITOR_MONITOR_H

#include "sim/cli/command.h"
#include "sim/files/board.h"
#include "sim/monitor/connection.h"

struct monitor {
    struct invocation *call;
    const struct board *board;
    struct host_port port;
    const char *const *words; /* what follows the action's name */
    size_t n_words;

    struct connection connection;
    bool is_open;
    struct error err;
};

/* Opens the port on the first call, so that an action checks its own input before that. NULL on
 * failure. */
struct host_channel *monitor_channel(struct monitor *monitor);

/* Both print monitor->err. The first is for the command line and files, the second for the board.
 */
enum exit_status monitor_bad_input(const struct monitor *monitor);
enum exit_status monitor_failed(const struct monitor *monitor);

/* False, with the error, for a service that is NULL in the maker's protocol. */
static inline bool monitor_offers(struct monitor *monitor, bool offered, const char *what)
{
    return offered ||
           fail_with(&monitor->err, "%s has no %s without the reference firmware's extension",
                     monitor->port.protocol->name, what);
}

struct pace {
    int64_t interval_ns;
    int64_t duration_ns;
};

/* Changes what --interval and --duration give. */
bool monitor_read_pace(struct monitor *monitor, struct pace *pace);
/* What goes before each reading of a watch. */
const char *monitor_separator(bool is_first);

/* status or watch, with --can. It reads its own options. */
enum exit_status monitor_can(struct monitor *monitor, bool watches);

enum exit_status monitor_status(struct monitor *monitor);
enum exit_status monitor_watch(struct monitor *monitor);
enum exit_status monitor_history(struct monitor *monitor);

enum exit_status monitor_get(struct monitor *monitor);
enum exit_status monitor_set(struct monitor *monitor);
enum exit_status monitor_backup(struct monitor *monitor);
enum exit_status monitor_restore(struct monitor *monitor);

enum exit_status monitor_clock(struct monitor *monitor);
enum exit_status monitor_fet(struct monitor *monitor);
enum exit_status monitor_act(struct monitor *monitor, enum host_action action);

enum exit_status monitor_version(struct monitor *monitor);
enum exit_status monitor_upgrade(struct monitor *monitor);

#endif
