/* Which pack is which, and what a slave does and does not say. */
#include "tests/firmware/bank/bus.h"

static bool answers_host_at(int address)
{
    return exchange(ascii_frame(address, 0x4F, "")).len != 0;
}

START_TEST(the_host_port_answers_at_the_dialled_address_alone)
{
    bus.dip = (uint8_t)(0xA0 | _i);
    bus_power_on(v2_bank);
    for (int address = 0; address < 16; address++) {
        ck_assert_int_eq(answers_host_at(address), address == _i);
    }
}
END_TEST

START_TEST(switches_that_the_board_lacks_are_not_read)
{
    bus.dip = 0x30;
    bus_power_on("host.protocol=seplos-v2\nbank.packs=16\nbank.dip=4\n");
    bus_run_ms(3000);
    ck_assert_str_eq(bus.sent, "");
    bus.dip = 0x35;
    bus_run_ms(1000);
    ck_assert(answers_host_at(5));
}
END_TEST

START_TEST(a_lone_pack_leaves_the_bus_alone_and_speaks_for_itself)
{
    bus_power_on(_i == 0 ? v2_bank : v3_bank);
    ck_assert_int_eq(bus_summary().limits.discharge_ma, 120000);
    bus_run_ms(15000);
    ck_assert_str_eq(bus.sent, "");
    ck_assert_int_eq(bus_summary().n_offline, 0);
}
END_TEST

START_TEST(a_slave_answers_its_own_poll_and_never_the_inverter)
{
    bus.dip = 2;
    bus_power_on(v2_bank);
    struct summary summary;
    ck_assert(!inverter_source(&rig.bms, &summary));
    ck_assert_str_eq(bus_tell(ascii_frame(1, 0x5A, "")), "");
    ck_assert_str_eq(bus_tell(ascii_frame(2, 0x45, "0006")), "");
    bus_v2_slave(2, 0, 50, "00 00 00 00 00 00 03 02 A0 10"); /* its clock is not set */
    bus_tell(ascii_frame(2, 0x5A, ""));
    ck_assert_int_eq(bus_count(bus.scripts[2].reply), 1);
    /* That of a twin is no poll. */
    ck_assert_str_eq(bus_tell(bus.scripts[2].reply), "");
    rig.bms.inverter.measured = false;
    ck_assert_str_eq(bus_tell(ascii_frame(2, 0x5A, "")), "");
}
END_TEST

static struct bytes offer(int address)
{
    return modbus_frame(test_format("FF 6A 02 41 %02X", address));
}

static bool answers_poll_at(int address)
{
    return bus_tell(modbus_frame(test_format("%02X 04 1000 0012", address)))[0] != '\0';
}

START_TEST(a_slave_takes_the_address_that_is_offered_while_its_wire_is_high)
{
    bus.dip = 9;
    bus.links = HAL_LINK_UPSTREAM;
    bus_power_on(v3_bank);
    bus_tell(offer(1));
    ck_assert(!bus.chain_out && !answers_poll_at(0) && !answers_poll_at(1) && !answers_poll_at(9));
    bus.links |= HAL_LINK_CHAIN;
    bus_tell(offer(2));
    bus.links = HAL_LINK_UPSTREAM;
    ck_assert(!bus.chain_out && answers_poll_at(2));
    ck_assert_uint_gt(exchange(modbus_frame("02 04 1000 0012")).len, 0);
    bus_tell(offer(4));
    ck_assert(!bus.chain_out);
    bus_tell(offer(3));
    ck_assert(bus.chain_out);
    ck_assert(answers_poll_at(2) && !bus.chain_out);
}
END_TEST

START_TEST(only_a_board_with_both_can_change_from_switches_to_the_chain)
{
    bus.links = HAL_LINK_DOWNSTREAM;
    bus_power_on(v2_bank);
    ck_assert_int_eq(get_parameter("bank.automatic"), 0);
    ck_assert_str_ne(set_parameters("bank.packs=2\n"), set_parameters("bank.automatic=1\n"));
    rig_restart();
    bus_run_ms(500);
    ck_assert_int_eq(bus_count(ascii_frame(0xFF, 0xEC, "02 41 01")), 1);
    bus_power_on(v3_bank);
    set_parameters("bank.automatic=0\n");
    ck_assert_int_eq(rig.bms.settings.bank.automatic, 1);
}
END_TEST

static const char *const nonsense[][2] = {
    {"bank.protocol=pace\n", "setting bank.protocol is not seplos-v2 or seplos-v3"},
    {"bank.protocol=seplos-v2\nbank.button=all\n", "setting bank.button is not master or any"},
    {"bank.button=any\n", "setting bank.button needs bank.protocol"},
    {"bank.protocol=seplos-v2\nbank.automatic=1\n", "setting bank.automatic needs"},
};

START_TEST(senseless_settings_are_refused_by_name)
{
    bus_power_on(v2_board);
    rig.page = test_format("%s%s", nonsense[_i][0], rig.page);
    rig_restart();
    ck_assert(state_has(&rig.bms.state, GROUP_FAULT, FAULT_SETTINGS));
    assert_contains(rig.log, nonsense[_i][1]);
}
END_TEST

START_TEST(noise_moves_a_slave_to_nothing_and_does_not_deafen_it)
{
    bus.links = HAL_LINK_UPSTREAM | HAL_LINK_CHAIN;
    bus_power_on(_i == 0 ? test_format("bank.automatic=1\n%s", v2_bank) : v3_bank);
    bus_tell(_i == 0 ? ascii_frame(0xFF, 0xEC, "02 41 01") : offer(1));
    for (int burst = 0; burst < 100; burst++) {
        struct bytes noise = {rig_random() % 300, {0}};
        for (size_t i = 0; i < noise.len; i++) {
            noise.at[i] = (uint8_t)rig_random();
        }
        ck_assert_str_eq(bus_tell(noise), "");
        ck_assert(_i == 0 ? bus_tell(ascii_frame(1, 0x5A, ""))[0] != '\0' : answers_poll_at(1));
    }
    ck_assert(!button_orders_off(&rig.bms));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_host_port_answers_at_the_dialled_address_alone, 0, 16);
    tcase_add_test(tests, switches_that_the_board_lacks_are_not_read);
    tcase_add_loop_test(tests, a_lone_pack_leaves_the_bus_alone_and_speaks_for_itself, 0, 2);
    tcase_add_test(tests, a_slave_answers_its_own_poll_and_never_the_inverter);
    tcase_add_test(tests, a_slave_takes_the_address_that_is_offered_while_its_wire_is_high);
    tcase_add_test(tests, only_a_board_with_both_can_change_from_switches_to_the_chain);
    tcase_add_loop_test(tests, senseless_settings_are_refused_by_name, 0, COUNT_OF(nonsense));
    tcase_add_loop_test(tests, noise_moves_a_slave_to_nothing_and_does_not_deafen_it, 0, 2);
}
