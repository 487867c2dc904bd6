/* The shipped DBC files, and any other, decode as python3-canmatrix decodes them. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/can/candump.h"
#include "sim/can/probe.h"
#include "tests/support/test.h"

static const struct location nowhere;

struct reading {
    struct arena arena;
    const struct dbc *dbc;
    const struct dbc_message *message;
    struct packsim_can_frame frame;
    int n_files, n_values, n_labels;
};

static const char *word(char **line)
{
    return strsep(line, " ");
}

static void open_file(struct reading *reading, char *line)
{
    struct error err;
    reading->dbc = dbc_load(&reading->arena, word(&line), &err);
    ck_assert_msg(reading->dbc != NULL, "%s", err.text);
    ck_assert_uint_eq(reading->dbc->n_messages, strtoul(line, NULL, 10));
    reading->n_files++;
}

static void take_frame(struct reading *reading, char *line)
{
    struct error err;
    ck_assert(candump_parse(word(&line), &reading->frame, nowhere, &err));
    const struct dbc_message *message = reading->message =
        dbc_find_message(reading->dbc, word(&line), nowhere, &err);
    ck_assert(message != NULL && can_is_message(message, &reading->frame));
    size_t n_present = 0;
    for (size_t i = 0; i < message->n_signals; i++) {
        uint64_t raw = 0;
        n_present +=
            can_read_raw(message, &message->signals[i], &reading->frame, &raw) == CAN_PRESENT;
    }
    ck_assert_msg(n_present == strtoul(line, NULL, 10), "%s has %zu signals, not %s",
                  candump_format(&reading->frame).text, n_present, line);
}

static const char *label_of(const struct dbc_signal *signal, uint64_t raw)
{
    const char *label = can_label_of(signal, raw);
    return label != NULL ? label : "-";
}

/* Writing the opposite bits and then the value must give the frame back. */
static bool writes_back(const struct reading *reading, const struct dbc_signal *signal,
                        uint64_t raw)
{
    struct packsim_can_frame frame = reading->frame;
    can_write_raw(signal, ~raw, &frame);
    const bool changed = memcmp(frame.data, reading->frame.data, sizeof frame.data) != 0;
    can_write_raw(signal, raw, &frame);
    return changed && memcmp(frame.data, reading->frame.data, sizeof frame.data) == 0;
}

static void check_signal(struct reading *reading, char *line)
{
    struct error err;
    uint64_t raw = 0;
    const struct dbc_signal *signal = dbc_find_signal(reading->message, word(&line), nowhere, &err);
    const double expected = strtod(word(&line), NULL);
    const bool present = signal != NULL && can_read_raw(reading->message, signal, &reading->frame,
                                                        &raw) == CAN_PRESENT;
    const double value = present ? can_value_of(signal, raw) : NAN;
    const bool equal =
        isfinite(expected) ? fabs(value - expected) <= 1e-12 * fabs(expected) : isnan(value);
    if (!present || !equal || strcmp(label_of(signal, raw), line) != 0 ||
        !writes_back(reading, signal, raw)) {
        ck_abort_msg("%s, %s: %.17g, not %.17g %s", reading->dbc->path,
                     candump_format(&reading->frame).text, value, expected, line);
    }
    reading->n_values++;
    reading->n_labels += strcmp(line, "-") != 0;
}

START_TEST(random_frames_decode_to_the_same_values_and_names)
{
    const struct test_output peer = test_shell(
        "/usr/bin/python3 tests/sim/can/decode.py $TMP models/dbc/*.dbc tests/fixtures/mixed.dbc");
    ck_assert_msg(peer.status == 0, "%.3000s", peer.err);
    struct reading reading = {0};
    char *rest = arena_format(&reading.arena, "%s", peer.out);
    for (char *line = NULL; *(line = strsep(&rest, "\n")) != '\0';) {
        const char *kind = word(&line);
        (strcmp(kind, "file") == 0    ? open_file
         : strcmp(kind, "frame") == 0 ? take_frame
                                      : check_signal)(&reading, line);
    }
    ck_assert_int_eq(reading.n_files, 10);
    ck_assert_int_gt(reading.n_values, 7000);
    ck_assert_int_gt(reading.n_labels, 400);
    arena_free(&reading.arena);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, random_frames_decode_to_the_same_values_and_names);
}
