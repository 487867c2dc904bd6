/* The options of the commands that play cases and write reports. */
#ifndef SIM_CLI_OPTIONS_PLAYING_H
#define SIM_CLI_OPTIONS_PLAYING_H

#include <stdio.h>

#include "sim/cli/command.h"
#include "sim/hardware/options.h"
#include "sim/run/pool.h"

/* clang-format off */
#define DONGLE_OPTIONS \
    {"--dongle", "PORT|auto", "test the real board behind this dongle"}, \
    {"--host-port", "PORT", "the serial port of that board's own host port"}, \
    {"--period", "TIME", "between sets of values for the dongle (default 1ms)"}, \
    {"--max-late", "TIME", "how late the PC may be with them (default 20ms)"}, \
    {"--patience", "TIME", "how long to wait for a silent dongle (default 5s)"}
#define HOST_OPTIONS \
    {"--firmware", "FILE.so", "test this firmware instead of the reference"}, \
    {"--step", "TIME", "of the cells' physics, 10us to 10ms (default 10ms)"}, \
    {"--seed", "N", "seeds the cells' spread and the sensors' errors (default 1)"}
#define PLAY_OPTIONS \
    HOST_OPTIONS, \
    DONGLE_OPTIONS, \
    {"--longest", "TIME", "with a dongle, skip cases that may take longer (default 5min)"}
#define JOBS_OPTION {"--jobs", "N", "cases at a time (default: one for each processor)"}
#define MERGE_OPTION {"--merge", NULL, "join the JSON reports of all shards, which are the arguments"}
/* clang-format on */

bool options_hardware(const struct invocation *call, struct hardware_options *hardware,
                      struct error *err);
/* Both read what the command offers of the options above, choose the target, and check that the
 * firmware loads. A dongle is not opened until a case is played, and takes one case at a time. */
bool options_play(struct invocation *call, struct play_options *play, struct error *err);
bool options_pool(struct invocation *call, struct pool_options *pool, struct error *err);

/* --shard I/N, or 1/1 without it. */
bool option_shard(const struct invocation *call, size_t *index, size_t *count, struct error *err);

/* Finds out now, not after a long run, whether the files that these options name can be written,
 * and are no inputs and no scenario, board or cell files. NULL ends the options. */
bool options_check_outputs(const struct invocation *call, const char *const *options,
                           struct path_list inputs, struct error *err);
bool options_check_not_input(const char *path, struct path_list inputs, struct error *err);
/* For --merge: there are reports to join, and no option but those of the joined reports. */
bool options_check_merge(const struct invocation *call, struct error *err);

/* Writes the file that the option names, if it was given. False, with the cause printed, on
 * failure. write is false if memory ran out. */
bool option_write_file(const struct invocation *call, const char *option,
                       bool (*write)(FILE *out, const void *context), const void *context);

#endif
