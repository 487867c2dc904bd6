/* The gauge alone, fed with readings a second apart, so that days take no time. */
#include "tests/firmware/board.h"

static struct bms *const bms = &board.bms;
static struct gauge_record *const record = &board.bms.state.gauge;

static void hold(int seconds, int32_t current_ma, int32_t cell_mv)
{
    struct state *state = &bms->state;
    state_measure(state, CELL_MIN_MV, cell_mv);
    state_measure(state, CELL_MAX_MV, cell_mv);
    state_measure(state, PACK_MV, 16 * cell_mv);
    state_measure(state, CELL_MIN_DECIC, (int32_t)(10 * board.ntc_c[0]));
    state_measure(state, CHARGE_MEAN_MA, current_ma);
    state->mode = current_ma > 0 ? MODE_CHARGE : current_ma < 0 ? MODE_DISCHARGE : MODE_STANDBY;
    for (int i = 0; i < seconds; i++) {
        state->now_ms += 1000;
        gauge_pass(bms);
        gauge_second(bms);
    }
}

/* 50 Ah, at 50 %. */
static void start(const char *lines)
{
    board_power_on(page_with(lines));
    *record = (struct gauge_record){.full_mah = 50000, .remaining_mah = 25000};
}

static void trip(enum rule_id id, int32_t cell_mv)
{
    state_set(&bms->state, GROUP_PROTECTION, id, true);
    hold(1, 0, cell_mv);
    state_set(&bms->state, GROUP_PROTECTION, id, false);
}

START_TEST(the_boards_own_draw_is_counted_awake_and_asleep)
{
    start("circuit.awake_current=0.04\ncircuit.asleep_current=0.0002\n");
    hold(25 * 3600, 0, 3300);
    ck_assert_int_eq(record->remaining_mah, 24000);
    gauge_start(bms, 1000 * 3600);
    hold(1, 0, 3300);
    ck_assert_int_eq(record->remaining_mah, 23800);
    ck_assert_uint_eq(record->discharged_centiah, 0);
}

START_TEST(a_cycle_is_80_percent_of_the_capacity_discharged)
{
    start("");
    for (int hours = 1; hours <= 8; hours++) {
        hold(3600, -10000, 3280);
        ck_assert_int_eq(record->soc_permille, 300);
        ck_assert_int_eq(record->cycles, hours / 4);
        hold(3600, 10000, 3330);
    }
    ck_assert_uint_eq(record->charged_centiah, 8000);
    ck_assert_uint_eq(record->discharged_centiah, 8000);
}

START_TEST(rest_in_the_flat_middle_leaves_the_count_alone)
{
    start("");
    record->remaining_mah = _i == 0 ? 15000 : 30000;
    hold(7200, 0, 3300);
    ck_assert_int_eq(record->soc_permille, _i == 0 ? 300 : 600);
}

START_TEST(rest_on_the_knee_corrects_it_after_half_an_hour)
{
    start("");
    hold(1790, 0, 3050);
    ck_assert_int_eq(record->soc_permille, 500);
    hold(20, 0, 3050);
    ck_assert_int_eq(record->soc_permille, 30);
}

START_TEST(a_sleep_counts_as_rest_unless_the_correction_is_off)
{
    start(_i == 0 ? "" : "gauge.rest_correction=0\n");
    gauge_start(bms, 3600);
    hold(1, 0, 3050);
    ck_assert_int_eq(record->soc_permille, _i == 0 ? 30 : 500);
}

START_TEST(one_full_discharge_gives_the_capacity_and_the_soh)
{
    start(_i == 0 ? "" : "gauge.learning=0\n");
    hold(70, 0, 3500);
    ck_assert_int_eq(record->soc_permille, 1000);
    hold(4 * 3600, -10000, 3280);
    trip(RULE_CELL_UNDERVOLTAGE, 2900);
    ck_assert_int_eq(record->soc_permille, 0);
    ck_assert_int_eq(record->full_mah, _i == 0 ? 40000 : 50000);
    ck_assert_int_eq(record->soh_permille, _i == 0 ? 800 : 1000);
}

START_TEST(a_protection_far_from_the_end_of_the_pack_moves_nothing)
{
    start("");
    trip(RULE_CELL_UNDERVOLTAGE, 2900); /* no discharge has led there */
    trip(RULE_PACK_OVERVOLTAGE, 3600);
    hold(360, 10000, 3330);
    trip(RULE_CELL_OVERVOLTAGE, 3330); /* the other cells are not high */
    board.ntc_c[0] = -10;
    hold(360, -10000, 3000);
    trip(RULE_CELL_UNDERVOLTAGE, 2900);
    ck_assert_int_eq(record->soc_permille, 500);
}

START_TEST(a_new_rated_capacity_keeps_the_soc)
{
    start("");
    hold(1, 0, 3300);
    bms->settings.capacity_mah = 900000;
    gauge_follow_rating(bms);
    hold(1, 0, 3300);
    ck_assert_int_eq(record->full_mah, 900000);
    ck_assert_int_eq(record->remaining_mah, 450000);
}

START_TEST(a_small_pack_takes_a_new_rated_capacity_from_a_fifth_away)
{
    start("capacity=5\n");
    *record = (struct gauge_record){.full_mah = 4800, .remaining_mah = 2400};
    bms->settings.capacity_mah = _i == 0 ? 5900 : 6000;
    gauge_follow_rating(bms);
    ck_assert_int_eq(record->full_mah, _i == 0 ? 4800 : 6000);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_boards_own_draw_is_counted_awake_and_asleep);
    tcase_add_test(tests, a_cycle_is_80_percent_of_the_capacity_discharged);
    tcase_add_loop_test(tests, rest_in_the_flat_middle_leaves_the_count_alone, 0, 2);
    tcase_add_test(tests, rest_on_the_knee_corrects_it_after_half_an_hour);
    tcase_add_loop_test(tests, a_sleep_counts_as_rest_unless_the_correction_is_off, 0, 2);
    tcase_add_loop_test(tests, one_full_discharge_gives_the_capacity_and_the_soh, 0, 2);
    tcase_add_test(tests, a_protection_far_from_the_end_of_the_pack_moves_nothing);
    tcase_add_loop_test(tests, a_small_pack_takes_a_new_rated_capacity_from_a_fifth_away, 0, 2);
    tcase_add_test(tests, a_new_rated_capacity_keeps_the_soc);
}
