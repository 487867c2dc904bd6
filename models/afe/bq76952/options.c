#include "models/afe/bq76952/options.h"

#include "models/afe/bq76952/state.h"

#define MEMBER(member)           AFE_MEMBER(struct bq, assume.member)
#define SWITCH(member, fallback) AFE_OPTION_SWITCH, fallback, 0, 1, MEMBER(member)

enum { ROW_BUS, ROW_INPUTS, ROW_OTP };

static const char *const bus_names[] = {"spi", "spi-crc", "i2c", "i2c-crc", NULL};
static const uint8_t bus_comm_types[] = {COMM_SPI, COMM_SPI_CRC, COMM_I2C, COMM_I2C_CRC};

_Static_assert(DM_END - DM_START <= AFE_MAX_IMAGE, "an image covers data memory");

/* clang-format off */
const struct afe_option bq76952_options[] = {
    /* name, kind, default, least, most */
    [ROW_BUS] =
    {"bus", AFE_OPTION_CHOICE, 0, 0, 3, .choices = bus_names, .picks_variant = true,
     .fallback_text = "that of the part",
     .meaning = "the bus after every reset, without or with CRC"},
    [ROW_INPUTS] =
    {"cell_inputs", AFE_OPTION_INPUTS,
     .fallback_text = "the top cell on 16, the others from 1",
     .meaning = "the inputs that carry cells; the others are shorted"},
    [ROW_OTP] =
    {"otp", AFE_OPTION_IMAGE, 0, DM_START, DM_END - 1,
     .fallback_text = "blank",
     .meaning = "bytes that every reset loads over the defaults of data memory"},
    {"reset_time", AFE_OPTION_TIME_NS, 50 * AFE_MS, 0, AFE_S, MEMBER(reset_ns),
     .meaning = "the bus is dead for this long after a reset"},
    {"quiet_bus_time", AFE_OPTION_TIME_NS, AFE_MS, 0, AFE_S, MEMBER(quiet_bus_ns),
     .meaning = "silence, beyond Comm Idle Time, after which the oscillator may stop"},
    {"memory_access_time", AFE_OPTION_TIME_NS, 660 * AFE_US, AFE_US, 100 * AFE_MS,
     MEMBER(memory_access_ns),
     .meaning = "a fetch or store of data memory takes this long"},
    {"scd_response_time", AFE_OPTION_TIME_NS, 600, 0, 100 * AFE_US, MEMBER(scd_response_ns),
     .meaning = "the short-circuit comparator adds this to SCD Delay"},
    {"open_wire_step", AFE_OPTION_VOLTAGE_UV, 750000, 0, 5000000, MEMBER(open_wire_step_uv),
     .meaning = "a floating tap loses this much in each open-wire check"},
    {"unlisted_value", AFE_OPTION_COUNT, 0, 0, UINT8_MAX, MEMBER(unlisted_value),
     .meaning = "what an address without a register reads"},
    {"early_frame_is_dropped", SWITCH(early_frame_is_dropped, true),
     .meaning = "an SPI frame within 50 us of the last has no effect"},
    {"reply_outlives_oscillator", SWITCH(reply_outlives_oscillator, true),
     .meaning = "the first reply after a pause is the one left from before it"},
    {"repeated_write_runs_again", SWITCH(repeated_write_runs_again, false),
     .meaning = "0x3F acts without a new write to 0x3E, and 0x61 without one to 0x60"},
    {"overrun_drops_subcommand", SWITCH(overrun_drops_subcommand, false),
     .meaning = "a new code drops an unfinished subcommand, in place of completing it"},
    {"busy_buffer_is_cleared", SWITCH(busy_buffer_is_cleared, false),
     .meaning = "the buffer is cleared until the new result is ready"},
    {"live_writes_apply_at_once", SWITCH(live_writes_apply_at_once, false),
     .meaning = "data memory that is written outside CONFIG_UPDATE acts at once"},
    {"checksum_read_steps", SWITCH(checksum_read_steps, true),
     .meaning = "one I2C read of 0x60 and 0x61 fetches the next 32 bytes of data memory"},
    {"config_update_clears_faults", SWITCH(config_update_clears_faults, true),
     .meaning = "CONFIG_UPDATE clears Safety Status and the latch counters"},
    {"config_update_stores_fet_enable", SWITCH(config_update_stores_fet_enable, true),
     .meaning = "inside CONFIG_UPDATE, FET_ENABLE and PF_ENABLE also set Mfg Status Init"},
    {"reset_pin_keeps_settings", SWITCH(reset_pin_keeps_settings, true),
     .meaning = "a short pulse on RST_SHUT leaves data memory as it is"},
    {"host_turn_on_waits_for_tick", SWITCH(host_turn_on_waits_for_tick, true),
     .meaning = "ALL_FETS_ON and FET_ENABLE act at the next 250 ms tick"},
    {"body_diode_overrides_host", SWITCH(body_diode_overrides_host, true),
     .meaning = "body diode protection also closes a FET that the host holds open"},
    {"balancing_waits_for_tick", SWITCH(balancing_waits_for_tick, true),
     .meaning = "the host's request to balance starts on the next whole second"},
    {"overrange_cell_flips", SWITCH(overrange_cell_flips, true),
     .meaning = "a cell above 6.06 V reads -6060 mV"},
    {0},
};
/* clang-format on */

uint8_t bq_factory_comm_type(const struct afe_chip *chip, const struct afe_options *options)
{
    uint32_t bus = 0;
    if (afe_options_get(options, chip, &bq76952_options[ROW_BUS], 0, &bus)) {
        return bus_comm_types[bus];
    }
    return chip == &bq76952_chip       ? COMM_SPI_CRC
           : chip == &bq76952_i2c_chip ? COMM_I2C
                                       : COMM_I2C_CRC;
}

/* A Comm Type in OTP comes before the factory's. */
const struct afe_chip *bq_variant(const struct afe_chip *chip, const struct afe_options *options)
{
    uint32_t type = 0;
    if (!afe_options_get(options, chip, &bq76952_options[ROW_OTP], DM_COMM_TYPE, &type) ||
        type == 0x00 || type == 0xFF) {
        type = bq_factory_comm_type(chip, options);
    }
    if (type == COMM_SPI || type == COMM_SPI_CRC) {
        return &bq76952_chip;
    }
    return type == COMM_I2C_CRC || type == COMM_I2C_SLOW_CRC ? &bq76952_i2c_crc_chip
                                                             : &bq76952_i2c_chip;
}
