/* The PC's end of the link: a whole case against a dongle that says anything. */
#include <string.h>

#include "hil/link/messages.h"
#include "sim/hardware/dongle_kind.h"
#include "sim/hardware/options.h"
#include "tests/fuzz/support/frames.h"
#include "tests/fuzz/support/play.h"
#include "tests/fuzz/wires/far_end.h"

#define MAX_STRIDE 27 /* bits of nanoseconds */

static const char scenario[] =
    "{\"always\": \"changes(fet.charge) < 9\", \"steps\": [{\"load\": {\"current\": \"5 A\"}},"
    "{\"expect\": \"fet.discharge == on\", \"within\": \"200 ms\"},"
    "{\"force\": \"cell.1.voltage\", \"to\": \"3 V\"}, {\"wait\": \"200 ms\"}]}";

static struct {
    struct input *in;
    struct link_reader reader;
    struct link_writer writer;
    uint32_t nonce;
    uint32_t n_sets;
    bool owes_verdict;
    int64_t now_ns;
} dongle;

union message {
    int64_t at_ns; /* most of them open with a time */
    struct link_identity identity;
    struct link_clock clock;
    struct link_edge edge;
    struct link_transaction transaction;
};

static const struct kind {
    uint8_t type;
    size_t size;
} kinds[] = {
    {LINK_IDENTITY, sizeof(struct link_identity)}, {LINK_VERDICT, sizeof(struct link_verdict)},
    {LINK_CLOCK, sizeof(struct link_clock)},       {LINK_EDGE, sizeof(struct link_edge)},
    {LINK_BLEED, sizeof(struct link_bleed)},       {LINK_TRANSACTION, 0},
    {LINK_WARNING, sizeof(struct link_warning)},   {LINK_STATS, sizeof(struct link_stats)},
    {LINK_HALTED, sizeof(struct link_halted)},
};

static void hear(const uint8_t *bytes, size_t len)
{
    for (size_t at = 0, used = 0; at < len; at += used) {
        const enum link_status status = link_read(&dongle.reader, bytes + at, len - at, &used);
        if (status == LINK_INCOMPLETE) {
            continue;
        }
        require(status == LINK_FRAME && link_is_well_formed(&dongle.reader));
        if (dongle.reader.header.type == LINK_HELLO) {
            memcpy(&dongle.nonce, dongle.reader.payload, sizeof dongle.nonce);
        }
        dongle.n_sets += dongle.reader.header.type == LINK_SET;
        dongle.owes_verdict = dongle.owes_verdict || dongle.reader.header.type == LINK_CONFIGURE;
    }
}

static size_t draft(uint8_t type, union message *message)
{
    struct input *in = dongle.in;
    if (type == LINK_IDENTITY) {
        message->identity.nonce = dongle.nonce;
        message->identity.is_virtual = take_byte(in) % 2;
        dongle.nonce = 0;
    } else if (type == LINK_VERDICT) {
        dongle.owes_verdict = false;
    } else {
        message->at_ns = dongle.now_ns += take_duration(in, MAX_STRIDE);
    }
    if (type == LINK_CLOCK) {
        message->clock.sets_applied = dongle.n_sets;
    } else if (type == LINK_EDGE) {
        message->edge.inputs = take_word(in);
        message->edge.afe_pins = take_byte(in);
    } else if (type == LINK_TRANSACTION) {
        message->transaction.sent_len = take_byte(in) % AFE_MAX_FRAME;
        message->transaction.received_len = message->transaction.sent_len;
        return link_transaction_size(&message->transaction);
    }
    return 0;
}

static size_t speak(uint8_t *bytes, size_t capacity)
{
    struct input *in = dongle.in;
    require(capacity >= LINK_MAX_FRAME);
    if (in->len == 0) {
        return 0;
    }
    const uint8_t choice = take_byte(in);
    if (choice == UINT8_MAX) {
        const struct frame noise = frame_noise(in);
        memcpy(bytes, noise.bytes, noise.len);
        return noise.len;
    }
    const size_t which = dongle.nonce != 0 ? 0 : dongle.owes_verdict ? 1 : choice % COUNT_OF(kinds);
    const struct kind *kind = &kinds[choice < 128 || which < 2 ? which : 2];
    union message message;
    memset(&message, 0, sizeof message);
    const size_t size = kind->size + draft(kind->type, &message);
    take_patch(in, &message, choice % 2 != 0 ? size : 0);
    return link_write(&dongle.writer, kind->type, &message, size, bytes);
}

void fuzz(struct input *in)
{
    static const struct board *boards[2];
    static const char *const ids[] = {"enjie-1003d", "seplos-v3"};
    const size_t which = take_byte(in) % COUNT_OF(ids);
    boards[which] = boards[which] != NULL ? boards[which] : lasting_board(ids[which], "{}");
    static const struct hardware_options hardware = {.dongle = "fuzz",
                                                     .period_ns = 10 * NS_PER_MS,
                                                     .max_late_ns = 100 * NS_PER_MS,
                                                     .patience_ns = DEFAULT_LONGEST_NS};
    const struct play_options options = {.target = &dongle_kind,
                                         .target_options = &hardware,
                                         .longest_ns = DEFAULT_LONGEST_NS,
                                         .bus_log_path = "/dev/null"};
    memset(&dongle, 0, sizeof dongle);
    dongle.in = in;
    far_end = (struct far_end){speak, hear};
    play_text(scenario, boards[which], &options);
}
