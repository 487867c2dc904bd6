/* The SH367309 driver spares the EEPROM, and notices a chip that has stopped. */
#include "firmware/frontend/sh367309/bus.h"
#include "models/afe/sh367309/sh367309.h"
#include "tests/firmware/frontend/socket.h"

#define SHORT_CIRCUIT 0x0E

static int eeprom_writes(void)
{
    int count = 0;
    for (int at = 0; at < SH367309_EEPROM_SIZE; at++) {
        count += sh367309_eeprom(socket.afe)->writes[at];
    }
    return count;
}

START_TEST(only_the_first_start_and_a_new_short_circuit_write_the_eeprom)
{
    socket_fit("sh367309", 16);
    ck_assert(socket_start());
    ck_assert_uint_eq(sh367309_eeprom(socket.afe)->bytes[SHORT_CIRCUIT], 0x55); /* 200 mV, 320 us */
    const int first_writes = eeprom_writes();
    for (int starts = 0; starts < 120; starts++) {
        socket.settings.protection[RULE_CELL_OVERVOLTAGE].trip = 3500 + starts;
        socket_power_on();
        ck_assert(socket_start());
    }
    ck_assert_int_eq(eeprom_writes(), first_writes);
    socket.settings.protection[RULE_SHORT_CIRCUIT].trip = 80000;
    ck_assert(socket_start());
    ck_assert_uint_eq(sh367309_eeprom(socket.afe)->bytes[SHORT_CIRCUIT], 0x15);
    ck_assert_int_eq(eeprom_writes(), first_writes + 1);
    assert_no_warnings();
}

START_TEST(a_part_that_cannot_be_programmed_is_refused_and_left_alone)
{
    socket_fit("sh367309", 16);
    socket.vpro_broken = true;
    for (int tries = 0; tries < 10; tries++) {
        ck_assert(!socket_start());
    }
    ck_assert_int_eq(socket.n_programmings, 3);
}

START_TEST(a_reset_or_a_stopped_converter_is_noticed)
{
    socket_fit("sh367309", 16);
    ck_assert(socket_start() && socket_run_ms(500) == READ_OK);
    if (_i == 0) {
        socket.chip->reset_pin(socket.afe, true, socket.now_ns);
        socket.chip->reset_pin(socket.afe, false, socket.now_ns);
    } else {
        socket.memory.sh367309.run.scan_ms -= 1000;
        ck_assert(shd_read(SHD_BFLAG2, &(uint8_t){0}, 1));
    }
    ck_assert_int_eq(socket_run_ms(400), READ_UNCONFIGURED);
}

START_TEST(a_short_is_reported_once_and_handed_over)
{
    socket_fit("sh367309", 16);
    ck_assert(socket_start());
    socket.in.shunt_nv = -210000000;
    socket.in.terminal_mv = 0;
    socket_idle_ms(1);
    ck_assert_uint_eq(socket.afe->out.pins & 2, 0);
    socket.in.shunt_nv = 0;
    int n_reports = 0;
    for (int tick = 0; tick < socket.driver->short_hold_ms / 10; tick++) {
        ck_assert_int_eq(socket_run_ms(10), READ_OK);
        n_reports += socket.driver->take_short(&socket.memory);
    }
    ck_assert_int_eq(n_reports, 1);
    ck_assert_uint_eq(socket.afe->out.pins & 2, 2);
    assert_no_warnings();
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, only_the_first_start_and_a_new_short_circuit_write_the_eeprom);
    tcase_add_test(tests, a_part_that_cannot_be_programmed_is_refused_and_left_alone);
    tcase_add_loop_test(tests, a_reset_or_a_stopped_converter_is_noticed, 0, 2);
    tcase_add_test(tests, a_short_is_reported_once_and_handed_over);
}
