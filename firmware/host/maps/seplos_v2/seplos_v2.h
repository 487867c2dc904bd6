/* The parts of the Seplos V2 map. Each put writes a reply's INFO and returns its end. */
#ifndef FIRMWARE_HOST_MAPS_SEPLOS_V2_SEPLOS_V2_H
#define FIRMWARE_HOST_MAPS_SEPLOS_V2_SEPLOS_V2_H

#include "firmware/host/framing/framing.h"
#include "firmware/host/maps/flags.h"

#define V2_PARAMETERS_SIZE 169U
#define V2_NAME_SIZE       10U
#define V2_DEFAULT_NAME    "PACKSIM"

/* Events 3 to 6, by the byte of their switch group. */
#define N_V2_RULES 15U
extern const struct flag_bit v2_rules[N_V2_RULES];

uint8_t *v2_put_telemetry(uint8_t *at, const struct bms *bms, const struct snapshot *now);
uint8_t *v2_put_alarms(uint8_t *at, const struct bms *bms, const struct snapshot *now);
uint8_t *v2_put_summary(uint8_t *at, const struct bms *bms, const struct snapshot *now);
uint8_t *v2_put_record(uint8_t *at, const struct snapshot *record, bool last);
/* Adds the flags of the ten bytes that end a summary. */
void v2_get_flags(const uint8_t *at, struct snapshot *snapshot);

uint8_t *v2_put_parameters(uint8_t *at, const struct bms *bms, const struct snapshot *now);
enum rtn v2_set_parameters(struct bms *bms, const uint8_t *info);

#endif
