/* The TI BQ76952 emulator. docs/bq76952.md says what it covers. */
#ifndef MODELS_AFE_BQ76952_BQ76952_H
#define MODELS_AFE_BQ76952_BQ76952_H

#include "models/afe/afe.h"

#define BQ76952_I2C_ADDRESS 0x08

/* The same chip, as it comes from the factory with each bus. */
extern const struct afe_chip bq76952_chip; /* SPI with CRC */
extern const struct afe_chip bq76952_i2c_chip;
extern const struct afe_chip bq76952_i2c_crc_chip;

/* Behaviour that TI leaves open and that a driver could come to depend on. Each member has a row
 * in options.c. */
struct bq76952_assumptions {
    uint32_t reset_ns;           /* the bus is dead for this long after a reset */
    uint32_t quiet_bus_ns;       /* silence after which the oscillator may stop */
    uint32_t memory_access_ns;   /* to fetch or store data memory */
    uint32_t scd_response_ns;    /* of the comparator, on top of SCD Delay */
    uint32_t open_wire_step_uv;  /* what a floating tap loses in one check */
    uint8_t unlisted_value;      /* read from an address that has no register */
    bool early_frame_is_dropped; /* or else served, though its sender sees an error reply */
    bool reply_outlives_oscillator;
    bool repeated_write_runs_again; /* of 0x3F without 0x3E, or 0x61 without 0x60 */
    bool overrun_drops_subcommand;  /* or else the next one completes it at once */
    bool busy_buffer_is_cleared;    /* or else it keeps the last result */
    bool live_writes_apply_at_once; /* data memory, outside CONFIG_UPDATE */
    bool checksum_read_steps;       /* to the next block of data memory, over I2C */
    bool config_update_clears_faults;
    bool config_update_stores_fet_enable; /* and PF_ENABLE, in Mfg Status Init */
    bool reset_pin_keeps_settings;
    bool host_turn_on_waits_for_tick;
    bool body_diode_overrides_host;
    bool balancing_waits_for_tick;
    bool overrange_cell_flips; /* to -6060 mV */
};

#endif
