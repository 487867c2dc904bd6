/* Files, strings and commands that last for one test. */
#include "tests/support/scratch.h"

#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "tests/support/test.h"

static char root[] = "/tmp/packsim-test-XXXXXX";
static char folder[sizeof root + 8];
static char **kept;
static size_t n_kept;

static const char *keep(char *text)
{
    char **grown = realloc(kept, (n_kept + 1) * sizeof *kept);
    if (grown == NULL || text == NULL) {
        abort();
    }
    kept = grown;
    kept[n_kept++] = text;
    return text;
}

static const char *keep_formatted(const char *format, va_list args)
{
    char *text = NULL;
    return keep(vasprintf(&text, format, args) < 0 ? NULL : text);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

void scratch_create_root(void)
{
    ck_assert_ptr_nonnull(mkdtemp(root));
}

void scratch_remove_root(void)
{
    nftw(root, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void scratch_enter(void)
{
    snprintf(folder, sizeof folder, "%s/XXXXXX", root);
    ck_assert_ptr_nonnull(mkdtemp(folder));
    setenv("TMP", folder, 1);
    setenv("BUILD", "build", 0);
}

void scratch_leave(void)
{
    while (n_kept > 0) {
        free(kept[--n_kept]);
    }
}

const char *test_format(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const char *text = keep_formatted(format, args);
    va_end(args);
    return text;
}

const char *test_data_path(const char *name)
{
    return test_format("%s/%s", getenv("PACKSIM_DATA"), name);
}

const char *test_path(const char *name)
{
    return test_format("%s/%s", folder, name);
}

const char *test_write_bytes(const char *name, const void *bytes, size_t len)
{
    const char *path = test_path(name);
    FILE *file = fopen(path, "wb");
    ck_assert_msg(file != NULL, "cannot write %s", path);
    ck_assert_uint_eq(fwrite(bytes, 1, len, file), len);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

const char *test_write(const char *name, const char *text)
{
    return test_write_bytes(name, text, strlen(text));
}

const char *test_read(const char *path)
{
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file != NULL, "cannot read %s", path);
    char *text = NULL;
    size_t size = 0;
    FILE *copy = open_memstream(&text, &size);
    char block[4096];
    for (size_t n = 0; (n = fread(block, 1, sizeof block, file)) > 0;) {
        fwrite(block, 1, n, copy);
    }
    fclose(copy);
    fclose(file);
    return keep(text);
}

struct test_output test_shell(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const char *command = keep_formatted(format, args);
    va_end(args);
    const int status = system(test_format("(%s\n) >\"$TMP/.out\" 2>\"$TMP/.err\"", command));
    return (struct test_output){
        .status = WIFEXITED(status) ? WEXITSTATUS(status) : -1,
        .out = test_read(test_path(".out")),
        .err = test_read(test_path(".err")),
    };
}

void test_assert_contains(const char *text, const char *part, const char *file, int line)
{
    ck_assert_msg(strstr(text, part) != NULL, "%s:%d: \"%s\" is not in:\n%.3000s", file, line, part,
                  text);
}
