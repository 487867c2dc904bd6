/* Reads go to a copy of the board's flash, which is mapped read-only at the target's address. */
#include <sys/mman.h>

#include "internal.h"

#define KB 1024U
/* A mapping starts at a multiple of the host's page, which is at most this. */
#define HOST_PAGE_BYTES (64 * KB)

static struct {
    uint8_t *mapping; /* NULL until HAL_Init */
    size_t mapping_bytes;
    uint32_t bytes;
    bool unlocked;
} flash;

uint32_t stm32_flash_page_bytes(void)
{
    return stm32_family()->flash_page_bytes;
}

/* A page that is smaller than the board's sector gets one to itself, so that it is erased alone. */
static uint32_t flash_stride(void)
{
    const uint32_t page_bytes = stm32_flash_page_bytes();
    return page_bytes > 0 && page_bytes < PACKSIM_FLASH_SECTOR ? page_bytes : PACKSIM_FLASH_SECTOR;
}

static uint32_t board_offset(uint32_t address)
{
    const uint32_t offset = address - stm32_flash_start;
    return offset / flash_stride() * PACKSIM_FLASH_SECTOR + offset % flash_stride();
}

static uint8_t *flash_pointer(uint32_t address)
{
    return (uint8_t *)(uintptr_t)address; /* NOLINT(performance-no-int-to-ptr) */
}

/* The range lies within one stride, or is made of whole ones. */
static void copy_flash(uint32_t address, uint32_t len)
{
    const uint32_t step = len < flash_stride() ? len : flash_stride();
    mprotect(flash.mapping, flash.mapping_bytes, PROT_READ | PROT_WRITE);
    for (uint32_t at = address; at < address + len; at += step) {
        packsim_flash_read(board_offset(at), flash_pointer(at), step);
    }
    mprotect(flash.mapping, flash.mapping_bytes, PROT_READ);
}

void stm32_flash_map(void)
{
    if (&stm32_flash_start == NULL || flash.mapping != NULL) {
        return;
    }
    if (stm32_flash_start < FLASH_BASE || stm32_flash_start % flash_stride() != 0) {
        stm32_fail("stm32_flash_start is 0x%08X; use the address of a page or sector",
                   (unsigned)stm32_flash_start);
    }
    const uint32_t lead_bytes = stm32_flash_start % HOST_PAGE_BYTES;
    uint8_t *wanted = flash_pointer(stm32_flash_start - lead_bytes);
    flash.bytes = PACKSIM_FLASH_SIZE / PACKSIM_FLASH_SECTOR * flash_stride();
    flash.mapping_bytes = lead_bytes + flash.bytes;
    if (mmap(wanted, flash.mapping_bytes, PROT_READ,
             MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0) != wanted) {
        stm32_fail("the address of stm32_flash_start is taken; the packs of a bank share one "
                   "address space, so use packsim_flash_read and packsim_flash_write there");
    }
    flash.mapping = wanted;
    copy_flash(stm32_flash_start, flash.bytes);
}

/* A reset unloads the firmware, and the next HAL_Init maps the flash again. */
__attribute__((destructor)) static void unmap_flash(void)
{
    if (flash.mapping != NULL) {
        munmap(flash.mapping, flash.mapping_bytes);
    }
}

static void require_in_flash(const char *function, uint64_t address, uint64_t len)
{
    if (&stm32_flash_start == NULL) {
        stm32_fail("%s needs to know where the data is; define const uint32_t stm32_flash_start in "
                   "the port file",
                   function);
    }
    stm32_flash_map();
    if (address < stm32_flash_start || address + len > stm32_flash_start + flash.bytes) {
        stm32_fail("%s reaches outside 0x%08X..0x%08X from 0x%08X; move stm32_flash_start",
                   function, (unsigned)stm32_flash_start,
                   (unsigned)(stm32_flash_start + flash.bytes - 1), (unsigned)address);
    }
}

__weak HAL_StatusTypeDef HAL_FLASH_Unlock(void)
{
    flash.unlocked = true;
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_FLASH_Lock(void)
{
    flash.unlocked = false;
    return HAL_OK;
}

static bool is_erased(uint32_t address, uint32_t len)
{
    static const uint64_t erased = UINT64_MAX;
    return memcmp(flash_pointer(address), &erased, len) == 0;
}

/* The oldest families write any size as half-words, so they need no more alignment than that. */
__weak HAL_StatusTypeDef HAL_FLASH_Program(uint32_t kind, uint32_t address, uint64_t data)
{
    static const uint64_t zeros = 0;
    const bool has_pages = stm32_flash_page_bytes() > 0;
    const uint32_t unit = stm32_has(STM32_PAGE_ADDRESS) ? 2 : has_pages ? 8 : kind;
    require_in_flash(__func__, address, kind);
    if (!flash.unlocked || kind == 0 || kind > sizeof data || kind % unit != 0 ||
        address % unit != 0) {
        packsim_delay_us(1);
        return HAL_ERROR;
    }
    for (uint32_t i = 0; i < kind; i += unit) {
        const uint8_t *bytes = (const uint8_t *)&data + i;
        if (has_pages && !is_erased(address + i, unit) && memcmp(bytes, &zeros, unit) != 0) {
            packsim_delay_us(1);
            return HAL_ERROR;
        }
        packsim_flash_write(board_offset(address + i), bytes, unit);
        copy_flash(address + i, unit);
    }
    return HAL_OK;
}

/* An STM32F4 has four sectors of 16 KB, one of 64 KB, and then 128 KB each. */
static uint64_t sector_address(uint64_t sector)
{
    return FLASH_BASE + (sector <= 4 ? sector * 16 * KB : (sector - 4) * 128 * KB);
}

__weak HAL_StatusTypeDef HAL_FLASHEx_Erase(const FLASH_EraseInitTypeDef *erase,
                                           uint32_t *faulty_page)
{
    const uint64_t page_bytes = stm32_flash_page_bytes();
    uint64_t start = 0;
    uint64_t end = 0;
    if (page_bytes == 0) {
        start = sector_address(erase->Sector);
        end = sector_address((uint64_t)erase->Sector + erase->NbSectors);
    } else {
        start = stm32_has(STM32_PAGE_ADDRESS) ? erase->PageAddress / page_bytes * page_bytes
                                              : FLASH_BASE + erase->Page * page_bytes;
        end = start + erase->NbPages * page_bytes;
    }
    require_in_flash(__func__, start, end - start);
    if (!flash.unlocked) {
        packsim_delay_us(1);
        return HAL_ERROR;
    }
    for (uint32_t at = (uint32_t)start; at < end; at += flash_stride()) {
        packsim_flash_erase(board_offset(at));
        copy_flash(at, flash_stride());
    }
    *faulty_page = UINT32_MAX;
    return HAL_OK;
}
