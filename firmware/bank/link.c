/* Moves bytes between the pack bus's UART and the dialect's framing. */
#include "firmware/bank/link.h"

#include <string.h>

/* With 96 bytes on the wire that is the 150 ms of a Seplos V2 master at 19200 baud. */
#define TURN_MS       100
#define EXCHANGE_BITS 960

void link_open(struct pack_link *link, const struct dialect *dialect, int32_t baud)
{
    link->dialect = dialect;
    link->reply_ms = TURN_MS + EXCHANGE_BITS * 1000 / baud;
    hal_uart_open(HAL_UART_PACK_BUS, (uint32_t)baud);
    link_flush(link);
}

_Static_assert(LINE_SIZE >= HAL_UART_QUEUE, "one read empties the queue");

void link_flush(struct pack_link *link)
{
    (void)hal_uart_read(HAL_UART_PACK_BUS, link->line.bytes, LINE_SIZE);
    link->line.len = 0;
    link->stirred = false;
}

void link_ask(struct pack_link *link, uint8_t address, const struct order *order, uint32_t now_ms)
{
    struct message request = {address, order->command, 0, order->len, {0}};
    uint8_t frame[FRAME_SIZE];
    memcpy(request.data, order->data, order->len);
    link_flush(link);
    link->asked_ms = now_ms;
    (void)hal_uart_write(HAL_UART_PACK_BUS, frame,
                         link->dialect->protocol->framing->ask(&request, frame));
}

void link_reply(const struct pack_link *link, const struct message *reply)
{
    uint8_t frame[FRAME_SIZE];
    (void)hal_uart_write(HAL_UART_PACK_BUS, frame,
                         link->dialect->protocol->framing->wrap(reply, frame));
}

void link_listen(struct pack_link *link, uint32_t now_ms)
{
    struct line *line = &link->line;
    const size_t n_new =
        hal_uart_read(HAL_UART_PACK_BUS, line->bytes + line->len, LINE_SIZE - line->len);
    if (n_new > 0) {
        line->len += n_new;
        line->searched = false;
        link->heard_ms = now_ms;
        link->stirred = true;
    }
}

bool link_next(struct pack_link *link, uint32_t now_ms, struct message *message)
{
    return link->line.len > 0 && link->dialect->protocol->framing->overhear(
                                     &link->line, now_ms - link->heard_ms, message);
}

bool link_is_order(const struct message *message, const struct order *order)
{
    return message->command == order->command && message->len == order->len &&
           memcmp(message->data, order->data, order->len) == 0;
}
