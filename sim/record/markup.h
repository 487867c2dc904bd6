/* Keeps text as text inside XML, HTML and SVG. */
#ifndef SIM_RECORD_MARKUP_H
#define SIM_RECORD_MARKUP_H

#include <stdio.h>

/* For content, and for an attribute in double quotes. text is printable UTF-8. */
void markup_write(FILE *out, const char *text);
void markup_element(FILE *out, const char *tag, const char *text);

/* An HTML page with its heading. The classes passed, failed and error set the colour --mark. */
void markup_begin_page(FILE *out, const char *title, const char *style);
void markup_end_page(FILE *out);

#endif
