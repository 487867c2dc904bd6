/* The firmware's side of each inverter protocol, over RS485 and CAN. */
#include "firmware/inverter/choice.h"
#include "tests/fuzz/firmware/board.h"
#include "tests/fuzz/firmware/requests.h"

void fuzz(struct input *in)
{
    board_resume("enjie-1103d");
    board.bms.settings.inverter.rs485_protocol = take_byte(in) % N_RS485_CHOICES;
    board.bms.settings.inverter.can_protocol = 1 + take_byte(in) % (N_CAN_CHOICES - 1);
    while (in->len > 0) {
        const uint8_t choice = take_byte(in);
        if (choice % 4 == 0) {
            board.can_frame.id = take_word(in) & 0x7FF;
            board.can_frame.len = take_byte(in) % (HAL_CAN_BYTES + 1);
            take_bytes(in, board.can_frame.data, board.can_frame.len);
            board.has_can_frame = true;
        } else {
            board.heard[HAL_UART_INVERTER] = take_any_request(in);
        }
        board_serve(inverter_second, choice >= 128);
        board_serve(inverter_tick, 1 + choice / 4 % 32 * 2);
    }
}
