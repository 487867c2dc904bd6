/* The grammar of formulas, by precedence climbing. */
#include <ctype.h>
#include <string.h>

#include "sim/input/text.h"
#include "sim/scenario/formula/parser.h"

enum level { LEVEL_OR, LEVEL_AND, LEVEL_NOT, LEVEL_COMPARE, LEVEL_SUM, LEVEL_PRODUCT, LEVEL_SIGN };

/* A longer spelling comes before one that it starts with. */
static const struct infix {
    const char *text;
    enum expr_op op;
    enum level level;
} infixes[] = {
    {"or", OP_OR, LEVEL_OR},
    {"and", OP_AND, LEVEL_AND},
    {"<=", OP_AT_MOST, LEVEL_COMPARE},
    {"\u2264", OP_AT_MOST, LEVEL_COMPARE},
    {">=", OP_AT_LEAST, LEVEL_COMPARE},
    {"\u2265", OP_AT_LEAST, LEVEL_COMPARE},
    {"==", OP_EQUAL, LEVEL_COMPARE},
    {"!=", OP_UNEQUAL, LEVEL_COMPARE},
    {"<", OP_LESS, LEVEL_COMPARE},
    {">", OP_GREATER, LEVEL_COMPARE},
    {"+", OP_ADD, LEVEL_SUM},
    {"-", OP_SUBTRACT, LEVEL_SUM},
    {"\u2212", OP_SUBTRACT, LEVEL_SUM},
    {"*", OP_MULTIPLY, LEVEL_PRODUCT},
    {"/", OP_DIVIDE, LEVEL_PRODUCT},
};

static const struct {
    const char *text;
    const char *remedy;
} slips[] = {
    {"&&", "write \"and\""},
    {"||", "write \"or\""},
    {"AND", "write \"and\""},
    {"OR", "write \"or\""},
    {"is ", "compare with =="},
    {"!", "write \"not\""},
    {"NOT", "write \"not\""},
    {"=", "compare with == != < <= > >="},
    {",", "write decimals with a point, no thousands separator, and a space between arguments"},
    {"${", "give this name its values under \"matrix\""},
};

static const struct expr *parse(struct formula_parser *parser, enum level level);

static struct location here(struct formula_parser *parser)
{
    parser->next += space_length(parser->next);
    struct text_cursor cursor = {parser->formula->text, parser->source->at};
    if (parser->source->verbatim) {
        cursor.at.column++;
        text_advance(&cursor, (size_t)(parser->next - cursor.next));
    }
    return cursor.at;
}

static bool is_name_char(char c)
{
    return isalnum((unsigned char)c) || c == '_' || c == '.';
}

static bool accept(struct formula_parser *parser, const char *text)
{
    const size_t len = strlen(text);
    parser->next += space_length(parser->next);
    if (strncmp(parser->next, text, len) != 0 ||
        (is_name_char(*text) && is_name_char(parser->next[len]))) {
        return false;
    }
    parser->next += len;
    return true;
}

static const struct expr *unexpected(struct formula_parser *parser, const char *wanted)
{
    const struct location at = here(parser);
    if (*parser->next == '\0') {
        error_set(parser->err, at, "the expression ends where %s should follow", wanted);
        return NULL;
    }
    error_set(parser->err, at, "expected %s at \"%.30s\"", wanted, parser->next);
    for (size_t i = 0; i < LENGTH_OF(slips); i++) {
        if (strncmp(parser->next, slips[i].text, strlen(slips[i].text)) == 0) {
            error_append(parser->err, "; %s", slips[i].remedy);
        }
    }
    return NULL;
}

static const char *scan_name(struct formula_parser *parser)
{
    const char *start = parser->next;
    while (is_name_char(*parser->next) ||
           (*parser->next == '*' && parser->next > start && parser->next[-1] == '.')) {
        parser->next++;
    }
    return arena_strndup(parser->scope->arena, start, (size_t)(parser->next - start));
}

static const struct expr *then(struct formula_parser *parser, const struct expr *parsed,
                               const char *text)
{
    return parsed == NULL || accept(parser, text)
               ? parsed
               : unexpected(parser, arena_format(parser->scope->arena, "'%s'", text));
}

static const struct expr *combine(struct formula_parser *parser, enum expr_op op,
                                  const struct expr *left, const struct expr *right,
                                  struct location at)
{
    if (left == NULL) {
        return NULL;
    }
    const struct expr *node = expr_combine(parser->scope->arena, op, left, right, at, parser->err);
    /* Text that will not run was written for another DBC file, in which the name may be a flag. */
    if (node == NULL && parser->scope->lenient && parser->has_board_can) {
        parser->formula->is_unchecked = true;
    }
    return node;
}

static const struct expr *parse_pair(struct formula_parser *parser, enum expr_op op,
                                     struct location at)
{
    const struct expr *left = then(parser, parse(parser, LEVEL_OR), ",");
    const struct expr *right = left != NULL ? parse(parser, LEVEL_OR) : NULL;
    return right != NULL ? combine(parser, op, left, right, at) : NULL;
}

static struct expr *choose_side(struct formula_parser *parser, const struct expr *pair, bool left)
{
    struct expr *chosen = arena_alloc(parser->scope->arena, sizeof *chosen);
    *chosen = *(left ? pair->left : pair->right);
    chosen->dimension = pair->dimension;
    return chosen;
}

static const struct expr *parse_choice(struct formula_parser *parser, struct location at)
{
    const struct expr *test = then(parser, parse(parser, LEVEL_OR), ",");
    if (test == NULL || test->op != OP_CONSTANT || test->dimension.kind != KIND_SWITCH) {
        if (test != NULL) {
            error_set(parser->err, at,
                      "if() chooses by a condition on spec.* or has(), not on signals");
        }
        return NULL;
    }
    /* min() has the same rule for its operands' units. */
    const struct expr *pair = parse_pair(parser, OP_MIN, at);
    if (pair == NULL) {
        return NULL;
    }
    struct expr *chosen = choose_side(parser, pair, test->value == 1);
    chosen->missing = test->missing != NULL ? test->missing : chosen->missing;
    return chosen;
}

static const struct expr *parse_default(struct formula_parser *parser, struct location at)
{
    const struct expr *pair = parse_pair(parser, OP_MIN, at);
    if (pair == NULL) {
        return NULL;
    }
    if (pair->left->op != OP_CONSTANT || pair->left->name == NULL) {
        error_set(parser->err, at, "default() takes a spec.* figure first, and then its stand-in");
        return NULL;
    }
    return choose_side(parser, pair, pair->left->missing == NULL);
}

/* NULL on failure. */
static const char *parse_quoted(struct formula_parser *parser)
{
    const char *end = *parser->next == '\'' ? strchr(parser->next + 1, '\'') : NULL;
    if (end == NULL || end == parser->next + 1) {
        unexpected(parser, "some text between single quotes");
        return NULL;
    }
    const char *start = parser->next + 1;
    parser->next = end + 1;
    return arena_strndup(parser->scope->arena, start, (size_t)(end - start));
}

static const struct expr *parse_call(struct formula_parser *parser, const char *function,
                                     struct location at)
{
    enum { ABS, MIN, MAX, IF, CHANGES, HELD, HAS, LOGGED, DEFAULT, BOARD };
    static const char *const functions[] = {"abs", "min",    "max",     "if",    "changes", "held",
                                            "has", "logged", "default", "board", NULL};
    const struct location argument_at = here(parser);
    switch (choose(function, "function", functions, at, parser->err)) {
    case ABS:
        return combine(parser, OP_ABS, parse(parser, LEVEL_OR), NULL, at);
    case MIN:
        return parse_pair(parser, OP_MIN, at);
    case MAX:
        return parse_pair(parser, OP_MAX, at);
    case IF:
        return parse_choice(parser, at);
    case CHANGES:
        return formula_changes(parser, scan_name(parser), argument_at);
    case HELD:
        return formula_held(parser, parse(parser, LEVEL_OR), argument_at);
    case HAS:
        return formula_has(parser, scan_name(parser), argument_at);
    case LOGGED:
        return formula_logged(parser, parse_quoted(parser), argument_at);
    case DEFAULT:
        return parse_default(parser, at);
    case BOARD:
        return formula_is_board(parser, parse_quoted(parser), argument_at);
    default:
        return NULL;
    }
}

static const struct expr *parse_operand(struct formula_parser *parser)
{
    const struct location at = here(parser);
    if (accept(parser, "not")) {
        return combine(parser, OP_NOT, parse(parser, LEVEL_NOT), NULL, at);
    }
    if (accept(parser, "-") || accept(parser, "\u2212")) {
        return combine(parser, OP_NEGATE, parse(parser, LEVEL_SIGN), NULL, at);
    }
    if (accept(parser, "+")) {
        return parse(parser, LEVEL_SIGN);
    }
    if (accept(parser, "(")) {
        return then(parser, parse(parser, LEVEL_OR), ")");
    }
    if (isdigit((unsigned char)*parser->next) || *parser->next == '.') {
        struct quantity quantity;
        if (!quantity_scan(&parser->next, &quantity, at, parser->err)) {
            return NULL;
        }
        struct expr *number = formula_new_constant(parser, quantity, at);
        number->is_number = true;
        return number;
    }
    if (!is_name_char(*parser->next) || strncmp(parser->next, "NOT ", 4) == 0) {
        return unexpected(parser, "a number or a name");
    }
    const char *name = scan_name(parser);
    if (*parser->next == '$') {
        return unexpected(parser, "the rest of a name");
    }
    return accept(parser, "(") ? then(parser, parse_call(parser, name, at), ")")
                               : formula_name(parser, name, at);
}

static const struct infix *accept_infix(struct formula_parser *parser, enum level level)
{
    for (size_t i = 0; i < LENGTH_OF(infixes); i++) {
        if (infixes[i].level >= level && accept(parser, infixes[i].text)) {
            return &infixes[i];
        }
    }
    return NULL;
}

/* "x < 3,6 V" would otherwise be refused for its bare 3, which hides the cause. */
static bool at_decimal_comma(const struct formula_parser *parser)
{
    const char *next = parser->next;
    return next[0] == ',' && isdigit((unsigned char)next[1]) && isdigit((unsigned char)next[-1]);
}

static const struct expr *parse(struct formula_parser *parser, enum level level)
{
    if (++parser->depth > FORMULA_MAX_DEPTH) {
        error_set(parser->err, here(parser),
                  "the expression nests deeper than %d levels; simplify it", FORMULA_MAX_DEPTH);
        return NULL;
    }
    const struct expr *left = parse_operand(parser);
    if (left != NULL && left->is_number && at_decimal_comma(parser)) {
        return unexpected(parser, "a unit");
    }
    while (left != NULL) {
        const struct location at = here(parser);
        const struct infix *infix = accept_infix(parser, level);
        if (infix == NULL) {
            break;
        }
        const struct expr *right = parse(parser, infix->level + 1);
        left = right != NULL ? combine(parser, infix->op, left, right, at) : NULL;
    }
    parser->depth--;
    return left;
}

static bool check_whole(struct formula_parser *parser, const struct expr *root)
{
    if (*parser->next != '\0') {
        return unexpected(parser, "an operator") != NULL;
    }
    const struct expr *missing = root->missing;
    if (missing != NULL && !parser->scope->lenient && missing->op != OP_CONSTANT) {
        return formula_fail_unreported(parser->scope, missing, parser->err);
    }
    if (missing != NULL && !parser->scope->lenient) {
        return fail_at(parser->err, missing->at,
                       "the board %s has no %s; add it to the board file, or to \"requires\" to "
                       "skip such boards",
                       parser->scope->board->id, missing->name);
    }
    return true;
}

const struct formula *formula_parse(struct scope *scope, const struct json *source,
                                    struct error *err)
{
    if (source->type != JSON_NUMBER && source->type != JSON_BOOL &&
        !json_check_type(source, JSON_STRING, err)) {
        return NULL;
    }
    struct formula *formula = arena_alloc(scope->arena, sizeof *formula);
    formula->text = source->type != JSON_BOOL ? source->string : source->boolean ? "on" : "off";
    formula->at = source->at;
    if (strlen(formula->text) > FORMULA_MAX_LENGTH) {
        error_set(err, source->at, "an expression may have at most %d characters; split it",
                  FORMULA_MAX_LENGTH);
        return NULL;
    }
    struct formula_parser parser = {
        .scope = scope, .formula = formula, .source = source, .next = formula->text, .err = err};
    formula->root = parse(&parser, LEVEL_OR);
    if (formula->is_unchecked) {
        formula->root = formula_name(&parser, "time", source->at);
        return formula;
    }
    return formula->root != NULL && check_whole(&parser, formula->root) ? formula : NULL;
}
