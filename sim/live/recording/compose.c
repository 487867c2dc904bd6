#include "sim/live/recording/compose.h"

#include <stdlib.h>
#include <string.h>

#include "sim/bench/signals/signal_names.h"
#include "sim/live/recording/json_text.h"

static const char *spell(struct arena *arena, const struct member *member)
{
    const char *start = member->typed + strspn(member->typed, " ");
    size_t len = strlen(start);
    while (len > 0 && start[len - 1] == ' ') {
        len--;
    }
    const char *text = arena_strndup(arena, start, len);
    const char *unit = measure_symbol(member->measure);
    char *end = NULL;
    const bool is_bare = !isnan(strtod(text, &end)) && *end == '\0';
    if (is_bare && *unit != '\0') {
        return json_quote(arena, arena_format(arena, "%s %s", text, unit));
    }
    return text[0] != '0' && strspn(text, "0123456789") == len ? text : json_quote(arena, text);
}

const char *compose_object(struct arena *arena, const struct member *members)
{
    const char *text = "";
    for (const struct member *member = members; member->key != NULL; member++) {
        if (member->typed != NULL && member->typed[strspn(member->typed, " ")] != '\0') {
            text = arena_format(arena, "%s%s\"%s\": %s", text, *text != '\0' ? ", " : "",
                                member->key, spell(arena, member));
        }
    }
    return arena_format(arena, "{%s}", text);
}

const char *compose_nested(struct arena *arena, const char *verb, const struct member *members)
{
    return arena_format(arena, "{\"%s\": %s}", verb, compose_object(arena, members));
}

const char *compose_on_pack(struct arena *arena, int pack, const char *name)
{
    return pack > 0 ? arena_format(arena, PACKS_PREFIX "%d.%s", pack, name) : name;
}

static const char *fault_name(struct arena *arena, int pack, const struct fault_kind *fault)
{
    return compose_on_pack(arena, fault->reach != ON_SHARED_BUS ? pack : 0, fault->name);
}

const char *fault_place_name(struct arena *arena, const struct board *board,
                             const struct fault_kind *fault, int place)
{
    return fault->place.key == NULL         ? NULL
           : place == INDEX_ALL             ? "*"
           : fault->place.choices != NULL   ? fault->place.choices[place]
           : fault->place.kind == PLACE_NTC ? board->sensors.items[place].name
                                            : arena_format(arena, "%d", place + 1);
}

static struct member place_member(struct arena *arena, const struct board *board,
                                  const struct fault_kind *fault, int place)
{
    return (struct member){fault->place.key != NULL ? fault->place.key : "",
                           fault_place_name(arena, board, fault, place), MEASURE_COUNT};
}

const char *compose_fault(struct arena *arena, const struct board *board, int pack,
                          const struct fault_kind *fault, int place,
                          const char *const typed[FAULT_MAX_AMOUNTS])
{
    struct member members[FAULT_MAX_AMOUNTS + 3] = {
        {"fault", fault_name(arena, pack, fault), MEASURE_COUNT},
        place_member(arena, board, fault, place)};
    for (size_t i = 0; i < FAULT_MAX_AMOUNTS; i++) {
        const struct fault_amount *amount = &fault->amounts[i];
        members[2 + i] = (struct member){amount->key, typed[i], amount->range.measure};
    }
    return compose_object(arena, members);
}

const char *compose_clear(struct arena *arena, const struct board *board, int pack,
                          const struct fault_kind *fault, int place)
{
    return COMPOSE(arena, {"clear", fault_name(arena, pack, fault), MEASURE_COUNT},
                   place_member(arena, board, fault, place));
}
