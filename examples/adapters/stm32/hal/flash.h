/* Flash for the firmware's own data, which it reads through pointers. */
#ifndef PACKSIM_STM32_FLASH_H
#define PACKSIM_STM32_FLASH_H

#include "clock.h"

#define FLASH_BASE 0x08000000UL

/* Your port file defines this as the address of the first page or sector that holds data. From
 * HAL_Init on, the board's flash appears there: 256 KB of it, or 128 KB where pages have 1 KB. */
extern const uint32_t stm32_flash_start __attribute__((weak));

uint32_t stm32_flash_page_bytes(void);
#define FLASH_PAGE_SIZE stm32_flash_page_bytes()

/* A kind of write stands for its bytes. */
enum {
    FLASH_TYPEPROGRAM_BYTE = 1,
    FLASH_TYPEPROGRAM_HALFWORD = 2,
    FLASH_TYPEPROGRAM_WORD = 4,
    FLASH_TYPEPROGRAM_DOUBLEWORD = 8,
    FLASH_SECTOR_0 = 0,
    STM32_1_TO_16(FLASH_SECTOR_),
};

typedef struct {
    uint32_t PageAddress, Page, NbPages, Sector, NbSectors; /* as the family has them */
    uint32_t TypeErase, Banks, VoltageRange;                /* ignored */
} FLASH_EraseInitTypeDef;

HAL_StatusTypeDef HAL_FLASH_Unlock(void);
HAL_StatusTypeDef HAL_FLASH_Lock(void);
/* Both refuse while the flash is locked. Where it has pages, only zeros may be written over what is
 * not erased. An address outside the board's flash fails the case. */
HAL_StatusTypeDef HAL_FLASH_Program(uint32_t kind, uint32_t address, uint64_t data);
HAL_StatusTypeDef HAL_FLASHEx_Erase(const FLASH_EraseInitTypeDef *erase, uint32_t *faulty_page);

/* Ignored. */
enum { FLASH_TYPEERASE_PAGES, FLASH_TYPEERASE_SECTORS, FLASH_BANK_1, FLASH_VOLTAGE_RANGE_3 };
#define __HAL_FLASH_CLEAR_FLAG(flags)        ((void)0)
#define __HAL_FLASH_PREFETCH_BUFFER_ENABLE() ((void)0)

#endif
