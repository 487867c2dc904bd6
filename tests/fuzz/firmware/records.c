#include "tests/fuzz/firmware/records.h"

#include <string.h>

#include "firmware/storage/bytes.h"
#include "firmware/storage/ring.h"
#include "firmware/storage/upgrade/image.h"

size_t take_image(struct input *in, uint8_t image[MAX_IMAGE])
{
    const uint32_t len = (uint32_t)take_duration(in, 11);
    memset(image, take_byte(in), MAX_IMAGE);
    put16(put32(image, IMAGE_MAGIC), IMAGE_FORMAT);
    put32(image + IMAGE_AT_LENGTH, len);
    put32(image + IMAGE_AT_CRC, crc32_add(0, image + IMAGE_HEADER_SIZE, len));
    take_patch(in, image, IMAGE_AT_HEADER_CRC);
    put32(image + IMAGE_AT_HEADER_CRC, crc32_add(0, image, IMAGE_AT_HEADER_CRC));
    return IMAGE_HEADER_SIZE + len;
}

void record_seal(uint8_t *slot, uint32_t number, uint16_t len)
{
    uint8_t *crc = put32(put16(put16(put_text(slot, "PSNV", 4, 0), 1), len), number);
    put32(crc, crc32_add(crc32_add(0, slot + RING_HEADER, len), slot, (size_t)(crc - slot)));
}
