#include "sim/record/markup.h"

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

void markup_element(FILE *out, const char *tag, const char *text)
{
    fprintf(out, "<%s>", tag);
    markup_write(out, text);
    fprintf(out, "</%s>", tag);
}

void markup_begin_page(FILE *out, const char *title, const char *style)
{
    static const char shared_style[] =
        ":root{color-scheme:light dark;--line:#8884;--good:#2a9150;--bad:#dc3d32;--open:#b07d0a}\n"
        "body{font:15px/1.4 system-ui,sans-serif;max-width:74rem;margin:2rem auto;padding:0 1rem}\n"
        ".passed{--mark:var(--good)}.failed,.error{--mark:var(--bad)}\n";
    fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
          out);
    markup_element(out, "title", title);
    fprintf(out, "\n<style>\n%s%s</style></head><body>\n", shared_style, style);
    markup_element(out, "h1", title);
    fputc('\n', out);
}

void markup_end_page(FILE *out)
{
    fputs("</body></html>\n", out);
}
