/* The table of the CRC-8. */
#include "models/afe/crc8.h"

/* x^8 is x^2 + x + 1 modulo the polynomial, so a byte is multiplied by 7 without carries, and so
 * are the two bits that this pushes out. */
#define TIMES_7(n) ((n) ^ (n) << 1 ^ (n) << 2)
#define CRC_1(n)   ((TIMES_7(n) ^ TIMES_7(TIMES_7(n) >> 8)) & 0xFF)
#define CRC_4(n)   CRC_1(n), CRC_1((n) + 1), CRC_1((n) + 2), CRC_1((n) + 3)
#define CRC_16(n)  CRC_4(n), CRC_4((n) + 4), CRC_4((n) + 8), CRC_4((n) + 12)
#define CRC_64(n)  CRC_16(n), CRC_16((n) + 16), CRC_16((n) + 32), CRC_16((n) + 48)

const uint8_t afe_crc8_table[256] = {CRC_64(0), CRC_64(64), CRC_64(128), CRC_64(192)};
