/* The linker takes these in place of hil/serial. */
#include "tests/fuzz/wires/far_end.h"

#include "hil/serial/pty.h"
#include "hil/serial/serial.h"

struct far_end far_end;

bool serial_port_open(struct serial_port *port, const char *path, uint32_t baud)
{
    (void)path;
    (void)baud;
    *port = (struct serial_port){.fd = -1, .failure = "the input has ended"};
    return true;
}

void serial_port_close(struct serial_port *port)
{
    (void)port;
}

bool serial_port_read(struct serial_port *port, uint8_t *bytes, size_t capacity, int timeout_ms,
                      size_t *len)
{
    (void)port;
    (void)timeout_ms;
    *len = far_end.speak(bytes, capacity);
    return *len > 0;
}

bool serial_port_write(struct serial_port *port, const uint8_t *bytes, size_t len)
{
    (void)port;
    far_end.hear(bytes, len);
    return true;
}

size_t pty_read(struct pty *pty, uint8_t *bytes, size_t capacity)
{
    (void)pty;
    return far_end.speak(bytes, capacity);
}

size_t pty_write(struct pty *pty, const uint8_t *bytes, size_t len)
{
    (void)pty;
    far_end.hear(bytes, len);
    return len;
}
