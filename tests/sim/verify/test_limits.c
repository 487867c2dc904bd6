/* A rule that verify and explore did not know would go unjudged, and the board would pass. */
#include "sim/files/rules.h"
#include "sim/verify/trial/limits.h"
#include "tests/support/test.h"

static const enum measure measure_of[] = {
    [WATCH_CELL] = MEASURE_VOLTAGE,        [WATCH_PACK] = MEASURE_VOLTAGE,
    [WATCH_DIFFERENCE] = MEASURE_VOLTAGE,  [WATCH_CELL_NTC] = MEASURE_CELSIUS,
    [WATCH_AMBIENT_NTC] = MEASURE_CELSIUS, [WATCH_FET_NTC] = MEASURE_CELSIUS,
    [WATCH_CURRENT] = MEASURE_CURRENT,     [WATCH_SOC] = MEASURE_PERCENT,
};

static const struct board *board_with(struct arena *arena, const char *name, const char *unit)
{
    const char *path = test_write(
        "b.json", test_format("{\"based_on\": \"seplos-v3\", \"alarm\": null, \"protection\": null,"
                              "\"%s.trip\": \"3 %s\", \"%s.delay\": \"1 s\"}",
                              name, unit, name));
    struct error err;
    const struct board *board =
        board_load(&(struct library){.share = "models"}, arena, path, (struct location){0}, &err);
    ck_assert_msg(board != NULL, "%s", err.text);
    return board;
}

START_TEST(every_rule_of_a_board_file_is_watched_in_its_own_unit)
{
    static struct arena arena;
    for (const struct rule *rule = rules; rule->name != NULL; rule++) {
        const char *name = test_format("%s.%s", rule_levels[_i], rule->name);
        const struct limits limits =
            limits_of(board_with(&arena, name, measure_symbol(rule->measure)), &arena);
        const struct limit *limit = limits_find(&limits, name);
        ck_assert_msg(limit != NULL, "%s is not among the limits", rule->name);
        ck_assert_msg(measure_of[limit->watches] == rule->measure, "%s is watched wrongly", name);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_rule_of_a_board_file_is_watched_in_its_own_unit, LIMIT_ALARM,
                        LIMIT_PROTECTION + 1);
}
