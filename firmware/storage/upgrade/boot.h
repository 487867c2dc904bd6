/* The boot loader's choice, apart from any processor so that the host can test it. */
#ifndef FIRMWARE_STORAGE_UPGRADE_BOOT_H
#define FIRMWARE_STORAGE_UPGRADE_BOOT_H

#include "firmware/storage/upgrade/image.h"

enum boot { BOOT_NOTHING, BOOT_RUN, BOOT_TRIAL };

/* Installs a stored image, or puts the previous one back after a failed trial, so that the image at
 * this flash offset is sound. It may be cut short at any point and called again. */
enum boot boot_prepare(uint32_t program);

#endif
