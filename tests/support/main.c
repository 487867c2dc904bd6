/* Runs one test file's tests and prints their count. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/scratch.h"
#include "tests/support/test.h"

/* Generous, because it only has to end a hang: nothing is asserted about speed. */
#define HANG_TIMEOUT_S 300

static int n_skipped;

void add_data_test(TCase *tests, const TTest *test)
{
    const char *folder = getenv("PACKSIM_DATA");
    if (folder != NULL && folder[0] != '\0') {
        tcase_add_test(tests, test);
    } else {
        n_skipped++;
    }
}

int main(int argc, char **argv)
{
    Suite *suite = suite_create(argc > 0 ? argv[0] : "tests");
    TCase *tests = tcase_create("tests");
    tcase_set_timeout(tests, HANG_TIMEOUT_S);
    tcase_add_unchecked_fixture(tests, scratch_create_root, scratch_remove_root);
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_SILENT);
    const int n_failed = srunner_ntests_failed(runner);
    const int n_passed = srunner_ntests_run(runner) - n_failed;
    if (n_failed > 0) {
        srunner_print(runner, CK_NORMAL);
    }
    srunner_free(runner);
    printf("%s: %d passed, %d failed, %d skipped\n", argv[0], n_passed, n_failed, n_skipped);
    return n_failed == 0 && n_passed + n_skipped > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
