/* A stream of bytes to a serial port, 8N1 without flow control, or to a pseudo-terminal. */
#ifndef HIL_SERIAL_SERIAL_H
#define HIL_SERIAL_SERIAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct sp_port;

struct serial_port {
    int fd;                 /* does not block; wait on it with poll() */
    struct sp_port *device; /* NULL for a pseudo-terminal, which libserialport cannot open */
    char failure[256];      /* why the last call returned false, and the remedy if there is one */
};

/* Takes the port for this process alone and drops what was waiting in it. */
bool serial_port_open(struct serial_port *port, const char *path, uint32_t baud);
/* The same without the test for a pseudo-terminal: name goes to libserialport as it is. */
bool serial_port_open_device(struct serial_port *port, const char *name, uint32_t baud);
void serial_port_close(struct serial_port *port);

/* Waits up to timeout_ms for the first byte. *len is 0 if none came or a signal did. */
bool serial_port_read(struct serial_port *port, uint8_t *bytes, size_t capacity, int timeout_ms,
                      size_t *len);
/* Fails if the port takes nothing for a second. */
bool serial_port_write(struct serial_port *port, const uint8_t *bytes, size_t len);

#endif
