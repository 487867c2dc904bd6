/* Runs in packsim in place of a firmware: copies the board's factory page to the file $PAGE. */
#include <packsim.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void copy_page(void)
{
    const char *page = packsim_factory_page();
    const char *path = getenv("PAGE");
    FILE *file = path != NULL && page[0] != '\0' ? fopen(path, "wb") : NULL;
    if (file == NULL || fwrite(page, strlen(page) + 1, 1, file) != 1 || fclose(file) != 0) {
        (void)fputs("No factory page: the board must set factory_page, and PAGE name a file.\n",
                    stderr);
        abort();
    }
    for (;;) {
        packsim_delay_ms(1000);
    }
}

PACKSIM_FIRMWARE(copy_page);
