/* The other side of assumptions whose defaults the other tests rely on. */
#include "tests/models/afe/rig.h"

START_TEST(an_early_frame_can_be_served)
{
    struct rig rig;
    rig_power(&rig);
    rig_assume(&rig, early_frame_is_dropped, false);
    rig_frame(&rig, 0x14FFF0, 3, 10 * US);
    ck_assert_uint_eq(rig_frame(&rig, 0xE682BA, 3, 50 * US), 0xFFFF00);
    ck_assert_int_eq(rig_read_word(&rig, ALARM_ENABLE), 0xF882);
}

START_TEST(a_reply_outlives_the_oscillator_or_not)
{
    struct rig rig;
    rig_power(&rig);
    rig_assume(&rig, reply_outlives_oscillator, _i);
    rig_frame(&rig, 0x14FFF0, 3, 2 * SECOND);
    rig_frame(&rig, 0x15FFE5, 3, 135 * US);
    ck_assert_uint_eq(rig_frame(&rig, 0x15FFE5, 3, 0), _i ? 0x14E4B1 : 0xFFFF00);
}

START_TEST(unlisted_addresses_read_what_is_assumed)
{
    struct rig rig;
    static const int addresses[] = {0x08, 0x09, 0x3C, 0x3D, 0x7C, 0x7D, 0x7E};
    rig_power(&rig);
    ck_assert_int_eq(rig_read(&rig, 0x08), 0);
    rig_assume(&rig, unlisted_value, 0x5A);
    for (int i = 0; i < COUNT_OF(addresses); i++) {
        rig_write(&rig, addresses[i], 1);
        ck_assert_int_eq(rig_read(&rig, addresses[i]), 0x5A);
    }
}

START_TEST(a_busy_buffer_can_be_cleared)
{
    struct rig rig;
    rig_power(&rig);
    rig_assume(&rig, busy_buffer_is_cleared, true);
    rig_command(&rig, 0x0001);
    rig_write_word(&rig, 0x3E, 0x0001);
    ck_assert_int_eq(rig_read(&rig, 0x40), 0);
}

START_TEST(config_update_clears_faults_or_not)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9294, 1, 60}));
    rig_assume(&rig, config_update_clears_faults, _i);
    rig_current(&rig, -50000);
    rig_wait(&rig, MS);
    rig_current(&rig, 0);
    rig_configure(&rig, NO_SETTINGS);
    assert_pins(&rig, _i ? CHG | DSG : 0);
}

START_TEST(the_host_can_turn_fets_on_at_once)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9308, 1, 0x2D}));
    rig_assume(&rig, host_turn_on_waits_for_tick, false);
    rig_command(&rig, 0x96);
    assert_pins(&rig, CHG | DSG);
}

START_TEST(the_body_diode_overrides_the_host_or_not)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_assume(&rig, body_diode_overrides_host, _i);
    rig_command(&rig, 0x93);
    rig_current(&rig, 1000);
    rig_wait_seconds(&rig, 1);
    assert_pins(&rig, _i ? CHG | DSG : CHG);
}

START_TEST(balancing_can_start_at_once)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    rig_assume(&rig, balancing_waits_for_tick, false);
    rig_store(&rig, 0x83, 2, 6);
    ck_assert_uint_eq(rig.afe->out.bleed[0], 6);
}

START_TEST(an_overrange_cell_can_saturate)
{
    struct rig rig;
    rig_power(&rig);
    rig_assume(&rig, overrange_cell_flips, false);
    rig_cell(&rig, 1, 7000);
    rig_wait(&rig, 100 * MS);
    ck_assert_int_eq(rig_read_signed(&rig, CELL_1), 6060);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_early_frame_can_be_served);
    tcase_add_loop_test(tests, a_reply_outlives_the_oscillator_or_not, 0, 2);
    tcase_add_test(tests, unlisted_addresses_read_what_is_assumed);
    tcase_add_test(tests, a_busy_buffer_can_be_cleared);
    tcase_add_loop_test(tests, config_update_clears_faults_or_not, 0, 2);
    tcase_add_test(tests, the_host_can_turn_fets_on_at_once);
    tcase_add_loop_test(tests, the_body_diode_overrides_the_host_or_not, 0, 2);
    tcase_add_test(tests, balancing_can_start_at_once);
    tcase_add_test(tests, an_overrange_cell_can_saturate);
}
