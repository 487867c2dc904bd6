/* uf2 IMAGE.bin OUT.uf2: adds the CRC that the RP2040's boot ROM demands of the first 256 bytes,
 * and packs the image for its USB drive. */
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define FLASH_START 0x10000000U
#define FLASH_SIZE  (2U << 20)
#define PAGE_SIZE   256U
#define BLOCK_SIZE  512U
#define BOOT2_CODE  252U
#define HAS_FAMILY  0x2000U
#define RP2040      0xE48BFF56U

static void put_word(uint8_t *bytes, uint32_t word)
{
    for (int i = 0; i < 4; i++) {
        bytes[i] = (uint8_t)(word >> (8 * i));
    }
}

/* CRC-32/MPEG-2 */
static uint32_t boot2_crc(const uint8_t *image)
{
    uint32_t crc = 0xFFFFFFFFU;
    for (size_t bit = 0; bit < 8 * BOOT2_CODE; bit++) {
        const uint32_t in = (uint32_t)image[bit / 8] >> (7 - bit % 8) & 1;
        crc = crc << 1 ^ (crc >> 31 != in ? 0x04C11DB7U : 0);
    }
    return crc;
}

static bool write_blocks(FILE *file, const uint8_t *image, uint32_t n_pages)
{
    for (uint32_t page = 0; page < n_pages; page++) {
        const uint32_t header[] = {
            0x0A324655U, 0x9E5D5157U, HAS_FAMILY, FLASH_START + page * PAGE_SIZE,
            PAGE_SIZE,   page,        n_pages,    RP2040};
        uint8_t block[BLOCK_SIZE] = {0};
        for (size_t i = 0; i < sizeof header / sizeof header[0]; i++) {
            put_word(block + 4 * i, header[i]);
        }
        memcpy(block + sizeof header, image + page * PAGE_SIZE, PAGE_SIZE);
        put_word(block + BLOCK_SIZE - 4, 0x0AB16F30U);
        if (fwrite(block, sizeof block, 1, file) != 1) {
            return false;
        }
    }
    return true;
}

static int fail(const char *path, const char *reason)
{
    fprintf(stderr, "uf2: %s: %s\n", path, reason);
    return 1;
}

int main(int argc, char **argv)
{
    static uint8_t image[FLASH_SIZE + 1];
    if (argc != 3) {
        fputs("usage: uf2 IMAGE.bin OUT.uf2\n", stderr);
        return 2;
    }
    FILE *in = fopen(argv[1], "rb");
    if (in == NULL) {
        return fail(argv[1], strerror(errno));
    }
    const size_t size = fread(image, 1, sizeof image, in);
    const bool unreadable = ferror(in) != 0;
    fclose(in);
    if (unreadable || size <= PAGE_SIZE || size > FLASH_SIZE) {
        return fail(argv[1], "expected a flash image of more than 256 bytes and at most 2 MB");
    }
    put_word(image + BOOT2_CODE, boot2_crc(image));

    FILE *out = fopen(argv[2], "wb");
    if (out == NULL) {
        return fail(argv[2], strerror(errno));
    }
    const bool written = write_blocks(out, image, (uint32_t)(size + PAGE_SIZE - 1) / PAGE_SIZE);
    return fclose(out) == 0 && written ? 0 : fail(argv[2], strerror(errno));
}
