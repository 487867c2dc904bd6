/* The list of dialects. */
#include "firmware/bank/dialects.h"

#include "firmware/core/text.h"

static const struct dialect *const dialects[] = {&seplos_v2_dialect, &seplos_v3_dialect};

const struct dialect *dialect_find(const char *name)
{
    for (size_t i = 0; i < LENGTH(dialects); i++) {
        if (text_equal(name, dialects[i]->protocol->name)) {
            return dialects[i];
        }
    }
    return NULL;
}
