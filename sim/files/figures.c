#include "sim/files/figures.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/files/board_keys.h"
#include "sim/files/choices.h"
#include "sim/files/rules.h"

const struct figure *figures_find(const struct figures *figures, const char *name)
{
    for (size_t i = 0; i < figures->count; i++) {
        if (strcmp(figures->items[i].name, name) == 0) {
            return &figures->items[i];
        }
    }
    return NULL;
}

double figures_value(const struct figures *figures, const char *name)
{
    const struct figure *figure = figures_find(figures, name);
    return figure != NULL ? figure->value : 0;
}

static const struct figure *first_within(const struct figures *figures, const char *group)
{
    for (size_t i = 0; i < figures->count; i++) {
        if (name_is_within(figures->items[i].name, group)) {
            return &figures->items[i];
        }
    }
    return NULL;
}

static const struct figure *find_field(const struct figures *figures, const char *group,
                                       const char *field)
{
    char name[2 * SUGGEST_MAX_NAME];
    snprintf(name, sizeof name, "%s.%s", group, field);
    return figures_find(figures, name);
}

bool figures_have(const struct figures *figures, const char *name)
{
    const struct figure *flag = figures_find(figures, name);
    flag = flag != NULL ? flag : find_field(figures, name, "enabled");
    if (flag != NULL && flag->measure == MEASURE_SWITCH) {
        return flag->value != 0;
    }
    return first_within(figures, name) != NULL;
}

static void remove_within(struct figures *figures, const char *group)
{
    size_t kept = 0;
    for (size_t i = 0; i < figures->count; i++) {
        if (!name_is_within(figures->items[i].name, group)) {
            figures->items[kept++] = figures->items[i];
        }
    }
    figures->count = kept;
}

static bool parse_amount(const struct board_key *key, const char *text, struct figure *figure,
                         struct error *err)
{
    if (key->range.measure == MEASURE_SWITCH) {
        static const char *const words[] = {"off", "on", "false", "true", NULL};
        const int index = choose(text, "setting", words, figure->at, err);
        figure->value = index % 2;
        return index >= 0;
    }
    if (choice_is_meant(key->name, text)) {
        return choice_parse(key->name, text, figure->at, &figure->value, err);
    }
    const char *next = text + (*text == '-' || *text == '+');
    struct quantity amount;
    if (!quantity_scan(&next, &amount, figure->at, err)) {
        return false;
    }
    if (*next != '\0') {
        return fail_at(err, figure->at,
                       "%s takes one number with a decimal point and its unit, not \"%.60s\"",
                       key->name, text);
    }
    figure->value = *text == '-' ? -amount.value : amount.value;
    return range_check_dimension(key->range, amount.dimension, key->name, figure->at, err) &&
           range_check_value(key->range, figure->value, key->name, figure->at, err);
}

static bool add(struct figures *figures, struct arena *arena, const struct board_key *key,
                const char *text, struct location at, struct error *err)
{
    text += space_length(text);
    size_t len = strlen(text);
    bool assumed = false;
    for (; len > 0 && (text[len - 1] == ' ' || text[len - 1] == '?'); len--) {
        assumed = assumed || text[len - 1] == '?';
    }
    text = arena_strndup(arena, text, len);
    remove_within(figures, key->name);
    struct figure *figure = ARENA_APPEND(arena, figures->items, figures->count);
    *figure = (struct figure){
        .name = arena_format(arena, "%s", key->name),
        .measure = key->range.measure,
        .word = key->is_word ? text : NULL,
        .assumed = assumed,
        .at = at,
    };
    return key->is_word || parse_amount(key, text, figure, err);
}

static bool merge_member(struct figures *figures, struct arena *arena, const char *name,
                         const struct json *value, struct error *err)
{
    if (!board_key_or_group_exists(name)) {
        board_key_report_unknown("", name, "board key", value->key_at, err);
        return false;
    }
    struct board_key key;
    if (value->type == JSON_NULL) {
        remove_within(figures, name);
    } else if (board_key_find(name, &key)) {
        /* One file can spell a key both nested and dotted. */
        const struct figure *earlier = figures_find(figures, name);
        if (earlier != NULL && earlier->at.file == value->at.file) {
            return fail_at(err, value->key_at, JSON_DUPLICATE_KEY, name, earlier->at.line);
        }
        const bool scalar = value->type == JSON_BOOL || value->type == JSON_NUMBER;
        const char *text = value->type != JSON_BOOL ? value->string
                           : value->boolean         ? "true"
                                                    : "false";
        return ((scalar && !key.is_word) || json_check_type(value, JSON_STRING, err)) &&
               add(figures, arena, &key, text, value->at, err);
    } else if (!json_check_type(value, JSON_OBJECT, err)) {
        return false;
    }
    JSON_FOR_EACH (member, value) {
        if (!merge_member(figures, arena, arena_format(arena, "%s.%s", name, member->key), member,
                          err)) {
            return false;
        }
    }
    return true;
}

bool figures_merge(struct figures *figures, struct arena *arena, const struct json *object,
                   struct error *err)
{
    JSON_FOR_EACH (member, object) {
        const bool about_the_file =
            strcmp(member->key, "based_on") == 0 || strcmp(member->key, "$schema") == 0;
        if (!about_the_file && !merge_member(figures, arena, member->key, member, err)) {
            return false;
        }
    }
    return true;
}

static bool fill_in(struct figures *figures, struct arena *arena, const struct board_key *key,
                    struct location at, struct error *err)
{
    if (key->presence == KEY_OPTIONAL || figures_find(figures, key->name) != NULL) {
        return true;
    }
    if (key->presence == KEY_WITH_GROUP) {
        char group[SUGGEST_MAX_NAME];
        snprintf(group, sizeof group, "%.*s", (int)(strrchr(key->name, '.') - key->name),
                 key->name);
        const struct figure *sibling = first_within(figures, group);
        if (sibling == NULL) {
            return true;
        }
        at = sibling->at;
    }
    if (key->fallback == NULL) {
        return fail_at(err, at, "the board needs \"%s\" (%s)", key->name,
                       key->is_word ? "text"
                                    : dimension_describe(dimension_of(key->range.measure)));
    }
    return add(figures, arena, key, key->fallback, at, err);
}

static bool complete_rule(struct figures *figures, struct arena *arena, const char *group,
                          enum rule_side side, struct error *err)
{
    const struct figure *trip = find_field(figures, group, "trip");
    const struct figure *release = find_field(figures, group, "release");
    if (trip != NULL && release != NULL &&
        (side == TRIPS_ABOVE ? release->value > trip->value : release->value < trip->value)) {
        return fail_at(err, release->at, "%s must not be %s the trip point, %s", release->name,
                       side == TRIPS_ABOVE ? "above" : "below",
                       quantity_format(trip->value, dimension_of(trip->measure)).text);
    }
    const struct figure *lock_after = find_field(figures, group, "lock_after");
    const struct figure *lock = find_field(figures, group, "lock");
    if (lock_after == NULL) {
        return lock == NULL || lock->value == 0 ||
               fail_at(err, lock->at, "%s needs \"lock_after\" beside it", lock->name);
    }
    struct board_key key;
    return lock != NULL || (board_key_find(arena_format(arena, "%s.lock", group), &key) &&
                            add(figures, arena, &key, "on", lock_after->at, err));
}

bool figures_complete(struct figures *figures, struct arena *arena, struct location at,
                      struct error *err)
{
    struct board_key key;
    for (size_t cursor = 0; board_key_next(&cursor, &key);) {
        if (!fill_in(figures, arena, &key, at, err)) {
            return false;
        }
    }
    for (const struct rule *rule = rules; rule->name != NULL; rule++) {
        for (const char *const *level = rule_levels; *level != NULL; level++) {
            if (!complete_rule(figures, arena, arena_format(arena, "%s.%s", *level, rule->name),
                               rule->side, err)) {
                return false;
            }
        }
    }
    return true;
}

static void print_decimal(FILE *page, double value)
{
    char digits[48];
    int len = snprintf(digits, sizeof digits, "%.9f", value);
    while (digits[len - 1] == '0') {
        len--;
    }
    fprintf(page, "%.*s\n", len - (digits[len - 1] == '.'), digits);
}

const char *figures_factory_page(const struct figures *figures, struct arena *arena)
{
    char *text = NULL;
    size_t len = 0;
    FILE *page = figures_have(figures, "factory_page") ? open_memstream(&text, &len) : NULL;
    if (page == NULL) {
        return "";
    }
    for (size_t i = 0; i < figures->count; i++) {
        const struct figure *figure = &figures->items[i];
        fprintf(page, "%s=", figure->name);
        if (figure->word != NULL) {
            fprintf(page, "%.*s\n", (int)strcspn(figure->word, "\r\n"), figure->word);
        } else {
            print_decimal(page, figure->value / measure_scale(figure->measure));
        }
    }
    fclose(page);
    const char *copy = arena_strndup(arena, text, len);
    free(text);
    return copy;
}
