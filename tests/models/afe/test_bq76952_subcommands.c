/* The transfer buffer, data memory, CONFIG_UPDATE and security. */
#include "tests/models/afe/rig.h"

#define SCD_DELAY 0x9287

struct transfer {
    uint16_t code;
    uint8_t data[4];
    uint8_t checksum;
    uint8_t length;
};

static const struct transfer reads[] = {
    {0x0001, {0x95, 0x76}, 0xF3, 6},
    {0x0057, {0x40, 0x00}, 0x68, 6},
};

static const struct transfer memory_writes[] = {
    {0x9180, {0x7A, 0x30}, 0x44, 6},
    {0x9287, {0x15}, 0xD1, 5},
    {0x9286, {0x05}, 0xE2, 5},
    {0x9278, {0x48}, 0xAD, 5},
    {0x9261, {0x8C}, 0x80, 5},
    {0x9304, {0x07, 0x80}, 0xE1, 6},
    {0x91A8, {0x55, 0x30, 0xF2, 0x40}, 0x0F, 8},
};

static void send(struct rig *rig, const struct transfer *transfer)
{
    rig_write_word(rig, 0x3E, transfer->code);
    for (int i = 0; i < transfer->length - 4; i++) {
        rig_write(rig, 0x40 + i, transfer->data[i]);
    }
    rig_write(rig, 0x60, transfer->checksum);
    rig_write(rig, 0x61, transfer->length);
    rig_wait(rig, MS);
}

static void assert_reads_back(struct rig *rig, const struct transfer *transfer)
{
    rig_command(rig, transfer->code);
    ck_assert_int_eq(rig_read_word(rig, 0x3E), transfer->code);
    for (int i = 0; i < transfer->length - 4; i++) {
        ck_assert_int_eq(rig_read(rig, 0x40 + i), transfer->data[i]);
    }
}

static int security(struct rig *rig)
{
    return rig_read(rig, BATTERY_STATUS + 1) & 3;
}

START_TEST(a_read_gives_data_checksum_and_length)
{
    struct rig rig;
    rig_power(&rig);
    assert_reads_back(&rig, &reads[_i]);
    ck_assert_int_eq(rig_read(&rig, 0x60), reads[_i].checksum);
    ck_assert_int_eq(rig_read(&rig, 0x61), reads[_i].length);
}

START_TEST(a_write_with_the_right_checksum_is_stored)
{
    struct rig rig;
    rig_power(&rig);
    rig_command(&rig, SET_CFGUPDATE);
    send(&rig, &memory_writes[_i]);
    rig_command(&rig, 0x0001);
    assert_reads_back(&rig, &memory_writes[_i]);
}

START_TEST(known_transfers_balance_cells_and_force_a_fet_off)
{
    struct rig rig;
    rig_start(&rig, NO_SETTINGS);
    send(&rig, &(struct transfer){0x0083, {0x05, 0x00}, 0x77, 6});
    send(&rig, &(struct transfer){0x0097, {0x04}, 0x64, 5});
    assert_pins(&rig, DSG);
    rig_wait_seconds(&rig, 1);
    ck_assert_uint_eq(rig.afe->out.bleed[0], 5);
}

START_TEST(a_wrong_checksum_or_length_changes_nothing)
{
    static const uint8_t pairs[][2] = {{0xD0, 5}, {0xD1, 4}, {0xD1, 3}, {0xD1, 0x25}, {0xD1, 0xFF}};
    struct rig rig;
    rig_power(&rig);
    rig_command(&rig, SET_CFGUPDATE);
    rig_command(&rig, SCD_DELAY);
    rig_write(&rig, 0x40, 0x15);
    rig_write(&rig, 0x60, pairs[_i][0]);
    rig_write(&rig, 0x61, pairs[_i][1]);
    ck_assert_int_eq(rig_fetch(&rig, SCD_DELAY, 0, 1), 2);
}

START_TEST(the_code_reads_ff_and_the_buffer_is_stale_until_the_time_is_up)
{
    static const int times[][2] = {{0x0002, 400}, {0x0004, 8500}, {0x0075, 660}, {0x0090, 2000}};
    struct rig rig;
    rig_power(&rig);
    rig_command(&rig, 0x0001);
    for (int late = 0; late <= 1; late++) {
        rig_write(&rig, 0x3E, times[_i][0]);
        rig_frame(&rig, 0xBF008C, 3, 50 * US);
        rig_frame(&rig, 0x40FFA8, 3, (times[_i][1] - 50 - 2 * 24 - 1 + late) * US);
        const uint32_t first_byte = rig_frame(&rig, rig_with_crc(0x3E, 0), 3, 50 * US);
        if (!late) {
            ck_assert_uint_eq(first_byte, 0x4095B9);
        }
        ck_assert_uint_eq(rig_frame(&rig, 0x40FFA8, 3, 50 * US),
                          rig_with_crc(0x3E, late ? times[_i][0] : 0xFF));
    }
}

START_TEST(a_fetch_keeps_what_the_host_has_written)
{
    struct rig rig;
    rig_power(&rig);
    rig_write_word(&rig, 0x3E, 0x9286);
    rig_write(&rig, 0x40, 0x05);
    rig_wait(&rig, MS);
    ck_assert_int_eq(rig_buffer(&rig, 0, 2), 0x0205);
}

START_TEST(data_memory_comes_in_32_bytes_even_at_its_end)
{
    struct rig rig;
    rig_power(&rig);
    ck_assert_int_eq(rig_fetch(&rig, 0x9343, 0, 4), 0x40);
    ck_assert_int_eq(rig_read(&rig, 0x60), 0xFF - (0x43 + 0x93 + 0x40) % 256);
    ck_assert_int_eq(rig_read(&rig, 0x61), 0x24);
}

START_TEST(data_memory_has_its_defaults)
{
    static const struct setting defaults[] = {
        {0x91A8, 4, 0x40EF41F2}, {0x91AC, 4, 0x4A081C6A}, {0x91EA, 2, -15524}, {0x9234, 2, 0x2982},
        {0x9239, 1, 0x10},       {0x9261, 1, 0x88},       {0x9278, 1, 86},     {0x928A, 2, -4000},
        {0x92AC, 1, 256 - 20},   {0x92FD, 1, 0x07},       {0x9308, 1, 0x0D},   {0x933F, 2, 3900},
    };
    struct rig rig;
    rig_power(&rig);
    for (int i = 0; i < COUNT_OF(defaults); i++) {
        ck_assert_int_eq(rig_fetch(&rig, defaults[i].address, 0, defaults[i].size),
                         defaults[i].value);
    }
}

START_TEST(a_gain_of_0_reads_as_the_trim_outside_config_update)
{
    struct rig rig;
    rig_power(&rig);
    ck_assert_int_eq(rig_fetch(&rig, 0x9180, 0, 2), 12120);
    ck_assert_int_eq(rig_fetch(&rig, 0x91A6, 0, 2), 4040);
    rig_command(&rig, SET_CFGUPDATE);
    ck_assert_int_eq(rig_fetch(&rig, 0x9180, 0, 2), 0);
}

START_TEST(a_repeated_write_toggles_once_unless_assumed_otherwise)
{
    struct rig rig;
    rig_power(&rig);
    rig_assume(&rig, repeated_write_runs_again, _i);
    rig_command(&rig, FET_ENABLE);
    ck_assert_int_eq(rig_fetch(&rig, 0x0057, 0, 2), _i ? 0x40 : 0x50);
}

START_TEST(an_overrun_subcommand_completes_unless_assumed_otherwise)
{
    struct rig rig;
    rig_power(&rig);
    rig_assume(&rig, overrun_drops_subcommand, _i);
    rig_write_word(&rig, 0x3E, FET_ENABLE);
    ck_assert_int_eq(rig_fetch(&rig, 0x0057, 0, 2), _i ? 0x40 : 0x50);
}

START_TEST(a_subcommand_sent_on_the_heels_of_reset_is_lost)
{
    struct rig rig;
    rig_power(&rig);
    rig_write_word(&rig, 0x3E, RESET);
    rig_write(&rig, 0x3E, SET_CFGUPDATE);
    rig_frame(&rig, 0xBF008C, 3, 60 * MS);
    ck_assert_int_eq(rig_read_word(&rig, BATTERY_STATUS), 0x018C);
}

START_TEST(control_status_takes_subcommands_too)
{
    struct rig rig;
    rig_power(&rig);
    rig_write_word(&rig, CONTROL_STATUS, 0x0001);
    rig_frame(&rig, rig_with_crc(0x00, 0), 3, 500 * US);
    ck_assert_uint_eq(rig_frame(&rig, rig_with_crc(0x01, 0), 3, 50 * US), rig_with_crc(0, 0xA5));
    ck_assert_uint_eq(rig_frame(&rig, rig_with_crc(0x01, 0), 3, 50 * US), rig_with_crc(1, 0xFF));
    ck_assert_int_eq(rig_read_word(&rig, CONTROL_STATUS), 0);
    ck_assert_int_eq(rig_buffer(&rig, 0, 2), 0x7695);
}

START_TEST(config_update_stops_the_chip_and_forgets_fet_enable)
{
    struct rig rig;
    rig_power(&rig);
    ck_assert_int_eq(rig_read_word(&rig, BATTERY_STATUS), 0x018C);
    rig_command(&rig, FET_ENABLE);
    rig_wait(&rig, 250 * MS);
    assert_pins(&rig, CHG | DSG);
    rig_command(&rig, SET_CFGUPDATE);
    assert_pins(&rig, 0);
    rig_cell(&rig, 1, 3400);
    rig_wait(&rig, SECOND);
    ck_assert_int_eq(rig_read_word(&rig, BATTERY_STATUS), 0x018D);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1), 3300);
    rig_command(&rig, EXIT_CFGUPDATE);
    rig_wait(&rig, 500 * MS);
    ck_assert_int_eq(rig_read_word(&rig, BATTERY_STATUS), 0x0184);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1), 3400);
    assert_pins(&rig, 0);
}

START_TEST(a_write_outside_config_update_waits_for_a_restart_unless_assumed_otherwise)
{
    struct rig rig;
    rig_power(&rig);
    rig_assume(&rig, live_writes_apply_at_once, _i);
    rig_store(&rig, 0x91B0, 2, 10);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1), _i ? 3290 : 3300);
    rig_configure(&rig, NO_SETTINGS);
    ck_assert_int_eq(rig_read_word(&rig, CELL_1), 3290);
}

START_TEST(a_sealed_chip_hides_its_memory_until_it_gets_the_keys)
{
    struct rig rig;
    rig_power(&rig);
    rig_command(&rig, 0x0030);
    ck_assert_int_eq(security(&rig), 3);
    ck_assert_int_eq(rig_fetch(&rig, 0x0001, 0, 2), 0x7695);
    ck_assert_int_ne(rig_fetch(&rig, 0x9278, 0, 1), 86);
    rig_command(&rig, SET_CFGUPDATE);
    ck_assert_int_eq(rig_read(&rig, BATTERY_STATUS) & 1, 0);

    rig_command(&rig, 0x0414);
    rig_wait(&rig, 4 * SECOND);
    rig_command(&rig, 0x3672);
    ck_assert_int_eq(security(&rig), 3);
    rig_command(&rig, 0x0414);
    rig_command(&rig, 0x3672);
    ck_assert_int_eq(security(&rig), 2);
    ck_assert_int_eq(rig_fetch(&rig, 0x9278, 0, 1), 86);
    rig_command(&rig, 0xFFFF);
    ck_assert_int_eq(security(&rig), 2);
    rig_command(&rig, 0xFFFF);
    ck_assert_int_eq(security(&rig), 1);
}

START_TEST(keys_are_big_endian_and_can_be_changed)
{
    struct rig rig;
    rig_power(&rig);
    ck_assert_int_eq(rig_fetch(&rig, 0x0035, 0, 4), 0x72361404);
    rig_store(&rig, 0x0035, 8, 0x0000000078563412);
    rig_command(&rig, 0x0030);
    rig_command(&rig, 0x1234);
    rig_command(&rig, 0x5678);
    ck_assert_int_eq(security(&rig), 2);
}

START_TEST(perm_seal_refuses_the_keys_and_lock_cfg_refuses_config_update)
{
    struct rig rig;
    rig_start(&rig, SETTINGS({0x9256, 1, 0x05}));
    rig_command(&rig, 0x0414);
    rig_command(&rig, 0x3672);
    ck_assert_int_eq(security(&rig), 3);

    rig_start(&rig, SETTINGS({0x9256, 1, 0x02}));
    rig_command(&rig, SET_CFGUPDATE);
    assert_pins(&rig, CHG | DSG);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_read_gives_data_checksum_and_length, 0, COUNT_OF(reads));
    tcase_add_loop_test(tests, a_write_with_the_right_checksum_is_stored, 0,
                        COUNT_OF(memory_writes));
    tcase_add_test(tests, known_transfers_balance_cells_and_force_a_fet_off);
    tcase_add_loop_test(tests, a_wrong_checksum_or_length_changes_nothing, 0, 5);
    tcase_add_loop_test(tests, the_code_reads_ff_and_the_buffer_is_stale_until_the_time_is_up, 0,
                        4);
    tcase_add_test(tests, a_fetch_keeps_what_the_host_has_written);
    tcase_add_test(tests, data_memory_comes_in_32_bytes_even_at_its_end);
    tcase_add_test(tests, data_memory_has_its_defaults);
    tcase_add_test(tests, a_gain_of_0_reads_as_the_trim_outside_config_update);
    tcase_add_loop_test(tests, a_repeated_write_toggles_once_unless_assumed_otherwise, 0, 2);
    tcase_add_loop_test(tests, an_overrun_subcommand_completes_unless_assumed_otherwise, 0, 2);
    tcase_add_test(tests, a_subcommand_sent_on_the_heels_of_reset_is_lost);
    tcase_add_test(tests, control_status_takes_subcommands_too);
    tcase_add_test(tests, config_update_stops_the_chip_and_forgets_fet_enable);
    tcase_add_loop_test(
        tests, a_write_outside_config_update_waits_for_a_restart_unless_assumed_otherwise, 0, 2);
    tcase_add_test(tests, a_sealed_chip_hides_its_memory_until_it_gets_the_keys);
    tcase_add_test(tests, keys_are_big_endian_and_can_be_changed);
    tcase_add_test(tests, perm_seal_refuses_the_keys_and_lock_cfg_refuses_config_update);
}
