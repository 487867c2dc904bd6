/* What the boot loader and the firmware find in flash: records of any contents, and images. */
#include "firmware/storage/bytes.h"
#include "firmware/storage/upgrade/boot.h"
#include "tests/fuzz/firmware/board.h"
#include "tests/fuzz/firmware/records.h"

#define MAX_PAYLOAD 256U
#define N_MARKS     (MARK_REJECTED + 1)

static const struct area {
    uint32_t base;
    uint32_t limit;
    uint32_t slot_size;
} areas[] = {
    {FLASH_PARAMETERS, FLASH_GAUGE, 2 * HAL_FLASH_SECTOR},
    {FLASH_GAUGE, FLASH_HISTORY, 64},
    {FLASH_HISTORY, FLASH_MARKS, 128},
};

/* Keys are hashes, which no fuzzer would guess. */
static void name_entries(uint8_t *entries, size_t len)
{
    for (uint8_t *entry = entries; entry + 8 <= entries + len; entry += 8) {
        struct parameter parameter = {0};
        for (int skip = entry[2]; !parameter_next(&board.bms.settings, &parameter) || skip > 0;) {
            skip--;
        }
        if (entry[0] != 0) {
            put32(entry, parameter_key(&parameter) << 4 | (entry[3] & 15U));
        }
    }
}

static void store_record(struct input *in, const struct area *area)
{
    const uint32_t number = (uint32_t)(int16_t)take_word(in);
    const uint32_t room = area->slot_size - RING_HEADER;
    const uint16_t len =
        (uint16_t)(take_byte(in) % ((room < MAX_PAYLOAD ? room : MAX_PAYLOAD) + 1));
    uint8_t *slot = board.flash + area->base +
                    number % ((area->limit - area->base) / area->slot_size) * area->slot_size;
    take_bytes(in, slot + RING_HEADER, len);
    if (area->base == FLASH_PARAMETERS) {
        name_entries(slot + RING_HEADER, len);
    }
    record_seal(slot, number, len);
}

static void store(struct input *in)
{
    static const uint32_t places[] = {FLASH_STAGED, FLASH_BACKUP, PROGRAM};
    const uint8_t choice = take_byte(in) % 8;
    if (choice < 5) {
        store_record(in, &areas[choice % COUNT_OF(areas)]);
    } else if (choice == 5) {
        take_image(in, board.flash + places[take_byte(in) % COUNT_OF(places)]);
    } else if (choice == 6) {
        board.flash[FLASH_MARKS + take_byte(in) % N_MARKS * FLASH_UNIT] = 0;
    } else {
        take_patch(in,
                   board.flash + take_byte(in) % (FLASH_SIZE / HAL_FLASH_SECTOR) * HAL_FLASH_SECTOR,
                   HAL_FLASH_SECTOR);
    }
}

static void ask(struct frame request)
{
    board.heard[HAL_UART_HOST] = request;
    board_serve(services_tick, 3);
}

void fuzz(struct input *in)
{
    const bool is_v3 = take_byte(in) % 2 != 0;
    board_resume(is_v3 ? "seplos-v3" : "enjie-1003d");
    board.watchdog_ns = 0;
    while (in->len > 0) {
        store(in);
    }
    require(boot_prepare(PROGRAM) == BOOT_NOTHING || image_verify(PROGRAM) != 0);
    board_boot();
    board_run_ticks(BMS_TICKS_PER_PASS + 1);
    /* The maker's request for its newest record, and the extension's for the oldest. */
    board.bms.services.ready = true;
    ask(is_v3 ? frame_modbus(0, 0x04, (const uint8_t[]){0x70, 0, 0x55, 0xAA}, 4)
              : frame_ascii(0, 0x4B, (const uint8_t[]){0, 0}, 2));
    ask(is_v3 ? frame_modbus(0, MODBUS_EXTENSION, (const uint8_t[]){5, 3, 0, 0, 0, 0}, 6)
              : frame_ascii(0, ASCII_EXTENSION, (const uint8_t[]){3, 0, 0, 0, 0}, 5));
    board_serve(gauge_second, 1);
    board_serve(services_before_sleep, 1);
}
