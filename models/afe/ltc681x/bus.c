/* SPI frames: the reply that is chosen after two bytes, and what happens when chip select rises. */
#include "models/afe/ltc681x/state.h"

/* Two bytes at the top clock rate. */
#define HALF_COMMAND_NS (16 * AFE_US)

/* A frame sees the results that were done when it started. Kept out of line, where a Cortex-M0+
 * has registers enough for it. */
__attribute__((noinline)) static void copy_groups(const struct ltc_chip *chip, unsigned n,
                                                  unsigned group, int64_t start_ns, uint8_t *bytes)
{
    union ltc_block *to = (union ltc_block *)(void *)bytes;
    const size_t offset = offsetof(struct ltc_chip, groups) + group * sizeof chip->groups[0];
    for (const union ltc_block *end = to + n; to != end; chip++, to++) {
        const uint32_t copies = start_ns >= chip->done_ns ? chip->shown_when_done : chip->shown;
        const union ltc_block *from = (const void *)((const uint8_t *)chip + offset);
        from += copies >> group & 1;
        to->words[0] = from->words[0];
        to->words[1] = from->words[1];
    }
}

static int64_t last_done_ns(const struct ltc_chip *chip, unsigned n)
{
    int64_t done_ns = 0;
    for (; n > 0; n--, chip++) {
        done_ns = afe_later(done_ns, chip->done_ns);
    }
    return done_ns;
}

void ltc_spi_command(const struct afe *afe, const uint8_t *bytes, int64_t start_ns, int64_t now_ns,
                     struct afe_spi_reply *reply)
{
    const struct ltc *ltc = (const struct ltc *)afe;
    const struct ltc_command command = ltc_decode(bytes, ltc->is_6813);
    const unsigned n =
        command.op == OP_READ || command.op >= OP_PLADC ? ltc_count_hearing(ltc, start_ns) : 0;
    ltc_pec(bytes, 2, reply->check);
    reply->len = 0;
    reply->low_until_ns = 0;
    if (command.op == OP_READ) {
        /* If the owner is still working out results that are due, silence is safer than old ones.
         */
        const bool behind = ltc->has_jobs && start_ns >= ltc->chips[0].done_ns;
        reply->len = behind ? 0 : (uint16_t)(n * LTC_BLOCK_SIZE);
        copy_groups(ltc->chips, n, command.operand, start_ns, reply->bytes);
    } else if (command.op == OP_PLADC) {
        reply->low_until_ns = last_done_ns(ltc->chips, n);
    } else if (n > 0) {
        reply->low_until_ns = ltc_done_ns(ltc, ltc->chips, n, command, now_ns + HALF_COMMAND_NS);
    }
}

__attribute__((always_inline)) static inline void note(const struct ltc *ltc, const uint8_t *mosi,
                                                       int64_t now_ns, const char *fate)
{
    afe_note(&ltc->afe, now_ns, afe_get16(mosi), fate);
}

/* The chain is one shift register, so the last block sent is in the first chip. */
static void write_groups(struct ltc *ltc, unsigned n, unsigned group, const uint8_t *mosi,
                         size_t len, int64_t now_ns)
{
    bool all_good = true;
    if (len != LTC_COMMAND_SIZE + (size_t)ltc->n_chips * LTC_BLOCK_SIZE) {
        afe_warn(&ltc->afe, AFE_WARN_BAD_LENGTH);
        note(ltc, mosi, now_ns, "does not have 6 bytes and a PEC for each chip of the chain");
    }
    for (unsigned i = 0; i < n && len >= LTC_COMMAND_SIZE + LTC_BLOCK_SIZE; i++) {
        len -= LTC_BLOCK_SIZE;
        if (!ltc_pec_follows(mosi + len, LTC_GROUP_SIZE)) {
            all_good = false;
        } else if (group == GROUP_CFGA || group == GROUP_CFGB) {
            ltc_config_write(ltc, &ltc->chips[i], group, mosi + len, now_ns);
        } else {
            ltc_group_write(&ltc->chips[i], group, mosi + len);
        }
    }
    if (!all_good) {
        afe_warn(&ltc->afe, AFE_WARN_BAD_CRC);
        note(ltc, mosi, now_ns, "was ignored by a chip whose data has a wrong PEC");
    }
}

/* A cell conversion also refreshes the flags in STATB and AUXD, so those count as results too. */
static void read_groups(struct ltc *ltc, unsigned n, unsigned group, const uint8_t *mosi,
                        int64_t now_ns)
{
    uint32_t coming = 0;
    for (unsigned i = 0; i < n; i++) {
        coming |= ltc_coming(&ltc->chips[i]);
        if (group == GROUP_STATB && !ltc_is_overheated(ltc)) {
            ltc_thsd_clear(&ltc->chips[i]);
        }
    }
    if ((coming >> group & 1) != 0) {
        afe_warn(&ltc->afe, AFE_WARN_READ_TOO_EARLY);
        note(ltc, mosi, now_ns, "gave old results: the conversion was not done");
    }
}

static void begin_conversions(struct ltc *ltc, unsigned n, struct ltc_command command,
                              const uint8_t *mosi, int64_t now_ns)
{
    if (now_ns < last_done_ns(ltc->chips, n)) {
        afe_warn(&ltc->afe, AFE_WARN_COMMAND_OVERRUN);
        note(ltc, mosi, now_ns, "cut short the conversion before it, whose results are lost");
    }
    for (struct ltc_chip *chip = ltc->chips; chip < ltc->chips + n; chip++) {
        ltc_groups_settle(chip, now_ns);
        chip->shown_when_done = chip->shown;
        chip->job = command;
        chip->done_ns = ltc_done_ns(ltc, chip, 1, command, now_ns);
    }
    ltc->has_jobs = true;
}

static void run_plain(struct ltc *ltc, struct ltc_chip *chip, enum ltc_op op)
{
    if (op == OP_MUTE || op == OP_UNMUTE) {
        chip->muted = op == OP_MUTE;
        ltc_config_refresh(ltc, chip);
    } else if (op == OP_CLRCELL || op == OP_CLRAUX || op == OP_CLRSTAT || op == OP_CLRSCTRL) {
        ltc_groups_clear(ltc, chip, op);
    }
}

static void run(struct ltc *ltc, unsigned n, const uint8_t *mosi, size_t len, int64_t start_ns,
                int64_t now_ns)
{
    const struct ltc_command command = ltc_decode(mosi, ltc->is_6813);
    for (unsigned i = 0; i < n; i++) {
        ltc_groups_settle(&ltc->chips[i], start_ns);
    }
    if (command.op == OP_UNKNOWN) {
        afe_warn(&ltc->afe, AFE_WARN_UNKNOWN_COMMAND);
        note(ltc, mosi, now_ns, "was ignored: this chip does not have it");
    } else if (command.op == OP_READ) {
        read_groups(ltc, n, command.operand, mosi, now_ns);
    } else if (command.op == OP_WRITE) {
        write_groups(ltc, n, command.operand, mosi, len, now_ns);
    } else if (command.op >= OP_DIAGN) {
        /* A frame that goes on to poll is timed as ltc_spi_command() timed it. */
        const bool polls = len > LTC_COMMAND_SIZE;
        begin_conversions(ltc, n, command, mosi, polls ? start_ns + 2 * HALF_COMMAND_NS : now_ns);
    } else {
        for (unsigned i = 0; i < n; i++) {
            run_plain(ltc, &ltc->chips[i], command.op);
        }
    }
}

/* How many chips take the frame's command. */
static unsigned count_obeying(struct ltc *ltc, const uint8_t *mosi, size_t len, int64_t start_ns)
{
    if (!ltc_is_command(mosi, len)) {
        return 0;
    }
    if (!ltc_pec_follows(mosi, 2)) {
        afe_warn(&ltc->afe, AFE_WARN_BAD_CRC);
        note(ltc, mosi, start_ns, "was ignored: its PEC is wrong");
        return 0;
    }
    const unsigned n = ltc_count_hearing(ltc, start_ns);
    if (n < ltc->n_linked) {
        afe_warn(&ltc->afe, AFE_WARN_NOT_AWAKE);
        note(ltc, mosi, start_ns,
             n == 0 ? "was lost: the first chip's port was idle or asleep"
                    : "was lost part of the way up the chain, at a port that was idle or asleep");
    }
    return n;
}

void ltc_spi_end(struct afe *afe, const uint8_t *mosi, size_t len, int64_t start_ns, int64_t now_ns)
{
    struct ltc *ltc = ltc_enter(afe, now_ns);
    const unsigned n = count_obeying(ltc, mosi, len, start_ns);
    if (n > 0) {
        run(ltc, n, mosi, len, start_ns, now_ns);
    }
    ltc_ports_stir(ltc, n, start_ns, now_ns);
    ltc_leave(ltc, now_ns);
}

/* The bits of a frame are taken to be evenly spread over it. */
static void show_poll(uint8_t *miso, size_t len, int64_t busy_ns, int64_t frame_ns)
{
    const int64_t bits = 8 * (int64_t)len;
    const int64_t low_bits =
        busy_ns >= frame_ns ? bits : (busy_ns * bits + frame_ns - 1) / frame_ns;
    for (size_t i = LTC_COMMAND_SIZE; i < len; i++) {
        miso[i] = (uint8_t)(0xFF >> afe_clamp(low_bits - 8 * (int64_t)i, 0, 8));
    }
}

void ltc_spi_frame(struct afe *afe, const uint8_t *mosi, uint8_t *miso, size_t len,
                   int64_t start_ns, int64_t now_ns)
{
    struct afe_spi_reply reply;
    afe_fill(miso, 0xFF, len);
    if (len > LTC_COMMAND_SIZE) {
        ltc_enter(afe, start_ns);
        ltc_spi_command(afe, mosi, start_ns, start_ns + HALF_COMMAND_NS, &reply);
        const bool released = mosi[2] == reply.check[0] && mosi[3] == reply.check[1];
        for (size_t i = 0; released && i < reply.len && LTC_COMMAND_SIZE + i < len; i++) {
            miso[LTC_COMMAND_SIZE + i] = reply.bytes[i];
        }
        if (released && reply.low_until_ns > start_ns) {
            show_poll(miso, len, reply.low_until_ns - start_ns, now_ns - start_ns);
        }
    }
    ltc_spi_end(afe, mosi, len, start_ns, now_ns);
}
