/* A chip on a bench, and an SPI host that knows the BQ76952 only by its documented numbers. */
#ifndef TESTS_MODELS_AFE_RIG_H
#define TESTS_MODELS_AFE_RIG_H

#include <math.h>

#include "models/afe/bq76952/bq76952.h"
#include "tests/support/test.h"

#define US     INT64_C(1000)
#define MS     INT64_C(1000000)
#define SECOND INT64_C(1000000000)

enum { CHG = 1, DSG = 2, PCHG = 4, PDSG = 8, DCHG = 16, DDSG = 32 };
enum { TS1, TS2, TS3, DFETOFF };

/* Direct commands. */
enum {
    CONTROL_STATUS = 0x00,
    ALERT_A = 0x02,
    STATUS_A = 0x03,
    ALERT_B = 0x04,
    STATUS_B = 0x05,
    ALERT_C = 0x06,
    STATUS_C = 0x07,
    BATTERY_STATUS = 0x12,
    CELL_1 = 0x14,
    STACK = 0x34,
    CC2 = 0x3A,
    ALARM_STATUS = 0x62,
    ALARM_RAW = 0x64,
    ALARM_ENABLE = 0x66,
    FET_STATUS = 0x7F,
};

enum { RESET = 0x12, FET_ENABLE = 0x22, SET_CFGUPDATE = 0x90, EXIT_CFGUPDATE = 0x92 };

/* The Semitec 103AT, in deciohm. */
enum { NTC_MINUS_20_C = 677700, NTC_25_C = 100000, NTC_50_C = 41600, NTC_85_C = 14510 };

struct rig {
    const struct afe_chip *chip;
    struct afe *afe;
    struct afe_inputs in;
    int n_cells;
    int64_t now_ns;
    int64_t started_ns; /* when the chip's seconds began */
    _Alignas(int64_t) uint8_t state[12288];
};

struct setting {
    uint16_t address; /* 0 ends a list */
    uint8_t size;
    int64_t value;
};
#define SETTINGS(...) ((const struct setting[]){__VA_ARGS__, {0}})
#define NO_SETTINGS   ((const struct setting[]){{0}})

/* Cells at 3.3 V, 25 C on TS1 and the die, no current, nothing on the terminals. */
void rig_power_chip(struct rig *rig, const struct afe_chip *chip, const struct afe_config *config);
/* The same, for the BQ76952 on SPI. */
void rig_power_with(struct rig *rig, const struct afe_config *config);
/* An ideal chip with 16 cells, 300 ms after power-up. */
void rig_power(struct rig *rig);
/* Goes through CONFIG_UPDATE and ends on the first whole second after it. The settings are on top
 * of FETs enabled, no SLEEP, and the exact gains of a 1 mOhm shunt read in 10 mA. */
void rig_configure(struct rig *rig, const struct setting *settings);
void rig_start(struct rig *rig, const struct setting *settings);

/* States an option for the next rig_power_chip(), in the emulator's own unit. */
void options_state(struct afe_options *options, const struct afe_chip *chip, const char *name,
                   uint32_t index, uint32_t value);
/* Changes an option of a chip that is running, until its next power_on(). */
void rig_set_option(struct rig *rig, const char *name, uint32_t value);
#define rig_assume(rig, name, value) rig_set_option(rig, #name, value)

/* Also checks that the outputs never change before due_ns. */
void rig_wait(struct rig *rig, int64_t duration_ns);
/* Until the nth whole second of the chip's from now. */
void rig_wait_seconds(struct rig *rig, int n);
/* How long the output pins take to change, or -1 if that is over the limit. */
int64_t rig_time_to_change(struct rig *rig, int64_t limit_ns);

void rig_sense(struct rig *rig);
void rig_cell(struct rig *rig, int cell, int32_t mv);
void rig_current(struct rig *rig, int32_t ma);
void rig_terminal(struct rig *rig, int32_t mv);
void rig_ntc(struct rig *rig, int pin, uint32_t deciohm);
void rig_pulse_reset(struct rig *rig, int64_t duration_ns);

/* One frame of len bytes, first byte highest, followed by a gap. Returns MISO likewise. */
uint32_t rig_frame(struct rig *rig, uint32_t mosi, int len, int64_t gap_ns);
uint32_t rig_with_crc(uint8_t first, uint8_t second);
bool rig_answers(struct rig *rig);
int rig_read(struct rig *rig, int address);
int rig_read_word(struct rig *rig, int address);
int rig_read_signed(struct rig *rig, int address);
/* Like TI's example, repeats the frame until it is echoed. */
void rig_write(struct rig *rig, int address, int value);
void rig_write_word(struct rig *rig, int address, int value);
/* These wait for the subcommand to complete. */
void rig_command(struct rig *rig, int code);
void rig_store(struct rig *rig, int code, int size, int64_t value);
int64_t rig_fetch(struct rig *rig, int code, int offset, int size);
/* From the buffer as it stands. Words and longs are signed. */
int64_t rig_buffer(struct rig *rig, int offset, int size);

#define assert_warned(rig, warning, times)                                                         \
    ck_assert_uint_eq((rig)->afe->warnings[AFE_WARN_##warning], times)
#define assert_pins(rig, expected) ck_assert_uint_eq((rig)->afe->out.pins, expected)
/* Check's tolerance leaves out its ends, and this one includes them. */
#define assert_near(value, expected, tolerance)                                                    \
    ck_assert_double_eq_tol((double)(value), (double)(expected), nextafter(tolerance, INFINITY))

#endif
