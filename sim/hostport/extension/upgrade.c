#include "sim/hostport/extension/upgrade.h"

#include <string.h>

#include "sim/hostport/extension/extension.h"

#define INFO_BYTES  14
#define BLOCK_BYTES 128
#define FORMAT      1

enum header {
    FORMAT_AT = 4,
    VERSION_AT = 8,
    LENGTH_AT = 12,
    PAYLOAD_CRC_AT = 16,
    HEADER_CRC_AT = 28,
    HEADER_BYTES = 32,
};

bool host_read_info(struct host_channel *channel, struct firmware_info *info, struct error *err)
{
    static const struct host_message call = {.code = EXTENSION_INFO};
    struct host_message results;
    const bool done = extension_call(channel, &call, INFO_BYTES, &results, err) == EXTENSION_DONE;
    const uint8_t *data = results.data;
    *info = (struct firmware_info){
        .running = {{data[1], data[2], data[3]}},
        .target = get_u16(data + 4),
        .image_state = (enum image_state)data[6],
        .stored = {{data[7], data[8], data[9]}},
        .max_file_bytes = get_u32(data + 10),
    };
    return done;
}

static uint32_t crc32(const uint8_t *bytes, size_t len)
{
    uint32_t sum = UINT32_MAX;
    for (size_t i = 0; i < 8 * len; i++) {
        const bool differs = ((sum ^ (uint32_t)bytes[i / 8] >> i % 8) & 1) != 0;
        sum = sum >> 1 ^ (differs ? 0xEDB88320U : 0);
    }
    return ~sum;
}

bool image_check(struct image *image, const char *path, struct error *err)
{
    const uint8_t *bytes = image->bytes;
    if (image->len <= HEADER_BYTES || memcmp(bytes, "PSFW", 4) != 0) {
        return fail_in(err, path, "this is no firmware image: it lacks the PSFW header");
    }
    if (get_u32(bytes + HEADER_CRC_AT) != crc32(bytes, HEADER_CRC_AT)) {
        return fail_in(err, path, "the image's header is damaged; get a fresh copy");
    }
    if (get_u16(bytes + FORMAT_AT) != FORMAT) {
        return fail_in(err, path, "this packsim reads images of format %d; update it", FORMAT);
    }
    const size_t n_payload = image->len - HEADER_BYTES;
    if (get_u32(bytes + LENGTH_AT) != n_payload ||
        get_u32(bytes + PAYLOAD_CRC_AT) != crc32(bytes + HEADER_BYTES, n_payload)) {
        return fail_in(err, path, "the image is cut short or damaged; get a fresh copy");
    }
    memcpy(image->version.parts, bytes + VERSION_AT, sizeof image->version.parts);
    return true;
}

bool host_send_image(struct host_channel *channel, const struct image *image,
                     void (*on_progress)(size_t n_sent, size_t n_bytes), struct error *err)
{
    static const struct host_message finish = {.code = EXTENSION_FINISH};
    struct host_message call = {.code = EXTENSION_BEGIN, .len = HEADER_BYTES};
    struct host_message results;
    memcpy(call.data, image->bytes, HEADER_BYTES);
    bool ok = extension_call(channel, &call, 0, &results, err) == EXTENSION_DONE;
    for (size_t offset = 0; ok && offset < image->len; offset += BLOCK_BYTES) {
        const size_t len = image->len - offset < BLOCK_BYTES ? image->len - offset : BLOCK_BYTES;
        call = (struct host_message){.code = EXTENSION_DATA, .len = 4 + len};
        put_u32(call.data, (uint32_t)offset);
        memcpy(call.data + 4, image->bytes + offset, len);
        ok = extension_call(channel, &call, 0, &results, err) == EXTENSION_DONE;
        on_progress(offset + (ok ? len : 0), image->len);
    }
    return ok && extension_call(channel, &finish, 0, &results, err) == EXTENSION_DONE;
}
