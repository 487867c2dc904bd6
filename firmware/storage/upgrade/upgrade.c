/* The old image is spoilt before its marks are erased, so half-erased marks are never believed. */
#include "firmware/storage/upgrade/upgrade.h"

#include <string.h>

#include "firmware/storage/bytes.h"

void upgrade_open(struct upgrade *self)
{
    self->state = image_state();
    hal_flash_read(FLASH_STAGED, self->header, sizeof self->header);
}

void upgrade_confirm(struct upgrade *self)
{
    if (self->state == IMAGE_ON_TRIAL) {
        image_mark(MARK_CONFIRMED);
        self->state = IMAGE_CONFIRMED;
    }
}

enum upgrade_result upgrade_begin(struct upgrade *self, const uint8_t header[IMAGE_HEADER_SIZE],
                                  bool *erase_permit)
{
    const uint32_t size = image_size(header);
    if (size == 0) {
        return UPGRADE_BAD_IMAGE;
    }
    /* Spoiling an image on trial would make it the next backup, unproven. */
    if (self->state == IMAGE_ON_TRIAL || !flash_erase_with(erase_permit, FLASH_STAGED)) {
        return UPGRADE_BUSY;
    }
    *self = (struct upgrade){.state = IMAGE_NONE, .size = size};
    memcpy(self->header, header, sizeof self->header);
    return UPGRADE_DONE;
}

static void write_block(struct upgrade *self, const uint8_t *bytes, uint32_t len)
{
    uint8_t block[UPGRADE_BLOCK] = {0};
    const uint32_t at = FLASH_STAGED + self->received;
    const uint32_t skip = self->received == 0 ? IMAGE_HEADER_SIZE : 0;
    memcpy(block, bytes, len);
    hal_flash_write(at, block, flash_padded(len));
    self->crc = flash_crc(self->crc, at + skip, len - skip);
    self->received += len;
}

enum upgrade_result upgrade_data(struct upgrade *self, uint32_t offset, const uint8_t *bytes,
                                 uint32_t len, bool *erase_permit)
{
    if (offset >= self->size || offset > self->received) {
        return UPGRADE_OUT_OF_SEQUENCE;
    }
    const uint32_t left = self->size - offset;
    if (offset % UPGRADE_BLOCK != 0 || len != (left < UPGRADE_BLOCK ? left : UPGRADE_BLOCK)) {
        return UPGRADE_MALFORMED;
    }
    if (offset < self->received) {
        return UPGRADE_DONE;
    }
    if (offset % HAL_FLASH_SECTOR == 0 &&
        !flash_erase_with(erase_permit, offset == 0 ? FLASH_MARKS : FLASH_STAGED + offset)) {
        return UPGRADE_BUSY;
    }
    write_block(self, bytes, len);
    return UPGRADE_DONE;
}

enum upgrade_result upgrade_finish(struct upgrade *self)
{
    if (self->size == 0 || self->received != self->size) {
        return UPGRADE_OUT_OF_SEQUENCE;
    }
    uint8_t header[IMAGE_HEADER_SIZE];
    hal_flash_read(FLASH_STAGED, header, sizeof header);
    if (memcmp(header, self->header, sizeof header) != 0 ||
        self->crc != get32(header + IMAGE_AT_CRC)) {
        return UPGRADE_BAD_IMAGE;
    }
    image_mark(MARK_STORED);
    self->state = IMAGE_STORED;
    return UPGRADE_DONE;
}
