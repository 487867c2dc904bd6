/* The reference firmware on a Raspberry Pi Pico: its start, and its flash, which is RAM. */
#include <string.h>

#include "firmware/bms.h"
#include "firmware/port/rp2040/pico.h"
#include "firmware/storage/flash.h"

#define SCB_VTOR     REG(0xE000ED08U)
#define VECTOR_ALARM 16

extern const char factory_page[];

/* Every reset erases it, so each case meets a new board. An upgrade finds no room, and fails. */
static uint8_t flash[FLASH_STAGED];

static size_t room_at(uint32_t offset, size_t len)
{
    const size_t room = offset < sizeof flash ? sizeof flash - offset : 0;
    return len < room ? len : room;
}

void hal_flash_read(uint32_t offset, void *bytes, size_t len)
{
    for (size_t i = 0, room = room_at(offset, len); i < len; i++) {
        ((uint8_t *)bytes)[i] = i < room ? flash[offset + i] : 0xFF;
    }
}

void hal_flash_write(uint32_t offset, const void *bytes, size_t len)
{
    for (size_t i = 0, room = room_at(offset, len); i < room; i++) {
        flash[offset + i] &= ((const uint8_t *)bytes)[i];
    }
}

void hal_flash_erase(uint32_t sector_offset)
{
    if (sector_offset < sizeof flash) {
        memset(flash + sector_offset, 0xFF, HAL_FLASH_SECTOR);
    }
}

const char *hal_factory_page(void)
{
    return factory_page;
}

void hal_log(const char *line)
{
    (void)line;
}

int main(void)
{
    static _Alignas(256) void (*vectors[VECTOR_ALARM + 1])(void);
    static struct bms bms;
    for (size_t i = 0; i < LENGTH(vectors); i++) {
        vectors[i] = i == VECTOR_ALARM ? on_alarm : hal_reset;
    }
    SCB_VTOR = (uint32_t)(uintptr_t)vectors;
    memset(flash, 0xFF, sizeof flash);
    start_pins();
    start_spi();
    start_time();
    bms_start(&bms);
    for (;;) {
        bms_tick(&bms);
    }
}
