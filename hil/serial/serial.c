#include "hil/serial/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#define WRITE_TIMEOUT_MS 1000
#define PTY_FOLDER       "/dev/pts/"

static bool fail(struct serial_port *port, const char *cause)
{
    snprintf(port->failure, sizeof port->failure, "%s", cause);
    return false;
}

static bool fail_with_errno(struct serial_port *port)
{
    switch (errno) {
    case ENOENT:
        return fail(port, "there is no such port; adapters appear under /dev/serial/by-id");
    case EACCES:
        return fail(port, "permission denied; join the port's group, as with: sudo usermod -aG "
                          "dialout $USER");
    case EBUSY:
    case EWOULDBLOCK:
        return fail(port, "another program is using the port; close it");
    case EIO:
        return fail(port, "the port has gone; check the cable, or whether its server still runs");
    default:
        return fail(port, strerror(errno));
    }
}

/* Two programs on one port would take each other's replies. */
static bool claim(struct serial_port *port)
{
    return (flock(port->fd, LOCK_EX | LOCK_NB) == 0 && tcflush(port->fd, TCIFLUSH) == 0) ||
           fail_with_errno(port);
}

static bool keep_if(bool ok, struct serial_port *port)
{
    if (!ok) {
        serial_port_close(port);
    }
    return ok;
}

static bool make_raw(struct serial_port *port)
{
    struct termios settings;
    if (tcgetattr(port->fd, &settings) != 0) {
        return fail_with_errno(port);
    }
    cfmakeraw(&settings);
    return tcsetattr(port->fd, TCSANOW, &settings) == 0 || fail_with_errno(port);
}

static bool open_pty(struct serial_port *port, const char *path)
{
    port->fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    return port->fd >= 0 ? keep_if(claim(port) && make_raw(port), port) : fail_with_errno(port);
}

static bool configure(struct serial_port *port, uint32_t baud)
{
    struct sp_port *device = port->device;
    /* sp_open() leaves XON/XOFF as it finds it, which would swallow the bytes 0x11 and 0x13. */
    return (sp_set_baudrate(device, (int)baud) == SP_OK && sp_set_bits(device, 8) == SP_OK &&
            sp_set_parity(device, SP_PARITY_NONE) == SP_OK && sp_set_stopbits(device, 1) == SP_OK &&
            sp_set_flowcontrol(device, SP_FLOWCONTROL_NONE) == SP_OK) ||
           fail(port, "the port does not take this baud rate with 8N1");
}

bool serial_port_open_device(struct serial_port *port, const char *name, uint32_t baud)
{
    *port = (struct serial_port){.fd = -1};
    if (sp_get_port_by_name(name, &port->device) != SP_OK) {
        port->device = NULL;
        return fail(port, "this is not a serial port; adapters appear under /dev/serial/by-id");
    }
    const bool opened = (sp_open(port->device, SP_MODE_READ_WRITE) == SP_OK &&
                         sp_get_port_handle(port->device, &port->fd) == SP_OK) ||
                        fail_with_errno(port);
    return keep_if(opened && claim(port) && configure(port, baud), port);
}

bool serial_port_open(struct serial_port *port, const char *path, uint32_t baud)
{
    char real[PATH_MAX];
    struct stat status;
    *port = (struct serial_port){.fd = -1};
    /* libserialport knows a port by its name in /dev, not by a link to it. */
    if (realpath(path, real) == NULL || stat(real, &status) != 0) {
        return fail_with_errno(port);
    }
    if (!S_ISCHR(status.st_mode)) {
        return fail(port, "this is a file or a folder, not a serial port");
    }
    return strncmp(real, PTY_FOLDER, strlen(PTY_FOLDER)) == 0
               ? open_pty(port, real)
               : serial_port_open_device(port, real, baud);
}

void serial_port_close(struct serial_port *port)
{
    if (port->device != NULL) {
        sp_close(port->device);
        sp_free_port(port->device);
    } else if (port->fd >= 0) {
        close(port->fd);
    }
    port->device = NULL;
    port->fd = -1;
}

bool serial_port_read(struct serial_port *port, uint8_t *bytes, size_t capacity, int timeout_ms,
                      size_t *len)
{
    struct pollfd readable = {port->fd, POLLIN, 0};
    *len = 0;
    if (poll(&readable, 1, timeout_ms) <= 0) {
        return true;
    }
    const ssize_t n = port->device != NULL ? sp_nonblocking_read(port->device, bytes, capacity)
                                           : read(port->fd, bytes, capacity);
    if (n > 0) {
        *len = (size_t)n;
        return true;
    }
    if ((readable.revents & (POLLHUP | POLLERR)) != 0) {
        errno = EIO;
        return fail_with_errno(port);
    }
    return n == 0 || errno == EAGAIN || errno == EINTR || fail_with_errno(port);
}

bool serial_port_write(struct serial_port *port, const uint8_t *bytes, size_t len)
{
    while (len > 0) {
        struct pollfd writable = {port->fd, POLLOUT, 0};
        if (poll(&writable, 1, WRITE_TIMEOUT_MS) == 0) {
            return fail(port, "the port takes no more bytes; nothing reads its other end");
        }
        const ssize_t n = port->device != NULL ? sp_nonblocking_write(port->device, bytes, len)
                                               : write(port->fd, bytes, len);
        if (n < 0 && errno != EAGAIN && errno != EINTR) {
            return fail_with_errno(port);
        }
        bytes += n > 0 ? n : 0;
        len -= n > 0 ? (size_t)n : 0;
    }
    return true;
}
