/* What the monitor shows of frames whose values are worked out by hand. */
#include <stdlib.h>
#include <string.h>

#include "sim/can/candump.h"
#include "sim/monitor/can_panel.h"
#include "tests/support/test.h"

static struct arena arena;
static struct can_panel panel = {.arena = &arena};

static void hear(const char *text)
{
    struct error err;
    struct packsim_can_frame frame;
    if (panel.dbc == NULL) {
        panel.dbc = dbc_load(&arena, "tests/fixtures/mixed.dbc", &err);
    }
    ck_assert(panel.dbc != NULL && candump_parse(text, &frame, (struct location){0}, &err));
    can_panel_take(&panel, &frame, 0);
}

static const char *shown(void (*print)(FILE *, const struct can_panel *, int64_t), int64_t now_ms)
{
    char *text = NULL;
    size_t len = 0;
    FILE *out = open_memstream(&text, &len);
    print(out, &panel, now_ms * NS_PER_MS);
    fclose(out);
    const char *kept = test_format("%s", text);
    free(text);
    return kept;
}

/* Status is sent every 100 ms. This one ends before Trend and Drift. */
#define STATUS "100#AA14FB0A41"

START_TEST(values_labels_and_flags_are_shown_in_the_order_of_their_ids)
{
    hear("7FF#01");
    hear(STATUS);
    hear(STATUS);
    ck_assert_str_eq(
        shown(can_panel_print, 100),
        "Status                             100#AA14FB0A41             2 heard, 0.1 s ago\n"
        "  Voltage                          52.9 V\n"
        "  Current                          -40 A\n"
        "  State                            2 (Pre-charge (slow))\n"
        "  Closed                           on\n"
        "  Temperature                      25 degC\n"
        "(not in the DBC)                   7FF#01                     1 heard, 0.1 s ago\n");
    ck_assert_str_eq(shown(can_panel_print_json, 100),
                     "{\"Status.age\":0.100,\"Status.Voltage\":52.9,\"Status.Current\":-40,"
                     "\"Status.State\":2,\"Status.Closed\":true,\"Status.Temperature\":25,"
                     "\"unknown\":[\"7FF#01\"]}\n");
}

START_TEST(a_stale_value_is_left_out)
{
    hear(STATUS);
    ck_assert_str_eq(shown(can_panel_print_json, 301), "{\"Status.age\":0.301,\"unknown\":[]}\n");
}

START_TEST(each_page_of_a_multiplexed_message_keeps_its_values)
{
    hear("200#00E40CE50C");
    hear("200#010CE60000");
    assert_contains(shown(can_panel_print_json, 0),
                    "\"Cells.Cell1\":3300,\"Cells.Cell2\":3301,\"Cells.Cell3\":3302,\"unknown\"");
}

START_TEST(a_flood_of_unknown_ids_does_not_hide_a_known_one)
{
    for (int id = 0; id < 2 * CAN_PANEL_UNKNOWN_IDS; id++) {
        hear(test_format("%08X#", 0x1000 + id));
    }
    hear(STATUS);
    ck_assert_uint_eq(panel.n_heard, CAN_PANEL_UNKNOWN_IDS + 1);
    assert_contains(shown(can_panel_print_json, 0), "\"Status.Voltage\":52.9");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, values_labels_and_flags_are_shown_in_the_order_of_their_ids);
    tcase_add_test(tests, a_stale_value_is_left_out);
    tcase_add_test(tests, each_page_of_a_multiplexed_message_keeps_its_values);
    tcase_add_test(tests, a_flood_of_unknown_ids_does_not_hide_a_known_one);
}
