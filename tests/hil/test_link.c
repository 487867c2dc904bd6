/* The link's frames: their bytes, and what the reader makes of damage. */
#include <string.h>

#include "hil/link/messages.h"
#include "tests/support/test.h"

/* Feeds bytes in pieces, and returns the first thing that the reader makes of them. */
static enum link_status feed(struct link_reader *reader, const uint8_t *bytes, size_t len,
                             size_t piece)
{
    enum link_status status = LINK_INCOMPLETE;
    for (size_t at = 0, used = 0; at < len && status == LINK_INCOMPLETE; at += used) {
        status = link_read(reader, bytes + at, len - at < piece ? len - at : piece, &used);
    }
    return status;
}

/* The CRCs in these two are zlib's. */
static const uint8_t hello[] = {0xB5, 0x5D, 0x01, 0x01, 0x04, 0x00, 0x00, 0xF9,
                                0x01, 0x02, 0x03, 0x04, 0xC2, 0x1F, 0x1D, 0x8A};
static const uint8_t hello_of_version_9[] = {0xB5, 0x5D, 0x09, 0x01, 0x04, 0x00, 0x00, 0xF1,
                                             0x01, 0x02, 0x03, 0x04, 0xF7, 0x14, 0xBA, 0xA9};

START_TEST(a_frame_has_the_documented_bytes)
{
    uint8_t frame[LINK_MAX_FRAME];
    const struct link_hello message = {0x04030201};
    ck_assert_uint_eq(link_write(&(struct link_writer){0}, LINK_HELLO, &message, 4, frame),
                      sizeof hello);
    ck_assert_mem_eq(frame, hello, sizeof hello);
}
END_TEST

START_TEST(every_length_survives_every_way_of_splitting)
{
    uint8_t payload[LINK_MAX_PAYLOAD];
    uint8_t frame[LINK_MAX_FRAME];
    struct link_writer writer = {0};
    struct link_reader reader = {0};
    for (size_t len = 0; len <= LINK_MAX_PAYLOAD; len++) {
        for (size_t i = 0; i < len; i++) {
            payload[i] = (uint8_t)(i * 7 + len);
        }
        const size_t size = link_write(&writer, LINK_SET, payload, len, frame);
        ck_assert_int_eq(feed(&reader, frame, size, 1 + len % 67), LINK_FRAME);
        ck_assert(reader.header.len == len && memcmp(reader.payload, payload, len) == 0);
    }
}
END_TEST

START_TEST(no_flipped_bit_passes_and_the_next_frame_is_read)
{
    for (size_t bit = 0; bit < 8 * sizeof hello; bit++) {
        uint8_t frame[sizeof hello];
        struct link_reader reader = {0};
        memcpy(frame, hello, sizeof hello);
        frame[bit / 8] ^= 1U << bit % 8;
        ck_assert_int_eq(feed(&reader, frame, sizeof frame, 64),
                         bit < 16 ? LINK_INCOMPLETE : LINK_CORRUPT);
        ck_assert_int_eq(feed(&reader, hello, sizeof hello, 64), LINK_FRAME);
    }
}
END_TEST

START_TEST(a_lost_frame_shows)
{
    uint8_t frame[LINK_OVERHEAD];
    struct link_writer writer = {0};
    struct link_reader reader = {0};
    link_write(&writer, LINK_QUERY, NULL, 0, frame);
    link_write(&writer, LINK_QUERY, NULL, 0, frame);
    ck_assert_int_eq(feed(&reader, frame, sizeof frame, 64), LINK_FRAME_SKIPPED);
    link_write(&writer, LINK_QUERY, NULL, 0, frame);
    ck_assert_int_eq(feed(&reader, frame, sizeof frame, 64), LINK_FRAME);
}
END_TEST

START_TEST(zeros_end_a_frame_that_was_cut_anywhere)
{
    static const uint8_t zeros[LINK_MAX_FRAME];
    uint8_t frame[LINK_MAX_FRAME];
    link_write(&(struct link_writer){0}, LINK_SET, zeros, LINK_MAX_PAYLOAD, frame);
    for (size_t cut = 1; cut < sizeof frame; cut++) {
        struct link_reader reader = {0};
        feed(&reader, frame, cut, 64);
        feed(&reader, zeros, sizeof zeros, 64);
        ck_assert_int_eq(feed(&reader, hello, sizeof hello, 64), LINK_FRAME);
    }
}
END_TEST

START_TEST(another_version_is_named)
{
    struct link_reader reader = {0};
    ck_assert_int_eq(feed(&reader, hello_of_version_9, sizeof hello, 64), LINK_OTHER_VERSION);
    ck_assert_int_eq(reader.header.version, 9);
}
END_TEST

START_TEST(a_message_of_the_wrong_length_is_not_well_formed)
{
    struct link_reader reader = {.header = {.type = LINK_EDGE, .len = sizeof(struct link_edge)}};
    ck_assert(link_is_well_formed(&reader));
    reader.header.len--;
    ck_assert(!link_is_well_formed(&reader));

    const struct link_transaction log = {.sent_len = 3, .received_len = 3};
    memcpy(reader.payload, &log, sizeof log);
    reader.header = (struct link_header){.type = LINK_TRANSACTION, .len = 24 + 6};
    ck_assert(link_is_well_formed(&reader));
    reader.header.len++;
    ck_assert(!link_is_well_formed(&reader));
    reader.header = (struct link_header){.type = 0x7F};
    ck_assert(!link_is_well_formed(&reader));
}
END_TEST

START_TEST(a_time_that_would_overflow_is_not_well_formed)
{
    struct link_reader reader = {.header = {.type = LINK_EDGE, .len = sizeof(struct link_edge)}};
    const int64_t times_ns[] = {INT64_C(400) * 86400 * 1000000000, INT64_MAX, INT64_MIN};
    for (int i = 0; i < COUNT_OF(times_ns); i++) {
        memcpy(reader.payload, &times_ns[i], sizeof times_ns[i]);
        ck_assert(link_is_well_formed(&reader) == (i == 0));
    }
}
END_TEST

START_TEST(cells_keep_their_sign_and_saturate)
{
    const int32_t sent[] = {3300001, -1, -2500000, 9000000, INT32_MIN};
    const int32_t expected[] = {3300001, -1, -2500000, 8388607, -8388607};
    int32_t got[COUNT_OF(sent)];
    struct link_set set;
    for (int i = 0; i < COUNT_OF(sent); i++) {
        link_set_put_cell(&set, i, sent[i]);
    }
    link_set_get_cells(&set, got, COUNT_OF(sent));
    ck_assert_mem_eq(got, expected, sizeof got);
}
END_TEST

START_TEST(every_cause_and_refusal_has_words)
{
    for (uint32_t i = 0; i <= LINK_CAUSES; i++) {
        ck_assert_ptr_nonnull(link_cause_text(i));
    }
    for (uint32_t i = 0; i <= LINK_REFUSALS; i++) {
        ck_assert_ptr_nonnull(link_refusal_text(i));
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_frame_has_the_documented_bytes);
    tcase_add_test(tests, every_length_survives_every_way_of_splitting);
    tcase_add_test(tests, no_flipped_bit_passes_and_the_next_frame_is_read);
    tcase_add_test(tests, a_lost_frame_shows);
    tcase_add_test(tests, zeros_end_a_frame_that_was_cut_anywhere);
    tcase_add_test(tests, another_version_is_named);
    tcase_add_test(tests, a_message_of_the_wrong_length_is_not_well_formed);
    tcase_add_test(tests, a_time_that_would_overflow_is_not_well_formed);
    tcase_add_test(tests, cells_keep_their_sign_and_saturate);
    tcase_add_test(tests, every_cause_and_refusal_has_words);
}
