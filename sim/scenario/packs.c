#include "sim/scenario/packs.h"

#include <stdlib.h>
#include <string.h>

#include "sim/bench/signals/bank_signals.h"

#define DEFAULT_CABLE_OHM 2e-3
#define NEEDS_BANK        "needs a bank; add \"packs\": 2 or the like to the scenario"

enum { KEY_SOC, KEY_TEMPERATURE, KEY_ADDRESS, KEY_CABLE, KEY_CONNECTED, KEY_COUNT, KEYS };

const char *const pack_keys[] = {"soc",       "temperature", "address", "cable",
                                 "connected", "count",       NULL};

static const struct range ranges[KEYS] = {
    [KEY_SOC] = INITIAL_SOC_RANGE,
    [KEY_TEMPERATURE] = INITIAL_CELSIUS_RANGE,
    [KEY_ADDRESS] = ADDRESS_RANGE,
    [KEY_CABLE] = CABLE_RANGE,
    [KEY_CONNECTED] = {MEASURE_SWITCH, 0, 1},
    [KEY_COUNT] = {MEASURE_COUNT, 1, BANK_MAX_PACKS},
};

static bool add_packs(struct scenario *scenario, const double *values, struct location at,
                      struct error *err)
{
    int *n_packs = &scenario->scope.n_packs;
    if (*n_packs + values[KEY_COUNT] > BANK_MAX_PACKS) {
        return fail_at(err, at, "this makes %.0f packs; a bank has at most %d",
                       *n_packs + values[KEY_COUNT], BANK_MAX_PACKS);
    }
    for (int i = 0; i < (int)values[KEY_COUNT]; i++) {
        const int next = *n_packs > 0 ? scenario->packs[*n_packs - 1].address + 1 : 0;
        const int address = isnan(values[KEY_ADDRESS]) ? next : (int)values[KEY_ADDRESS];
        if (address > UINT8_MAX) {
            return fail_at(err, at, "no address follows %d; give this pack an \"address\"",
                           UINT8_MAX);
        }
        scenario->packs[(*n_packs)++] = (struct pack_start){
            .soc = values[KEY_SOC],
            .temperature_c = values[KEY_TEMPERATURE],
            .address = (uint8_t)address,
            .cable = {.connected = values[KEY_CONNECTED] != 0, .ohm = values[KEY_CABLE]},
        };
    }
    return true;
}

/* item is an object, or a bare count. */
static bool read_item(struct scenario *scenario, const struct json *item, struct error *err)
{
    const bool is_count = item->type != JSON_OBJECT;
    double values[KEYS] = {
        scenario->start.soc, scenario->start.temperature_c, NAN, DEFAULT_CABLE_OHM, 1, 1};
    for (int key = is_count ? KEY_COUNT : 0; key < KEYS; key++) {
        const struct json *value = is_count ? item : json_get(item, pack_keys[key]);
        if (value != NULL &&
            !formula_constant(&scenario->scope, value, ranges[key],
                              is_count ? "\"packs\"" : pack_keys[key], &values[key], err)) {
            return false;
        }
    }
    return add_packs(scenario, values, item->at, err);
}

static bool read_list(struct scenario *scenario, const struct json *source, struct error *err)
{
    scenario->packs = arena_alloc(scenario->scope.arena, BANK_MAX_PACKS * sizeof *scenario->packs);
    if (source->type == JSON_NUMBER || source->type == JSON_STRING) {
        return read_item(scenario, source, err);
    }
    if (source->type != JSON_ARRAY || source->count == 0) {
        return fail_at(
            err, source->at,
            "\"packs\" takes a number in 1..%d, or a list such as [{\"soc\": \"90 %%\"}, "
            "{\"count\": 3}]",
            BANK_MAX_PACKS);
    }
    JSON_FOR_EACH (item, source) {
        if (!json_check_keys(item, pack_keys, err) || !read_item(scenario, item, err)) {
            return false;
        }
    }
    return true;
}

bool packs_read(struct scenario *scenario, const struct json *source, struct error *err)
{
    if (source == NULL || !read_list(scenario, source, err)) {
        return source == NULL;
    }
    /* As an installer would, set the master's further switches to the number of its slaves. */
    const int n_slaves = scenario->scope.n_packs - 1;
    const double n_switches = figures_value(&scenario->scope.board->figures, "bank.dip");
    const bool is_given = source->type == JSON_ARRAY && json_get(source->first, "address") != NULL;
    if (!is_given && n_slaves << BANK_ADDRESS_SWITCHES < 1 << (int)n_switches) {
        scenario->packs[0].address = (uint8_t)(n_slaves << BANK_ADDRESS_SWITCHES);
    }
    return true;
}

static bool find_pack(const struct scope *scope, const char *word, struct pack_name *name,
                      struct error *err)
{
    const int n_packs = scope->lenient ? BANK_MAX_PACKS : scope->n_packs;
    if (*word != '\0' && word[strspn(word, "0123456789-")] == '\0') {
        char *end = NULL;
        const long pack = strtol(word, &end, 10);
        name->pack = *end == '\0' && pack >= 1 && pack <= n_packs ? (int)pack : 0;
        return name->pack != 0 ||
               fail_at(err, name->at, "pack %.20s is not in this bank (use 1..%d)", word, n_packs);
    }
    static const char *const readable[] = {"last", "min", "max", NULL};
    static const char *const writable[] = {"last", "*", NULL};
    const bool reads = name->use == USE_READ;
    const int choice = choose(word, "pack", reads ? readable : writable, name->at, err);
    if (choice < 0) {
        error_append(err, "; or a number in 1..%d", n_packs);
        return false;
    }
    name->pack = choice == 0 ? n_packs : !reads ? INDEX_ALL : choice == 1 ? INDEX_MIN : INDEX_MAX;
    return true;
}

bool pack_name_split(const struct scope *scope, const char *name, enum signal_use use,
                     struct location at, struct pack_name *split, struct error *err)
{
    *split = (struct pack_name){name, 0, use, at};
    if (strncmp(name, PACKS_PREFIX, strlen(PACKS_PREFIX)) != 0) {
        return true;
    }
    if (scope->n_packs == 0) {
        return fail_at(err, at, "%.100s " NEEDS_BANK ", or drop the prefix", name);
    }
    const char *word = name + strlen(PACKS_PREFIX);
    const size_t len = strcspn(word, ".");
    split->rest = word + len + (word[len] == '.');
    return find_pack(scope, arena_format(scope->arena, "%.*s", (int)len, word), split, err);
}

bool pack_name_check(const struct scope *scope, const struct pack_name *name, enum reach reach,
                     struct error *err)
{
    if (scope->n_packs == 0) {
        return reach != ON_PACK_OF_BANK || fail_at(err, name->at, "%s " NEEDS_BANK, name->rest);
    }
    if (reach == ON_SHARED_BUS) {
        return name->pack == 0 ||
               fail_at(err, name->at, "%s is the whole bank's; drop the prefix", name->rest);
    }
    return name->pack != 0 ||
           fail_at(err, name->at,
                   "each pack of a bank has its own %s; write " PACKS_PREFIX
                   "N.%s, with N in 1..%d, %s",
                   name->rest, name->rest, scope->n_packs,
                   name->use == USE_READ ? "last, min or max" : "last or * for all");
}

bool pack_name_bind(const struct scope *scope, const struct pack_name *name, struct signal *signal,
                    struct error *err)
{
    const bool lacks_bank = scope->n_packs == 0 && signal_needs_bank(*signal);
    signal->pack = name->pack;
    return pack_name_check(scope, name,
                           lacks_bank                ? ON_PACK_OF_BANK
                           : signal->kind->is_shared ? ON_SHARED_BUS
                                                     : ON_PACK,
                           err);
}
