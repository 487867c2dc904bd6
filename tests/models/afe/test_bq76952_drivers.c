/* Habits of public drivers that work on real boards, and which warnings a published time backs. */
#include "tests/models/afe/wire.h"

enum { PF_ENABLE = 0x24, SEAL = 0x30, MANUFACTURING_STATUS = 0x57, MFG_STATUS_INIT = 0x9343 };

static void power_i2c(struct rig *rig)
{
    rig_power_chip(rig, &bq76952_i2c_chip, &(struct afe_config){.n_cells = 16});
    rig_wait(rig, 300 * MS);
}

static void in_config_update(struct rig *rig, int code)
{
    rig_command(rig, SET_CFGUPDATE);
    rig_command(rig, code);
    rig_command(rig, EXIT_CFGUPDATE);
    rig_wait(rig, 300 * MS);
}

START_TEST(fet_enable_inside_config_update_lasts_unless_assumed_otherwise)
{
    struct rig rig;
    rig_power(&rig);
    rig_assume(&rig, config_update_stores_fet_enable, _i);
    in_config_update(&rig, FET_ENABLE);
    assert_pins(&rig, _i ? CHG | DSG : 0);
    in_config_update(&rig, 0x0001);
    assert_pins(&rig, _i ? CHG | DSG : 0);
}

START_TEST(a_toggle_inside_config_update_stores_its_own_bit_alone)
{
    struct rig rig;
    rig_power(&rig);
    in_config_update(&rig, FET_ENABLE);
    in_config_update(&rig, PF_ENABLE);
    ck_assert_int_eq(rig_fetch(&rig, MFG_STATUS_INIT, 0, 2), 0x10);
    in_config_update(&rig, FET_ENABLE);
    ck_assert_int_eq(rig_fetch(&rig, MANUFACTURING_STATUS, 0, 2), 0x00);
}

START_TEST(fet_enable_after_writing_its_bit_does_not_undo_the_write)
{
    struct rig rig;
    rig_power(&rig);
    rig_command(&rig, SET_CFGUPDATE);
    rig_store(&rig, MFG_STATUS_INIT, 2, 0x50);
    rig_command(&rig, FET_ENABLE);
    rig_command(&rig, EXIT_CFGUPDATE);
    rig_wait(&rig, 300 * MS);
    assert_pins(&rig, CHG | DSG);
}

START_TEST(fet_enable_outside_config_update_stores_nothing)
{
    struct rig rig;
    rig_power(&rig);
    rig_command(&rig, FET_ENABLE);
    ck_assert_int_eq(rig_fetch(&rig, MFG_STATUS_INIT, 0, 2), 0x40);
}

/* SLUUBY2B, 13.3.10.1. */
START_TEST(seal_loads_mfg_status_init)
{
    struct rig rig;
    rig_power(&rig);
    if (_i) {
        in_config_update(&rig, FET_ENABLE);
    } else {
        rig_command(&rig, FET_ENABLE);
    }
    rig_wait(&rig, 300 * MS);
    assert_pins(&rig, CHG | DSG);
    rig_command(&rig, SEAL);
    assert_pins(&rig, _i ? CHG | DSG : 0);
}

START_TEST(stores_without_a_pause_land_and_break_no_rule)
{
    struct rig rig;
    power_i2c(&rig);
    wire_i2c(&rig, "10 3E 90 00");
    rig_wait(&rig, 2 * MS);
    wire_i2c(&rig, "10 3E 86 92 05");
    wire_i2c(&rig, "10 60 E2 05");
    wire_i2c(&rig, "10 3E 87 92 15");
    wire_i2c(&rig, "10 60 D1 05");
    wire_i2c(&rig, "10 3E 86 92");
    rig_wait(&rig, MS);
    wire_i2c(&rig, "10 40 Sr 11 [05 15]");
    ck_assert_uint_eq(wire_warnings(&rig), 0);
}

/* The times are those of SLUUBY2B, table 9-2, and the 200 us of the text above it. */
static const struct {
    const char *first[2];
    const char *next;
    int64_t least_us;
    enum afe_warning warning;
} pauses[] = {
    {{"", "10 3E 95 00"}, "10 3E 01 00", 550, AFE_WARN_COMMAND_OVERRUN},
    {{"10 3E 97 00 04", "10 60 64 05"}, "10 3E 01 00", 495, AFE_WARN_COMMAND_OVERRUN},
    {{"", "10 3E 01 00"}, "10 5F Sr 11 [00]", 400, AFE_WARN_READ_TOO_EARLY},
    {{"", "10 3E 87 92"}, "10 5F Sr 11 [00]", 200, AFE_WARN_READ_TOO_EARLY},
    {{"", "10 3E 07 00"}, "10 5F Sr 11 [00]", 200, AFE_WARN_READ_TOO_EARLY},
};

START_TEST(a_warning_ends_with_the_published_time)
{
    for (unsigned early = 0; early <= 1; early++) {
        struct rig rig;
        power_i2c(&rig);
        rig_assume(&rig, memory_access_time, 5 * MS);
        wire_i2c(&rig, pauses[_i].first[0]);
        wire_i2c(&rig, pauses[_i].first[1]);
        rig_wait(&rig, (pauses[_i].least_us - early) * US);
        wire_i2c(&rig, pauses[_i].next);
        ck_assert_uint_eq(rig.afe->warnings[pauses[_i].warning], early);
        ck_assert_uint_eq(wire_warnings(&rig), early);
    }
}

START_TEST(a_subcommand_without_data_may_have_a_checksum)
{
    struct rig rig;
    power_i2c(&rig);
    wire_i2c(&rig, "10 3E 22 00");
    wire_i2c(&rig, _i ? "10 60 DC 04" : "10 60 DD 04");
    rig_wait(&rig, 300 * MS);
    assert_pins(&rig, CHG | DSG);
    assert_warned(&rig, BAD_CHECKSUM, (unsigned)_i);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, fet_enable_inside_config_update_lasts_unless_assumed_otherwise, 0,
                        2);
    tcase_add_test(tests, a_toggle_inside_config_update_stores_its_own_bit_alone);
    tcase_add_test(tests, fet_enable_after_writing_its_bit_does_not_undo_the_write);
    tcase_add_test(tests, fet_enable_outside_config_update_stores_nothing);
    tcase_add_loop_test(tests, seal_loads_mfg_status_init, 0, 2);
    tcase_add_test(tests, stores_without_a_pause_land_and_break_no_rule);
    tcase_add_loop_test(tests, a_warning_ends_with_the_published_time, 0, COUNT_OF(pauses));
    tcase_add_loop_test(tests, a_subcommand_without_data_may_have_a_checksum, 0, 2);
}
