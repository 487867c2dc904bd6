/* The chip on SPI: its replies, a dead chip's silence, noise, underruns and the log. */
#include <string.h>

#include "hil/dongle/core/internal.h"
#include "models/afe/integer.h"

#define COMMAND_SIZE 4U
/* A preloaded reply cannot be changed at an exact instant, so after a frame the dongle loads the
 * one that a driver gets by waiting this long. The chip still drops a frame that comes sooner. */
#define TURNAROUND_NS (50 * AFE_US)

static uint32_t byte_of(struct dongle_flip flip, uint32_t len)
{
    return flip.place * len >> 16;
}

static void flip_reply(struct dongle_flip flip, struct afe_spi_reply *reply)
{
    if (!flip.on_mosi && reply->len != 0) {
        reply->bytes[byte_of(flip, reply->len)] ^= flip.bit;
    }
}

/* All zeros has a valid CRC on some chips, which makes it the harder silence to notice. */
bool dongle_spi_is_stuck_low(const struct dongle *dongle)
{
    return dongle->run.socket.health == LINK_DEAD_OFF;
}

static void preload(const struct dongle *dongle, const struct afe *afe, int64_t last_end_ns,
                    struct dongle_frame *frame, int64_t now_ns)
{
    struct afe_spi_reply *reply = &frame->reply;
    const int64_t case_ns = now_ns - dongle->run.origin_ns;
    const int64_t ready_ns = last_end_ns + TURNAROUND_NS;
    const int64_t start_ns = case_ns > ready_ns ? case_ns : ready_ns;
    dongle->chip->spi_preload(afe, start_ns, reply);
    flip_reply(dongle_draw_flip(dongle, frame->number), reply);
    reply->until_ns =
        dongle_port_time(dongle, reply->until_ns > start_ns ? reply->until_ns : AFE_NEVER);
}

void dongle_spi_preload(const struct dongle *dongle, const struct dongle_stand_in *stand_in,
                        struct dongle_frame *frame, int64_t now_ns)
{
    frame->reply.len = 0;
    frame->reply.until_ns = AFE_NEVER;
    if (stand_in->running) {
        preload(dongle, (const void *)stand_in->chip_state, stand_in->last_end_ns, frame, now_ns);
    }
}

void dongle_spi_copy(struct dongle *dongle, struct dongle_stand_in *stand_in)
{
    dongle->reply_is_stale = false;
    stand_in->running = dongle->run.socket.running;
    stand_in->last_end_ns = dongle->run.bus.last_end_ns;
    memcpy(stand_in->chip_state, dongle->chip_state, dongle->chip->state_size);
}

static uint32_t kept_len(const struct dongle_frame *frame)
{
    return frame->len < AFE_MAX_FRAME ? frame->len : AFE_MAX_FRAME;
}

/* Turns the frame as it was sent into the frame as the chip hears it, and back. */
static void flip_mosi(const struct dongle *dongle, struct dongle_frame *frame)
{
    const struct dongle_flip flip = dongle_draw_flip(dongle, frame->number);
    if (flip.on_mosi && frame->len != 0) {
        frame->mosi[byte_of(flip, kept_len(frame))] ^= flip.bit;
    }
}

void dongle_spi_stand_in(const struct dongle *dongle, struct dongle_stand_in *stand_in,
                         struct dongle_frame *frame)
{
    if (stand_in->running) {
        stand_in->last_end_ns = frame->end_ns - dongle->run.origin_ns;
        flip_mosi(dongle, frame);
        dongle->chip->spi_stand_in((void *)stand_in->chip_state, frame->mosi, kept_len(frame),
                                   frame->start_ns - dongle->run.origin_ns, stand_in->last_end_ns);
        flip_mosi(dongle, frame);
    }
}

static void ask_chip(const struct dongle *dongle, const struct dongle_frame *frame,
                     struct afe_spi_reply *reply)
{
    const struct dongle_case *run = &dongle->run;
    const int64_t case_ns = frame->command_ns - run->origin_ns;
    dongle->chip->spi_command(dongle->afe, frame->mosi, frame->start_ns - run->origin_ns, case_ns,
                              reply);
    const bool polling = reply->len == 0 && reply->low_until_ns > case_ns;
    reply->low_until_ns = polling ? dongle_port_time(dongle, reply->low_until_ns) : 0;
    const struct dongle_flip flip = dongle_draw_flip(dongle, frame->number);
    flip_reply(flip, reply);
    if (flip.on_mosi && byte_of(flip, COMMAND_SIZE + reply->len) < COMMAND_SIZE) {
        reply->len = 0;
    }
}

void dongle_spi_command(const struct dongle *dongle, struct dongle_frame *frame)
{
    struct afe_spi_reply *reply = &frame->reply;
    reply->len = 0;
    reply->low_until_ns = 0;
    if (dongle->run.socket.running) {
        ask_chip(dongle, frame, reply);
        if (frame->provisional && reply->len == 0) {
            reply->low_until_ns = AFE_NEVER;
        }
    }
}

static bool was_answered_rightly(struct dongle *dongle, const struct dongle_frame *frame)
{
    struct afe_spi_reply right;
    dongle_advance(dongle, frame->start_ns);
    if (!dongle->run.socket.running) {
        return true;
    }
    ask_chip(dongle, frame, &right);
    return right.len == frame->reply.len && memcmp(right.bytes, frame->reply.bytes, right.len) == 0;
}

/* What the host read. A poll's bytes are taken to be evenly spaced. */
static void recall_miso(const struct dongle *dongle, const struct dongle_frame *frame,
                        uint8_t *miso, size_t len)
{
    const struct afe_spi_reply *reply = &frame->reply;
    const size_t first = dongle->chip->spi_command != NULL ? COMMAND_SIZE : 0;
    memset(miso, dongle_spi_is_stuck_low(dongle) ? 0x00 : 0xFF, len);
    if (len <= first || !dongle->run.socket.running ||
        (first != 0 && memcmp(frame->mosi + 2, reply->check, 2) != 0)) {
        return;
    }
    memcpy(miso + first, reply->bytes, len - first < reply->len ? len - first : reply->len);
    if (first != 0 && reply->low_until_ns != 0) {
        const int64_t byte_ns = (frame->end_ns - frame->start_ns) / frame->len;
        for (size_t i = first;
             i < len && frame->start_ns + (int64_t)(i + 1) * byte_ns <= reply->low_until_ns; i++) {
            miso[i] = 0;
        }
    }
}

static void log_frame(struct dongle *dongle, const struct dongle_frame *frame, size_t kept)
{
    struct link_transaction *log = &dongle->run.bus.log;
    log->start_ns = frame->start_ns - dongle->run.origin_ns;
    log->end_ns = dongle->run.now_ns;
    log->sent_len = log->received_len = (uint16_t)kept;
    log->flags = kept < frame->len ? LINK_CUT_SHORT : 0;
    memcpy(log->bytes, frame->mosi, kept);
    recall_miso(dongle, frame, log->bytes + kept, kept);
    dongle_report_transaction(dongle);
}

static void hand_over(struct dongle *dongle, struct dongle_frame *frame)
{
    flip_mosi(dongle, frame);
    dongle->chip->spi_end(dongle->afe, frame->mosi, kept_len(frame),
                          frame->start_ns - dongle->run.origin_ns, dongle->run.now_ns);
    flip_mosi(dongle, frame);
    dongle_socket_plan(dongle);
}

/* The real chip has no reply ready for a frame that comes too soon, either. */
static bool is_owed_a_reply(const struct dongle *dongle, const struct dongle_frame *frame)
{
    const struct dongle_case *run = &dongle->run;
    return run->socket.running &&
           (dongle->chip->spi_preload == NULL ||
            frame->start_ns - run->origin_ns >= run->bus.last_end_ns + TURNAROUND_NS);
}

void dongle_spi_end(struct dongle *dongle, struct dongle_frame *frame)
{
    struct dongle_case *run = &dongle->run;
    if (frame->provisional && frame->len > COMMAND_SIZE && !was_answered_rightly(dongle, frame)) {
        frame->underrun = true;
    }
    if (!dongle_reach(dongle, frame->end_ns)) {
        return;
    }
    const bool underrun = frame->underrun && is_owed_a_reply(dongle, frame);
    if (run->socket.running) {
        hand_over(dongle, frame);
    }
    dongle_count_transaction(dongle, frame->len);
    if (dongle_has_option(dongle, LINK_LOG_BUS)) {
        log_frame(dongle, frame, kept_len(frame));
    }
    run->stats.underruns += underrun;
    if (underrun && !dongle_has_option(dongle, LINK_COUNT_UNDERRUNS)) {
        dongle_halt(dongle, LINK_BUS_UNDERRUN, 0);
    }
    /* The next command may ask for what this one has set going. */
    if (dongle->chip->spi_command != NULL) {
        dongle_advance(dongle, frame->end_ns);
    }
}

void dongle_spi_frame(struct dongle *dongle, const uint8_t *mosi, uint8_t *miso, size_t len,
                      int64_t start_ns, int64_t end_ns)
{
    struct dongle_frame frame;
    if (!dongle_reach(dongle, start_ns) || dongle->chip->bus != AFE_BUS_SPI) {
        memset(miso, 0xFF, len);
        return;
    }
    frame.number = dongle->run.stats.transactions;
    frame.len = (uint32_t)len;
    frame.underrun = frame.provisional = false;
    frame.start_ns = start_ns;
    frame.end_ns = end_ns;
    frame.reply.len = 0;
    frame.reply.low_until_ns = 0;
    memcpy(frame.mosi, mosi, kept_len(&frame));
    if (dongle->chip->spi_preload != NULL && dongle->run.socket.running) {
        preload(dongle, dongle->afe, dongle->run.bus.last_end_ns, &frame, start_ns);
    } else if (dongle->chip->spi_command != NULL && len > COMMAND_SIZE) {
        frame.command_ns = start_ns + (end_ns - start_ns) * 2 / (int64_t)len;
        dongle_spi_command(dongle, &frame);
    }
    recall_miso(dongle, &frame, miso, len);
    dongle_spi_end(dongle, &frame);
    dongle_advance(dongle, end_ns);
}
