/* Reads a DBC file statement by statement. What does not bear on decoding is skipped. */
#include "sim/can/dbc/dbc.h"

#include "sim/can/dbc/statements.h"

static bool skip_comment(struct dbc_reader *reader)
{
    return scan_skip_comment(&reader->scanner);
}

/* NS_ is followed by a list of keywords, each alone on its line or beside other keywords. */
static bool skip_keyword_list(struct dbc_reader *reader)
{
    struct dbc_scanner *scanner = &reader->scanner;
    const char *word = NULL;
    scan_accept(scanner, ':');
    for (;;) {
        const size_t len = scan_word_length(scanner);
        const char *next = scanner->cursor.next;
        if (len == 0 || text_is(next, len, "BS_") || text_is(next, len, "BU_") ||
            text_is(next, len, "BO_")) {
            return true;
        }
        scan_name(scanner, &word);
    }
}

static const struct statement {
    const char *keyword;
    bool (*read)(struct dbc_reader *reader);
    const char *form;
} statements[] = {
    {"BO_", dbc_read_message, "a message is written BO_ 849 limits: 8 BMS"},
    {"SG_", dbc_read_signal,
     "a signal is written SG_ voltage : 0|16@1+ (0.1,0) [0|100] \"V\" Inverter"},
    {"CM_", skip_comment, "a comment is written CM_ BO_ 849 \"text\";"},
    {"BA_", dbc_read_attribute, "an attribute is written BA_ \"GenMsgCycleTime\" BO_ 849 1000;"},
    {"BA_DEF_DEF_", dbc_read_attribute_default,
     "a default is written BA_DEF_DEF_ \"GenMsgCycleTime\" 1000;"},
    {"VAL_", dbc_read_labels, "values are named as in VAL_ 849 state 0 \"idle\" 1 \"charging\";"},
    {"VAL_TABLE_", dbc_read_value_table,
     "a table is written VAL_TABLE_ states 0 \"idle\" 1 \"charging\";"},
    {"SIG_VALTYPE_", dbc_read_signal_type,
     "a float is declared as in SIG_VALTYPE_ 849 voltage : 1;"},
    {"SG_MUL_VAL_", dbc_read_selection,
     "multiplexing is written SG_MUL_VAL_ 849 voltage page 0-3, 8-8;"},
    {"NS_", skip_keyword_list, ""},
};

static bool read_statement(struct dbc_reader *reader)
{
    struct dbc_scanner *scanner = &reader->scanner;
    const size_t len = scan_word_length(scanner);
    const char *keyword = scanner->cursor.next;
    const char *unused = NULL;
    reader->at = scanner->cursor.at;
    if (!scan_is_keyword(keyword, len)) {
        scanner->form = "if this is a DBC file, remove the text or put // before it";
        return scan_fail(scanner, "a keyword such as BO_ or SG_");
    }
    scan_name(scanner, &unused);
    for (size_t i = 0; i < LENGTH_OF(statements); i++) {
        if (text_is(keyword, len, statements[i].keyword)) {
            scanner->form = statements[i].form;
            return statements[i].read(reader);
        }
    }
    return scan_skip_statement(scanner);
}

static bool finish(struct dbc_reader *reader)
{
    struct dbc *dbc = reader->dbc;
    for (size_t i = 0; i < dbc->n_messages; i++) {
        struct dbc_message *message = &dbc->messages[i];
        message->cycle_ns =
            message->cycle_ns != DBC_NO_CYCLE ? message->cycle_ns : reader->default_cycle_ns;
        if (!dbc_link_selectors(message, reader->scanner.err)) {
            return false;
        }
    }
    return dbc->n_messages > 0 ||
           fail_in(reader->scanner.err, dbc->path,
                   "has no messages; a DBC file lists each on a line that starts with BO_");
}

const struct dbc *dbc_parse(struct arena *arena, const char *path, const char *utf8,
                            struct error *err)
{
    struct dbc_reader reader = {
        .scanner = {.cursor = {utf8, {path, 1, 1}}, .arena = arena, .err = err},
        .dbc = arena_alloc(arena, sizeof *reader.dbc),
    };
    reader.dbc->path = path;
    while (scan_peek(&reader.scanner) != '\0') {
        if (!scan_accept(&reader.scanner, ';') && !read_statement(&reader)) {
            return NULL;
        }
    }
    return finish(&reader) ? reader.dbc : NULL;
}

/* Vector's tools write the code page of their Windows. Names are ASCII in every one. */
const struct dbc *dbc_load(struct arena *arena, const char *path, struct error *err)
{
    struct arena scratch = {0};
    const char *text = text_load_any_code_page(&scratch, path, DBC_MAX_BYTES, err);
    const struct dbc *dbc = text != NULL ? dbc_parse(arena, path, text, err) : NULL;
    arena_free(&scratch);
    return dbc;
}
