/* DBC files as editors write them are read alike, and broken ones are refused with a remedy. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/sim/can/heard.h"
#include "tests/support/test.h"

#define MESSAGE    "BO_ 256 M: 8 Bms\n"
#define SIGNAL     " SG_ S : 0|8@1+ (0.5,0) [0|0] \"V\" Pc\n"
#define LABELS     "VAL_ 256 S 6 \"six\" ;\n"
#define WITH(text) MESSAGE SIGNAL text LABELS

/* clang-format off */
/* In each, 100#06 is 3 V and named six. */
static const char *const dialects[] = {
    "VERSION \"\"\r\n\r\nNS_ : \r\n\tNS_DESC_\r\n\tCM_\r\n\tBO_TX_BU_\r\n\tSG_MUL_VAL_\r\n\r\nBS_:\r\n\r\nBU_: Bms Pc\r\n" WITH(""),
    "\xEF\xBB\xBF" WITH(""),
    "BU_:\n\tBms\n\tPc\nBS_: 500:12,34\n" WITH(""),
    "// exported\nBO_ 256 M :8 Bms // ours\nSG_ S:0|8@1+(5E-001,+0.0)[-3.4E+038|1.79769313486232E+308]\"V\" Pc,Vector__XXX Other\n" LABELS,
    "BO_ 256 M: 8\n SG_ S : 0|8@1+ ( .5 , 0 ) [ 0 | 0 ] \"Volt\"\nVAL_ 256 S\n 7 \"a;b\"\n 6.0 \"six\"",
    WITH("CM_ SG_ 256 S \"Spannung gr\xF6\xDF" "er 3 V\";\n"),
    WITH("CM_ SG_ 256 S \"a 5\" screen; see \\\"this\\\"\nBO_ 1 is no message\n\";\n"),
    WITH("CM_ \"C:\\\";\nCM_ BO_ 256 \"no semicolon\"\n"),
    WITH("BO_ 3221225472 VECTOR__INDEPENDENT_SIG_MSG: 0 Vector__XXX\n SG_ S m1 : 0|8@1+ (1,0) [0|0] \"\" Vector__XXX\n"),
    WITH("BO_ 257 Fd: 64 Bms\n SG_ Far : 400|96@1+ (1,0) [0|0] \"\" Pc\n"),
    WITH("EV_ E: 0 [0|1] \"\" 0 1 DUMMY_NODE_VECTOR0 Vector__XXX;\nVAL_ E 0 \"off\";\nBO_TX_BU_ 256 : Bms,Pc;\nSIG_GROUP_ 256 G 1 : S;\n"),
    WITH("BA_DEF_ BO_ \"T\" ENUM \"a;\",\"b\";\nBA_DEF_DEF_ \"GenMsgCycleTime\" \"\";\nBA_ \"BusType\" \"CAN\";\nBA_ \"X\" BU_ Bms 1;\nBA_ \"GenMsgCycleTime\" BO_ 256 \"100\";\n"),
    WITH("VAL_ 999 Gone 1 \"a\";\nSIG_VALTYPE_ 256 Gone : 1;\nBA_ \"GenMsgCycleTime\" BO_ 999 5;\nSG_MUL_VAL_ 999 A B 1-1;\n"),
    "VAL_TABLE_ T 6 \"six\" ;\n" MESSAGE SIGNAL "VAL_ 256 S T;\n",
    "BO_ 256 M_0000: 8 Bms\n SG_ S_0000 : 0|8@1+ (500,0) [0|0] \"mV\" Pc\nVAL_ 256 S_0000 6 \"six\";\n"
    "BA_ \"SystemMessageLongSymbol\" BO_ 256 \"M\";\nBA_ \"SystemSignalLongSymbol\" SG_ 256 S_0000 \"S\";\n",
};

static const char *const mistakes[][2] = {
    {"", "x.dbc: has no messages"},
    {"{\"cells\": 4}", "x.dbc:1:1: expected a keyword such as BO_"},
    {SIGNAL, "x.dbc:1:2: this signal has no message; put it under a BO_ line"},
    {"BO_ 0x100 M: 8 Bms\n", "x.dbc:1:5: expected a whole decimal number"},
    {"BO_ 256 M 8 Bms\n", "x.dbc:1:11: expected ':' at \"8 Bms\"; a message is written BO_ 849"},
    {"BO_ 4096 M: 8 Bms\n", "x.dbc:1:1: the id 4096 needs more than 11 bits; for a 29-bit id, add 2147483648 and write 2147487744"},
    {"BO_ 4294967296 M: 8 Bms\n", "is no CAN id"},
    {MESSAGE "\nBO_ 256 N: 8 Bms\n", "x.dbc:3:1: M at line 1 already has this id"},
    {MESSAGE " SG_ S : 0|8@1+ (0,5,0) [0|0] \"\" Pc\n", "x.dbc:2:21: (factor,offset) takes two numbers; write decimals with a point"},
    {MESSAGE " SG_ S : 0|8@1+ (1e999,0) [0|0] \"\" Pc\n", "x.dbc:2:2: the factor or offset of S is too large"},
    {MESSAGE " SG_ S : 0|0@1+ (1,0) [0|0] \"\" Pc\n", "x.dbc:2:12: the signal's length is 0; use 1 to"},
    {MESSAGE " SG_ S : 0|8@2+ (1,0) [0|0] \"\" Pc\n", "the byte order is 2; use 0 to 1"},
    {MESSAGE " SG_ S : 0|8@1 (1,0) [0|0] \"\" Pc\n", "expected '+' or '-'"},
    {MESSAGE " SG_ S : 0|8@1+ (1,0)\n" SIGNAL, "x.dbc:2:22: the line ends where '[' should follow"},
    {MESSAGE " SG_ S : 0|8@1+ (1,0) [0|0] \"V Pc\n" SIGNAL, "x.dbc:2:29: this text is never closed"},
    {MESSAGE " SG_ Pack voltage : 0|8@1+ (1,0) [0|0] \"\" Pc\n", "x.dbc:2:11: expected ':', or M or m0"},
    {MESSAGE " SG_ S m1 : 0|8@1+ (1,0) [0|0] \"\" Pc\n", "x.dbc:2:2: S is multiplexed, but by which signal?"},
    {MESSAGE SIGNAL "SG_MUL_VAL_ 256 S S 1-1;\n", "select each other in a circle"},
    {MESSAGE SIGNAL "SG_MUL_VAL_ 256 S T 1-1;\n", "x.dbc:3:1: M has no signal T"},
    {MESSAGE SIGNAL "SIG_VALTYPE_ 256 S : 1;\n", "x.dbc:3:1: type 1 is a float of 32 bits, and S has 8"},
    {MESSAGE SIGNAL "VAL_ 256 S 1 one;\n", "x.dbc:3:14: expected text in double quotes"},
    {MESSAGE SIGNAL "VAL_ 256 S T;\n", "there is no value table T"},
    {MESSAGE SIGNAL "CM_ \"never ends\n", "x.dbc:3:5: this text is never closed"},
    {MESSAGE "BA_ \"GenMsgCycleTime\" BO_ 256 -1;\n", "GenMsgCycleTime is -1"},
};

static const char *const bad_names[][3] = {
    {MESSAGE SIGNAL SIGNAL, "can.M.S", "x.dbc has the CAN signal \"S\" at lines 2 and 3; rename one"},
    {MESSAGE "BO_ 1 M: 8 Bms\n", "can.M.age", "x.dbc has the CAN message \"M\" at lines 1 and 2"},
    {MESSAGE " SG_ S : 56|9@0+ (1,0) [0|0] \"\" Pc\n", "can.M.S", "x.dbc:2) reaches byte 9"},
    {MESSAGE SIGNAL "VAL_ 256 S 1 \"< 5 V\" 2 \"> 5 V\";\n", "can.M.S.5_V", "differ only in their punctuation"},
    {WITH(""), "can.M.S.sixx", "did you mean \"six\"?"},
    {MESSAGE SIGNAL, "can.M.S.six", "S has no value table"},
    {MESSAGE SIGNAL, "can.M", "can.M is a message; add one of its signals"},
};
/* clang-format on */

static struct arena arena;
static struct error err;

static const struct dbc *load(const char *text)
{
    return dbc_load(&arena, test_write("x.dbc", text), &err);
}

START_TEST(every_dialect_reads_the_same)
{
    const struct dbc *dbc = load(dialects[_i]);
    ck_assert_msg(dbc != NULL, "%s", err.text);
    ck_assert_double_eq(heard(dbc, "100#06", "can.M.S", 0), 3);
    ck_assert_double_eq(heard(dbc, "100#06", "can.M.S.six", 0), 1);
}

START_TEST(a_degree_sign_reads_in_any_encoding)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16", "WINDOWS-1252"};
    test_write("in", MESSAGE " SG_ S : 0|8@1+ (1,0) [0|0] \"\u00b0C\" Pc\nCM_ \"\u00e4\u20ac\";\n");
    for (int i = 0; i < COUNT_OF(encodings); i++) {
        test_shell("iconv -f UTF-8 -t %s $TMP/in > $TMP/x.dbc", encodings[i]);
        const struct dbc *dbc = dbc_load(&arena, test_path("x.dbc"), &err);
        ck_assert_msg(dbc != NULL, "%s", err.text);
        ck_assert_int_eq(can_unit_of(dbc->messages->signals).measure, MEASURE_CELSIUS);
    }
}

START_TEST(a_mistake_is_named_with_its_place)
{
    ck_assert_ptr_null(load(mistakes[_i][0]));
    assert_contains(err.text, mistakes[_i][1]);
}

START_TEST(a_name_that_cannot_be_read_safely_is_refused)
{
    struct can_probe probe;
    const struct dbc *dbc = load(bad_names[_i][0]);
    ck_assert_msg(dbc != NULL, "%s", err.text);
    ck_assert(!can_probe_find(&arena, dbc, bad_names[_i][1], &probe, (struct location){0}, &err));
    assert_contains(err.text, bad_names[_i][2]);
}

START_TEST(the_limits_of_size_are_exact)
{
    const char *messages =
        "seq %d | awk '{ printf \"BO_ %%.0f M%%d: 8 Bms\\n\", 2147483648 + $1, $1 }'";
    const char *signals =
        "echo 'BO_ 1 M: 8 Bms'; seq %d | sed 's/.*/SG_ S& : 0|1@1+ (1,0) [0|0] \"\"/'";
    ck_assert_ptr_nonnull(load(test_shell(messages, DBC_MAX_MESSAGES).out));
    ck_assert_ptr_null(load(test_shell(messages, DBC_MAX_MESSAGES + 1).out));
    assert_contains(err.text, "x.dbc:8193:1: a DBC file may have at most 8192 messages");
    ck_assert_ptr_nonnull(load(test_shell(signals, DBC_MAX_SIGNALS).out));
    ck_assert_ptr_null(load(test_shell(signals, DBC_MAX_SIGNALS + 1).out));
    assert_contains(err.text, "at most 512 signals");
    test_shell("truncate -s 17M $TMP/x.dbc");
    ck_assert_ptr_null(dbc_load(&arena, test_path("x.dbc"), &err));
    assert_contains(err.text, "limit of 16 MB");
}

START_TEST(a_file_cut_off_anywhere_is_read_or_refused_by_name)
{
    const char *whole = test_read("tests/fixtures/mixed.dbc");
    for (size_t len = 0; len < strlen(whole); len++) {
        struct arena scratch = {0};
        char *text = strndup(whole, len);
        ck_assert(dbc_parse(&scratch, "x.dbc", text, &err) != NULL ||
                  strncmp(err.text, "x.dbc:", 6) == 0);
        free(text);
        arena_free(&scratch);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_dialect_reads_the_same, 0, COUNT_OF(dialects));
    tcase_add_test(tests, a_degree_sign_reads_in_any_encoding);
    tcase_add_loop_test(tests, a_mistake_is_named_with_its_place, 0, COUNT_OF(mistakes));
    tcase_add_loop_test(tests, a_name_that_cannot_be_read_safely_is_refused, 0,
                        COUNT_OF(bad_names));
    tcase_add_test(tests, the_limits_of_size_are_exact);
    tcase_add_test(tests, a_file_cut_off_anywhere_is_read_or_refused_by_name);
}
