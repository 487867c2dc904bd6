/* Writes two neighbouring pages or sectors, lets the watchdog bite, and erases the first. */
#include "cube.h"

#define FIRST 0x08008000
#ifndef SECOND
#define SECOND 0x08008400
#endif

const struct wire wires[] = {{WIRE_END, 0, 0}};
#ifndef UNDECLARED
const uint32_t stm32_flash_start = FIRST;
#endif

static unsigned word_at(uintptr_t address)
{
    return *(const volatile uint32_t *)address; /* NOLINT(performance-no-int-to-ptr) */
}

static int program(uint32_t address, uint64_t data)
{
    return HAL_FLASH_Program(FLASH_TYPEPROGRAM_DOUBLEWORD, address, data);
}

int main(void)
{
    static IWDG_HandleTypeDef watchdog = {IWDG, {.Prescaler = IWDG_PRESCALER_32, .Reload = 99}};
    const FLASH_EraseInitTypeDef erase = {
        .PageAddress = FIRST, .Page = 16, .NbPages = 1, .Sector = FLASH_SECTOR_2, .NbSectors = 1};
    uint32_t faulty_page = 0;
    HAL_Init();
    if (!__HAL_RCC_GET_FLAG(RCC_FLAG_IWDGRST)) {
        const int locked = program(FIRST, 1);
        HAL_FLASH_Unlock();
        program(FIRST, 0x1234);
        program(SECOND, 0x5678);
        say("%d %d", locked, program(SECOND, 0x5670));
        HAL_IWDG_Init(&watchdog);
        for (int i = 0; i < 4; i++) {
            packsim_delay_ms(50);
            HAL_IWDG_Refresh(&watchdog);
        }
        rest();
    }
    const unsigned kept = word_at(FIRST);
    HAL_FLASH_Unlock();
    HAL_FLASHEx_Erase(&erase, &faulty_page);
    say("%X, then %X %X", kept, word_at(FIRST), word_at(SECOND));
    rest();
}

STM32_FIRMWARE(main);
