/* Checks images and keeps the marks. The boot loader links this too. */
#include "firmware/storage/upgrade/image.h"

#include "firmware/storage/bytes.h"

uint32_t image_size(const uint8_t header[IMAGE_HEADER_SIZE])
{
    const uint32_t len = get32(header + IMAGE_AT_LENGTH);
    const bool sound =
        get32(header) == IMAGE_MAGIC && get16(header + IMAGE_AT_FORMAT) == IMAGE_FORMAT &&
        get32(header + IMAGE_AT_HEADER_CRC) == crc32_add(0, header, IMAGE_AT_HEADER_CRC) &&
        len > 0 && len <= IMAGE_MAX_SIZE - IMAGE_HEADER_SIZE;
    const bool ours = IMAGE_TARGET == 0 || get16(header + IMAGE_AT_TARGET) == IMAGE_TARGET;
    return sound && ours ? IMAGE_HEADER_SIZE + len : 0;
}

uint32_t image_verify(uint32_t offset)
{
    uint8_t header[IMAGE_HEADER_SIZE];
    hal_flash_read(offset, header, sizeof header);
    const uint32_t size = image_size(header);
    return size != 0 && get32(header + IMAGE_AT_CRC) ==
                            flash_crc(0, offset + IMAGE_HEADER_SIZE, size - IMAGE_HEADER_SIZE)
               ? size
               : 0;
}

bool image_has_mark(enum image_mark mark)
{
    return !flash_is_blank(FLASH_MARKS + mark * FLASH_UNIT, FLASH_UNIT);
}

void image_mark(enum image_mark mark)
{
    static const uint8_t zeros[FLASH_UNIT];
    if (!image_has_mark(mark)) {
        hal_flash_write(FLASH_MARKS + mark * FLASH_UNIT, zeros, sizeof zeros);
    }
}

enum image_state image_state(void)
{
    if (!image_has_mark(MARK_STORED) || image_verify(FLASH_STAGED) == 0) {
        return IMAGE_NONE;
    }
    if (image_has_mark(MARK_REJECTED)) {
        return IMAGE_REJECTED;
    }
    if (image_has_mark(MARK_CONFIRMED)) {
        return IMAGE_CONFIRMED;
    }
    return image_has_mark(MARK_INSTALLED) ? IMAGE_ON_TRIAL : IMAGE_STORED;
}
