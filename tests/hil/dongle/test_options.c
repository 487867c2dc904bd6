/* The chip's options, over the link. */
#include <stdio.h>

#include "tests/hil/dongle/rig.h"

static uint32_t send_option(struct rig *rig, const char *name, uint32_t index, uint32_t value)
{
    struct link_afe_option option = {.first_index = index, .n_values = 1, .values = {value}};
    snprintf(option.name, sizeof option.name, "%s", name);
    rig_send(rig, LINK_OPTION, &option, sizeof option);
    return rig_last(rig, LINK_VERDICT)->verdict.refusal;
}

static struct rig *configured(void)
{
    struct rig *rig = rig_new("bq76952", 4);
    ck_assert_uint_eq(rig_configure(rig).refusal, LINK_ACCEPTED);
    return rig;
}

START_TEST(options_act_for_one_case)
{
    struct rig *rig = configured();
    ck_assert_uint_eq(send_option(rig, "cell_inputs", 0, 0x000F), LINK_ACCEPTED);
    ck_assert_uint_eq(send_option(rig, "unlisted_value", 0, 0x5A), LINK_ACCEPTED);
    rig_send_set(rig, 0);
    rig_wait(rig, 300 * MS);
    ck_assert_int_gt(bq_read_word(rig, 0x1A), 3290); /* input 4 */
    ck_assert_int_eq(bq_read(rig, 0x7E), 0x5A);
    rig_start(rig);
    rig_wait(rig, 300 * MS);
    ck_assert_int_gt(bq_read_word(rig, 0x32), 3290); /* input 16 */
    ck_assert_int_eq(bq_read(rig, 0x7E), 0);
}

static const struct {
    const char *name;
    uint32_t index;
    uint32_t value;
    enum link_refusal refusal;
} misfits[] = {
    {"first_port", 0, 0, LINK_NO_SUCH_OPTION},
    {"unlisted_value", 0, 256, LINK_BAD_OPTION_VALUE},
    {"unlisted_value", 1, 0, LINK_BAD_OPTION_VALUE},
    {"otp", 0x9345, 0, LINK_BAD_OPTION_VALUE},
    {"cell_inputs", 0, 0x10007, LINK_BAD_OPTION_VALUE},
    {"cell_inputs", 0, 0x001F, LINK_ACCEPTED}, /* five inputs for four cells */
    {"bus", 0, 2, LINK_ACCEPTED},              /* I2C, on the pins of SPI */
};

START_TEST(no_case_plays_with_an_option_that_does_not_fit)
{
    struct rig *rig = configured();
    ck_assert_uint_eq(send_option(rig, misfits[_i].name, misfits[_i].index, misfits[_i].value),
                      misfits[_i].refusal);
    rig_send_set(rig, 0);
    rig_assert_halted(rig, LINK_BAD_MESSAGE);
}

START_TEST(an_option_out_of_turn_is_refused)
{
    struct rig *rig = rig_new("bq76952", 4);
    ck_assert_uint_eq(send_option(rig, "unlisted_value", 0, 1), LINK_OPTION_OUT_OF_TURN);
    rig_start(rig);
    ck_assert_uint_eq(send_option(rig, "unlisted_value", 0, 1), LINK_OPTION_OUT_OF_TURN);
    rig_assert_halted(rig, LINK_BAD_MESSAGE);
}

START_TEST(the_configuration_may_carry_an_eeprom_image)
{
    struct rig *rig = rig_new("sh367309", 16);
    rig->config.options |= LINK_HAS_EEPROM;
    rig->config.eeprom[0x0E] = 0x21;
    rig_start(rig);
    rig_wait(rig, 300 * MS);
    const int64_t now_ns = RIG_ORIGIN_NS + rig->now_ns;
    dongle_i2c_start(&rig->dongle, 0x34, now_ns);
    dongle_i2c_write(&rig->dongle, 0x0E, now_ns);
    dongle_i2c_write(&rig->dongle, 1, now_ns);
    dongle_i2c_start(&rig->dongle, 0x35, now_ns);
    ck_assert_uint_eq(dongle_i2c_read(&rig->dongle, now_ns), 0x21);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, options_act_for_one_case);
    tcase_add_loop_test(tests, no_case_plays_with_an_option_that_does_not_fit, 0,
                        COUNT_OF(misfits));
    tcase_add_test(tests, an_option_out_of_turn_is_refused);
    tcase_add_test(tests, the_configuration_may_carry_an_eeprom_image);
}
