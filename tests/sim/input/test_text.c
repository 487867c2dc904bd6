/* Text as editors save it reads the same, or is refused with its place. */
#include "sim/input/text.h"
#include "tests/support/test.h"

#define BYTES(literal) literal, sizeof(literal) - 1

struct saved {
    const char *bytes;
    size_t len;
    const char *text;
};

static struct arena arena;

static const struct saved readable[] = {
    {BYTES("x\n\xC2\xB5"), "x\n\u00b5"},
    {BYTES("\xEF\xBB\xBFx\r\n\xC2\xB5"), "x\n\u00b5"},
    {BYTES("x\r\xB5\x1A"), "x\n\u00b5"},
    {BYTES("\xFF\xFEx\0\r\0\n\0\xA9\x03"), "x\n\u03a9"},
    {BYTES("\xFE\xFF\0x\0\n\x03\xA9"), "x\n\u03a9"},
    {BYTES("x\0\n\0\xA9\x03"), "x\n\u03a9"},
    {BYTES("\0x\xD8\x3D\xDD\x0B"), "x\U0001F50B"},
    {BYTES("\xFF\xFE\0\0x\0\0\0\x0B\xF5\x01\0"), "x\U0001F50B"},
    {BYTES("\0\0\xFE\xFF\0\0\0x"), "x"},
    {BYTES(""), ""},
};

START_TEST(every_unicode_form_and_line_end_reads_the_same)
{
    struct error err;
    const char *path = test_write_bytes("f", readable[_i].bytes, readable[_i].len);
    ck_assert_pstr_eq(text_load(&arena, path, 1 << 20, &err), readable[_i].text);
}

static const struct saved unreadable[] = {
    {BYTES("x\n\xC2\xB5t\xE9"), "f:2:3: "},       {BYTES("xy\xC0\xAF"), "f:1:3: "},
    {BYTES("xy\xED\xA0\x80"), "f:1:3: "},         {BYTES("wxyz\0z"), "f:1:5: "},
    {BYTES("\xFF\xFEx\0\x3D\xD8y\0"), "f:1:2: "}, {BYTES("\xFF\xFEx\0y"), "f:1:2: "},
};

START_TEST(other_bytes_are_refused_where_they_stand)
{
    struct error err;
    const char *path = test_write_bytes("f", unreadable[_i].bytes, unreadable[_i].len);
    ck_assert_ptr_null(text_load(&arena, path, 1 << 20, &err));
    assert_contains(err.text, unreadable[_i].text);
    assert_contains(err.text, "save the file as UTF-8");
}

START_TEST(the_size_limit_is_exact)
{
    struct error err;
    const char *path = test_write("f", test_format("%*s", 1 << 20, ""));
    ck_assert_ptr_nonnull(text_load(&arena, path, 1 << 20, &err));
    ck_assert_ptr_null(text_load(&arena, path, (1 << 20) - 1, &err));
    assert_contains(err.text, "larger than the limit");
}

START_TEST(printable_text_has_no_controls_or_broken_characters)
{
    ck_assert_str_eq(text_printable(&arena, "x\n\033\xC2\x9B\u00b5\xFF\xE2\x82"),
                     "x   \u00b5\ufffd\ufffd\ufffd");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_unicode_form_and_line_end_reads_the_same, 0,
                        COUNT_OF(readable));
    tcase_add_loop_test(tests, other_bytes_are_refused_where_they_stand, 0, COUNT_OF(unreadable));
    tcase_add_test(tests, the_size_limit_is_exact);
    tcase_add_test(tests, printable_text_has_no_controls_or_broken_characters);
}
