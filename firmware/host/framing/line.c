/* The bytes waiting on a line. */
#include <string.h>

#include "firmware/host/framing/framing.h"

void line_drop(struct line *line, size_t len)
{
    line->len -= len;
    memmove(line->bytes, line->bytes + len, line->len);
}
