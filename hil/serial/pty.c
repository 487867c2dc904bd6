#include "hil/serial/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

static bool fail(struct pty *pty, const char *what)
{
    snprintf(pty->failure, sizeof pty->failure, "%s: %s", what,
             errno == EEXIST ? "the name is taken; remove that file or choose another name"
                             : strerror(errno));
    pty_close(pty);
    return false;
}

/* A client's settings, and the bytes that it left unread, outlast it. The master reports a hang-up
 * only once the other end has been opened and closed, which this does too. */
static bool reset_client_end(const struct pty *pty, bool make_raw)
{
    struct termios settings;
    const int fd = open(pty->path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (fd < 0) {
        return false;
    }
    bool ok = tcflush(fd, TCIFLUSH) == 0 && tcgetattr(fd, &settings) == 0;
    if (ok && make_raw) {
        cfmakeraw(&settings);
        ok = tcsetattr(fd, TCSANOW, &settings) == 0;
    }
    close(fd);
    return ok;
}

bool pty_open(struct pty *pty, const char *link)
{
    struct stat status;
    /* Before the new terminal exists, since it may get the number that the old link names. */
    if (lstat(link, &status) == 0 && stat(link, &status) != 0 && errno == ENOENT) {
        unlink(link);
    }
    *pty = (struct pty){.fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)};
    if (pty->fd < 0 || grantpt(pty->fd) != 0 || unlockpt(pty->fd) != 0 ||
        ptsname_r(pty->fd, pty->path, sizeof pty->path) != 0 || !reset_client_end(pty, true)) {
        return fail(pty, "cannot make a pseudo-terminal");
    }
    if (symlink(pty->path, link) != 0) {
        return fail(pty, "cannot make the link");
    }
    pty->link = link;
    return true;
}

void pty_close(struct pty *pty)
{
    char target[sizeof pty->path] = "";
    if (pty->link != NULL && readlink(pty->link, target, sizeof target - 1) > 0 &&
        strcmp(target, pty->path) == 0) {
        unlink(pty->link);
    }
    if (pty->fd >= 0) {
        close(pty->fd);
    }
    pty->link = NULL;
    pty->fd = -1;
}

size_t pty_read(struct pty *pty, uint8_t *bytes, size_t capacity)
{
    const ssize_t n = read(pty->fd, bytes, capacity);
    if (n < 0 && errno == EIO && pty->has_spoken) {
        pty->has_spoken = !reset_client_end(pty, false);
    }
    return n > 0 ? (size_t)n : 0;
}

size_t pty_write(struct pty *pty, const uint8_t *bytes, size_t len)
{
    struct pollfd client = {pty->fd, POLLOUT, 0};
    if (len == 0 || poll(&client, 1, 0) != 1) {
        return 0;
    }
    if (client.revents != POLLOUT) {
        return len;
    }
    const ssize_t n = write(pty->fd, bytes, len);
    pty->has_spoken = pty->has_spoken || n > 0;
    return n > 0 ? (size_t)n : 0;
}
