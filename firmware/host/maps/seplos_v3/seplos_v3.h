/* The blocks of the Seplos V3 map, under the maker's names. */
#ifndef FIRMWARE_HOST_MAPS_SEPLOS_V3_SEPLOS_V3_H
#define FIRMWARE_HOST_MAPS_SEPLOS_V3_SEPLOS_V3_H

#include "firmware/host/maps/flags.h"
#include "firmware/host/maps/registers.h"

#define V3_N_PARAMETERS 106U
#define V3_N_SENSORS    4

/* Pack summary, cells, flags; the bank's summary, extremes and flags. */
void v3_read_pia(struct bms *bms, const struct snapshot *now, uint8_t *bytes);
void v3_read_pib(struct bms *bms, const struct snapshot *now, uint8_t *bytes);
void v3_read_pic(struct bms *bms, const struct snapshot *now, uint8_t *bytes);
void v3_read_eia(struct bms *bms, const struct snapshot *now, uint8_t *bytes);
void v3_read_eib(struct bms *bms, const struct snapshot *now, uint8_t *bytes);
void v3_read_eic(struct bms *bms, const struct snapshot *now, uint8_t *bytes);
/* Adds the flags of the ten bytes that end PIC. */
void v3_get_flags(const uint8_t *at, struct snapshot *snapshot);
/* A history record, into bytes that are all 0. */
void v3_put_record(uint8_t *bytes, const struct snapshot *record, uint32_t n_left);

/* Parameters and enables. */
void v3_read_spa(struct bms *bms, const struct snapshot *now, uint8_t *bytes);
enum exception v3_write_spa(struct bms *bms, const uint8_t *bytes, size_t first, size_t count);
void v3_read_sfa(struct bms *bms, const struct snapshot *now, uint8_t *bytes);
enum exception v3_write_sfa(struct bms *bms, const uint8_t *bytes, size_t first, size_t count);

#endif
