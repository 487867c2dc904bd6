/* An output file appears whole, or the old one stays. */
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/files/output_file.h"
#include "tests/support/test.h"

static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGKILL};

START_TEST(a_writer_that_is_killed_leaves_only_the_old_file)
{
    const char *path = test_write("report", "old");
    int status = 0;
    const pid_t writer = fork();
    if (writer == 0) {
        struct output_file file;
        struct error err;
        signal(endings[_i], SIG_DFL);
        if (output_open(&file, path, &err) && fputs("half", file.stream) >= 0 &&
            fflush(file.stream) == 0) {
            raise(endings[_i]);
        }
        _exit(1);
    }
    waitpid(writer, &status, 0);
    ck_assert(WIFSIGNALED(status));
    const int nameless = open(test_path("."), O_TMPFILE | O_WRONLY, 0600);
    if (nameless < 0) {
        output_remove_leftover(path, writer);
    }
    ck_assert_str_eq(test_shell("ls $TMP; cat $TMP/report").out, "report\nold");
}

START_TEST(a_file_has_the_mode_that_the_umask_gives)
{
    struct output_file file;
    struct error err;
    ck_assert(output_open(&file, test_write("report", "old"), &err));
    fputs("new", file.stream);
    ck_assert_msg(output_commit(&file, &err), "%s", err.text);
    ck_assert_str_eq(test_shell("cd $TMP; ls; cat report").out, "report\nnew");
    ck_assert_str_eq(test_shell("stat -c %%a $TMP/report").out,
                     test_shell("touch $TMP/other; stat -c %%a $TMP/other").out);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_writer_that_is_killed_leaves_only_the_old_file, 0,
                        COUNT_OF(endings));
    tcase_add_test(tests, a_file_has_the_mode_that_the_umask_gives);
}
