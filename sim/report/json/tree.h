/* Builds a JSON report with cJSON, whose functions all accept the NULL of a failed allocation. */
#ifndef SIM_REPORT_JSON_TREE_H
#define SIM_REPORT_JSON_TREE_H

#include <cjson/cJSON.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "sim/run/reasons.h"

cJSON *json_tree_begin(int format, uint64_t seed);
/* Adds an empty object to an array. */
cJSON *json_tree_append(cJSON *array);
/* Leaves the key out for a text that is NULL or empty. */
void json_tree_add_text(cJSON *object, const char *key, const char *text);
void json_tree_add_reasons(cJSON *object, const char *key, struct reasons reasons);
/* Writes the tree and frees it. False if memory ran out. */
bool json_tree_finish(cJSON *root, FILE *out);

#endif
