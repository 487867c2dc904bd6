#include "hil/can/interface.h"

#include <errno.h>
#include <fcntl.h>
#include <libsocketcan.h>
#include <linux/if_link.h>
#include <net/if.h>
#include <net/if_arp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "hil/can/driver.h"

/* The kernel reports the rate that the controller's clock can make, not the one asked for. */
#define BIT_RATE_TOLERANCE 0.005

/* What is set aside during calls into libsocketcan. */
struct shelter {
    int stderr_fd;
    sigset_t signals;
};

/* The library prints to stderr even for the ordinary, such as a vcan's lack of a bit rate; the sink
 * is opened for reading too, or glibc's perror() could leave EINVAL in errno. Nor does it repeat a
 * request that a signal has cut short, which could leave an interface down. */
static struct shelter enter_library(void)
{
    struct shelter saved = {.stderr_fd = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO)};
    const int sink = saved.stderr_fd >= 0 ? open("/dev/null", O_RDWR | O_CLOEXEC) : -1;
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &saved.signals);
    if (sink >= 0) {
        dup2(sink, STDERR_FILENO);
        close(sink);
    }
    return saved;
}

static void leave_library(const struct shelter *saved)
{
    const int cause = errno;
    if (saved->stderr_fd >= 0) {
        dup2(saved->stderr_fd, STDERR_FILENO);
        close(saved->stderr_fd);
    }
    sigprocmask(SIG_SETMASK, &saved->signals, NULL);
    errno = cause;
}

static bool ask(const struct can_port *port, unsigned long question, struct ifreq *answer)
{
    *answer = (struct ifreq){0};
    snprintf(answer->ifr_name, sizeof answer->ifr_name, "%s", port->settings.name);
    return ioctl(port->fd, question, answer) == 0;
}

struct facts {
    bool exists;
    bool is_up;
    bool has_controller; /* without one, the rest is zero */
    int state;
    uint32_t restart_ms;
    struct can_bittiming timing;
    struct can_ctrlmode mode;
};

static struct facts learn(const struct can_port *port)
{
    const char *name = port->settings.name;
    struct ifreq answer;
    struct facts facts = {.exists = ask(port, SIOCGIFFLAGS, &answer)};
    facts.is_up = (answer.ifr_flags & IFF_UP) != 0;
    const struct shelter saved = enter_library();
    facts.has_controller = facts.exists && can_get_state(name, &facts.state) == 0;
    if (facts.has_controller) {
        /* Each leaves its zero if the driver has no such figure. */
        can_get_restart_ms(name, &facts.restart_ms);
        can_get_bittiming(name, &facts.timing);
        can_get_ctrlmode(name, &facts.mode);
    }
    leave_library(&saved);
    return facts;
}

static bool check_kind(struct can_port *port)
{
    const char *name = port->settings.name;
    struct ifreq answer;
    if (!ask(port, SIOCGIFHWADDR, &answer)) {
        return can_fail(port, false,
                        "there is no such interface; `ip -brief link show type can` lists them; "
                        "for a virtual one, run: sudo ip link add dev %s up type vcan",
                        name);
    }
    return answer.ifr_hwaddr.sa_family == ARPHRD_CAN ||
           can_fail(port, false,
                    "this is not a CAN interface; `ip -brief link show type can` lists them");
}

/* A bit rate can be set only while the interface is down. */
static bool bring_up(struct can_port *port, const struct facts *facts)
{
    const char *name = port->settings.name;
    const uint32_t wanted = port->settings.bit_rate;
    const bool sets_rate = facts->has_controller && (wanted != 0 || facts->timing.bitrate == 0);
    const uint32_t bit_rate = wanted != 0 ? wanted : CAN_PORT_USUAL_BIT_RATE;
    char setting[48] = "";
    if (sets_rate) {
        snprintf(setting, sizeof setting, " type can bitrate %u", bit_rate);
    }
    const struct shelter saved = enter_library();
    const bool is_up =
        (!sets_rate || can_set_bitrate(name, bit_rate) == 0) && can_do_start(name) == 0;
    leave_library(&saved);
    return is_up || can_fail(port, false,
                             "it is down, and bringing it up failed (%s); run: sudo ip link set %s "
                             "up%s",
                             strerror(errno), name, setting);
}

/* One that is up may be in use, so a setting that does not suit is left for its owner to change. */
static bool check_settings(struct can_port *port, const struct facts *facts)
{
    const char *name = port->settings.name;
    const uint32_t wanted = port->settings.bit_rate;
    const uint32_t found = facts->timing.bitrate;
    const uint32_t off_bus =
        CAN_CTRLMODE_LOOPBACK | (port->settings.sends ? CAN_CTRLMODE_LISTENONLY : 0);
    if (wanted != 0 && found != 0 &&
        (double)llabs((int64_t)found - wanted) > BIT_RATE_TOLERANCE * wanted) {
        return can_fail(port, false,
                        "it runs at %u bit/s, not %u; run: sudo ip link set %s down && sudo ip "
                        "link set %s up type can bitrate %u",
                        found, wanted, name, name, wanted);
    }
    port->bit_rate = found != 0 && wanted != 0 ? wanted : found;
    return (facts->mode.flags & off_bus) == 0 ||
           can_fail(port, false,
                    "it is in listen-only or loopback mode; run: sudo ip link set %s down && sudo "
                    "ip link set %s up type can listen-only off loopback off",
                    name, name);
}

/* Down and up works with every driver, and empties the queue of stale frames. can_do_restart()
 * needs a hook that some drivers, such as slcan, lack. */
bool can_port_restart(struct can_port *port)
{
    const char *name = port->settings.name;
    const struct facts facts = learn(port);
    if (facts.state != CAN_STATE_BUS_OFF || facts.restart_ms > 0) {
        return true;
    }
    const struct shelter saved = enter_library();
    const bool restarted = can_do_stop(name) == 0 && can_do_start(name) == 0;
    leave_library(&saved);
    if (!restarted) {
        return can_fail(port, false,
                        "it is bus-off, and restarting it failed (%s); run: sudo ip link set %s "
                        "down && sudo ip link set %s up",
                        strerror(errno), name, name);
    }
    /* Going down has left an error on the socket, and reading it clears it. */
    int error = 0;
    getsockopt(port->fd, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    port->n_unconfirmed = 0;
    return true;
}

bool interface_prepare(struct can_port *port)
{
    if (!check_kind(port)) {
        return false;
    }
    struct facts facts = learn(port);
    if (!facts.is_up) {
        if (!bring_up(port, &facts)) {
            return false;
        }
        facts = learn(port);
    }
    return check_settings(port, &facts) && can_port_restart(port);
}

enum can_status interface_state(struct can_port *port)
{
    const struct facts facts = learn(port);
    if (!facts.exists) {
        return can_fail(port, CAN_PORT_GONE, "the interface has gone; check the adapter's cable");
    }
    if (!facts.is_up) {
        return can_fail(port, CAN_PORT_LOST, "it is down; run: sudo ip link set %s up",
                        port->settings.name);
    }
    return facts.state == CAN_STATE_BUS_OFF ? can_fail(port, CAN_PORT_OFF, INTERFACE_BUS_OFF)
                                            : CAN_PORT_OK;
}

bool interface_count_lost(const struct can_port *port, uint64_t *count)
{
    struct rtnl_link_stats64 stats = {0};
    const struct shelter saved = enter_library();
    const bool counted = can_get_link_stats(port->settings.name, &stats) == 0;
    leave_library(&saved);
    *count = stats.rx_dropped + stats.rx_over_errors + stats.rx_fifo_errors +
             stats.rx_missed_errors + stats.tx_dropped + stats.tx_aborted_errors;
    return counted;
}
