/* PEC, waking, and the three kinds of frame. */
#include "firmware/frontend/ltc681x/chain.h"

#include <string.h>

#include "firmware/core/text.h"
#include "firmware/hal.h"

#define HEAD       4U
#define BLOCK      8U
#define DATA       6U
#define MAX_FRAME  (HEAD + LTCD_MAX_CHIPS * BLOCK)
#define POLL_BYTES 4U /* the first bit from each chip is not yet valid */
#define TRIES      4
#define READY_US   40U
#define WAKE_US    400U
/* The chips need no pause between frames, but a dongle that stands in for them does. */
#define GAP_US_PER_CHIP 11U

/* Polynomial 0x4599 from 0x0010, kept one bit to the left as it is sent, a nibble at a time. */
static uint16_t pec_of(const uint8_t *bytes, size_t len)
{
    static const uint16_t steps[16] = {0x0000, 0x8B32, 0x9D56, 0x1664, 0xB19E, 0x3AAC,
                                       0x2CC8, 0xA7FA, 0xE80E, 0x633C, 0x7558, 0xFE6A,
                                       0x5990, 0xD2A2, 0xC4C6, 0x4FF4};
    uint16_t pec = 0x0020;
    for (size_t i = 0; i < len; i++) {
        pec = (uint16_t)(pec << 4 ^ steps[(pec >> 12 ^ bytes[i] >> 4) & 15]);
        pec = (uint16_t)(pec << 4 ^ steps[(pec >> 12 ^ bytes[i]) & 15]);
    }
    return pec;
}

static void seal(uint8_t *bytes, size_t len)
{
    const uint16_t pec = pec_of(bytes, len);
    bytes[len] = (uint8_t)(pec >> 8);
    bytes[len + 1] = (uint8_t)pec;
}

/* A chip that is already up does not pass a pulse on, so each gets its own. */
static void pulse_each(const struct ltcd_plan *plan, uint32_t wait_us)
{
    const uint8_t idle = 0xFF;
    for (size_t chip = 0; chip < plan->n_chips; chip++) {
        uint8_t unused = 0;
        hal_spi_transfer(&idle, &unused, 1);
        hal_delay_us(wait_us);
    }
}

void ltcd_wake_ports(const struct ltcd_plan *plan)
{
    pulse_each(plan, READY_US);
}

void ltcd_wake_chips(const struct ltcd_plan *plan)
{
    pulse_each(plan, WAKE_US);
}

/* tx has its data in place, after room for the command. */
static void exchange(const struct ltcd_plan *plan, enum ltcd_command command, uint8_t *tx,
                     uint8_t *rx, size_t len)
{
    tx[0] = (uint8_t)(command >> 8);
    tx[1] = (uint8_t)command;
    seal(tx, 2);
    hal_spi_transfer(tx, rx, len);
    hal_delay_us(GAP_US_PER_CHIP * plan->n_chips);
}

static void ask(const struct ltcd_plan *plan, enum ltcd_command command, uint8_t *rx, size_t len)
{
    uint8_t tx[MAX_FRAME];
    memset(tx, 0xFF, len);
    exchange(plan, command, tx, rx, len);
}

void ltcd_command(const struct ltcd_plan *plan, enum ltcd_command command)
{
    uint8_t rx[HEAD];
    ask(plan, command, rx, sizeof rx);
}

/* MISO stays low while a chip converts. Either of two bytes will do, in case a bit has flipped. */
bool ltcd_convert(const struct ltcd_plan *plan, enum ltcd_command command)
{
    uint8_t rx[HEAD + POLL_BYTES];
    for (int tries = 0; tries < TRIES; tries++) {
        ask(plan, command, rx, sizeof rx);
        if (rx[sizeof rx - 1] == 0 || rx[sizeof rx - 2] == 0) {
            return true;
        }
    }
    return false;
}

void ltcd_write(const struct ltcd_plan *plan, enum ltcd_command command,
                const struct ltcd_groups *groups)
{
    uint8_t tx[MAX_FRAME];
    uint8_t rx[MAX_FRAME];
    uint8_t *block = &tx[HEAD];
    for (size_t chip = plan->n_chips; chip-- > 0; block += BLOCK) {
        for (size_t i = 0; i < DATA; i++) {
            block[i] = (uint8_t)(groups->words[chip][i / 2] >> (i % 2 * 8));
        }
        seal(block, DATA);
    }
    exchange(plan, command, tx, rx, (size_t)(block - tx));
}

/* Returns how many chips came before the first bad block. */
static size_t unpack(const uint8_t *block, size_t n_chips, struct ltcd_groups *groups)
{
    size_t chip = 0;
    for (; chip < n_chips && pec_of(block, DATA) == (block[DATA] << 8 | block[DATA + 1]);
         chip++, block += BLOCK) {
        for (size_t i = 0; i < LTCD_WORDS; i++) {
            groups->words[chip][i] = (uint16_t)(block[2 * i] | block[2 * i + 1] << 8);
        }
    }
    return chip;
}

static void report_silence(struct ltcd_memory *chain, size_t number)
{
    const char digits[] = {(char)('0' + number / 10), (char)('0' + number % 10), '\0'};
    if (chain->silent_chip != number) {
        chain->silent_chip = (uint8_t)number;
        LOG("no answer from AFE chip ", &digits[number < 10]);
    }
}

bool ltcd_read(struct ltcd_memory *chain, enum ltcd_command command, size_t n_chips,
               struct ltcd_groups *groups)
{
    uint8_t rx[MAX_FRAME];
    size_t n_heard = 0;
    for (int tries = 0; tries < TRIES && n_heard < n_chips; tries++) {
        ask(&chain->plan, command, rx, HEAD + n_chips * BLOCK);
        const size_t n_sound = unpack(&rx[HEAD], n_chips, groups);
        n_heard = n_sound > n_heard ? n_sound : n_heard;
    }
    if (n_heard < n_chips) {
        report_silence(chain, n_heard + 1);
    } else if (n_heard >= chain->silent_chip) {
        chain->silent_chip = 0;
    }
    return n_heard == n_chips;
}
