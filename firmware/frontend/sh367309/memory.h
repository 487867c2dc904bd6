/* What the SH367309 driver remembers between calls. */
#ifndef FIRMWARE_FRONTEND_SH367309_MEMORY_H
#define FIRMWARE_FRONTEND_SH367309_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

#define SHD_CELLS      16
#define SHD_NTC_PINS   3
#define SHD_IMAGE_SIZE 25

struct shd_plan {
    uint8_t image[SHD_IMAGE_SIZE]; /* what the EEPROM should hold */
    uint8_t ntc[SHD_NTC_PINS];     /* the NTC on each pin, or N_NTCS */
    int32_t n_cells;
    int32_t shunt_nohm;
    int32_t scans_per_probe;
};

/* Masks have a bit for each cell. */
struct shd_bleed {
    uint16_t wanted;
    uint16_t written;
    uint8_t slot; /* of the chip's cycle of ten scans */
    bool probing;
    int32_t scans_to_probe;
};

/* All of this starts afresh with the chip. */
struct shd_run {
    struct shd_bleed bleed;
    uint32_t scan_ms;  /* when the last scan was seen to end */
    bool flags_spoilt; /* since then, so later scans may have gone unseen */
    bool read_due;
    bool short_flagged;
    bool release_due;
    int16_t words[SHD_NTC_PINS + 1 + SHD_CELLS]; /* TEMP1 to CELL16 */
};

enum shd_phase { SHD_START, SHD_COMPARE, SHD_PROGRAM, SHD_RESTART, SHD_VERIFY, SHD_FINISH };

struct shd_setup {
    enum shd_phase phase;
    uint32_t entered_ms;
    int32_t wait_ms;                  /* before the phase may act */
    uint8_t held[SHD_IMAGE_SIZE + 1]; /* the EEPROM, and its trim */
};

struct shd_memory {
    struct shd_plan plan;
    bool replanned; /* since the chip was set up */
    struct shd_setup setup;
    uint8_t n_failed_programmings;
    uint32_t reference_ohm;
    struct shd_run run;
};

#endif
