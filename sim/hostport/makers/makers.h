/* The makers' protocols, and what their files share. */
#ifndef SIM_HOSTPORT_MAKERS_MAKERS_H
#define SIM_HOSTPORT_MAKERS_MAKERS_H

#include "sim/hostport/channel.h"

extern const struct host_protocol seplos_v2;
extern const struct host_protocol seplos_v3;
extern const struct host_protocol pace;

extern const struct parameter_block seplos_v2_parameters;
extern const struct parameter_block seplos_v3_parameters;
extern const struct parameter_block seplos_v3_enables;
extern const struct selector seplos_v2_selector;
extern const struct selector seplos_v3_selector;

/* Both Seplos protocols have these flags in three bytes, and enable them bit for bit. */
extern const struct slot seplos_level_flags[];

/* clang-format off */
#define ALARM(rule, offset, bit)      {FIELD_ALARM + HOST_##rule, 1, offset, BIT(bit)}
#define PROTECTION(rule, offset, bit) {FIELD_PROTECTION + HOST_##rule, 1, offset, BIT(bit)}
#define LOCK(rule, offset, bit)       {FIELD_LOCK + HOST_##rule, 1, offset, BIT(bit)}
#define FLAG(field, offset, bit)      {FIELD_##field, 1, offset, BIT(bit)}
/* An alarm, and its protection in the next bit. */
#define BOTH(rule, offset, bit)       ALARM(rule, offset, bit), PROTECTION(rule, offset, (bit) + 1)

#define ENABLE(group, offset, bit)    {group ".enabled", offset, BIT(bit)}
#define ENABLE_BOTH(rule, offset, bit)                                                             \
    ENABLE("alarm." rule, offset, bit), ENABLE("protection." rule, offset, (bit) + 1)
#define SEPLOS_LEVEL_ENABLES(offset)                                                               \
    ENABLE_BOTH("cell_overvoltage", offset, 0), ENABLE_BOTH("cell_undervoltage", offset, 2),       \
    ENABLE_BOTH("pack_overvoltage", offset, 4), ENABLE_BOTH("pack_undervoltage", offset, 6),       \
    ENABLE_BOTH("charge_overtemperature", (offset) + 1, 0),                                        \
    ENABLE_BOTH("charge_undertemperature", (offset) + 1, 2),                                       \
    ENABLE_BOTH("discharge_overtemperature", (offset) + 1, 4),                                     \
    ENABLE_BOTH("discharge_undertemperature", (offset) + 1, 6),                                    \
    ENABLE_BOTH("ambient_overtemperature", (offset) + 2, 0),                                       \
    ENABLE_BOTH("ambient_undertemperature", (offset) + 2, 2)
/* clang-format on */

/* A date is the year in two bytes, then month, day, hour, minute and second. */
#define DATE_BYTES 7
enum year_order { YEAR_HIGH_FIRST, YEAR_LOW_FIRST };

/* Negative if the bytes are no date. */
int64_t seplos_read_date(const uint8_t *bytes, enum year_order order);
void seplos_write_date(uint8_t *bytes, enum year_order order, int64_t clock_s);
bool seplos_read_clock(struct host_channel *channel, const struct host_message *request,
                       enum year_order order, int64_t *clock_s, struct error *err);

#endif
