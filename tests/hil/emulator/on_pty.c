/* on_pty LINK COMMAND...: makes a pseudo-terminal behind LINK, and becomes COMMAND with the
 * device's end of it on descriptor 3, which does not block. Node cannot make one by itself. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "hil/serial/pty.h"

#define DEVICE_FD 3

int main(int argc, char **argv)
{
    struct pty pty = {0};
    if (argc < 3) {
        fputs("usage: on_pty LINK COMMAND...\n", stderr);
        return 2;
    }
    if (!pty_open(&pty, argv[1])) {
        fprintf(stderr, "on_pty: %s\n", pty.failure);
        return 1;
    }
    if (dup2(pty.fd, DEVICE_FD) == DEVICE_FD && fcntl(DEVICE_FD, F_SETFD, 0) == 0 &&
        fcntl(DEVICE_FD, F_SETFL, O_NONBLOCK) == 0) {
        execvp(argv[2], argv + 2);
    }
    perror("on_pty");
    pty_close(&pty);
    return 1;
}
