/* The HAL's flash is bank 2, so the code in bank 1 and its interrupts run on through an erase. */
#include <string.h>

#include "firmware/port/cortex-m/chip.h"

#define KEY_1        0x45670123U
#define KEY_2        0xCDEF89ABU
#define SR_BUSY      (BIT(16) | BIT(17) | BIT(18))
#define SR_FLAGS     0xC3FBU
#define CR_PROGRAM   BIT(0)
#define CR_ERASE     BIT(1)
#define CR_PAGE_AT   3
#define CR_BANK_2    BIT(13)
#define CR_START     BIT(16)
#define CR_LOCK      BIT(31)
#define ECCR_DOUBLE  BIT(31)
#define BANK_2_FIRST 256U /* its first page's number */

extern volatile uint32_t flash_words[];

static volatile uint32_t *word_at(uint32_t offset)
{
    return &flash_words[(offset ^ HAL_FLASH_SIZE) / sizeof(uint32_t)];
}

/* Reading a word whose write was cut short raises this. The CRC of its record then rejects it. */
void on_flash_nmi(void)
{
    if (((flash_controller.eccr[0] | flash_controller.eccr[1]) & ECCR_DOUBLE) == 0) {
        hal_reset();
    }
    flash_controller.eccr[0] = ECCR_DOUBLE;
    flash_controller.eccr[1] = ECCR_DOUBLE;
}

void hal_flash_read(uint32_t offset, void *bytes, size_t len)
{
    const volatile uint8_t *from = (const volatile uint8_t *)word_at(offset) + offset % 4;
    for (size_t i = 0; i < len; i++) {
        ((uint8_t *)bytes)[i] = from[i];
    }
}

/* Errors are not read: whoever writes reads back. */
static void begin(uint32_t operation)
{
    wait_for_bits(&flash_controller.sr, SR_BUSY, 0);
    flash_controller.keyr = KEY_1;
    flash_controller.keyr = KEY_2;
    flash_controller.sr = SR_FLAGS;
    flash_controller.cr = operation;
}

static void end(void)
{
    wait_for_bits(&flash_controller.sr, SR_BUSY, 0);
    flash_controller.cr = CR_LOCK;
}

/* Whole, aligned double words, as firmware/storage writes them. */
void hal_flash_write(uint32_t offset, const void *bytes, size_t len)
{
    for (uint32_t done = 0; done < len; done += 8) {
        uint32_t pair[2];
        memcpy(pair, (const uint8_t *)bytes + done, sizeof pair);
        volatile uint32_t *to = word_at(offset + done);
        begin(CR_PROGRAM);
        to[0] = pair[0];
        to[1] = pair[1];
        end();
    }
}

void hal_flash_erase(uint32_t sector_offset)
{
    const uint32_t page = sector_offset % HAL_FLASH_SIZE / HAL_FLASH_SECTOR;
    begin(CR_ERASE |
          (sector_offset < HAL_FLASH_SIZE ? CR_BANK_2 | (BANK_2_FIRST + page) << CR_PAGE_AT
                                          : page << CR_PAGE_AT));
    flash_controller.cr |= CR_START;
    end();
}
