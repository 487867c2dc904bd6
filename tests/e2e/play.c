#include "tests/e2e/play.h"

#include <stdlib.h>
#include <string.h>

const char *write_json(const char *name, const char *json)
{
    char *text = strdup(json);
    for (char *quote = text; (quote = strchr(quote, '\'')) != NULL;) {
        *quote = '"';
    }
    const char *path = test_write(name, text);
    free(text);
    return path;
}

struct test_output play_file(const char *json, const char *options)
{
    return test_shell("$BUILD/packsim run %s %s", write_json("s.json", json), options);
}

struct test_output play_steps(const char *steps, const char *options)
{
    return play_file(test_format("{'steps':[%s]}", steps), options);
}

const char *misbehaving(const char *act)
{
    setenv("MISBEHAVE", act, 1);
    return PLAIN_BOARD FIRMWARE("misbehave");
}

void assert_status_at(struct test_output output, int expected, int line)
{
    ck_assert_msg(output.status == expected, "line %d: status %d, not %d:\n%.2000s%.1500s", line,
                  output.status, expected, output.out, output.err);
}
