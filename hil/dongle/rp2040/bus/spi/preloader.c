/* Replies in the next frame, as a BQ76952 gives them. The chip's own work can take several frames'
 * time, so the byte handler asks a stand-in, which the service replaces whenever it has caught up.
 */
#include <string.h>

#include "hil/dongle/rp2040/bus/spi/frames.h"
#include "models/afe/integer.h"

static struct spi_frames *spi;

static struct {
    struct dongle_stand_in *volatile in_use; /* NULL once it has missed a frame */
    struct dongle_frame draft;
    struct dongle_stand_in stand_ins[2];
} state;

static uint32_t word_of(const struct afe_spi_reply *reply)
{
    const uint32_t beyond = reply->len < 4 ? SPI_ALL_HIGH >> (8 * reply->len) : 0;
    return __builtin_bswap32(afe_get32(reply->bytes)) | beyond;
}

/* With interrupts off. TRANSMIT is stopped too, so a frame that starts now gets one word whole.
 * The frame's own reply is left to say what was loaded. */
ALWAYS_INLINE void load(struct dongle_frame *frame, uint32_t number, uint32_t word)
{
    if (spi->n_begun == number && (REG(GPIO_IN) & spi->cs_mask) != 0) {
        pio_stop(PIO0, TRANSMIT);
        REG(PIO_INSTR(PIO0, TRANSMIT)) = PULL_IF_ANY;
        REG(PIO_TXF(PIO0, TRANSMIT)) = word;
        pio_resume(PIO0, TRANSMIT);
        word = __builtin_bswap32(word);
        memcpy(frame->reply.bytes, &word, sizeof word);
        frame->reply.len = sizeof word;
    }
}

static void on_end(struct dongle_frame *frame, const struct instant *now)
{
    struct dongle_frame *next = spi_frame(spi, frame->number + 1);
    struct dongle_stand_in *stand_in = state.in_use;
    frame->underrun = frame->reply.len == 0 && frame->len != 0;
    if (stand_in == NULL || spi->n_begun != next->number) {
        state.in_use = NULL;
        return;
    }
    dongle_spi_stand_in(spi->dongle, stand_in, frame);
    dongle_spi_preload(spi->dongle, stand_in, next, now->ns);
    const uint32_t word = word_of(&next->reply);
    next->reply.len = 0;
    interrupts_off();
    load(next, next->number, word);
    interrupts_on();
}

/* A frame that ends meanwhile makes the copy worthless, and the service comes back for another. */
static void replace_stand_in(const struct instant *now)
{
    struct dongle_stand_in *spare = &state.stand_ins[state.in_use == &state.stand_ins[0]];
    const uint32_t number = spi->n_taken;
    struct dongle_frame *next = spi_frame(spi, number);
    dongle_spi_copy(spi->dongle, spare);
    state.draft.number = number;
    dongle_spi_preload(spi->dongle, spare, &state.draft, now->ns);
    const uint32_t word = word_of(&state.draft.reply);
    const bool differs = next->reply.len == 0 || word != word_of(&next->reply);
    interrupts_off();
    const bool in_time = spi->n_received == number;
    if (differs) {
        load(next, number, word);
    }
    if (in_time) {
        state.in_use = spare;
    }
    interrupts_on();
    spi->dongle->reply_is_stale = !in_time;
    next->reply.until_ns = state.draft.reply.until_ns;
}

static int64_t on_idle(const struct instant *now, bool has_just_caught_up)
{
    (void)has_just_caught_up;
    const struct afe_spi_reply *reply = &spi_frame(spi, spi->n_taken)->reply;
    const bool outdated = spi->dongle->reply_is_stale || now->ns >= reply->until_ns;
    /* A trip must not wait for copies that the next step would make stale again. */
    if (state.in_use == NULL || (outdated && dongle_due_ns(spi->dongle) > now->ns)) {
        replace_stand_in(now);
    }
    return reply->until_ns;
}

static void start(struct spi_frames *frames)
{
    spi = frames;
    state.in_use = NULL;
}

const struct spi_replier spi_preloader = {AT_PRELOADED, start, NULL, on_end, on_idle};
