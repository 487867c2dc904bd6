/* A tally as JSON, written and read back. docs/explore.md describes its keys. */
#include <math.h>
#include <stdlib.h>

#include "sim/explore/report/tally.h"
#include "sim/input/json.h"
#include "sim/input/text.h"
#include "sim/verify/report/json_tree.h"

#define MAX_SIMULATED_MS 1e12

static void add_finding(cJSON *object, const struct finding *finding)
{
    json_tree_add_text(object, "rule", finding->rule);
    cJSON_AddNumberToObject(object, "count", (double)finding->n_runs);
    cJSON *runs = cJSON_AddArrayToObject(object, "runs");
    for (size_t i = 0; i < finding_n_listed(finding); i++) {
        cJSON_AddItemToArray(runs, cJSON_CreateNumber((double)finding->runs[i]));
    }
    json_tree_add_text(object, "file", finding->file);
    json_tree_add_text(object, "replay", finding->replay);
    json_tree_add_text(object, "cause", finding->cause);
}

bool tally_write_json(FILE *out, const void *data)
{
    const struct tally *tally = data;
    cJSON *root = json_tree_begin(TALLY_FORMAT, tally->seed);
    json_tree_add_text(root, "board", tally->board);
    cJSON_AddNumberToObject(root, "runs", (double)tally->n_runs);
    cJSON_AddNumberToObject(root, "shard", (double)tally->shard);
    cJSON_AddNumberToObject(root, "shards", (double)tally->n_shards);
    cJSON_AddNumberToObject(root, "played", (double)tally->n_played);
    cJSON_AddNumberToObject(root, "skipped", (double)tally->n_skipped);
    cJSON_AddNumberToObject(root, "simulated_ms", (double)tally->simulated_ms);
    json_tree_add_text(root, "error", tally->error);
    cJSON *findings = cJSON_AddArrayToObject(root, "findings");
    for (size_t i = 0; i < tally->n_findings; i++) {
        add_finding(json_tree_append(findings), &tally->findings[i]);
    }
    return json_tree_finish(root, out);
}

static bool read_whole(const struct json *value, double least, double most, uint64_t *whole,
                       struct error *err)
{
    if (value == NULL || !json_check_type(value, JSON_NUMBER, err)) {
        return false;
    }
    if (value->number < least || value->number > most || value->number != floor(value->number)) {
        return fail_at(err, value->at, "this must be a whole number in %.0f..%.0f", least, most);
    }
    *whole = (uint64_t)value->number;
    return true;
}

static bool read_count(const struct json *object, const char *key, double least, double most,
                       uint64_t *count, struct error *err)
{
    return read_whole(json_require(object, key, JSON_NUMBER, err), least, most, count, err);
}

static bool read_text(const struct json *object, const char *key, const char **text,
                      struct arena *arena, struct error *err)
{
    const struct json *value = json_require(object, key, JSON_STRING, err);
    *text = value != NULL ? text_printable(arena, value->string) : NULL;
    return value != NULL;
}

static bool read_finding(struct finding *finding, const struct json *object, struct arena *arena,
                         struct error *err)
{
    if (!json_check_type(object, JSON_OBJECT, err) ||
        !read_text(object, "rule", &finding->rule, arena, err) ||
        !read_text(object, "file", &finding->file, arena, err) ||
        !read_text(object, "replay", &finding->replay, arena, err) ||
        !read_text(object, "cause", &finding->cause, arena, err) ||
        !read_count(object, "count", 1, TALLY_MAX_RUNS, &finding->n_runs, err) ||
        json_require(object, "runs", JSON_ARRAY, err) == NULL) {
        return false;
    }
    JSON_FOR_EACH (item, json_get(object, "runs")) {
        uint64_t run = 0;
        if (!read_whole(item, 1, TALLY_MAX_RUNS, &run, err)) {
            return false;
        }
        finding_list_run(finding, run);
    }
    return true;
}

static bool read_head(struct tally *tally, const struct json *root, struct arena *arena,
                      struct error *err)
{
    const struct json *seed = json_require(root, "seed", JSON_NUMBER, err);
    /* From its digits, since a double does not hold every seed. */
    tally->seed = seed != NULL ? strtoull(seed->string, NULL, 10) : 0;
    return seed != NULL && read_text(root, "board", &tally->board, arena, err) &&
           read_count(root, "runs", 1, TALLY_MAX_RUNS, &tally->n_runs, err) &&
           read_count(root, "shards", 1, TALLY_MAX_RUNS, &tally->n_shards, err) &&
           read_count(root, "shard", 1, (double)tally->n_shards, &tally->shard, err) &&
           read_count(root, "played", 0, TALLY_MAX_RUNS, &tally->n_played, err) &&
           read_count(root, "skipped", 0, (double)tally->n_played, &tally->n_skipped, err) &&
           read_count(root, "simulated_ms", 0, MAX_SIMULATED_MS, &tally->simulated_ms, err) &&
           (json_get(root, "error") == NULL || read_text(root, "error", &tally->error, arena, err));
}

bool tally_read_json(struct tally *tally, const char *path, struct arena *arena, struct error *err)
{
    const struct json *root = json_load(arena, path, err);
    if (root == NULL || !json_check_type(root, JSON_OBJECT, err)) {
        return false;
    }
    const struct json *format = json_get(root, "format");
    const struct json *findings = json_get(root, "findings");
    if (format == NULL || format->number != TALLY_FORMAT || findings == NULL) {
        return fail_at(err, root->at,
                       "this is not an exploration's report of format %d; write one with: packsim "
                       "explore --json",
                       TALLY_FORMAT);
    }
    *tally = (struct tally){0};
    if (!read_head(tally, root, arena, err) || !json_check_type(findings, JSON_ARRAY, err)) {
        return false;
    }
    JSON_FOR_EACH (item, findings) {
        if (!read_finding(ARENA_APPEND(arena, tally->findings, tally->n_findings), item, arena,
                          err)) {
            return false;
        }
    }
    return true;
}
