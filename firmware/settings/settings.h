/* Everything that differs between boards, read from the factory page. */
#ifndef FIRMWARE_SETTINGS_SETTINGS_H
#define FIRMWARE_SETTINGS_SETTINGS_H

#include "firmware/core/rules.h"

#define MAX_CELLS     16
#define MAX_CELL_NTCS 8
#define WORD_SIZE     16

/* The cells' NTCs come first. */
enum { NTC_AMBIENT = MAX_CELL_NTCS, NTC_FET, N_NTCS };

/* Every number is an int32_t, switches too, so that one table can describe them all.
 * A rule that the board lacks is all zero. trip and release are in the unit of its quantity. */
struct limit {
    int32_t enabled;
    int32_t trip;
    int32_t release;
    int32_t delay_us;
    int32_t retry_ms;
    int32_t lock;
    int32_t lock_after;
};

struct mode_thresholds {
    int32_t enter_ma;
    int32_t leave_ma;
};

/* How opposite current ends a family's protections. */
struct relief {
    int32_t current_ma;  /* 0: any that sets the mode */
    int32_t inside_trip; /* the quantity must be back inside the trip point as well */
};

struct settings {
    char afe[WORD_SIZE];
    int32_t n_cells;
    int32_t shunt_nohm;
    struct {
        int32_t count;
        int32_t r25_ohm;
        int32_t beta_k;
        char wiring[N_NTCS][WORD_SIZE]; /* "adc.N", "afe.PIN", or empty if not fitted */
    } ntc;
    struct mode_thresholds charge_mode;
    struct mode_thresholds discharge_mode;
    struct {
        int32_t time_ms;       /* 0: no precharge */
        int32_t done_permille; /* of the pack voltage; 0 switches each of the three off */
        int32_t abnormal_permille;
        int32_t short_permille;
        int32_t retry_ms;
        int32_t attempts;
    } precharge;
    struct {
        int32_t afe_ms;
        int32_t open_wire_ms;
        int32_t ntc_ms;
    } failsafe;
    struct relief relief[N_FAMILIES];
    int32_t count_reset_ms;
    struct limit alarm[N_RULES];
    struct limit protection[N_RULES];
};

/* settings is all zero. Lines that the firmware has no use for are skipped. False, with a log line
 * that names the figure, if one is missing, malformed, out of range or at odds with another. */
bool settings_load(struct settings *settings, const char *page);

/* Logs why the figure of this name cannot be used, and returns false. */
bool settings_refuse(const char *name, const char *reason);

static inline const struct mode_thresholds *settings_mode(const struct settings *settings,
                                                          enum path path)
{
    return path == PATH_CHARGE ? &settings->charge_mode : &settings->discharge_mode;
}

#endif
