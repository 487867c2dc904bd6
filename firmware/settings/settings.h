/* Everything that differs between boards, read from the factory page. */
#ifndef FIRMWARE_SETTINGS_SETTINGS_H
#define FIRMWARE_SETTINGS_SETTINGS_H

#include "firmware/core/rules.h"

/* A port may set a lower limit, from 16 up, to save RAM. */
#ifndef MAX_CELLS
#define MAX_CELLS 192
#endif
#define CELL_WORDS     ((MAX_CELLS + 31) / 32)
#define REPORTED_CELLS 16 /* all that the host protocols and the history have room for */
#define MAX_CELL_NTCS  8
#define MAX_MA         5000000
#define WORD_SIZE      16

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

#define N_DRY_CONTACTS 2

/* What the lights can show. Each is a row of the board's table. */
enum scene {
    SCENE_STANDBY,
    SCENE_STANDBY_ALARM,
    SCENE_CHARGE,
    SCENE_CHARGE_ALARM,
    SCENE_DISCHARGE,
    SCENE_DISCHARGE_ALARM,
    SCENE_OVERVOLTAGE,
    SCENE_UNDERVOLTAGE,
    SCENE_CHARGE_PROTECTION,
    SCENE_PROTECTION,
    SCENE_EMERGENCY,
    N_SCENES
};

/* A long link whose drop is measured with this cell. */
#define N_COMPENSATIONS 2
struct compensation {
    int32_t cell; /* from 1; 0 is none */
    int32_t resistance_uohm;
};

struct inverter_settings {
    int32_t can_bit_rate;    /* 0: no such port */
    int32_t can_protocol;    /* enum can_choice */
    int32_t rs485_baud;      /* 0: no such port */
    int32_t rs485_protocol;  /* enum rs485_choice */
    int32_t voltronic_bytes; /* its replies count bytes, not registers */
    int32_t charge_mv;       /* 0: the pack's alarm, as for the next */
    int32_t discharge_mv;
    int32_t charge_ma;
    int32_t discharge_ma;
};

struct settings {
    char afe[WORD_SIZE];
    struct {
        char bus[WORD_SIZE];         /* empty: that of the part */
        char cell_inputs[WORD_SIZE]; /* such as "1-3, 6"; empty: the chip's usual ones */
        char chips[WORD_SIZE];       /* text, as it is no parameter; empty: as few as will do */
        char filter[WORD_SIZE];      /* likewise, in farads; empty: small enough */
    } afe_options;
    int32_t n_cells;
    int32_t mcu_alone_cuts; /* no pin of the AFE has a say in the discharge gate */
    int32_t capacity_mah;
    int32_t rated_ma;
    int32_t shunt_nohm;
    int32_t cell_accuracy_mv;
    int32_t awake_ua; /* the board's own draw, which the shunt does not see */
    int32_t asleep_ua;
    struct {
        int32_t count;
        int32_t r25_ohm;
        int32_t beta_k;
        char wiring[N_NTCS][WORD_SIZE]; /* "adc.N", "afe.PIN", or empty if not fitted */
    } ntc;
    struct mode_thresholds charge_mode;
    struct mode_thresholds discharge_mode;
    struct {
        int32_t enabled;
        int32_t hot_plug;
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
    int32_t release_soc_permille; /* overvoltage ends by voltage only under it; 0: any */
    struct compensation compensation[N_COMPENSATIONS];
    struct {
        char protocol[WORD_SIZE];
        int32_t baud;
        int32_t address;
    } host;
    struct inverter_settings inverter;
    struct {
        int32_t packs;
        int32_t dip;   /* how many switches */
        int32_t chain; /* it has the wires for automatic addressing */
        int32_t automatic;
        int32_t baud;
        char protocol[WORD_SIZE]; /* empty: no pack is master */
        char button[WORD_SIZE];   /* whose switches the bank on: "master", "any" or empty */
    } bank;
    struct {
        int32_t records; /* 0: none are kept */
    } history;
    struct {
        int32_t learning;
        int32_t rest_correction;
        int32_t cycle_permille; /* of the capacity, discharged */
        int32_t full_mv;        /* of the pack; 0 is 3.45 V a cell */
        int32_t full_ma;        /* 0 is a twentieth of the capacity an hour */
        int32_t full_ms;
    } gauge;
    struct {
        int32_t enabled;
        int32_t in_charge;
        int32_t at_rest;
        int32_t current_ma;
        int32_t from_mv;
        int32_t start_mv; /* above the lowest cell */
        int32_t stop_mv;
        int32_t min_decic;
        int32_t max_decic;
        int32_t by_ambient; /* those two apply to the ambient NTC as well */
        int32_t heat_alarm_stops;
        int32_t rest_ms; /* 0: no limit */
    } balance;
    struct {
        int32_t enabled;
    } active_balancer;
    struct {
        int32_t enabled;
        int32_t active; /* always in circuit */
        int32_t current_ma;
        int32_t start_ma;
        int32_t delay_ms;
        int32_t time_ms; /* until the charger is tried again */
    } limiter;
    struct {
        int32_t enabled;
        int32_t on_decic;
        int32_t off_decic;
    } heater;
    struct {
        int32_t enabled;
        int32_t delay_ms;
        int32_t over_mv; /* past the cell protection; 0: not a cause */
        int32_t under_mv;
        int32_t needs_current; /* those two count only while current makes it worse */
        int32_t ntc;
        int32_t overcurrent;
        int32_t fet_decic; /* with a failed FET; 0: not a cause */
    } trip;
    struct {
        int32_t enabled;
        char closes_on[N_DRY_CONTACTS][WORD_SIZE]; /* "alarm", "protection", "fault" or empty */
    } dry;
    struct {
        int32_t enabled;
    } buzzer;
    struct {
        int32_t enabled;
        int32_t normally_open;
    } aerosol;
    struct {
        int32_t fets;
        int32_t current_sensor;
    } diagnosis;
    struct {
        int32_t enabled;
        int32_t on_ms;
        int32_t off_ms;
        int32_t off_until_ms; /* with it, off acts on a release before this time */
        int32_t reset_ms;     /* 0: never */
    } button;
    struct {
        int32_t enabled;
        int32_t delay_ms;
    } power_switch;
    struct {
        int32_t enabled;
        int32_t idle_ms;
        int32_t cell_mv;       /* the lowest cell must be under it; 0: any */
        int32_t heeds_traffic; /* host traffic restarts the wait */
    } sleep;
    struct {
        int32_t enabled;
        int32_t delay_ms; /* of undervoltage protection */
        int32_t deep_mv;  /* under the cell protection; 0: none */
        int32_t deep_ms;
        int32_t cell_difference; /* that protection shuts down too */
    } shutdown;
    struct {
        int32_t enabled;
        int32_t time_ms;
    } activation;
    struct {
        int32_t enabled;
        int32_t quiet_overvoltage; /* an overvoltage alarm does not show */
        char row[N_SCENES][WORD_SIZE];
    } leds;
    struct {
        int32_t enabled;
    } strip;
    struct limit alarm[N_RULES];
    struct limit protection[N_RULES];
};

/* settings is all zero. Lines that the firmware has no use for are skipped. False, with a log line
 * that names the figure, if one is missing, malformed, out of range or at odds with another. */
bool settings_load(struct settings *settings, const char *page);

/* Whether the figures agree with each other. If not, a log line names one. */
bool settings_check(const struct settings *settings);

/* Logs why the figure of this name cannot be used, and returns false. */
bool settings_refuse(const char *name, const char *reason);

/* Empty for an NTC that is not fitted, as one past the count is whatever the page says. */
static inline const char *settings_ntc_wiring(const struct settings *settings, int32_t ntc)
{
    return ntc < settings->ntc.count || ntc >= MAX_CELL_NTCS ? settings->ntc.wiring[ntc] : "";
}

static inline const struct mode_thresholds *settings_mode(const struct settings *settings,
                                                          enum path path)
{
    return path == PATH_CHARGE ? &settings->charge_mode : &settings->discharge_mode;
}

#endif
