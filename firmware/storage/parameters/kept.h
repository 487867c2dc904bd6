/* Words of the makers' protocols that are not settings. They are stored and read back. */
#ifndef FIRMWARE_STORAGE_PARAMETERS_KEPT_H
#define FIRMWARE_STORAGE_PARAMETERS_KEPT_H

#include "firmware/storage/bytes.h"

/* These numbers are stored: only add to them. */
enum {
    KEPT_V2 = 0, /* by parameter number */
    KEPT_WORKING_MINUTES = KEPT_V2 + 75,
    KEPT_STANDBY_MINUTES = KEPT_V2 + 76,
    KEPT_V2_SWITCHES = 87,
    KEPT_V2_CAN_PROTOCOL = 95,
    KEPT_V3 = 96, /* from register 1300 */
    KEPT_V3_DEMANDS = KEPT_V3 + 0x65,
    KEPT_V3_INVERTER = KEPT_V3 + 0x68,
    KEPT_V3_SWITCHES = 202,
    KEPT_PACE = 212, /* from register 60 */
    KEPT_NAME = 267,
    KEPT_BOARD_SERIAL = 272,
    KEPT_PACK_SERIAL = 287,
    KEPT_HISTORY_OFF = 302,
    KEPT_TIMED_START = 303, /* two words of the clock, as is the end */
    KEPT_TIMED_END = 305,
    KEPT_TIMED_INTERVAL_S = 307,
    N_KEPT
};

#define WORKING_MINUTES 30
#define STANDBY_MINUTES 240
#define SERIAL_SIZE     30U

struct kept {
    uint16_t word[N_KEPT];
    uint8_t written[(N_KEPT + 15) / 16 * 2];
};

static inline uint16_t kept_get(const struct kept *kept, size_t index, uint16_t fallback)
{
    return bit_get(kept->written, index) ? kept->word[index] : fallback;
}

static inline void kept_put(struct kept *kept, size_t index, uint16_t word)
{
    kept->word[index] = word;
    bit_put(kept->written, index, true);
}

static inline uint32_t kept_get32(const struct kept *kept, size_t index)
{
    return (uint32_t)kept->word[index] << 16 | kept->word[index + 1];
}

#endif
