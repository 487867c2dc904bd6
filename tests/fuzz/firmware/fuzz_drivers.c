/* The firmware's driver of each AFE, against a chip whose replies are changed on their way. */
#include <string.h>

#include "models/afe/crc8.h"
#include "models/afe/ltc681x/protocol.h"
#include "tests/fuzz/firmware/board.h"

#define MAX_TICKS 60

/* The next change: so many replies pass, and then so many have these bits turned over. */
static struct {
    struct input *in;
    unsigned n_spared;
    unsigned n_changed;
    uint8_t place;
    uint8_t bits;
    bool mends_crc;
} plan;

/* A CRC is linear, so the CRC of the change is the change of the CRC. */
static void mend_crc(uint8_t *reply, size_t len, size_t at)
{
    const char *name = board.chip->name;
    if (board.chip->cells_per_chip > 0) {
        for (size_t group = 4; group + 8 <= len; group += 8) {
            ltc_pec(reply + group, 6, reply + group + 6);
        }
    } else if (strcmp(name, "bq76952-i2c") != 0) {
        const size_t crc_at = strcmp(name, "bq76952-i2c-crc") == 0 ? at | 1 : len - 1;
        uint8_t crc = plan.bits;
        for (; at < crc_at; at++) {
            crc = afe_crc8_add(crc, 0);
        }
        reply[crc_at] ^= crc;
    }
}

static void tamper(uint8_t *reply, size_t len)
{
    if (plan.n_changed == 0) {
        plan.n_spared = take_byte(plan.in);
        plan.n_changed = (unsigned)take_duration(plan.in, 12) / 4;
        plan.place = take_byte(plan.in);
        plan.bits = take_byte(plan.in);
        plan.mends_crc = plan.place < 224;
    }
    if (plan.n_spared > 0) {
        plan.n_spared--;
        return;
    }
    plan.n_changed--;
    reply[plan.place % len] ^= plan.bits;
    if (plan.mends_crc && plan.bits != 0) {
        mend_crc(reply, len, plan.place % len);
    }
}

void fuzz(struct input *in)
{
    static const char *const chips[] = {"bq76952",  "bq76952-i2c", "bq76952-i2c-crc",
                                        "sh367309", "ltc6811",     "ltc6813"};
    const uint8_t choice = take_byte(in);
    board_resume(chips[choice % COUNT_OF(chips)]);
    plan.in = in;
    plan.n_changed = 0;
    board.tamper = tamper;
    if (choice >= 128) {
        board_boot();
    }
    for (int tick = 0; tick < MAX_TICKS && (in->len > 0 || plan.bits != 0); tick++) {
        board_run_ticks(1);
    }
    plan.bits = 0;
    board_run_ticks(BMS_TICKS_PER_PASS);
}
