/* The firmware's host port in each protocol, with its extension and its upgrades. */
#include <stdio.h>
#include <string.h>

#include "firmware/storage/bytes.h"
#include "firmware/storage/parameters/catalog.h"
#include "tests/fuzz/firmware/board.h"
#include "tests/fuzz/firmware/records.h"
#include "tests/fuzz/firmware/requests.h"

enum { READ_PARAMETERS = 0x47, WRITE_PARAMETERS = 0xA1 };
enum { LIST = 0x10, GET = 0x11, SET = 0x12, BEGIN = 0x20, DATA = 0x21, FINISH = 0x22 };

static bool speaks_ascii(void)
{
    return board.bms.services.host.protocol->framing == &ascii_framing;
}

static uint8_t address(void)
{
    return (uint8_t)board.bms.settings.host.address;
}

static void send(struct frame frame)
{
    board.heard[HAL_UART_HOST] = frame;
    board_serve(services_tick, 3);
}

static void call(uint8_t operation, const void *arguments, size_t len)
{
    uint8_t data[FRAME_MAX_DATA] = {(uint8_t)(len + 1), operation};
    memcpy(data + 2, arguments, len);
    send(speaks_ascii() ? frame_ascii(address(), ASCII_EXTENSION, data + 1, len + 1)
                        : frame_modbus(address(), MODBUS_EXTENSION, data, len + 2));
}

static void set_parameter(struct input *in)
{
    struct parameter parameter = {0};
    char name[PARAMETER_NAME_SIZE];
    char line[PARAMETER_NAME_SIZE + 32];
    for (int skip = take_byte(in); !parameter_next(&board.bms.settings, &parameter) || skip > 0;) {
        skip--;
    }
    const int name_len = (int)parameter_name(&parameter, name);
    const int flags = 3 - take_byte(in) % 4;
    const double value = (int16_t)take_word(in);
    const int len = snprintf(line, sizeof line, "%c%.*s=%g", flags, name_len, name,
                             value / (double)take_duration(in, 14));
    call(SET, line, (size_t)len);
    if (flags == 3) {
        call(GET, name, (size_t)name_len);
        call(LIST, (const uint8_t[]){0, take_byte(in)}, 2);
    }
}

static void send_image(struct input *in)
{
    uint8_t image[MAX_IMAGE];
    const size_t size = take_image(in, image);
    call(BEGIN, image, IMAGE_HEADER_SIZE);
    for (size_t at = 0; at < size; at += UPGRADE_BLOCK) {
        uint8_t block[4 + UPGRADE_BLOCK];
        const size_t len = size - at < UPGRADE_BLOCK ? size - at : UPGRADE_BLOCK;
        memcpy(put32(block, (uint32_t)at), image + at, len);
        take_patch(in, block, sizeof block);
        call(DATA, block, 4 + len);
    }
    call(FINISH, "", 0);
}

/* Seplos V2 takes its parameters in one long block, so a master writes back what it has read. */
static void write_block_back(struct input *in)
{
    const struct frame *reply = &board.said[HAL_UART_HOST];
    uint8_t block[FRAME_MAX_DATA];
    size_t len = 0;
    send(frame_ascii(address(), READ_PARAMETERS, &(uint8_t){address()}, 1));
    for (; 18 + 2 * len < reply->len; len++) {
        const uint8_t *digits = reply->bytes + 13 + 2 * len;
        block[len] = (uint8_t)(((digits[0] & 15) + digits[0] / 64 * 9) << 4 |
                               ((digits[1] & 15) + digits[1] / 64 * 9));
    }
    take_patch(in, block, len);
    send(frame_ascii(address(), WRITE_PARAMETERS, block, len));
}

/* The seeds are of this form: a length, and then the command or function with its data. */
static void send_as_given(struct input *in, bool to_extension)
{
    const struct frame given = frame_noise(in);
    const size_t len = given.len - (given.len > 0);
    if (to_extension) {
        call(given.bytes[0], given.bytes + 1, len);
    } else {
        send((speaks_ascii() ? frame_ascii : frame_modbus)(address(), given.bytes[0],
                                                           given.bytes + 1, len));
    }
}

static void act(struct input *in)
{
    switch (take_byte(in) % 16) {
    case 0:
        board_run_ticks(BMS_TICKS_PER_PASS);
        break;
    case 1:
        send(take_any_request(in));
        board_serve(services_tick, take_byte(in) % 64);
        break;
    case 2:
        send_as_given(in, false);
        break;
    case 3:
        send_as_given(in, true);
        break;
    case 4:
    case 5:
        set_parameter(in);
        break;
    case 6:
        send_image(in);
        break;
    case 7:
        write_block_back(in);
        break;
    default:
        send((speaks_ascii() ? take_ascii_request : take_modbus_request)(in, address()));
    }
}

void fuzz(struct input *in)
{
    static const char *const boards[] = {"enjie-1003d", "seplos-v3", "pace"};
    board_resume(boards[take_byte(in) % COUNT_OF(boards)]);
    while (in->len > 0) {
        act(in);
    }
    board_run_ticks(1);
}
