/* Choosing a protocol over the host port. */
#include "tests/firmware/inverter/battery.h"

static const struct inverter_settings *const settings = &rig.bms.settings.inverter;

START_TEST(seplos_v2_chooses_with_a6_and_names_the_choice)
{
    static const struct {
        const char *name;
        uint16_t last_id;
    } list[] = {{"CAN:PNG_DYE_Luxp_TBB", 0x35C}, {"CAN:Growatt_SPF_SPH", 0x320},
                {"CAN:Victron", 0x379},          {"CAN:SMA_SOFAR", 0x35F},
                {"CAN:GINLONG", 0x35C},          {"CAN:Studer", 0x0C1}};
    rig_power_on(test_format("inverter.can.protocol=8\n%s", v2_board));
    assert_hex(ask_ascii(0xA6, test_format("%02X", _i + 1)), "00");
    assert_hex(bytes_of(ask_ascii(0x51, ""), 13, 20),
               hex_text(test_format("%-20s", list[_i].name)));
    ck_assert_int_eq(get_parameter("inverter.can.protocol"), _i + 1);
    rig.uart = HAL_UART_INVERTER;
    rig_restart();
    rig_run_ms(500);
    ck_assert_int_eq(rig.can.sent[rig.can.n_sent - 1].id, list[_i].last_id);
}
END_TEST

START_TEST(seplos_v3_chooses_for_either_port_with_one_register)
{
    static const int32_t ours[] = {
        CAN_PYLON, CAN_GROWATT,     CAN_GOODWE, CAN_SOFAR,     CAN_SMA,     CAN_VICTRON, CAN_STUDER,
        CAN_SOLIS, RS485_VOLTRONIC, RS485_PACE, RS485_GROWATT, RS485_PYLON, RS485_PYLON};
    rig_power_on(
        test_format("inverter.can.protocol=%d\n%s", _i == 5 ? CAN_SMA : CAN_VICTRON, v3_board));
    assert_hex(ask_modbus(test_format("10 1368 0001 02 %04X", _i)), "10 1368 0001");
    rig_restart();
    assert_hex(ask_modbus("04 1368 0001"), test_format("04 02 %04X", _i));
    assert_hex(ask_modbus("04 1800 0001"), test_format("04 02 %02X00", _i));
    ck_assert_int_eq(settings->can_protocol, _i < 8 ? ours[_i] : CAN_VICTRON);
    ck_assert_int_eq(settings->rs485_protocol, _i < 8 ? RS485_AUTO : ours[_i]);

    ck_assert_str_eq(set_parameters("inverter.can.protocol=2\ninverter.rs485.protocol=5"), "00");
    rig_restart();
    assert_hex(ask_modbus("04 1368 0001"), "04 02 0001");
    ck_assert_int_eq(settings->rs485_protocol, RS485_EPEVER);
}
END_TEST

START_TEST(what_the_board_cannot_speak_is_refused)
{
    rig_power_on(v2_board);
    assert_hex(ask_ascii(0xA6, "07"), "04");
    assert_hex(ask_ascii(0xA6, "00"), "04");
    ck_assert_str_eq(set_parameters("inverter.can.protocol=12"), "04inverter.can.protocol");
    ck_assert_str_eq(set_parameters("inverter.rs485.protocol=7"), "04inverter.rs485.protocol");
    ck_assert_str_eq(set_parameters("inverter.rs485.baud=300"), "03inverter.rs485.baud");
    rig_power_on(test_format("inverter.can.bit_rate=0\n%s", v2_board));
    assert_hex(ask_ascii(0xA6, "02"), "04");
    ck_assert_str_eq(set_parameters("inverter.can.protocol=2"), "03inverter.can.protocol");
    rig_power_on(test_format("inverter.rs485.baud=0\n%s", v3_board));
    assert_hex(ask_modbus("10 1368 0001 02 000B"), "90 03");
    assert_hex(ask_modbus("10 1368 0001 02 000D"), "90 03");
}
END_TEST

START_TEST(seplos_v3s_demands_are_the_named_ones)
{
    rig_power_on(v3_board);
    assert_hex(ask_modbus("10 1365 0003 06 1590 003C FFB0"), "10 1365 0003");
    rig_restart();
    ck_assert_int_eq(get_parameter("inverter.charge_voltage"), 55200);
    ck_assert_int_eq(get_parameter("inverter.charge_current"), 60000);
    ck_assert_int_eq(get_parameter("inverter.discharge_current"), 80000);
    assert_hex(ask_modbus("10 1365 0001 02 0000"), "90 03");
}
END_TEST

/* The numbers are those under which earlier releases stored the words. */
START_TEST(what_an_earlier_release_stored_is_taken_over)
{
    rig_power_on(_i == 0 ? v2_board : v3_board);
    struct parameters *stored = &rig.bms.services.parameters;
    kept_put(&stored->kept, _i == 0 ? 95 : 200, _i == 0 ? 3 : 5);
    kept_put(&stored->kept, 197, 5520);
    kept_put(&stored->kept, 198, 65535);
    kept_put(&stored->kept, 199, (uint16_t)-80);
    parameters_save(stored);
    rig_run_ms(1000);
    rig_restart();
    ck_assert_int_eq(settings->can_protocol, CAN_VICTRON);
    ck_assert_int_eq(settings->charge_mv, 55200);
    ck_assert_int_eq(settings->discharge_ma, 80000);

    ck_assert_str_eq(set_parameters("inverter.can.protocol=1\ninverter.charge_voltage=57.6"), "00");
    rig_restart();
    ck_assert_int_eq(settings->can_protocol, CAN_SEPLOS);
    ck_assert_int_eq(settings->charge_mv, 57600);
    ck_assert_int_eq(settings->discharge_ma, 80000);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, seplos_v2_chooses_with_a6_and_names_the_choice, 0, 6);
    tcase_add_loop_test(tests, seplos_v3_chooses_for_either_port_with_one_register, 0, 13);
    tcase_add_test(tests, what_the_board_cannot_speak_is_refused);
    tcase_add_test(tests, seplos_v3s_demands_are_the_named_ones);
    tcase_add_loop_test(tests, what_an_earlier_release_stored_is_taken_over, 0, 2);
}
