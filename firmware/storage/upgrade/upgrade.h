/* Receives an image into the staging area while the firmware goes on running. */
#ifndef FIRMWARE_STORAGE_UPGRADE_UPGRADE_H
#define FIRMWARE_STORAGE_UPGRADE_UPGRADE_H

#include "firmware/storage/upgrade/image.h"

#define UPGRADE_BLOCK 128U

enum upgrade_result {
    UPGRADE_DONE,
    UPGRADE_MALFORMED,
    UPGRADE_OUT_OF_SEQUENCE,
    UPGRADE_BAD_IMAGE,
    UPGRADE_BUSY,
};

struct upgrade {
    enum image_state state;
    uint8_t header[IMAGE_HEADER_SIZE];
    uint32_t size; /* 0 unless a transfer is under way */
    uint32_t received;
    uint32_t crc; /* of the payload, as read back */
};

void upgrade_open(struct upgrade *self);
/* The running firmware has proved itself, so the boot loader need not take it back. */
void upgrade_confirm(struct upgrade *self);

enum upgrade_result upgrade_begin(struct upgrade *self, const uint8_t header[IMAGE_HEADER_SIZE],
                                  bool *erase_permit);
enum upgrade_result upgrade_data(struct upgrade *self, uint32_t offset, const uint8_t *bytes,
                                 uint32_t len, bool *erase_permit);
enum upgrade_result upgrade_finish(struct upgrade *self);

#endif
