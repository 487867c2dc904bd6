/* The firmware image of docs/host-port.md, and the marks that tell how far an upgrade has come. */
#ifndef FIRMWARE_STORAGE_UPGRADE_IMAGE_H
#define FIRMWARE_STORAGE_UPGRADE_IMAGE_H

#include "firmware/storage/flash.h"

#define VERSION_MAJOR 1U
#define VERSION_MINOR 0U
#define VERSION_PATCH 0U

/* A port for real hardware defines its own. 0 takes any image, since it runs none. */
#ifndef IMAGE_TARGET
#define IMAGE_TARGET 0U
#endif

#define IMAGE_MAGIC       0x50534657U /* "PSFW" */
#define IMAGE_FORMAT      1U
#define IMAGE_HEADER_SIZE 32U
#define IMAGE_MAX_SIZE    (FLASH_BACKUP - FLASH_STAGED)

enum {
    IMAGE_AT_FORMAT = 4,
    IMAGE_AT_TARGET = 6,
    IMAGE_AT_VERSION = 8,
    IMAGE_AT_LENGTH = 12,
    IMAGE_AT_CRC = 16,
    IMAGE_AT_HEADER_CRC = 28,
};

/* The size of the whole file, or 0 if the header is unsound or for another target. */
uint32_t image_size(const uint8_t header[IMAGE_HEADER_SIZE]);
/* The same for an image in flash, whose payload must be sound too. */
uint32_t image_verify(uint32_t offset);

/* Each is written after its deed, so one that is half written counts. */
enum image_mark { MARK_STORED, MARK_BACKED_UP, MARK_INSTALLED, MARK_CONFIRMED, MARK_REJECTED };
bool image_has_mark(enum image_mark mark);
void image_mark(enum image_mark mark);

enum image_state { IMAGE_NONE, IMAGE_STORED, IMAGE_ON_TRIAL, IMAGE_CONFIRMED, IMAGE_REJECTED };
/* Of the staged image, which it verifies. */
enum image_state image_state(void);

#endif
