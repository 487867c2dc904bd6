/* The client finds its reply on a bad line, and never takes anything else for it. */
#include <string.h>

#include "models/random.h"
#include "sim/files/board_keys.h"
#include "sim/hostport/extension/extension.h"
#include "sim/hostport/fields.h"
#include "sim/hostport/makers/makers.h"
#include "sim/hostport/pages.h"
#include "sim/hostport/view.h"
#include "tests/support/test.h"

#define BYTES(text) (const uint8_t *)(text), sizeof(text) - 1
#define TIMEOUT_NS  (500 * NS_PER_MS)

static const struct dialogue {
    const struct host_protocol *protocol;
    uint8_t address;
    struct host_message request;
    const uint8_t *asked;
    size_t n_asked;
    const uint8_t *reply;
    size_t n_reply;
    const uint8_t *foreign;
    size_t n_foreign;
} dialogues[] = {
    {&seplos_v2,
     0,
     {.code = 0x4F},
     BYTES("~2000464F0000FD9A\r"),
     BYTES("~200046000000FDB4\r"),
     BYTES("~200146000000FDB3\r~200046510000FDAE\r")},
    {&pace, 1, MODBUS_READ(HOLDING, 0, 1), BYTES("\x01\x03\x00\x00\x00\x01\x84\x0A"),
     BYTES("\x01\x03\x02\x00\x01\x79\x84"), BYTES("\x02\x03\x02\x00\x01\x3D\x84")},
};

static void start(struct host_client *client, const struct dialogue *dialogue)
{
    *client = (struct host_client){
        .port = {dialogue->protocol, 9600, dialogue->address, .timeout_ns = TIMEOUT_NS}};
    host_client_ask(client, &dialogue->request, 3);
    ck_assert_uint_eq(host_client_run(client, NULL, 0, 0), dialogue->n_asked);
    ck_assert_mem_eq(client->sent, dialogue->asked, dialogue->n_asked);
}

START_TEST(echo_noise_foreign_frames_and_splits_do_no_harm)
{
    const struct dialogue *dialogue = &dialogues[_i];
    struct rng rng = rng_seeded(1, RNG_TESTS);
    struct host_client client;
    start(&client, dialogue);
    host_client_run(&client, dialogue->asked, dialogue->n_asked, 1);
    host_client_run(&client, dialogue->foreign, dialogue->n_foreign, 2);
    for (int i = 0; i < 3000; i++) {
        const uint8_t noise = (uint8_t)rng_next(&rng);
        host_client_run(&client, &noise, 1, 3);
    }
    for (size_t i = 0; i < dialogue->n_reply; i++) {
        ck_assert_int_eq(client.state, CLIENT_WAITING);
        host_client_run(&client, dialogue->reply + i, 1, 4);
    }
    ck_assert_int_eq(client.state, CLIENT_ANSWERED);
    ck_assert_uint_eq(client.reply.code, 0);
}

START_TEST(no_reply_with_a_flipped_bit_is_taken)
{
    const struct dialogue *dialogue = &dialogues[_i];
    for (size_t bit = 0; bit < 8 * dialogue->n_reply; bit++) {
        struct host_client client;
        uint8_t damaged[32];
        memcpy(damaged, dialogue->reply, dialogue->n_reply);
        damaged[bit / 8] ^= 1U << bit % 8;
        start(&client, dialogue);
        host_client_run(&client, damaged, dialogue->n_reply, 1);
        ck_assert_int_eq(client.state, CLIENT_WAITING);
    }
}

START_TEST(an_echo_alone_is_silence_after_three_attempts)
{
    const struct dialogue *dialogue = &dialogues[_i];
    struct host_client client;
    int n_requests = 1;
    start(&client, dialogue);
    for (int64_t now_ns = 0; host_client_is_busy(&client);) {
        host_client_run(&client, dialogue->asked, dialogue->n_asked, now_ns);
        now_ns = host_client_due_ns(&client);
        n_requests += host_client_run(&client, NULL, 0, now_ns) > 0;
    }
    ck_assert_int_eq(n_requests, 3);
    ck_assert_int_eq(client.state, CLIENT_SILENT);
}

START_TEST(endless_noise_ends_as_garbled)
{
    struct host_client client;
    start(&client, &dialogues[_i]);
    for (int64_t now_ns = 0; now_ns < 4 * NS_PER_S; now_ns += NS_PER_MS) {
        host_client_run(&client, BYTES("\x55"), now_ns);
    }
    ck_assert_int_eq(client.state, CLIENT_GARBLED);
}

START_TEST(the_late_reply_to_a_repeated_request_does_not_answer_the_next)
{
    const struct dialogue *dialogue = &dialogues[_i];
    struct host_client client;
    start(&client, dialogue);
    const int64_t again_ns = host_client_due_ns(&client);
    ck_assert_uint_gt(host_client_run(&client, NULL, 0, again_ns), 0);
    host_client_run(&client, dialogue->reply, dialogue->n_reply, again_ns + 1);
    ck_assert_int_eq(client.state, CLIENT_ANSWERED);
    ck_assert_int_eq(client.asked_ns, 0);
    host_client_ask(&client, &dialogue->request, 3);
    host_client_run(&client, dialogue->reply, dialogue->n_reply, again_ns + TIMEOUT_NS);
    ck_assert_int_eq(client.state, CLIENT_QUEUED);
}

START_TEST(the_extension_is_framed_as_its_page_shows)
{
    static const struct host_message info = {.code = EXTENSION_INFO};
    uint8_t frame[HOST_MAX_FRAME];
    struct host_message request =
        extension_wrap(&(struct host_port){.protocol = &seplos_v2}, &info);
    ck_assert_uint_eq(ascii_framing.encode(0, &request, frame), 20);
    ck_assert_mem_eq(frame, "~200046ECE00201FD14\r", 20);
    request = extension_wrap(&(struct host_port){.protocol = &seplos_v3}, &info);
    ck_assert_uint_eq(modbus_framing.encode(0, &request, frame), 6);
    ck_assert_mem_eq(frame, "\x00\x6A\x01\x01\xE0\x68", 6);
}

/* The sanitizers judge the reads; a short reply must also never be taken as whole. */
START_TEST(any_reply_decodes_safely_and_a_short_one_not_at_all)
{
    const struct host_port port = {host_protocols[_i], .extended = true, .n_cells = 16};
    struct rng rng = rng_seeded(2, RNG_TESTS);
    for (int round = 0; round < 4000; round++) {
        const int page = round % HOST_PAGES;
        struct host_message reply = {.len = rng_next(&rng) % (HOST_MAX_DATA + 1)};
        struct host_status status;
        for (size_t i = 0; i < reply.len; i++) {
            reply.data[i] = (uint8_t)(rng_next(&rng) % (round % 8 < 4 ? 18 : 256));
        }
        if (host_page_exists(&port, page) && host_page_decode(&port, page, &reply, &status)) {
            ck_assert_uint_ge(reply.len, 18);
        }
    }
}

START_TEST(a_value_goes_unknown_when_it_is_old_or_the_board_falls_silent)
{
    static struct host_view view;
    uint8_t reply[HOST_MAX_FRAME];
    /* A request with a byte count as its first datum has the shape of a reply. */
    const struct host_message registers = {MODBUS_READ_HOLDING, 75, {74, [6] = 55}};
    const size_t len = modbus_framing.encode(1, &registers, reply);
    host_view_init(&view, (struct host_port){&pace, 9600, 1, .timeout_ns = 200 * NS_PER_MS});
    ck_assert_uint_eq(host_view_run(&view, NULL, 0, 0), 0);
    view.wanted = PAGE_BIT(0);
    ck_assert_uint_eq(host_view_run(&view, NULL, 0, 10), 8);
    ck_assert_double_nan(host_view_read(&view, FIELD_SOC, 10));
    int64_t now_ns = 100 * NS_PER_MS;
    host_view_run(&view, reply, len, now_ns);
    ck_assert_double_eq_tol(host_view_read(&view, FIELD_SOC, now_ns), 0.55, 1e-12);
    ck_assert_double_nan(host_view_read(&view, FIELD_SOC, now_ns + 2 * NS_PER_S));
    ck_assert(host_view_has_asked(&view, PAGE_BIT(0), 10));
    ck_assert(!host_view_has_asked(&view, PAGE_BIT(0), 11));
    ck_assert_int_gt(host_view_due_ns(&view, now_ns), now_ns + 100 * NS_PER_MS);
    while (!host_view_has_asked(&view, PAGE_BIT(0), 11)) {
        now_ns = host_view_due_ns(&view, now_ns);
        host_view_run(&view, NULL, 0, now_ns);
    }
    ck_assert_int_lt(now_ns, 2 * NS_PER_S);
    ck_assert_double_nan(host_view_read(&view, FIELD_SOC, now_ns));
}

START_TEST(every_name_in_the_tables_is_a_board_key)
{
    struct board_key key;
    for (int i = 0; i < HOST_BLOCKS && host_protocols[_i]->blocks[i] != NULL; i++) {
        const struct parameter_block *block = host_protocols[_i]->blocks[i];
        for (const struct parameter_slot *slot = block->slots; slot->name != NULL; slot++) {
            ck_assert_msg(board_key_find(slot->name, &key), "%s", slot->name);
            ck_assert_uint_le(slot->offset + coding_size(slot->coding), block->size);
        }
    }
    for (int field = FIELD_ALARM; field < FIELD_LOCK; field++) {
        ck_assert(board_key_or_group_exists(test_format("%s", field_name(field).text)));
    }
}

void add_tests(TCase *tests)
{
    const int n = COUNT_OF(dialogues);
    tcase_add_loop_test(tests, echo_noise_foreign_frames_and_splits_do_no_harm, 0, n);
    tcase_add_loop_test(tests, no_reply_with_a_flipped_bit_is_taken, 0, n);
    tcase_add_loop_test(tests, an_echo_alone_is_silence_after_three_attempts, 0, n);
    tcase_add_loop_test(tests, endless_noise_ends_as_garbled, 0, n);
    tcase_add_loop_test(tests, the_late_reply_to_a_repeated_request_does_not_answer_the_next, 0, n);
    tcase_add_test(tests, the_extension_is_framed_as_its_page_shows);
    tcase_add_loop_test(tests, any_reply_decodes_safely_and_a_short_one_not_at_all, 0, 3);
    tcase_add_test(tests, a_value_goes_unknown_when_it_is_old_or_the_board_falls_silent);
    tcase_add_loop_test(tests, every_name_in_the_tables_is_a_board_key, 0, 3);
}
