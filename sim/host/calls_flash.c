/* packsim.h: non-volatile memory. It changes as time passes, so that a reset can interrupt it. */
#include <string.h>

#include "sim/host/mcu.h"

#define WRITE_BYTE_NS (10 * NS_PER_US)
#define ERASE_NS      (20 * NS_PER_MS)
#define ERASE_PIECES  64U

static struct mcu *flash_call(const char *function, uint32_t offset, size_t len)
{
    struct mcu *mcu = mcu_call();
    if (offset > PACKSIM_FLASH_SIZE || len > PACKSIM_FLASH_SIZE - offset) {
        mcu_fail(mcu, "the firmware called %s for %zu bytes at %u; the flash has %u", function, len,
                 offset, PACKSIM_FLASH_SIZE);
    }
    return mcu;
}

void packsim_flash_read(uint32_t offset, void *bytes, size_t len)
{
    memcpy(bytes, flash_call(__func__, offset, len)->flash + offset, len);
}

void packsim_flash_write(uint32_t offset, const void *bytes, size_t len)
{
    struct mcu *mcu = flash_call(__func__, offset, len);
    for (size_t i = 0; i < len; i++) {
        dispatch_stall(mcu, true);
        mcu_spend(mcu, WRITE_BYTE_NS);
        mcu->flash[offset + i] &= ((const uint8_t *)bytes)[i];
        dispatch_stall(mcu, false);
    }
}

void packsim_flash_erase(uint32_t sector_offset)
{
    struct mcu *mcu = flash_call(__func__, sector_offset, PACKSIM_FLASH_SECTOR);
    if (sector_offset % PACKSIM_FLASH_SECTOR != 0) {
        mcu_fail(mcu, "the firmware called %s at %u; use a multiple of %u", __func__, sector_offset,
                 PACKSIM_FLASH_SECTOR);
    }
    /* A real sector does not erase from one end, so the pieces go in a scattered order. */
    const size_t piece_bytes = PACKSIM_FLASH_SECTOR / ERASE_PIECES;
    dispatch_stall(mcu, true);
    for (size_t i = 1; i <= ERASE_PIECES; i++) {
        mcu_spend(mcu, ERASE_NS / ERASE_PIECES);
        memset(mcu->flash + sector_offset + (i * 37 % ERASE_PIECES) * piece_bytes, 0xFF,
               piece_bytes);
    }
    dispatch_stall(mcu, false);
}

const char *packsim_factory_page(void)
{
    return mcu_call()->factory_page;
}
