/* The HTML report's content. tests/browser checks what a browser makes of it. */
#include <string.h>

#include "tests/support/test.h"

static const char *page_of(const char *steps, int status)
{
    test_write(
        "s.json",
        test_format("{\"name\": \"<script>alert(1)</script> & co\", \"board\": \"kosun-48300\",\n"
                    "\"steps\": [{\"expect\": \"fet.discharge\", \"within\": \"10 s\"}, {\"wait\": "
                    "\"2 s\"},\n%s]}",
                    steps));
    ck_assert_int_eq(test_shell("$BUILD/packsim run $TMP/s.json --html $TMP/r.html").status,
                     status);
    return test_read(test_path("r.html"));
}

static int count(const char *text, const char *part)
{
    int n = 0;
    for (; (text = strstr(text, part)) != NULL; text++) {
        n++;
    }
    return n;
}

START_TEST(a_trip_is_plotted_and_the_boot_is_not)
{
    const char *page = page_of(
        "{\"fault\": \"short\", \"resistance\": \"40 mOhm\"},\n"
        "{\"expect\": \"not fet.discharge\", \"after\": \"200 us\", \"within\": \"400 us\"}",
        0);
    ck_assert_int_eq(count(page, "<svg"), 1);
    assert_contains(page, "1 passed");
    assert_contains(page, "<code>fault short, resistance 40 mOhm</code>");
    assert_contains(page, "expect not fet.discharge between 200 us and 400 us");
    assert_contains(page, ">fet.discharge</text>");
    assert_contains(page, ">met at 3");
}
END_TEST

START_TEST(a_microsecond_spike_survives_in_a_plot_of_minutes)
{
    const char *page = page_of("{\"mark\": \"t\"}, {\"wait\": \"1 s\"}, {\"load\": {\"current\": "
                               "\"123 A\"}}, {\"wait\": \"1 us\"}, {\"load\": \"off\"},\n"
                               "{\"expect\": \"time > 200 s and pack.current < 1 A\", \"since\": "
                               "\"t\", \"within\": \"300 s\"}",
                               0);
    assert_contains(page, ">-123 A</text>");
}
END_TEST

START_TEST(a_failure_is_open_explained_and_plotted)
{
    const char *page = page_of(
        "{\"force\": \"cell.2.voltage\", \"to\": \"3.5 V\"},\n"
        "{\"expect\": \"not fet.charge\", \"within\": \"4 s\"},\n{\"expect\": \"fet.charge\"}",
        1);
    assert_contains(page, "class=\"failed\" open>");
    assert_contains(page, "it did not come true within 4 s");
    assert_contains(page, "<td>4</td><td><b>stopped here</b>");
    assert_contains(page, "<td>5</td><td>not reached");
    assert_contains(page, ">failed at 4 s</text>");
    assert_contains(page, ">cell.2.voltage</text>");
    assert_contains(page, ">3.5 V</text>");
}
END_TEST

START_TEST(the_page_stands_alone_and_keeps_text_as_text)
{
    const char *page =
        page_of("{\"mark\": \"<img src=x>\"}, {\"expect\": \"pack.current<1 A\"}", 0);
    assert_contains(page, "&lt;script&gt;alert(1)&lt;/script&gt; &amp; co");
    ck_assert_int_eq(count(page, "<script") + count(page, "<img") + count(page, "<link") +
                         count(page, "http"),
                     0);
}
END_TEST

START_TEST(the_page_is_the_same_at_any_jobs)
{
    const char *run = "$BUILD/packsim run scenarios/current/short-circuit.json --quiet";
    ck_assert_int_eq(
        test_shell("%s --jobs 1 --html $TMP/a && %s --jobs 3 --html $TMP/b && cmp $TMP/a $TMP/b",
                   run, run)
            .status,
        0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_trip_is_plotted_and_the_boot_is_not);
    tcase_add_test(tests, a_microsecond_spike_survives_in_a_plot_of_minutes);
    tcase_add_test(tests, a_failure_is_open_explained_and_plotted);
    tcase_add_test(tests, the_page_stands_alone_and_keeps_text_as_text);
    tcase_add_test(tests, the_page_is_the_same_at_any_jobs);
}
