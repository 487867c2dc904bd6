/* Keeps text as text inside XML, HTML and SVG. */
#ifndef SIM_REPORT_MARKUP_H
#define SIM_REPORT_MARKUP_H

#include <stdio.h>

/* For content, and for an attribute in double quotes. text is printable UTF-8. */
void markup_write(FILE *out, const char *text);

#endif
