/* Where things lie in non-volatile memory. Boards in the field hold this layout: only add to it. */
#ifndef FIRMWARE_STORAGE_FLASH_H
#define FIRMWARE_STORAGE_FLASH_H

#include "firmware/hal.h"

/* Writes are whole, aligned units, each written once between erases, as flash with ECC demands. */
#define FLASH_UNIT 8U

#define FLASH_PARAMETERS (0U * HAL_FLASH_SECTOR)
#define FLASH_GAUGE      (8U * HAL_FLASH_SECTOR)
#define FLASH_HISTORY    (16U * HAL_FLASH_SECTOR)
#define FLASH_MARKS      (50U * HAL_FLASH_SECTOR)
#define FLASH_STAGED     (51U * HAL_FLASH_SECTOR)
#define FLASH_BACKUP     (81U * HAL_FLASH_SECTOR)
#define FLASH_END        (111U * HAL_FLASH_SECTOR)

_Static_assert(FLASH_END <= HAL_FLASH_SIZE, "the layout fits");

static inline uint32_t flash_padded(uint32_t len)
{
    return (len + FLASH_UNIT - 1) / FLASH_UNIT * FLASH_UNIT;
}

bool flash_is_blank(uint32_t offset, uint32_t len);
/* As crc32_add(). */
uint32_t flash_crc(uint32_t crc, uint32_t offset, uint32_t len);

/* An erase blocks for two ticks, so it takes a permit, which is then used up. False without one. */
bool flash_erase_with(bool *permit, uint32_t sector_offset);

#endif
