/* Runs on the PC: makes an upgrade image of the linked firmware. Usage: stamp <code >image */
#include <stdio.h>

#include "firmware/storage/bytes.h"
#include "firmware/storage/upgrade/image.h"

#define CODE_AT 256U

int main(void)
{
    static uint8_t image[IMAGE_MAX_SIZE + 1];
    const size_t size = CODE_AT + fread(image + CODE_AT, 1, sizeof image - CODE_AT, stdin);
    if (size == CODE_AT || size > IMAGE_MAX_SIZE) {
        (void)fprintf(stderr, "stamp: the code must have 1 to %u bytes\n",
                      IMAGE_MAX_SIZE - CODE_AT);
        return 1;
    }
    const uint32_t len = (uint32_t)size - IMAGE_HEADER_SIZE;
    uint8_t *at = put16(put16(put32(image, IMAGE_MAGIC), IMAGE_FORMAT), IMAGE_TARGET);
    at = put8(put8(put8(put8(at, VERSION_MAJOR), VERSION_MINOR), VERSION_PATCH), 0);
    put32(put32(at, len), crc32_add(0, image + IMAGE_HEADER_SIZE, len));
    put32(image + IMAGE_AT_HEADER_CRC, crc32_add(0, image, IMAGE_AT_HEADER_CRC));
    return fwrite(image, 1, size, stdout) == size && fflush(stdout) == 0 ? 0 : 1;
}
