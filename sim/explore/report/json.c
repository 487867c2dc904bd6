/* A tally as JSON, written and read back. docs/explore.md describes its keys. */
#include "sim/explore/report/tally.h"
#include "sim/report/json/fields.h"
#include "sim/report/json/tree.h"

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
    json_tree_add_reasons(object, "why", finding->why);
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

static bool read_finding(struct finding *finding, const struct json *object, struct arena *arena,
                         struct error *err)
{
    if (!json_check_type(object, JSON_OBJECT, err) ||
        !report_text(object, "rule", &finding->rule, arena, err) ||
        !report_text(object, "file", &finding->file, arena, err) ||
        !report_text(object, "replay", &finding->replay, arena, err) ||
        !report_text(object, "cause", &finding->cause, arena, err) ||
        !report_optional_reasons(object, "why", &finding->why, arena, err) ||
        !report_count(object, "count", 1, TALLY_MAX_RUNS, &finding->n_runs, err) ||
        json_require(object, "runs", JSON_ARRAY, err) == NULL) {
        return false;
    }
    JSON_FOR_EACH (item, json_get(object, "runs")) {
        uint64_t run = 0;
        if (!report_whole(item, 1, TALLY_MAX_RUNS, &run, err)) {
            return false;
        }
        finding_list_run(finding, run);
    }
    return true;
}

static bool read_head(struct tally *tally, const struct json *root, struct arena *arena,
                      struct error *err)
{
    return report_seed(root, &tally->seed, err) &&
           report_text(root, "board", &tally->board, arena, err) &&
           report_count(root, "runs", 1, TALLY_MAX_RUNS, &tally->n_runs, err) &&
           report_count(root, "shards", 1, TALLY_MAX_RUNS, &tally->n_shards, err) &&
           report_count(root, "shard", 1, (double)tally->n_shards, &tally->shard, err) &&
           report_count(root, "played", 0, TALLY_MAX_RUNS, &tally->n_played, err) &&
           report_count(root, "skipped", 0, (double)tally->n_played, &tally->n_skipped, err) &&
           report_count(root, "simulated_ms", 0, MAX_SIMULATED_MS, &tally->simulated_ms, err) &&
           report_optional_text(root, "error", &tally->error, arena, err);
}

bool tally_read_json(struct tally *tally, const char *path, struct arena *arena, struct error *err)
{
    const struct json *root = report_load(arena, path, TALLY_FORMAT, "findings", "explore", err);
    *tally = (struct tally){0};
    if (root == NULL || !read_head(tally, root, arena, err)) {
        return false;
    }
    JSON_FOR_EACH (item, json_get(root, "findings")) {
        if (!read_finding(ARENA_APPEND(arena, tally->findings, tally->n_findings), item, arena,
                          err)) {
            return false;
        }
    }
    return true;
}
