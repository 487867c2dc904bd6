#include "tests/hil/virtual/server.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "hil/serial/pty.h"
#include "sim/hardware/link/feed.h"
#include "sim/serve/can_relay.h"
#include "sim/serve/rs485_relay.h"
#include "tests/hil/virtual/board.h"

struct server {
    struct virtual_board board;
    struct virtual_setup setup;
    struct pty usb;
    struct pty host;
    struct can_relay can;
    struct rs485_relay rs485;
    int64_t answered_ns; /* when the clock message after the last answered one is due */
};

static void relay_inverter_ports(struct server *server)
{
    struct bank *bank = server->board.bench->bank;
    if (can_relay_is_used(&server->can)) {
        can_relay_run(&server->can, bank, NEVER);
    }
    if (server->rs485.pty.link != NULL) {
        rs485_relay_run(&server->rs485, bank);
    }
}

static void speak(struct server *server)
{
    struct virtual_board *board = &server->board;
    struct bench *bench = board->bench;
    uint8_t reply[PACKSIM_UART_QUEUE];
    const uint8_t *bytes = NULL;
    pty_write(&server->host, reply,
              serial_receive(&bench->uart_from_mcu[PACKSIM_UART_HOST], reply, sizeof reply,
                             bench->now_ns));
    relay_inverter_ports(server);
    for (size_t len = 0; (len = outbox_peek(&board->dongle.outbox, &bytes)) > 0;) {
        const ssize_t n = write(server->usb.fd, bytes, len);
        if (n > 0) {
            outbox_drop(&board->dongle.outbox, (size_t)n);
        } else {
            poll(&(struct pollfd){server->usb.fd, POLLOUT, 0}, 1, -1);
        }
    }
}

static void hear(struct server *server)
{
    struct virtual_board *board = &server->board;
    struct bench *bench = board->bench;
    uint8_t bytes[4096];
    const size_t len = pty_read(&server->usb, bytes, sizeof bytes);
    for (size_t at = 0; at < len; dongle_advance(&board->dongle, bench->now_ns)) {
        at += dongle_receive(&board->dongle, bytes + at, len - at, bench->now_ns);
    }
    serial_send(&bench->uart_to_mcu[PACKSIM_UART_HOST], bytes,
                pty_read(&server->host, bytes, PACKSIM_UART_QUEUE), bench->now_ns);
    relay_inverter_ports(server);
}

static bool waits(struct server *server)
{
    const struct dongle *dongle = &server->board.dongle;
    const bool has_reported = dongle->run.report_due_ns != server->answered_ns;
    server->answered_ns = dongle->run.report_due_ns;
    return dongle_waits_for_pc(dongle) || (server->setup.free_running && has_reported);
}

static enum mishap mishap_due(struct server *server)
{
    const struct dongle *dongle = &server->board.dongle;
    const enum mishap mishap = server->setup.mishap;
    if (server->board.n_cases != server->setup.mishap_case || dongle->mode != DONGLE_RUNNING ||
        dongle->run.now_ns < FEED_HOLD_NS + server->setup.mishap_ns) {
        return MISHAP_NONE;
    }
    server->setup.mishap = MISHAP_NONE;
    return mishap;
}

static bool serve(struct server *server, struct error *err)
{
    struct virtual_board *board = &server->board;
    for (enum mishap mishap = MISHAP_NONE; mishap != MISHAP_UNPLUGGED;
         mishap = mishap_due(server)) {
        board->underruns_next = board->underruns_next || mishap == MISHAP_UNDERRUN;
        if (mishap == MISHAP_STALL) {
            board->unheard_until_ns = board->bench->now_ns + server->setup.stall_ns;
        }
        if (mishap == MISHAP_STRAY_FRAME || mishap == MISHAP_TORN_FRAME) {
            const char *line = mishap == MISHAP_STRAY_FRAME ? "t3510\r" : "t35\r";
            pty_write(&server->can.slcan.pty, (const uint8_t *)line, strlen(line));
        }
        if (!virtual_board_run(board, err)) {
            return false;
        }
        speak(server);
        if (!waits(server)) {
            continue;
        }
        poll(&(struct pollfd){server->usb.fd, POLLIN, 0}, 1, -1);
        /* Before the PC's answer is read, since that may end the case. */
        if (server->setup.mishap == MISHAP_UNPLUGGED && mishap_due(server) != MISHAP_NONE) {
            break;
        }
        hear(server);
    }
    return true;
}

/* While this end is open too, a read waits for the next client in place of failing. */
static bool open_pty(struct pty *pty, const char *link, struct error *err)
{
    return (pty_open(pty, link) && open(pty->path, O_RDWR | O_NOCTTY) >= 0) ||
           fail_in(err, link, "%s", pty->failure);
}

static bool open_inverter_ports(struct server *server, struct error *err)
{
    const struct virtual_setup *setup = &server->setup;
    const struct can_settings can = {.name = setup->can, .sends = true};
    return (setup->can == NULL || can_keeper_open(&server->can.keeper, can, err)) &&
           (setup->slcan_link == NULL ||
            open_pty(&server->can.slcan.pty, setup->slcan_link, err)) &&
           (setup->inverter_link == NULL ||
            open_pty(&server->rs485.pty, setup->inverter_link, err));
}

bool virtual_dongle_serve(const struct virtual_setup *setup, struct error *err)
{
    static struct server server;
    static struct arena arena;
    const struct library library = {.share = "models"};
    const struct board *board =
        board_load(&library, &arena, setup->board, (struct location){0}, err);
    server.setup = *setup;
    server.board.keeps_flash = setup->keeps_flash;
    return board != NULL &&
           virtual_board_init(&server.board, board, setup->firmware, !setup->free_running, err) &&
           open_inverter_ports(&server, err) && open_pty(&server.host, setup->host_link, err) &&
           open_pty(&server.usb, setup->dongle_link, err) && serve(&server, err);
}
