/* A case from greeting to release: configuration, sets, edges, lateness and the safe state. */
#include "models/afe/integer.h"
#include "tests/hil/dongle/rig.h"

START_TEST(it_is_silent_until_greeted_and_then_names_its_chips)
{
    struct rig *rig = rig_new("bq76952", 16);
    rig_feed(rig, (const uint8_t *)"AT+GCAP\r\n", 9);
    rig_wait(rig, 1000 * MS);
    ck_assert_int_eq(rig->n_heard, 0);
    rig->writer.sequence = 77;
    rig_send(rig, LINK_HELLO, &(struct link_hello){42}, 4);
    const struct link_identity *identity = &rig_last(rig, LINK_IDENTITY)->identity;
    ck_assert_uint_eq(identity->nonce, 42);
    for (const struct afe_chip *chip = afe_next(NULL); chip != NULL; chip = afe_next(chip)) {
        assert_contains(identity->chips, test_format("%s ", chip->name));
        ck_assert_uint_le(chip->state_size, DONGLE_CHIP_BYTES);
    }
    ck_assert_uint_eq(rig->driven, 0);
}
END_TEST

static const struct {
    struct link_pin pin;
    enum link_refusal refusal;
} bad_pins[] = {
    {{15, LINK_PIN_INPUT, 2, 0}, LINK_BAD_GPIO},
    {{64, LINK_PIN_INPUT, 2, 0}, LINK_BAD_GPIO},
    {{GP_LED, LINK_PIN_OUTPUT, LINK_OUT_SWITCH, 0}, LINK_GPIO_TWICE},
    {{20, LINK_PIN_INPUT, IN_LED, 0}, LINK_SIGNAL_TWICE},
    {{20, LINK_PIN_INPUT, 32, 0}, LINK_BAD_SIGNAL},
    {{20, LINK_PIN_INPUT, 2, LINK_OPEN_DRAIN}, LINK_BAD_SIGNAL},
    {{20, LINK_PIN_AFE_OUTPUT, 30, 0}, LINK_BAD_SIGNAL},
    {{20, LINK_PIN_I2C_SDA, 0, 0}, LINK_BAD_SIGNAL},
    {{20, LINK_ROLES, 0, 0}, LINK_BAD_SIGNAL},
};

START_TEST(a_bad_pin_is_refused_by_its_place_before_any_is_driven)
{
    struct rig *rig = rig_new("bq76952", 16);
    const uint32_t place = rig->config.n_pins++;
    rig->config.pins[place] = bad_pins[_i].pin;
    const struct link_verdict verdict = rig_configure(rig);
    ck_assert_int_eq(verdict.refusal, bad_pins[_i].refusal);
    ck_assert_int_eq(verdict.detail, place);
    ck_assert_uint_eq(rig->driven, 0);
}
END_TEST

START_TEST(bad_figures_are_refused)
{
    ck_assert_int_eq(rig_configure(rig_new("bq769", 16)).refusal, LINK_NO_SUCH_CHIP);
    ck_assert_int_eq(rig_configure(rig_new("bq76952", 17)).refusal, LINK_BAD_CELL_COUNT);
    struct rig *rig = rig_new("bq76952", 16);
    rig->config.gates[LINK_GATE_PRECHARGE].inputs = 1U << 2;
    ck_assert_int_eq(rig_configure(rig).refusal, LINK_GATE_UNWIRED);
    rig->config.pins[LINK_PIN_SPI_MISO] = rig->config.pins[--rig->config.n_pins];
    ck_assert_int_eq(rig_configure(rig).refusal, LINK_BUS_PIN_MISSING);
    rig->config.silence_us = 0;
    ck_assert_int_eq(rig_configure(rig).refusal, LINK_BAD_TIMING);
    rig->config.options = LINK_LOCK_STEP;
    rig->port.is_virtual = false;
    ck_assert_int_eq(rig_configure(rig).refusal, LINK_NO_LOCK_STEP);
    rig->config.n_pins = LINK_MAX_PINS + 1;
    ck_assert_int_eq(rig_configure(rig).refusal, LINK_TOO_MANY_PINS);
}
END_TEST

START_TEST(the_board_is_held_in_reset_between_cases_and_let_go_at_the_end)
{
    struct rig *rig = rig_new("bq76952", 16);
    for (int round = 0; round < 2; round++) {
        rig_configure(rig);
        ck_assert(!rig_level(rig, GP_RESET));
        rig_send_set(rig, 0);
        ck_assert(rig_level(rig, GP_RESET));
    }
    rig_send(rig, LINK_RELEASE, NULL, 0);
    ck_assert_uint_eq(rig->driven, 0);
    rig_send_set(rig, 0);
    ck_assert_int_eq(rig_last(rig, LINK_HALTED)->halted.cause, LINK_NOT_CONFIGURED);
}
END_TEST

START_TEST(a_set_waits_for_its_time)
{
    struct rig *rig = rig_new("bq76952", 16);
    rig_start(rig);
    rig->set.outputs = 1U << LINK_OUT_BUTTON;
    rig_send_set(rig, 3 * MS);
    rig->set.outputs = 0;
    rig_send_set(rig, 4 * MS);
    rig_wait(rig, 3 * MS - 1);
    ck_assert(!rig_level(rig, GP_BUTTON));
    rig_wait(rig, 1);
    ck_assert(rig_level(rig, GP_BUTTON));
    rig_wait(rig, MS);
    ck_assert(!rig_level(rig, GP_BUTTON));
}
END_TEST

START_TEST(edges_carry_their_time_and_their_polarity)
{
    struct rig *rig = rig_new("bq76952", 16);
    rig_start(rig);
    ck_assert_int_eq(rig_count(rig, LINK_EDGE), 1);
    ck_assert_uint_eq(rig_last(rig, LINK_EDGE)->edge.inputs, 0);
    rig_wait(rig, 1234 * US);
    rig_drive(rig, GP_LED, false);
    ck_assert_int_eq(rig_last(rig, LINK_EDGE)->edge.at_ns, 1234 * US);
    ck_assert_uint_eq(rig_last(rig, LINK_EDGE)->edge.inputs, 1U << IN_LED);
    ck_assert_uint_eq(rig_stats(rig)->toggled, 1U << GP_LED);
}
END_TEST

START_TEST(lateness_is_reported_and_halts_past_its_limit)
{
    struct rig *rig = rig_new("bq76952", 16);
    rig->config.max_late_us = 2000;
    rig_start(rig);
    rig_wait(rig, 3 * MS);
    rig_send_set(rig, LINK_AT_ONCE);
    rig_send_set(rig, 1 * MS);
    rig_wait(rig, 97 * MS);
    ck_assert_uint_eq(rig_last(rig, LINK_CLOCK)->clock.worst_late_us, 2000);
    ck_assert_uint_eq(rig_last(rig, LINK_CLOCK)->clock.sets_applied, 3);
    ck_assert_ptr_null(rig_last(rig, LINK_HALTED));
    rig_send_set(rig, 98 * MS - US);
    rig_assert_halted(rig, LINK_PC_LATE);
    ck_assert_uint_eq(rig_last(rig, LINK_HALTED)->halted.detail, 2001);
}
END_TEST

START_TEST(silence_opens_the_gates_and_a_late_set_does_not_close_them)
{
    struct rig *rig = rig_new("bq76952", 16);
    rig->config.silence_us = 5000000;
    rig_add_pin(rig, 20, LINK_PIN_AFE_OUTPUT, 4, 0);
    rig->config.gates[LINK_GATE_CHARGE].afe_low = 1U << 4;
    rig_start(rig);
    bq_arm_short_circuit(rig);
    rig_wait(rig, 5000 * MS - 1 - rig->now_ns);
    ck_assert(rig_level(rig, GP_DSG) && !rig_level(rig, 20));
    rig_wait(rig, 1);
    rig_send_set(rig, LINK_AT_ONCE);
    rig_assert_halted(rig, LINK_PC_SILENT);
    ck_assert_int_eq(rig_count(rig, LINK_HALTED), 2);
    ck_assert(!rig_level(rig, GP_DSG) && rig_level(rig, 20));
    ck_assert_int_eq(bq_read(rig, 0x14), -1);
}
END_TEST

START_TEST(a_lost_frame_a_wrong_message_or_a_second_program_halts)
{
    struct rig *rig = rig_new("bq76952", 16);
    rig_start(rig);
    rig->writer.sequence++;
    rig_send_set(rig, LINK_AT_ONCE);
    rig_assert_halted(rig, LINK_BAD_FRAME);
    rig_start(rig);
    rig_send(rig, LINK_SET, &rig->set, link_set_size(15));
    rig_assert_halted(rig, LINK_BAD_MESSAGE);
    rig_start(rig);
    rig_send(rig, LINK_HELLO, &(struct link_hello){0}, 4);
    rig_assert_halted(rig, LINK_REOPENED);
}
END_TEST

START_TEST(too_many_waiting_sets_halt)
{
    struct rig *rig = rig_new("bq76952", 16);
    rig_start(rig);
    for (unsigned i = 1; i <= DONGLE_SET_QUEUE; i++) {
        rig_send_set(rig, i * MS);
    }
    ck_assert_ptr_null(rig_last(rig, LINK_HALTED));
    rig_send_set(rig, 100 * MS);
    rig_assert_halted(rig, LINK_SETS_OVERFLOWED);
}
END_TEST

START_TEST(a_pc_that_stops_reading_loses_no_edge_unannounced)
{
    struct rig *rig = rig_new("bq76952", 16);
    rig_start(rig);
    rig->pc_reads = false;
    for (int i = 0; i < 2000; i++) {
        rig_wait(rig, US);
        rig_drive(rig, GP_LED, i % 2 != 0);
    }
    rig->pc_reads = true;
    rig_wait(rig, 0);
    rig_assert_halted(rig, LINK_REPORTS_OVERFLOWED);
    ck_assert_int_eq(rig_last(rig, LINK_EDGE)->edge.at_ns, (rig_count(rig, LINK_EDGE) - 1) * US);
}
END_TEST

START_TEST(the_outbox_keeps_order_as_it_wraps)
{
    static struct outbox outbox;
    struct link_reader reader = {0};
    uint32_t payload[200] = {0};
    uint32_t next = 0;
    while (next < 3000) {
        while (outbox_put(&outbox, LINK_SET, payload, 4 + payload[0] * 37 % 790, 0)) {
            payload[0]++;
        }
        const uint8_t *bytes = NULL;
        size_t used = 0;
        const size_t len = outbox_peek(&outbox, &bytes);
        const enum link_status status = link_read(&reader, bytes, len < 300 ? len : 300, &used);
        outbox_drop(&outbox, used);
        ck_assert(status == LINK_INCOMPLETE ||
                  (status == LINK_FRAME && afe_get32(reader.payload) == next++));
    }
}
END_TEST

START_TEST(in_lock_step_the_clock_stops_at_the_grant_or_the_first_edge)
{
    struct rig *rig = rig_new("bq76952", 16);
    rig->config.options = LINK_LOCK_STEP;
    rig_start(rig);
    ck_assert(dongle_waits_for_pc(&rig->dongle));
    rig_send(rig, LINK_RUN, &(struct link_run){5 * MS}, 8);
    ck_assert_int_eq(rig_last(rig, LINK_CLOCK)->clock.now_ns, 0); /* the first edge */

    rig_send(rig, LINK_RUN, &(struct link_run){5 * MS}, 8);
    rig_wait(rig, 2 * MS);
    ck_assert(!dongle_waits_for_pc(&rig->dongle));
    rig_drive(rig, GP_LED, false);
    ck_assert(dongle_waits_for_pc(&rig->dongle));
    ck_assert_int_eq(rig_last(rig, LINK_CLOCK)->clock.now_ns, 2 * MS);

    rig_send(rig, LINK_RUN, &(struct link_run){5 * MS}, 8);
    rig_wait(rig, 3 * MS);
    ck_assert(dongle_waits_for_pc(&rig->dongle));
    ck_assert_int_eq(rig_last(rig, LINK_CLOCK)->clock.now_ns, 5 * MS);
    ck_assert_int_eq(rig_count(rig, LINK_CLOCK), 3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_is_silent_until_greeted_and_then_names_its_chips);
    tcase_add_loop_test(tests, a_bad_pin_is_refused_by_its_place_before_any_is_driven, 0,
                        COUNT_OF(bad_pins));
    tcase_add_test(tests, bad_figures_are_refused);
    tcase_add_test(tests, the_board_is_held_in_reset_between_cases_and_let_go_at_the_end);
    tcase_add_test(tests, a_set_waits_for_its_time);
    tcase_add_test(tests, edges_carry_their_time_and_their_polarity);
    tcase_add_test(tests, lateness_is_reported_and_halts_past_its_limit);
    tcase_add_test(tests, silence_opens_the_gates_and_a_late_set_does_not_close_them);
    tcase_add_test(tests, a_lost_frame_a_wrong_message_or_a_second_program_halts);
    tcase_add_test(tests, too_many_waiting_sets_halt);
    tcase_add_test(tests, a_pc_that_stops_reading_loses_no_edge_unannounced);
    tcase_add_test(tests, the_outbox_keeps_order_as_it_wraps);
    tcase_add_test(tests, in_lock_step_the_clock_stops_at_the_grant_or_the_first_edge);
}
