/* The device's end of a pseudo-terminal, which other programs open through a link. */
#ifndef HIL_SERIAL_PTY_H
#define HIL_SERIAL_PTY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct pty {
    int fd;
    const char *link; /* borrowed; NULL while there is none */
    char path[64];    /* where the link leads */
    bool has_spoken;  /* since the last client left */
    char failure[256];
};

/* Replaces a dangling link, and nothing else. */
bool pty_open(struct pty *pty, const char *link);
/* Removes the link, unless it has been replaced. */
void pty_close(struct pty *pty);

/* Neither blocks. As on a wire, what is sent while nobody listens is lost. */
size_t pty_read(struct pty *pty, uint8_t *bytes, size_t capacity);
/* Returns how many bytes are done with: fewer than len if the client is not reading. */
size_t pty_write(struct pty *pty, const uint8_t *bytes, size_t len);

#endif
