/* How each Seplos protocol chooses what the board speaks to an inverter. */
#include <string.h>

#include "sim/hostport/makers/makers.h"

#define CAN   "inverter.can.protocol"
#define RS485 "inverter.rs485.protocol"

#define V2_IDENTITY    0x51
#define V2_CHOOSE      0xA6
#define V2_TEXT_OFFSET 12
#define V2_TEXT_SIZE   20
#define V3_REGISTER    0x1368

/* clang-format off */
static const struct selection v2_selections[] = {
    {CAN, "seplos", 1}, {CAN, "growatt", 2}, {CAN, "victron", 3},
    {CAN, "sma", 4},    {CAN, "solis", 5},   {CAN, "studer", 6},
    {0},
};

/* The start of the text in which the board names each, from 1. */
static const char *const v2_texts[] = {
    "CAN:PNG", "CAN:Growatt", "CAN:Victron", "CAN:SMA", "CAN:GINLONG", "CAN:Studer", NULL,
};

static const struct selection v3_selections[] = {
    {CAN, "pylon", 0},       {CAN, "growatt", 1}, {CAN, "goodwe", 2},     {CAN, "sofar", 3},
    {CAN, "sma", 4},         {CAN, "victron", 5}, {CAN, "studer", 6},     {CAN, "solis", 7},
    {RS485, "voltronic", 8}, {RS485, "pace", 9},  {RS485, "growatt", 10}, {RS485, "pylon", 11},
    {RS485, "pylon", 12},
    {0},
};
/* clang-format on */

static int v2_read(const struct host_message *reply)
{
    for (int i = 0; reply->len >= V2_TEXT_OFFSET + V2_TEXT_SIZE && v2_texts[i] != NULL; i++) {
        if (memcmp(reply->data + V2_TEXT_OFFSET, v2_texts[i], strlen(v2_texts[i])) == 0) {
            return i + 1;
        }
    }
    return -1;
}

static struct host_message v2_write(uint8_t number)
{
    return (struct host_message){V2_CHOOSE, 1, {number}};
}

static int v3_read(const struct host_message *reply)
{
    return reply->len == 2 ? reply->data[0] << 8 | reply->data[1] : -1;
}

static struct host_message v3_write(uint8_t number)
{
    return modbus_write(V3_REGISTER, (const uint8_t[]){0, number}, 2);
}

const struct selector seplos_v2_selector = {
    {V2_IDENTITY, 0, {0}}, v2_read, v2_write, v2_selections};
const struct selector seplos_v3_selector = {MODBUS_READ(INPUT, V3_REGISTER, 1), v3_read, v3_write,
                                            v3_selections};
