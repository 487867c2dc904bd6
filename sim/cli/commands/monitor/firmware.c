/* packsim monitor: the firmware's version, and its upgrade. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "sim/bench/wall_clock.h"
#include "sim/cli/commands/monitor/monitor.h"
#include "sim/hostport/extension/upgrade.h"

#define MAX_IMAGE_BYTES ((size_t)4 << 20)
#define RESTART_NS      NS_PER_S
#define RETURN_NS       (30 * NS_PER_S)

static bool read_info(struct monitor *monitor, struct firmware_info *info)
{
    struct host_channel *channel = monitor_channel(monitor);
    return channel != NULL &&
           monitor_offers(monitor, channel->client->port.extended, "firmware commands") &&
           host_read_info(channel, info, &monitor->err);
}

static void print_info(const struct firmware_info *info)
{
    static const char *const states[] = {
        [IMAGE_STORED] = "stored and verified, but not installed",
        [IMAGE_ON_TRIAL] = "installed and on trial",
        [IMAGE_CONFIRMED] = "installed and confirmed",
        [IMAGE_REJECTED] = "rejected after its trial",
    };
    const uint8_t *running = info->running.parts;
    const uint8_t *stored = info->stored.parts;
    printf("firmware %u.%u.%u for target %u\n", running[0], running[1], running[2], info->target);
    if (info->image_state != IMAGE_NONE && info->image_state < LENGTH_OF(states)) {
        printf("image %u.%u.%u is %s\n", stored[0], stored[1], stored[2],
               states[info->image_state]);
    }
}

enum exit_status monitor_version(struct monitor *monitor)
{
    struct firmware_info info;
    if (!read_info(monitor, &info)) {
        return monitor_failed(monitor);
    }
    print_info(&info);
    return EXIT_PASSED;
}

static bool load_image(struct arena *arena, const char *path, struct image *image,
                       struct error *err)
{
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return fail_in(err, path, "cannot be read: %s", strerror(errno));
    }
    uint8_t *bytes = arena_alloc(arena, MAX_IMAGE_BYTES + 1);
    *image = (struct image){.bytes = bytes, .len = fread(bytes, 1, MAX_IMAGE_BYTES + 1, file)};
    const bool read = !ferror(file) || fail_in(err, path, "cannot be read: %s", strerror(errno));
    fclose(file);
    return read &&
           (image->len <= MAX_IMAGE_BYTES ||
            fail_in(err, path, "an image may have at most %zu MB", MAX_IMAGE_BYTES >> 20)) &&
           image_check(image, path, err);
}

static void show_progress(size_t n_sent, size_t n_bytes)
{
    if (isatty(STDERR_FILENO)) {
        fprintf(stderr, "%zu of %zu bytes%c", n_sent, n_bytes, n_sent < n_bytes ? '\r' : '\n');
    }
}

/* A boot loader takes its time to install the image. */
static bool restart_and_ask(struct monitor *monitor, struct firmware_info *info)
{
    struct host_channel *channel = &monitor->connection.channel;
    if (!host_services_of(&channel->client->port)->act(channel, ACTION_RESTART, &monitor->err)) {
        return false;
    }
    const int64_t give_up_ns = wall_clock_ns() + RETURN_NS;
    do {
        wall_clock_wait(wall_clock_ns() + RESTART_NS);
        if (read_info(monitor, info)) {
            return true;
        }
    } while (!monitor->connection.broken && wall_clock_ns() < give_up_ns);
    return false;
}

static bool upgrade(struct monitor *monitor, const struct image *image)
{
    struct firmware_info info;
    struct error *err = &monitor->err;
    if (!read_info(monitor, &info)) {
        return false;
    }
    if (image->len > info.max_file_bytes) {
        return fail_with(err, "the image has %zu bytes, and the board takes at most %u", image->len,
                         info.max_file_bytes);
    }
    if (!host_send_image(&monitor->connection.channel, image, show_progress, err)) {
        error_append(err, "; the board keeps the firmware that it had");
        return false;
    }
    if (!restart_and_ask(monitor, &info)) {
        return false;
    }
    print_info(&info);
    /* Only the simulated board, target 0, has no boot loader to install it. */
    const bool taken = info.image_state == IMAGE_ON_TRIAL || info.image_state == IMAGE_CONFIRMED ||
                       (info.image_state == IMAGE_STORED && info.target == 0);
    return (taken && memcmp(&info.stored, &image->version, sizeof info.stored) == 0) ||
           fail_with(err, "the board did not install the image");
}

enum exit_status monitor_upgrade(struct monitor *monitor)
{
    struct image image;
    if (!load_image(&monitor->call->arena, monitor->words[0], &image, &monitor->err)) {
        return monitor_bad_input(monitor);
    }
    return upgrade(monitor, &image) ? EXIT_PASSED : monitor_failed(monitor);
}
