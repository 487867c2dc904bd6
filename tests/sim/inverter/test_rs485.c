/* The inverter asks as real ones do, and reads real batteries' replies as their owners state them.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/inverter/rs485/protocol.h"
#include "tests/support/test.h"

#define PYLON     "protocols/captures/pylon-rs485.txt"
#define GIVENERGY "protocols/captures/givenergy-rs485.txt"
#define END                                                                                        \
    {                                                                                              \
        READINGS, 0                                                                                \
    }

struct frame {
    uint8_t bytes[HOST_MAX_FRAME];
    size_t len;
};

static struct frame frame_of(const char *text)
{
    struct frame frame = {.len = 0};
    if (*text == '~') {
        frame.len = strcspn(text, "\n");
        memcpy(frame.bytes, text, frame.len);
        frame.bytes[frame.len++] = '\r';
        return frame;
    }
    for (char *end = NULL; *text != '\0' && *text != '\n'; text = end) {
        frame.bytes[frame.len++] = (uint8_t)strtoul(text, &end, 16);
    }
    return frame;
}

/* The nth line, from 1, that starts with this mark. */
static struct frame captured(const char *file, char mark, int n)
{
    return frame_of(
        test_shell("grep '^%c' '%s' | sed -n %dp | cut -c3-", mark, test_data_path(file), n).out);
}

struct exchange {
    const struct rs485_protocol *protocol;
    int query;
    int reply; /* its number in the capture */
    struct {
        enum reading reading;
        double value;
    } expected[18];
};

/* clang-format off */
static const struct exchange exchanges[] = {
    {&rs485_pylon_module, 1, 8, {{READING_MODULES, 3}, {READING_CELLS_IN_SERIES, 15}, {READING_CELL, 3.303}, {READING_SOC, 0.67}, END}},
    {&rs485_pylon_module, 1, 9, {{READING_CELLS_IN_SERIES, 8}, {READING_CELL, 3.330}, {READING_CELL + 3, 3.331}, {READING_CELL + 4, 3.328},
        {READING_CELL + 7, 3.331}, {READING_CELL_VOLTAGE_MAX, 3.331}, {READING_CELL_VOLTAGE_MIN, 3.328}, {READING_BOARD_TEMPERATURE, 21},
        {READING_SENSOR, 19}, {READING_SENSOR + 3, 20}, {READING_TEMPERATURE, 19.25}, {READING_CURRENT, -0.6}, {READING_VOLTAGE, 26.638},
        {READING_CYCLES, 0}, {READING_REMAINING_CAPACITY, 95.46 * AH}, {READING_CAPACITY, 111 * AH}, END}},
    {&rs485_pylon_module, 0, 10, {{READING_CHARGE_VOLTAGE_LIMIT, 28.4}, {READING_DISCHARGE_VOLTAGE_LIMIT, 23.2}, {READING_CHARGE_CURRENT_LIMIT, 55.5},
        {READING_DISCHARGE_CURRENT_LIMIT, 55.5}, {READING_CHARGE_ALLOWED, 1}, {READING_DISCHARGE_ALLOWED, 1}, {READING_FORCE_CHARGE, 0},
        {READING_FULL_CHARGE_REQUEST, 0}, END}},
    {&rs485_pylon, 0, 11, {{READING_CHARGE_VOLTAGE_LIMIT, 57.6}, {READING_DISCHARGE_VOLTAGE_LIMIT, 44.8}, {READING_CHARGE_CURRENT_LIMIT, 95},
        {READING_DISCHARGE_CURRENT_LIMIT, 95}, {READING_CHARGE_ALLOWED, 1}, {READING_DISCHARGE_ALLOWED, 1}, END}},
    /* Its owner states no values for the first; these are its bytes by the published map. */
    {&rs485_givenergy, 0, 1, {{READING_SOC, 0.95}, {READING_VOLTAGE, 53.11}, {READING_CURRENT, -0.14}, {READING_CHARGE_CURRENT_LIMIT, 83.7},
        {READING_CHARGE_ALLOWED, 1}, {READING_DISCHARGE_ALLOWED, 1}, END}},
    {&rs485_givenergy, 1, 3, {{READING_SENSOR, 17.1}, END}},
    {&rs485_givenergy, 2, 4, {{READING_CELLS_IN_SERIES, 16}, {READING_CYCLES, 737}, {READING_CAPACITY, 193.92 * AH}, {READING_DESIGN_CAPACITY, 186 * AH},
        {READING_REMAINING_CAPACITY, 180.43 * AH}, {READING_SOC, 0.93}, {READING_FIRMWARE, 3022}, END}},
};
/* clang-format on */

static struct frame reply_of(const struct exchange *exchange)
{
    return captured(exchange->protocol == &rs485_givenergy ? GIVENERGY : PYLON, '<',
                    exchange->reply);
}

static bool decodes(const struct rs485_protocol *protocol, int query, const struct frame *frame,
                    struct readings *readings)
{
    return rs485_decode(protocol->address, &protocol->queries[query], frame->bytes, frame->len,
                        readings);
}

static void check_values(const struct exchange *exchange)
{
    const struct frame reply = reply_of(exchange);
    struct readings readings;
    ck_assert(decodes(exchange->protocol, exchange->query, &reply, &readings));
    for (int i = 0; exchange->expected[i].reading != READINGS; i++) {
        ck_assert_double_eq_tol(readings.of[exchange->expected[i].reading],
                                exchange->expected[i].value, 1e-6);
    }
}

START_TEST(every_captured_reply_reads_as_stated)
{
    for (int i = 0; i < COUNT_OF(exchanges); i++) {
        check_values(&exchanges[i]);
    }
}

/* The stated power is the sum over the modules, whose voltages differ by 0.1 %. */
START_TEST(three_modules_add_up_to_the_stated_power)
{
    const struct frame reply = reply_of(&exchanges[0]);
    struct readings readings;
    ck_assert(decodes(&rs485_pylon_module, 1, &reply, &readings));
    ck_assert_double_eq_tol(readings.of[READING_VOLTAGE] * readings.of[READING_CURRENT], -386.2778,
                            0.01);
}

static int count_damaged_but_accepted(const struct exchange *exchange)
{
    struct frame reply = reply_of(exchange);
    struct readings readings;
    int n_accepted = 0;
    for (size_t bit = 0; bit < 8 * reply.len; bit++) {
        reply.bytes[bit / 8] ^= 1U << (bit % 8);
        n_accepted += decodes(exchange->protocol, exchange->query, &reply, &readings);
        reply.bytes[bit / 8] ^= 1U << (bit % 8);
    }
    while (reply.len-- > 0) {
        n_accepted += decodes(exchange->protocol, exchange->query, &reply, &readings);
    }
    return n_accepted;
}

START_TEST(a_reply_with_any_bit_flipped_or_its_end_missing_is_refused)
{
    for (int i = 0; i < COUNT_OF(exchanges); i++) {
        ck_assert_int_eq(count_damaged_but_accepted(&exchanges[i]), 0);
    }
}

START_TEST(a_givenergy_is_asked_as_its_own_inverter_asks)
{
    for (int query = 0; query < 3; query++) {
        const struct frame expected = captured(GIVENERGY, '>', query + 2);
        uint8_t bytes[HOST_MAX_FRAME];
        ck_assert_uint_eq(rs485_request(1, &rs485_givenergy.queries[query], bytes), expected.len);
        ck_assert_mem_eq(bytes, expected.bytes, expected.len);
    }
}

/* It ends after the charge current. */
START_TEST(a_short_reply_gives_only_what_it_holds)
{
    const struct frame reply = frame_of("~20024600400CE100AF0003B6FB03");
    struct readings readings;
    ck_assert(decodes(&rs485_pylon, 0, &reply, &readings));
    ck_assert_double_eq_tol(readings.of[READING_CHARGE_CURRENT_LIMIT], 95, 1e-9);
    ck_assert(isnan(readings.of[READING_DISCHARGE_CURRENT_LIMIT]) &&
              isnan(readings.of[READING_CHARGE_ALLOWED]));
}

START_TEST(a_refusal_or_a_module_cut_short_gives_nothing)
{
    const struct frame refusal = frame_of("~200246040000FDAE");
    const struct frame cut = frame_of("~20024600600A1002080D02FB9A");
    struct readings readings;
    ck_assert(!decodes(&rs485_pylon, 0, &refusal, &readings));
    ck_assert(decodes(&rs485_pylon, 0, &cut, &readings) &&
              !decodes(&rs485_pylon_module, 1, &cut, &readings));
}

START_TEST(a_voltronic_reply_may_count_registers_or_bytes)
{
    static const char *const replies[] = {"01 03 00 01 02 40 14 9A", "01 03 00 02 02 40 E4 9A",
                                          "01 03 00 03 02 40 B5 5A"};
    for (int i = 0; i < COUNT_OF(replies); i++) {
        const struct frame reply = frame_of(replies[i]);
        struct readings readings;
        ck_assert_int_eq(decodes(&rs485_voltronic, 0, &reply, &readings), i < 2);
        ck_assert(i == 2 || fabs(readings.of[READING_CHARGE_VOLTAGE_LIMIT] - 57.6) < 1e-9);
    }
}

void add_tests(TCase *tests)
{
    add_data_test(tests, every_captured_reply_reads_as_stated);
    add_data_test(tests, three_modules_add_up_to_the_stated_power);
    add_data_test(tests, a_reply_with_any_bit_flipped_or_its_end_missing_is_refused);
    add_data_test(tests, a_givenergy_is_asked_as_its_own_inverter_asks);
    tcase_add_test(tests, a_short_reply_gives_only_what_it_holds);
    tcase_add_test(tests, a_refusal_or_a_module_cut_short_gives_nothing);
    tcase_add_test(tests, a_voltronic_reply_may_count_registers_or_bytes);
}
