/* Serial ports and pseudo-terminals carry every byte, and say why when they cannot. */
#include <errno.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <termios.h>
#include <unistd.h>

#include "hil/serial/pty.h"
#include "hil/serial/serial.h"
#include "tests/support/test.h"

/* libserialport insists on modem lines, so here every terminal has them. */
int ioctl(int fd, unsigned long request, ...)
{
    va_list args;
    va_start(args, request);
    void *argument = va_arg(args, void *);
    va_end(args);
    if (request == TIOCMGET) {
        *(int *)argument = 0;
    }
    const bool about_lines = request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC;
    return about_lines ? 0 : (int)syscall(SYS_ioctl, fd, request, argument);
}

static void assert_carries_every_byte(struct pty *pty, struct serial_port *port)
{
    uint8_t sent[256];
    uint8_t received[2 * sizeof sent];
    size_t len = 0;
    for (size_t i = 0; i < sizeof sent; i++) {
        sent[i] = (uint8_t)i;
    }
    ck_assert(serial_port_write(port, sent, sizeof sent));
    while (len < sizeof sent) {
        len += pty_read(pty, received + len, sizeof received - len);
    }
    ck_assert_uint_eq(len, sizeof sent);
    ck_assert_mem_eq(received, sent, sizeof sent);
    pty_write(pty, sent, sizeof sent);
    len = 0;
    for (size_t n = 1; n > 0 && len < sizeof sent; len += n) {
        ck_assert(serial_port_read(port, received + len, sizeof received - len, 2000, &n));
    }
    ck_assert_uint_eq(len, sizeof sent);
    ck_assert_mem_eq(received, sent, sizeof sent);
}

START_TEST(a_pty_carries_every_byte_and_its_end_is_noticed)
{
    struct pty pty;
    struct serial_port port;
    uint8_t byte = 0;
    size_t len = 0;
    ck_assert(pty_open(&pty, test_path("link")));
    ck_assert(serial_port_open(&port, test_path("link"), 9600));
    assert_carries_every_byte(&pty, &port);
    pty_close(&pty);
    ck_assert(!serial_port_read(&port, &byte, 1, 2000, &len));
    assert_contains(port.failure, "has gone");
    serial_port_close(&port);
}

/* Version 0.1.1 takes any name that starts with /dev/ and that it can follow from /sys/class/tty.
 */
START_TEST(libserialport_sets_the_rate_and_switches_off_xon_xoff)
{
    struct pty pty;
    struct serial_port port;
    struct termios settings;
    ck_assert(pty_open(&pty, test_path("link")));
    ck_assert_int_eq(tcgetattr(pty.fd, &settings), 0);
    settings.c_iflag |= IXON | IXOFF;
    ck_assert_int_eq(tcsetattr(pty.fd, TCSANOW, &settings), 0);
    ck_assert_msg(serial_port_open_device(&port, test_format("/dev/../../..%s", pty.link), 19200),
                  "%s", port.failure);
    ck_assert_ptr_nonnull(port.device);
    ck_assert_int_eq(tcgetattr(port.fd, &settings), 0);
    ck_assert_uint_eq(cfgetospeed(&settings), B19200);
    assert_carries_every_byte(&pty, &port);
    serial_port_close(&port);
    pty_close(&pty);
}

START_TEST(a_wrong_or_busy_port_is_named_as_such)
{
    struct pty pty;
    struct serial_port first;
    struct serial_port port;
    ck_assert(!serial_port_open(&port, test_path("absent"), 9600));
    assert_contains(port.failure, "no such port");
    ck_assert(!serial_port_open(&port, test_write("file", "text"), 9600));
    assert_contains(port.failure, "not a serial port");
    ck_assert(pty_open(&pty, test_path("link")));
    ck_assert(serial_port_open(&first, pty.link, 9600));
    ck_assert(!serial_port_open(&port, pty.link, 9600));
    assert_contains(port.failure, "another program");
    serial_port_close(&first);
    pty_close(&pty);
}

START_TEST(only_a_dangling_link_is_replaced_and_only_our_own_removed)
{
    struct pty pty;
    struct pty second;
    struct stat status;
    ck_assert(!pty_open(&pty, test_write("file", "precious")));
    ck_assert_str_eq(test_read(test_path("file")), "precious");
    ck_assert_int_eq(symlink(test_path("absent"), test_path("link")), 0);
    ck_assert(pty_open(&pty, test_path("link")));
    ck_assert(!pty_open(&second, test_path("link")));
    assert_contains(second.failure, "taken");
    ck_assert_int_eq(stat(test_path("link"), &status), 0);
    pty_close(&pty);
    ck_assert(lstat(test_path("link"), &status) != 0 && errno == ENOENT);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_pty_carries_every_byte_and_its_end_is_noticed);
    tcase_add_test(tests, libserialport_sets_the_rate_and_switches_off_xon_xoff);
    tcase_add_test(tests, a_wrong_or_busy_port_is_named_as_such);
    tcase_add_test(tests, only_a_dangling_link_is_replaced_and_only_our_own_removed);
}
