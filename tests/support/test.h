/* What every test program shares. Programs run from the root of the checkout. */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include <check.h>
#include <stddef.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Each test_*.c defines this. */
void add_tests(TCase *tests);

/* Adds a test that reads the public data under $PACKSIM_DATA, or counts it as skipped. */
void add_data_test(TCase *tests, const TTest *test);

/* The strings below live until the test ends. */
__attribute__((format(printf, 1, 2))) const char *test_format(const char *format, ...);
const char *test_data_path(const char *name);
/* A path in a folder that is empty when the test starts and removed afterwards. */
const char *test_path(const char *name);
/* Both write test_path(name) and return it. */
const char *test_write(const char *name, const char *text);
const char *test_write_bytes(const char *name, const void *bytes, size_t len);
const char *test_read(const char *path);

struct test_output {
    int status;
    const char *out;
    const char *err;
};

/* Runs a shell command line, in which $BUILD is the build folder and $TMP the test's own. */
__attribute__((format(printf, 1, 2))) struct test_output test_shell(const char *format, ...);

void test_assert_contains(const char *text, const char *part, const char *file, int line);
#define assert_contains(text, part) test_assert_contains(text, part, __FILE__, __LINE__)

#endif
