#include "sim/report/json/tree.h"

#include <inttypes.h>

cJSON *json_tree_begin(int format, uint64_t seed)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, seed);
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "format", format);
    cJSON_AddRawToObject(root, "seed", digits);
    return root;
}

cJSON *json_tree_append(cJSON *array)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}

void json_tree_add_text(cJSON *object, const char *key, const char *text)
{
    if (text != NULL && *text != '\0') {
        cJSON_AddStringToObject(object, key, text);
    }
}

void json_tree_add_reasons(cJSON *object, const char *key, struct reasons reasons)
{
    cJSON *list = cJSON_AddArrayToObject(object, key);
    for (size_t i = 0; i < reasons.count; i++) {
        cJSON_AddItemToArray(list, cJSON_CreateString(reasons.lines[i]));
    }
}

bool json_tree_finish(cJSON *root, FILE *out)
{
    char *text = cJSON_Print(root);
    const bool printed = text != NULL;
    if (printed) {
        fprintf(out, "%s\n", text);
    }
    cJSON_free(text);
    cJSON_Delete(root);
    return printed;
}
