/* A chip that is added as one folder and one line works in every part of packsim. */
#include <string.h>

#include "tests/support/test.h"

#define PACKSIM "$BUILD/tests/toy_chip/packsim "

/* Its wiring is for another chip, so the toy's usual circuit must take over. */
static void write_board(void)
{
    test_write("base.json", "{\"cells\": 4, \"cell\": \"lfp-20ah\", \"capacity\": \"20 Ah\","
                            " \"rated_current\": \"20 A\", \"afe\": \"bq76952\", \"ntc.count\": 1,"
                            " \"circuit.shunt\": \"1 mOhm\", \"wiring\": {\"ntc.1\": \"afe.ts1\","
                            " \"fet.charge\": \"afe.chg\", \"fet.discharge\": \"afe.dsg\"}}");
    test_write("toy.json",
               "{\"based_on\": \"base.json\", \"afe\": \"toy\", \"dongle.afe.arm\": \"GP20\","
               " \"afe_options.toy_offset\": \"10 mV\"}");
}

START_TEST(firmware_reads_a_cell_and_drives_a_pin_and_the_bus_log_has_words)
{
    write_board();
    test_write("s.json", "{\"name\": \"toy\", \"board\": \"toy.json\", \"steps\": ["
                         "{\"force\": \"cell.2.voltage\", \"to\": \"3.2 V\"},"
                         "{\"expect\": \"logged('cell 2 has 3210 mV') == 1\", \"within\": \"1 s\"},"
                         "{\"expect\": \"fet.charge == off\", \"for\": \"0.9 s\"},"
                         "{\"expect\": \"fet.charge == on\", \"within\": \"0.2 s\"}]}");
    const struct test_output run = test_shell(
        PACKSIM
        "run $TMP/s.json --firmware $BUILD/tests/fixtures/toy_driver.so --bus-log $TMP/log");
    ck_assert_msg(run.status == 0, "%s%s", run.out, run.err);
    assert_contains(test_read(test_path("log")), "read VOLT2 0C 8A");
}
END_TEST

START_TEST(lists_show_the_chip_its_pins_and_its_usual_circuit)
{
    write_board();
    const char *figures = test_shell(PACKSIM "list figures --board $TMP/toy.json").out;
    assert_contains(figures, "mcu and afe.safe");
    assert_contains(figures, "afe.therm");
    const char *afes = test_shell(PACKSIM "list afes").out;
    assert_contains(afes, "1 to 4 cells on I2C\n    \"toy_offset\": 0 V to 100 mV; by default 0 V");
    const char *schema = test_shell(PACKSIM "list board-schema").out;
    assert_contains(schema, "\"toy\"");
    assert_contains(schema, "dongle.afe.safe");
}
END_TEST

START_TEST(without_that_line_nothing_knows_the_chip)
{
    write_board();
    const struct test_output run = test_shell("$BUILD/packsim list figures --board $TMP/toy.json");
    ck_assert_int_eq(run.status, 2);
    ck_assert_ptr_null(strstr(test_shell("$BUILD/packsim list board-schema").out, "\"toy\""));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, firmware_reads_a_cell_and_drives_a_pin_and_the_bus_log_has_words);
    tcase_add_test(tests, lists_show_the_chip_its_pins_and_its_usual_circuit);
    tcase_add_test(tests, without_that_line_nothing_knows_the_chip);
}
