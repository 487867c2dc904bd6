/* JSON with positions, and the mistakes that cJSON alone would let through. */
#include <string.h>

#include "sim/input/json.h"
#include "tests/support/test.h"

static struct arena arena;

START_TEST(values_know_their_line_and_column_in_characters)
{
    struct error err;
    const struct json *root =
        json_parse(&arena, "f",
                   "/* c */ {\"\u00b5\": -1.5e2, // d\n \"b\": [true, null, \"//\\u00b0\"]}", &err);
    ck_assert_ptr_nonnull(root);
    const struct json *number = json_get(root, "\u00b5");
    ck_assert_double_eq(number->number, -150);
    ck_assert_int_eq(number->key_at.column, 10);
    ck_assert_int_eq(number->at.column, 15);
    const struct json *list = json_get(root, "b");
    ck_assert_uint_eq(list->count, 3);
    ck_assert(list->first->boolean);
    ck_assert_int_eq(list->first->next->type, JSON_NULL);
    const struct json *text = list->first->next->next;
    ck_assert_str_eq(text->string, "//\u00b0");
    ck_assert_int_eq(text->at.line, 2);
    ck_assert_int_eq(text->at.column, 20);
}

static const char *const broken[][2] = {
    {"", "f:1:1: the file ends where a value"},
    {"{\"a\": 1,\n \"a\": 2}", "f:2:2: duplicate key \"a\" (first at line 1)"},
    {"{\"a\": 1, \"\\u0061\": 2}", "f:1:10: duplicate key"},
    {"{} {}", "f:1:4: text follows the end"},
    {"[1,]", "f:1:3: JSON allows no comma"},
    {"[1 2]", "f:1:4: expected ',' or ']'"},
    {"[1}", "f:1:3: expected ',' or ']'"},
    {"{\"a\" 1}", "f:1:6: expected ':'"},
    {"{1: 1}", "f:1:2: expected a key in double quotes"},
    {"{'a': 1}", "f:1:2: 'a' is not JSON"},
    {"[\u201ca\u201d]", "straight double quotes"},
    {"[3.7V]", "f:1:2: 3.7V is not JSON"},
    {"[01]", "f:1:2: 01 is not JSON"},
    {"[1.]", "f:1:2: 1. is not JSON"},
    {"[NaN]", "f:1:2: NaN is not JSON"},
    {"[1e999]", "f:1:2: this number is too large"},
    {"[\"a\n\"]", "f:1:2: this text has no closing"},
    {"[\"c:\\data\"]", "f:1:5: this is not a usable escape"},
    {"[\"a\\u0000b\"]", "f:1:4: this is not a usable escape"},
    {"[\"\\ud800\"]", "f:1:2: this value cannot be decoded"},
    {"[1] /* c", "f:1:5: this comment never ends"},
};

START_TEST(broken_json_is_refused_at_its_place)
{
    struct error err;
    ck_assert_ptr_null(json_parse(&arena, "f", broken[_i][0], &err));
    assert_contains(err.text, broken[_i][1]);
}

START_TEST(nesting_stops_at_its_limit)
{
    char text[131] = "";
    struct error err;
    memset(text, '[', 65);
    memset(text + 65, ']', 64);
    ck_assert_ptr_nonnull(json_parse(&arena, "f", text + 1, &err));
    ck_assert_ptr_null(json_parse(&arena, "f", text, &err));
    assert_contains(err.text, "f:1:65: brackets nest deeper than 64");
}

START_TEST(keys_stop_at_their_limit)
{
    const char *members = "\"\": 0";
    struct error err;
    for (int i = 1; i < 1024; i++) {
        members = test_format("%s,\"%d\":0", members, i);
    }
    ck_assert_ptr_nonnull(json_parse(&arena, "f", test_format("{%s}", members), &err));
    ck_assert_ptr_null(json_parse(&arena, "f", test_format("{%s,\"x\":0}", members), &err));
    assert_contains(err.text, "at most 1024 keys");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, values_know_their_line_and_column_in_characters);
    tcase_add_loop_test(tests, broken_json_is_refused_at_its_place, 0, COUNT_OF(broken));
    tcase_add_test(tests, nesting_stops_at_its_limit);
    tcase_add_test(tests, keys_stop_at_their_limit);
}
