/* Tables that place flags and enables in a protocol's bytes. Bit 0 is the first byte's lowest. */
#ifndef FIRMWARE_HOST_MAPS_FLAGS_H
#define FIRMWARE_HOST_MAPS_FLAGS_H

#include "firmware/storage/parameters/catalog.h"
#include "firmware/storage/snapshot.h"

struct flag_bit {
    uint8_t bit;
    uint8_t group : 3;
    uint8_t index : 5;
};

/* clang-format off */
#define WARNING(byte, bit, rule)    {8 * (byte) + (bit), GROUP_ALARM, RULE_##rule}
#define PROTECTION(byte, bit, rule) {8 * (byte) + (bit), GROUP_PROTECTION, RULE_##rule}
#define LOCKED(byte, bit, rule)     {8 * (byte) + (bit), GROUP_LOCK, RULE_##rule}
#define FAULTY(byte, bit, fault)    {8 * (byte) + (bit), GROUP_FAULT, FAULT_##fault}
#define STATUS(byte, bit, status)   {8 * (byte) + (bit), GROUP_STATUS, STATUS_##status}
#define LEVELS(byte, bit, rule)     WARNING(byte, bit, rule), PROTECTION(byte, (bit) + 1, rule)
#define SWITCH(byte, bit, member)   {8 * (byte) + (bit), PLACE(member)}
/* clang-format on */

/* Sets the bits of the flags that are on, and clears none. */
void flags_put(uint8_t *bytes, const struct flag_bit *rows, size_t n_rows,
               const struct snapshot *snapshot);

/* The reverse. It clears each bit that it reads, so a shared one goes to its first row alone. */
void flags_take(uint8_t *bytes, const struct flag_bit *rows, size_t n_rows,
                struct snapshot *snapshot);

/* Both Seplos protocols lay out their voltage and cell temperature bytes alike: these two. */
#define N_SEPLOS_LEVELS 16U
extern const struct flag_bit seplos_levels[N_SEPLOS_LEVELS];

/* For a rule that is raised: a bit for each value that is past its alarm, or else the worst. */
uint32_t flags_offenders(const struct snapshot *snapshot, const struct settings *settings,
                         enum rule_id id, const int32_t *values, int32_t count);

struct switch_bit {
    uint8_t bit;
    uint16_t place;
};

/* A protocol's enables. A bit that stands for no setting of this board is only kept. */
struct switch_map {
    const struct flag_bit *rules; /* enabled by the bit at which they are reported */
    const struct switch_bit *functions;
    const uint8_t *fallback; /* for the bits that are only kept */
    uint16_t kept;
    uint8_t n_rules, n_functions, n_bytes;
    uint8_t levels_byte; /* where seplos_levels lie */
    uint8_t history_bit;
    uint8_t active_limiter_bit;
};

struct kept;
void switches_get(const struct switch_map *map, const struct settings *settings,
                  const struct kept *kept, uint8_t *bytes);
void switches_set(const struct switch_map *map, struct settings *settings, struct kept *kept,
                  const uint8_t *bytes);

#endif
