/* Firmware images, and their transfer through the extension. */
#ifndef SIM_HOSTPORT_EXTENSION_UPGRADE_H
#define SIM_HOSTPORT_EXTENSION_UPGRADE_H

#include "sim/hostport/channel.h"

enum image_state { IMAGE_NONE, IMAGE_STORED, IMAGE_ON_TRIAL, IMAGE_CONFIRMED, IMAGE_REJECTED };

struct firmware_version {
    uint8_t parts[3];
};

struct firmware_info {
    struct firmware_version running;
    uint16_t target;
    enum image_state image_state;
    struct firmware_version stored;
    uint32_t max_file_bytes;
};

struct image {
    const uint8_t *bytes; /* the whole file */
    size_t len;
    struct firmware_version version;
};

bool host_read_info(struct host_channel *channel, struct firmware_info *info, struct error *err);

/* Checks the header and both CRCs, and fills in the version. path is for the message. */
bool image_check(struct image *image, const char *path, struct error *err);

/* Leaves the image stored and verified; it is installed at the next restart. */
bool host_send_image(struct host_channel *channel, const struct image *image,
                     void (*on_progress)(size_t n_sent, size_t n_bytes), struct error *err);

#endif
