/* A CAN port through a raw SocketCAN socket. */
#include <errno.h>
#include <linux/can.h>
#include <linux/can/error.h>
#include <linux/can/raw.h>
#include <linux/sock_diag.h>
#include <net/if.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "hil/can/driver.h"
#include "hil/can/interface.h"

/* The name goes into commands for the user to run. */
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-"

static bool make_socket(struct can_port *port)
{
    const char *name = port->settings.name;
    const size_t len = strspn(name, NAME_CHARACTERS);
    if (len == 0 || len >= IFNAMSIZ || name[len] != '\0') {
        return can_fail(port, false,
                        "this is neither an interface's name, such as can0, nor the path of an "
                        "SLCAN adapter, such as /dev/ttyACM0");
    }
    port->fd = socket(PF_CAN, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, CAN_RAW);
    if (port->fd < 0 && (errno == EAFNOSUPPORT || errno == EPROTONOSUPPORT)) {
        return can_fail(
            port, false,
            "this kernel has no CAN support loaded; SLCAN needs none (serve --slcan-pty LINK, or "
            "--can with a path); to load it, run: sudo modprobe can_raw");
    }
    return port->fd >= 0 || can_fail(port, false, "cannot make a CAN socket: %s", strerror(errno));
}

/* SO_RXQ_OVFL would tell of a drop only with the next frame, which may never come. */
static bool count_lost(struct can_port *port, uint64_t *count)
{
    uint32_t memory[SK_MEMINFO_VARS] = {0};
    const bool counted =
        getsockopt(port->fd, SOL_SOCKET, SO_MEMINFO, memory, &(socklen_t){sizeof memory}) == 0 &&
        interface_count_lost(port, count);
    *count += memory[SK_MEMINFO_DROPS];
    return counted || can_fail(port, false, "the kernel does not tell how many frames it dropped");
}

static bool open_socket(struct can_port *port)
{
    if (!make_socket(port) || !interface_prepare(port)) {
        return false;
    }
    const can_err_mask_t errors = CAN_ERR_BUSOFF | CAN_ERR_CRTL | CAN_ERR_TX_TIMEOUT;
    const int on = 1;
    const struct sockaddr_can address = {.can_family = AF_CAN,
                                         .can_ifindex = (int)if_nametoindex(port->settings.name)};
    /* Index 0 would bind to every interface. */
    if (address.can_ifindex == 0 ||
        setsockopt(port->fd, SOL_CAN_RAW, CAN_RAW_ERR_FILTER, &errors, sizeof errors) != 0 ||
        setsockopt(port->fd, SOL_CAN_RAW, CAN_RAW_RECV_OWN_MSGS, &on, sizeof on) != 0 ||
        bind(port->fd, (const struct sockaddr *)&address, sizeof address) != 0) {
        return can_fail(port, false, "cannot join the bus: %s", strerror(errno));
    }
    return count_lost(port, &port->n_lost);
}

static void close_socket(struct can_port *port)
{
    close(port->fd);
}

static enum can_status explain_errno(struct can_port *port)
{
    const int cause = errno;
    const enum can_status state = interface_state(port);
    if (state != CAN_PORT_OK) {
        return state;
    }
    switch (cause) {
    case ENOBUFS:
    case EAGAIN:
        return can_fail(port, CAN_PORT_LOST,
                        "the send queue is full, as when no other node acknowledges; check that "
                        "one is on, its bit rate, and the wiring");
    case ENETDOWN:
        return can_fail(port, CAN_PORT_LOST, "it was down for a moment");
    default:
        return can_fail(port, CAN_PORT_GONE, "the socket failed: %s", strerror(cause));
    }
}

static enum can_status explain_error_frame(struct can_port *port, const struct can_frame *error)
{
    if ((error->can_id & CAN_ERR_BUSOFF) != 0) {
        return can_fail(port, CAN_PORT_OFF, INTERFACE_BUS_OFF);
    }
    const bool overflowed =
        (error->can_id & CAN_ERR_CRTL) != 0 &&
        (error->data[1] & (CAN_ERR_CRTL_RX_OVERFLOW | CAN_ERR_CRTL_TX_OVERFLOW)) != 0;
    return overflowed || (error->can_id & CAN_ERR_TX_TIMEOUT) != 0
               ? can_fail(port, CAN_PORT_LOST,
                          "the controller overran or timed out, and lost frames")
               : CAN_PORT_EMPTY;
}

static enum can_status read_frame(struct can_port *port, struct data_frame *frame)
{
    enum can_status status = CAN_PORT_EMPTY;
    while (status == CAN_PORT_EMPTY) {
        struct can_frame raw;
        struct iovec into = {&raw, sizeof raw};
        struct msghdr message = {.msg_iov = &into, .msg_iovlen = 1};
        if (recvmsg(port->fd, &message, 0) < 0) {
            return errno == EAGAIN ? CAN_PORT_EMPTY : explain_errno(port);
        }
        if ((raw.can_id & CAN_ERR_FLAG) != 0) {
            status = explain_error_frame(port, &raw);
        } else if ((message.msg_flags & MSG_CONFIRM) != 0) {
            port->n_unconfirmed -= port->n_unconfirmed > 0;
        } else if ((raw.can_id & CAN_RTR_FLAG) == 0) {
            *frame = (struct data_frame){.id = raw.can_id & CAN_EFF_MASK,
                                         .extended = (raw.can_id & CAN_EFF_FLAG) != 0,
                                         .len = raw.can_dlc};
            memcpy(frame->data, raw.data, frame->len);
            status = CAN_PORT_OK;
        }
    }
    return status;
}

static enum can_status write_frame(struct can_port *port, const struct data_frame *frame)
{
    struct can_frame raw = {.can_id = frame->id | (frame->extended ? CAN_EFF_FLAG : 0),
                            .can_dlc = frame->len};
    memcpy(raw.data, frame->data, frame->len);
    if (write(port->fd, &raw, sizeof raw) < 0) {
        return explain_errno(port);
    }
    port->n_unconfirmed++;
    return CAN_PORT_OK;
}

static enum can_status audit(struct can_port *port)
{
    const uint64_t before = port->n_lost;
    const enum can_status state = interface_state(port);
    if (state != CAN_PORT_OK) {
        return state;
    }
    if (!count_lost(port, &port->n_lost)) {
        return CAN_PORT_GONE;
    }
    return port->n_lost <= before ? CAN_PORT_OK
                                  : can_fail(port, CAN_PORT_LOST,
                                             "the kernel dropped %llu frames; the PC is too busy, "
                                             "or the bus is",
                                             (unsigned long long)(port->n_lost - before));
}

const struct can_driver socketcan_driver = {open_socket, close_socket, read_frame, write_frame,
                                            audit};
