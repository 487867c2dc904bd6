/* The pack bus in each dialect: a master whose slaves say anything, and a slave that hears it. */
#include <string.h>

#include "firmware/inverter/choice.h"
#include "tests/fuzz/firmware/board.h"
#include "tests/fuzz/firmware/requests.h"

static struct frame framed(uint8_t address, uint8_t command, const uint8_t *data, size_t len)
{
    const bool is_ascii = board.bms.bank.link.dialect->protocol->framing == &ascii_framing;
    return (is_ascii ? frame_ascii : frame_modbus)(address, command, data, len);
}

/* Of the size that the master waits for. */
static struct frame take_report(struct input *in)
{
    const struct bank *bank = &board.bms.bank;
    const struct pack_poll *poll = &bank->link.dialect->polls[bank->master.poll];
    uint8_t data[UINT8_MAX];
    memset(data, take_byte(in), sizeof data);
    data[0] = poll->reply_len - 1;
    take_patch(in, data, poll->reply_len);
    return framed(bank->master.address, poll->order.command, data, poll->reply_len);
}

static struct frame take_order(struct input *in)
{
    const struct dialect *dialect = board.bms.bank.link.dialect;
    const uint8_t choice = take_byte(in);
    const struct order orders[] = {
        dialect->polls[choice / 8 % dialect->n_polls].order,
        dialect->on,
        dialect->off,
        {dialect->protocol->framing->extension, 3, {2, 'A', take_byte(in)}},
    };
    struct order order = orders[choice % COUNT_OF(orders)];
    take_patch(in, order.data, order.len);
    return framed((choice & 4) != 0 ? EVERYONE : board.bms.bank.address, order.command, order.data,
                  order.len);
}

/* All that a master passes on of its slaves. */
static void report(struct bms *bms)
{
    bank_second(bms);
    inverter_second(bms);
    inverter_tick(bms);
    services_tick(bms);
}

void fuzz(struct input *in)
{
    board_resume(take_byte(in) % 2 != 0 ? "seplos-v3" : "enjie-1103d");
    board.switches = take_byte(in);
    board.links = take_byte(in) % 8;
    board.bms.settings.inverter.can_protocol = 1 + take_byte(in) % (N_CAN_CHOICES - 1);
    board_serve(bank_second, 1);
    while (in->len > 0 && board.bms.bank.link.dialect != NULL) {
        const uint8_t choice = take_byte(in);
        if (choice < 128) {
            board.heard[HAL_UART_PACK_BUS] = take_report(in);
        } else if (choice < 176) {
            board.heard[HAL_UART_PACK_BUS] = take_order(in);
        } else if (choice < 192) {
            board.heard[HAL_UART_PACK_BUS] = take_any_request(in);
        } else if (choice < 240) {
            board.heard[choice < 216 ? HAL_UART_HOST : HAL_UART_INVERTER] = take_any_request(in);
            board_serve(report, choice % 8 == 0 ? 100 : 3);
        } else {
            board_run_ticks(BMS_TICKS_PER_PASS);
        }
        board_serve(bank_tick, choice % 2 != 0 ? 2 : 16);
    }
}
