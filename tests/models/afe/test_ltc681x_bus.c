/* A chain's framing, waking, watchdog, discharge and breaks. */
#include "models/afe/describe/describe.h"
#include "models/afe/ltc681x/protocol.h"
#include "tests/models/afe/ltc_host.h"

#include <string.h>

#define WRITE   "00 01 3D 6E "
#define IDLE    "FC 1A 96 8E 00 00 EA 80"
#define BLEED   "FC 1A 96 8E 01 08 8A C2"
#define DEFAULT "F8 00 00 00 00 00 BE E2"
#define CLEARED "FF FF FF FF FF FF 66 4C"

static const struct {
    const char *name;
    const char *frame;
} commands[] = {
    {"WRCFGA", "00 01 3D 6E"},  {"RDCVA", "00 04 07 C2"},   {"ADCV", "03 70 AF 42"},
    {"CLRCELL", "07 11 C9 C0"}, {"RDCFGA", "00 02 2B 0A"},  {"WRCFGB", "00 24 B1 9E"},
    {"RDCFGB", "00 26 2C C8"},  {"RDCVB", "00 06 9A 94"},   {"RDCVC", "00 08 5E 52"},
    {"RDCVD", "00 0A C3 04"},   {"RDCVE", "00 09 D5 60"},   {"RDCVF", "00 0B 48 36"},
    {"RDAUXA", "00 0C EF CC"},  {"RDAUXB", "00 0E 72 9A"},  {"RDAUXC", "00 0D 64 FE"},
    {"RDAUXD", "00 0F F9 A8"},  {"RDSTATA", "00 10 ED 72"}, {"RDSTATB", "00 12 70 24"},
    {"WRPWM", "00 20 00 00"},   {"RDPWM", "00 22 9D 56"},   {"MUTE", "00 28 E8 0E"},
    {"UNMUTE", "00 29 63 3C"},  {"CLRAUX", "07 12 DF A4"},  {"CLRSTAT", "07 13 54 96"},
    {"PLADC", "07 14 F3 6C"},   {"DIAGN", "07 15 78 5E"},   {"WRCOMM", "07 21 24 B2"},
    {"RDCOMM", "07 22 32 D6"},  {"STCOMM", "07 23 B9 E4"},  {"ADCV", "03 60 F4 6C"},
    {"ADCV", "02 E0 38 06"},    {"ADCV", "03 E0 B0 4A"},    {"ADOW", "03 68 1C 62"},
    {"ADOW", "03 28 FB E8"},    {"ADOW", "03 E8 58 44"},    {"ADOW", "03 A8 BF CE"},
    {"CVST", "03 27 B4 1C"},    {"CVST", "03 47 E5 CA"},    {"ADOL", "03 01 2E 88"},
    {"ADAX", "05 60 D3 A0"},    {"AXST", "05 27 93 D0"},    {"ADSTAT", "05 68 3B AE"},
    {"STATST", "05 2F 7B DE"},  {"ADCVAX", "05 6F 9C 54"},  {"ADCVSC", "05 67 74 5A"},
};

START_TEST(a_known_frame_is_taken_and_named)
{
    struct rig rig;
    uint8_t bytes[4];
    char line[80];
    const struct afe_transaction record = {
        bytes, wire_parse(commands[_i].frame, bytes), bytes, 4, 0, false};
    ltc_power(&rig, &ltc6813_chip, 18);
    ltc_frame(&rig, commands[_i].frame);
    assert_warned(&rig, BAD_CRC, 0);
    assert_warned(&rig, UNKNOWN_COMMAND, 0);
    afe_describe(rig.chip, &(struct afe_log_context){0}, &record, line, sizeof(line));
    line[strcspn(line, " ")] = '\0';
    ck_assert_str_eq(line, commands[_i].name);
}

static const char *const blocks[] = {CLEARED, "00 00 00 00 00 00 C2 12", "E4 0D 28 A0 01 00 AD 6A",
                                     "93 61 BB 1E AE 22 9A 1C"};

START_TEST(pec_matches_blocks_from_real_chips)
{
    uint8_t bytes[8];
    wire_parse(blocks[_i], bytes);
    for (int bit = 0; bit < 64; bit++) {
        ck_assert(ltc_pec_follows(bytes, 6));
        bytes[bit / 8] ^= 1 << bit % 8;
        ck_assert(!ltc_pec_follows(bytes, 6));
        bytes[bit / 8] ^= 1 << bit % 8;
    }
}

START_TEST(registers_have_their_reset_values)
{
    struct rig rig;
    ltc_power(&rig, &ltc6813_chip, 18);
    ck_assert_str_eq(ltc_block(&rig, RDCFGA, 1), DEFAULT);
    ck_assert_str_eq(ltc_block(&rig, RDCFGB, 1), "0F 00 00 00 00 00 1E 68");
    ck_assert_str_eq(ltc_block(&rig, RDCVA, 1), CLEARED);
    ck_assert_str_eq(ltc_block(&rig, 0x22, 1), CLEARED);
    ck_assert_str_eq(ltc_block(&rig, 0x16, 1), blocks[1]);
    ck_assert_str_eq(ltc_block(&rig, RDCVA, 2), SILENT);
}

START_TEST(a_two_chip_sequence_matches_byte_for_byte)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 24);
    rig.in.cell_uv[1] = 3301200;
    rig.in.cell_uv[2] = 3298700;
    rig_cell(&rig, 13, 3650);
    rig_cell(&rig, 14, 2500);
    rig_cell(&rig, 15, 3200);
    ltc_frame(&rig, WRITE BLEED " " IDLE);
    ck_assert_uint_eq(rig.afe->out.bleed[0], 1 << 12 | 1 << 23);
    ck_assert_int_eq(rig.afe->due_ns, rig.now_ns);
    rig_wait(&rig, 4400 * US);
    ltc_frame(&rig, "03 60 F4 6C");
    rig_wait(&rig, 2400 * US);
    ck_assert_str_eq(ltc_frame(&rig, "00 04 07 C2 " SILENT " " SILENT),
                     "FF FF FF FF E8 80 F4 80 DB 80 9E 7E 94 8E A8 61 00 7D 08 BC");
    ck_assert_int_eq(ltc_word(&rig, RDSTATB, 2, 1), 0x0006); /* cell 1 over, cell 2 under */
    ck_assert_uint_eq(wire_warnings(&rig), 0);
}

static const struct {
    const char *frame;
    uint32_t bleed;
    enum afe_warning warning;
} mistakes[] = {
    {WRITE BLEED, 0x000801, AFE_WARN_BAD_LENGTH},
    {WRITE BLEED " " BLEED " " IDLE, 0x801000, AFE_WARN_BAD_LENGTH},
    {WRITE BLEED " FC 1A 96 8E 01 08 8A C0", 0x801000, AFE_WARN_BAD_CRC},
    {"00 01 3D 6C " BLEED " " BLEED, 0, AFE_WARN_BAD_CRC},
    {"00 24 B1 9E " BLEED " " BLEED, 0, AFE_WARN_UNKNOWN_COMMAND},
};

START_TEST(a_faulty_write_lands_as_in_a_shift_register)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 24);
    ltc_frame(&rig, mistakes[_i].frame);
    ck_assert_uint_eq(rig.afe->out.bleed[0], mistakes[_i].bleed);
    ck_assert_uint_eq(rig.afe->warnings[mistakes[_i].warning], 1);
    ck_assert_uint_eq(wire_warnings(&rig), 1);
}

START_TEST(a_read_with_a_bad_pec_gets_no_reply)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 12);
    ck_assert_str_eq(ltc_frame(&rig, "00 02 2B 08 FF"), "FF FF FF FF FF");
}

static int count_answers(struct rig *rig)
{
    const uint8_t *reply = ltc_command(rig, RDCFGA, 128);
    int n = 0;
    while (n < 16 && reply[8 * n + 1] != 0xFF) {
        n++;
    }
    return n;
}

START_TEST(chips_wake_from_sleep_one_after_another)
{
    struct rig rig;
    rig_power_chip(&rig, &ltc6811_chip, &(struct afe_config){.n_cells = 192});
    ltc_frame(&rig, "FF");
    rig_wait(&rig, _i * 200 * US + 191 * US);
    ck_assert_int_eq(count_answers(&rig), _i);
    assert_warned(&rig, NOT_AWAKE, _i < 16);
}

START_TEST(an_idle_port_loses_one_frame_but_keeps_its_registers)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 24);
    rig_assume(&rig, first_port, _i != 2 ? LTC681X_ISOSPI : LTC681X_SPI);
    ltc_write(&rig, WRCFGA, "FC 1A 96 8E 00 00");
    rig_wait(&rig, 5500 * US - (_i == 0));
    ck_assert_int_eq(count_answers(&rig), _i == 0 ? 2 : _i - 1);
    ck_assert_str_eq(ltc_block(&rig, RDCFGA, 2), IDLE);
}

START_TEST(only_valid_commands_feed_the_watchdog)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 12);
    if (_i != 0) {
        rig_assume(&rig, watchdog_time, 1800 * MS);
    }
    ltc_run(&rig, ADCV);
    ltc_frame(&rig, WRITE BLEED);
    const int64_t end_ns = rig.now_ns + (_i == 0 ? 2000 : 1800) * MS;
    while (rig.now_ns < end_ns - 5 * MS) {
        ltc_wake(&rig);
    }
    rig_wait(&rig, end_ns - 1 - rig.now_ns);
    ck_assert_uint_eq(rig.afe->out.bleed[0], 0x801);
    rig_wait(&rig, 1);
    ck_assert_uint_eq(rig.afe->out.bleed[0], 0);
    ck_assert_int_eq(rig.afe->due_ns, AFE_NEVER);
    assert_warned(&rig, WATCHDOG, 1);
    ltc_wake(&rig);
    ck_assert_str_eq(ltc_block(&rig, RDCFGA, 1), DEFAULT);
    ck_assert_str_eq(ltc_block(&rig, RDCVA, 1), CLEARED);
}

START_TEST(with_dten_the_discharge_timer_outlasts_the_watchdog)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 12);
    rig.chip->input_pin(rig.afe, 0, _i, rig.now_ns);
    ltc_write(&rig, WRCFGA, "FC 1A 96 8E 01 30"); /* two minutes */
    const int64_t end_ns = rig.now_ns + 120 * SECOND;
    rig_wait(&rig, 70 * SECOND);
    ltc_wake(&rig);
    ck_assert_int_eq(ltc_word(&rig, RDCFGA, 1, 0), _i ? 0xFA : 0xF8);
    ck_assert_int_eq(ltc_word(&rig, RDCFGA, 1, 2), _i ? 0x2001 : 0);
    rig_wait(&rig, end_ns - 1 - rig.now_ns);
    ck_assert_uint_eq(rig.afe->out.bleed[0], _i);
    rig_wait(&rig, 1);
    ck_assert_uint_eq(rig.afe->out.bleed[0], 0);
}

START_TEST(the_ltc6813_bleeds_its_upper_cells_unless_muted)
{
    struct rig rig;
    ltc_power(&rig, &ltc6813_chip, 36);
    ltc_write(&rig, WRCFGB, "1F 02 00 00 00 00"); /* cells 13 and 18 */
    ltc_command(&rig, 0x28, 0);
    ck_assert_uint_eq(rig.afe->out.bleed[0] | rig.afe->out.bleed[1], 0);
    ck_assert_int_eq(ltc_word(&rig, RDCFGB, 2, 0), 0x821F);
    ltc_command(&rig, 0x29, 0);
    ck_assert_uint_eq(rig.afe->out.bleed[0], 1 << 12 | 1 << 17 | 1 << 30);
    ck_assert_uint_eq(rig.afe->out.bleed[1], 1 << 3);
}

START_TEST(chips_past_a_break_fall_silent_and_stop_bleeding)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 36);
    ltc_write(&rig, WRCFGA, "F8 00 00 00 01 00");
    rig.in.chain_break = _i + 1;
    rig_sense(&rig);
    for (int i = 0; i < 500; i++) {
        ck_assert_int_eq(count_answers(&rig), _i);
        rig_wait(&rig, 4 * MS);
    }
    ck_assert_uint_eq(rig.afe->out.bleed[0], 0x001001 & ((1U << 12 * _i) - 1));
    assert_warned(&rig, NOT_AWAKE, 0);
    rig.in.chain_break = 0;
    rig_sense(&rig);
    ltc_wake(&rig);
    ck_assert_int_eq(count_answers(&rig), 3);
}

START_TEST(s_control_is_stored_and_cleared)
{
    struct rig rig;
    ltc_power(&rig, &ltc6811_chip, 12);
    ltc_write(&rig, 0x14, "E4 0D 28 A0 01 00");
    ck_assert_str_eq(ltc_block(&rig, 0x16, 1), blocks[2]);
    ltc_command(&rig, 0x18, 0);
    ck_assert_str_eq(ltc_block(&rig, 0x16, 1), blocks[1]);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_known_frame_is_taken_and_named, 0, COUNT_OF(commands));
    tcase_add_loop_test(tests, pec_matches_blocks_from_real_chips, 0, COUNT_OF(blocks));
    tcase_add_test(tests, registers_have_their_reset_values);
    tcase_add_test(tests, a_two_chip_sequence_matches_byte_for_byte);
    tcase_add_loop_test(tests, a_faulty_write_lands_as_in_a_shift_register, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, a_read_with_a_bad_pec_gets_no_reply);
    tcase_add_loop_test(tests, chips_wake_from_sleep_one_after_another, 0, 17);
    tcase_add_loop_test(tests, an_idle_port_loses_one_frame_but_keeps_its_registers, 0, 3);
    tcase_add_loop_test(tests, only_valid_commands_feed_the_watchdog, 0, 2);
    tcase_add_loop_test(tests, with_dten_the_discharge_timer_outlasts_the_watchdog, 0, 2);
    tcase_add_test(tests, the_ltc6813_bleeds_its_upper_cells_unless_muted);
    tcase_add_loop_test(tests, chips_past_a_break_fall_silent_and_stop_bleeding, 0, 3);
    tcase_add_test(tests, s_control_is_stored_and_cleared);
}
