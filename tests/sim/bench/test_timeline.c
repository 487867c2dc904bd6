/* The notes of a timeline. */
#include "sim/bench/timeline.h"
#include "tests/support/test.h"

START_TEST(notes_without_room_are_counted_and_the_kept_ones_go_on_counting)
{
    struct timeline timeline = {0};
    for (unsigned key = 0; key < TIMELINE_NOTES + 4; key++) {
        timeline_note(&timeline, key, key, "kind %u", key);
    }
    timeline_note(&timeline, 100, 3, "kind 3 again");
    const struct note *last = &timeline.notes[TIMELINE_NOTES - 1];
    ck_assert_uint_eq(timeline.n_notes, TIMELINE_NOTES);
    assert_contains(last->first.text, "no room");
    ck_assert_uint_eq(last->count, 5);
    ck_assert_str_eq(timeline.notes[3].first.text, "kind 3");
    ck_assert_uint_eq(timeline.notes[3].count, 2);
    ck_assert_int_eq(timeline.notes[3].last_ns, 100);
    ck_assert_uint_eq(timeline_count(&timeline), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, notes_without_room_are_counted_and_the_kept_ones_go_on_counting);
}
