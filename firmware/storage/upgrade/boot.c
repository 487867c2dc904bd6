/* Copies between the program, the staged image and the backup. One sound copy always remains. */
#include "firmware/storage/upgrade/boot.h"

#define CHUNK 256U

static bool copy(uint32_t to, uint32_t from)
{
    const uint32_t size = image_verify(from);
    for (uint32_t done = 0; done < size; done += CHUNK) {
        uint8_t chunk[CHUNK];
        if (done % HAL_FLASH_SECTOR == 0) {
            hal_flash_erase(to + done);
        }
        hal_flash_read(from + done, chunk, CHUNK);
        hal_flash_write(to + done, chunk, CHUNK);
    }
    return size != 0 && image_verify(to) != 0;
}

static bool install(uint32_t program)
{
    if (!image_has_mark(MARK_BACKED_UP)) {
        if (image_verify(program) != 0 && !copy(FLASH_BACKUP, program)) {
            return false;
        }
        image_mark(MARK_BACKED_UP);
    }
    return copy(program, FLASH_STAGED);
}

enum boot boot_prepare(uint32_t program)
{
    const enum image_state state = image_state();
    if (state == IMAGE_STORED) {
        if (install(program)) {
            image_mark(MARK_INSTALLED);
            return BOOT_TRIAL;
        }
        image_mark(MARK_REJECTED);
    }
    if (state == IMAGE_ON_TRIAL && copy(program, FLASH_BACKUP)) {
        image_mark(MARK_REJECTED);
    }
    const bool sound = image_verify(program) != 0 ||
                       (state == IMAGE_CONFIRMED && copy(program, FLASH_STAGED)) ||
                       copy(program, FLASH_BACKUP);
    return sound ? BOOT_RUN : BOOT_NOTHING;
}
