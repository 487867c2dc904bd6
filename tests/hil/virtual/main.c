/* A dongle without hardware, for tests. It serves until it is killed. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/clock.h"
#include "tests/hil/virtual/server.h"

#define USAGE                                                                                      \
    "usage: virtual_dongle DONGLE_LINK HOST_LINK BOARD FIRMWARE.so [free-running] [keep-flash]\n"  \
    "                      [can IFACE] [slcan LINK] [inverter LINK]\n"                             \
    "                      [unplugged|underrun|stall|stray-frame|torn-frame CASE AT_MS "           \
    "LENGTH_MS]\n"

static char **read_named(char **word, char **end, const char *name, const char **value)
{
    if (end - word < 2 || strcmp(*word, name) != 0) {
        return word;
    }
    *value = word[1];
    return word + 2;
}

static bool read_words(struct virtual_setup *setup, char **word, char **end)
{
    static const char *const mishaps[] = {[MISHAP_UNPLUGGED] = "unplugged",
                                          [MISHAP_UNDERRUN] = "underrun",
                                          [MISHAP_STALL] = "stall",
                                          [MISHAP_STRAY_FRAME] = "stray-frame",
                                          [MISHAP_TORN_FRAME] = "torn-frame"};
    if (word < end && strcmp(*word, "free-running") == 0) {
        setup->free_running = true;
        word++;
    }
    if (word < end && strcmp(*word, "keep-flash") == 0) {
        setup->keeps_flash = true;
        word++;
    }
    word = read_named(word, end, "can", &setup->can);
    word = read_named(word, end, "slcan", &setup->slcan_link);
    word = read_named(word, end, "inverter", &setup->inverter_link);
    for (int mishap = MISHAP_UNPLUGGED; mishap <= MISHAP_TORN_FRAME; mishap++) {
        if (end - word == 4 && strcmp(*word, mishaps[mishap]) == 0) {
            setup->mishap = (enum mishap)mishap;
            setup->mishap_case = (int)strtol(word[1], NULL, 10);
            setup->mishap_ns = strtol(word[2], NULL, 10) * NS_PER_MS;
            setup->stall_ns = strtol(word[3], NULL, 10) * NS_PER_MS;
            word = end;
        }
    }
    return word == end;
}

int main(int argc, char **argv)
{
    struct virtual_setup setup = {0};
    struct error err;
    if (argc < 5 || !read_words(&setup, argv + 5, argv + argc)) {
        fputs(USAGE, stderr);
        return 2;
    }
    setup.dongle_link = argv[1];
    setup.host_link = argv[2];
    setup.board = argv[3];
    setup.firmware = argv[4];
    if (!virtual_dongle_serve(&setup, &err)) {
        fprintf(stderr, "virtual_dongle: %s\n", err.text);
        return 1;
    }
    return 0;
}
