/* Reads stretches of flash through a small buffer. */
#include "firmware/storage/flash.h"

#include "firmware/storage/bytes.h"

#define CHUNK 64U

static uint32_t read_chunk(uint8_t *chunk, uint32_t offset, uint32_t left)
{
    const uint32_t len = left < CHUNK ? left : CHUNK;
    hal_flash_read(offset, chunk, len);
    return len;
}

bool flash_is_blank(uint32_t offset, uint32_t len)
{
    uint8_t chunk[CHUNK];
    uint8_t common = 0xFF;
    for (uint32_t done = 0; done < len && common == 0xFF; done += CHUNK) {
        const uint32_t n = read_chunk(chunk, offset + done, len - done);
        for (uint32_t i = 0; i < n; i++) {
            common &= chunk[i];
        }
    }
    return common == 0xFF;
}

uint32_t flash_crc(uint32_t crc, uint32_t offset, uint32_t len)
{
    uint8_t chunk[CHUNK];
    for (uint32_t done = 0; done < len; done += CHUNK) {
        crc = crc32_add(crc, chunk, read_chunk(chunk, offset + done, len - done));
    }
    return crc;
}

bool flash_erase_with(bool *permit, uint32_t sector_offset)
{
    if (!*permit) {
        return false;
    }
    *permit = false;
    hal_flash_erase(sector_offset);
    return true;
}
