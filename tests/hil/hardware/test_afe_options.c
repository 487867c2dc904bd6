/* A board's afe_options and boot delay, in a run on a dongle. */
#include "sim/hardware/link/send_options.h"
#include "tests/hil/hardware/desk.h"

#define TEN_CELLS                                                                                  \
    "'cells':10,'alarm':{'pack_overvoltage':null,'pack_undervoltage':null},"                       \
    "'protection':{'pack_overvoltage':null,'pack_undervoltage':null},"

static const char *const fits[] = {
    TEN_CELLS "'afe_options.cell_inputs':'1-5, 7-11'",
    TEN_CELLS "'afe':'ltc6811','afe_options.chips':2",
    TEN_CELLS "'afe_options.bus':'i2c-crc'",
};

/* The board's firmware is built for them, so it finds its cells only if the dongle has them too. */
START_TEST(the_dongles_chip_is_fitted_as_the_board_file_says)
{
    desk_board("board", fits[_i]);
    desk_plug_in("board", "");
    assert_exit(desk_run_steps(BOOTS ",{'expect':'afe.warnings == 0','for':'100 ms'}", DONGLE), 0);
}

#define ZEROS_16 " 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0"

/* Vcell Offset, at 0x91B0, ends a run that needs two messages. The firmware is not told of it. */
START_TEST(an_image_of_many_bytes_arrives_whole)
{
    desk_board("board", "'afe_options.otp':'0x9180:" ZEROS_16 ZEROS_16 ZEROS_16 " 64 00'");
    desk_board("real", "");
    desk_plug_in("real", "");
    assert_exit(desk_run_steps(BOOTS ",{'expect':'abs(cell.1.voltage - bms.cell.1.voltage - 100 mV)"
                                     " < 15 mV','within':'3 s'}",
                               DONGLE HOST_PORT),
                0);
}

/* A real MCU takes its own time, so the PC must add none. */
START_TEST(the_boot_delay_is_the_real_boards_own)
{
    desk_board("board", "'mcu.boot_delay':'20 s'");
    desk_board("real", "'mcu.boot_delay':'3 s'");
    desk_plug_in("real", "");
    assert_exit(desk_run_steps("{'expect':'not fet.charge','for':'3 s'}," BOOTS, DONGLE), 0);
}

START_TEST(an_image_without_options_is_named_and_sent_nothing)
{
    static struct dongle_link link;
    static struct board board;
    struct error err;
    board.afe = afe_find("ltc6811");
    ck_assert(dongle_link_send_options(&link, &board, &err));
    ck_assert(afe_options_set(&board.afe_options, board.afe,
                              afe_option_named(board.afe, "first_port"), 0, 0));
    ck_assert(!dongle_link_send_options(&link, &board, &err));
    assert_contains(err.text, "cannot take afe_options.first_port");
    assert_contains(err.text, "make dongle");
    ck_assert_uint_eq(link.n_unsent, 0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_dongles_chip_is_fitted_as_the_board_file_says, 0,
                        COUNT_OF(fits));
    tcase_add_test(tests, an_image_of_many_bytes_arrives_whole);
    tcase_add_test(tests, the_boot_delay_is_the_real_boards_own);
    tcase_add_test(tests, an_image_without_options_is_named_and_sent_nothing);
}
