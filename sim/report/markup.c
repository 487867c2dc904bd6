#include "sim/report/markup.h"

#include "sim/input/arena.h"

void markup_write(FILE *out, const char *text)
{
    static const char *const entities[] = {
        ['"'] = "&quot;", ['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;"};
    for (; *text != '\0'; text++) {
        const unsigned char c = (unsigned char)*text;
        if (c < LENGTH_OF(entities) && entities[c] != NULL) {
            fputs(entities[c], out);
        } else {
            fputc(c, out);
        }
    }
}
