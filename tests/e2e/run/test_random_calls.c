/* Firmware that makes legal calls at random, under resets and power cuts at random moments. */
#include <stdlib.h>
#include <string.h>

#include "tests/e2e/play.h"

#define SEEDS   40
#define RECORDS " --trace $TMP/t.csv --bus-log $TMP/bus.log --can-log $TMP/can.log"

static unsigned below(unsigned *state, unsigned limit)
{
    return (unsigned)rand_r(state) / 16 % limit;
}

/* With n_packs 0 it is a pack alone. */
static const char *random_scenario(unsigned seed, int n_packs)
{
    static const char *const actions[][2] = {
        {"fault", "mcu_reset', 'for': '1 us'"},
        {"fault", "mcu_reset', 'for': '3 ms'"},
        {"fault", "power_cycle', 'for': '50 us'"},
        {"fault", "power_cycle', 'for': '20 ms'"},
        {"fault", "bus_noise'"},
        {"set", "pin.button', 'to': 'on'"},
        {"set", "pin.button', 'to': 'off'"},
        {"set", "pin.switch', 'to': 'off'"},
    };
    const char *steps = below(&seed, 2) == 0 ? "{'send': '305#00', 'every': '7 ms'}," : "";
    const char *pack = "";
    for (int i = 0; i < 8; i++) {
        const char *const *action = actions[below(&seed, COUNT_OF(actions))];
        const unsigned wait_us = 1 + below(&seed, i % 2 == 0 ? 120000 : 2000);
        const unsigned draw = below(&seed, 60);
        pack = n_packs > 0 ? test_format("packs.%u.", 1 + draw % n_packs) : "";
        steps = test_format("%s{'wait': '%u us'}, {'%s': '%s%s},", steps, wait_us, action[0], pack,
                            action[1]);
    }
    return test_format("{%s 'variant': {'mcu': {'boot_delay': '%u ms'}},"
                       "'steps': [%s {'expect': '%spack.voltage > 1 V'}]}",
                       n_packs > 0 ? test_format("'packs': %d,", n_packs) : "", below(&seed, 2) * 7,
                       steps, pack);
}

/* Returns the timeline. */
static const char *play_seed(int seed, int n_packs, const char *options)
{
    static const char *const chips[] = {"bq76952", "bq76952-i2c", "ltc6811"};
    setenv("SEED", test_format("%d", seed), 1);
    const struct test_output run =
        play_file(random_scenario(seed, n_packs),
                  test_format(PLAIN_BOARD FIRMWARE("random_calls") "--timeline --afe %s%s",
                              chips[seed % COUNT_OF(chips)], options));
    ck_assert_msg(run.status == 0, "seed %d, %d packs: %.1000s", seed, n_packs, run.out);
    assert_contains(run.err, "firmware: ");
    return run.err;
}

START_TEST(a_bank_repeats_itself_whatever_is_recorded)
{
    const int n_packs = _i % 4 == 0 ? 5 : 2;
    ck_assert(strcmp(play_seed(_i, n_packs, ""), play_seed(_i, n_packs, RECORDS)) == 0);
}

/* Its log lines hold its clock, and a hash of all that the board has answered. */
static const char *log_of(const char *timeline)
{
    test_write("timeline", timeline);
    return test_shell("grep -E 'firmware: |MCU' $TMP/timeline | sed 's/pack 1: //'").out;
}

START_TEST(firmware_cannot_tell_a_pack_alone_from_a_bank_of_one)
{
    ck_assert(strcmp(log_of(play_seed(_i, 0, RECORDS)), log_of(play_seed(_i, 1, ""))) == 0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_bank_repeats_itself_whatever_is_recorded, 0, SEEDS);
    tcase_add_loop_test(tests, firmware_cannot_tell_a_pack_alone_from_a_bank_of_one, 0, SEEDS);
}
