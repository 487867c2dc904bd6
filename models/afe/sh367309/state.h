/* Everything an SH367309 holds, and what its parts ask of each other. Private to the emulator. */
#ifndef MODELS_AFE_SH367309_STATE_H
#define MODELS_AFE_SH367309_STATE_H

#include "models/afe/common.h"
#include "models/afe/sh367309/registers.h"
#include "models/afe/sh367309/sh367309.h"

#define SH_CELLS       16
#define SH_MIN_CELLS   5
#define SH_THERMISTORS 3
#define SH_RAM_SIZE    (SH_RAM_END - SH_CONF)

/* A watch is a bit that flips once its condition has held for its delay, and has a timer of the
 * same number. The first twelve are laid out as BSTATUS1 and BSTATUS2. */
enum sh_timer {
    WATCH_OV,
    WATCH_UV,
    WATCH_OCD1,
    WATCH_OCD2,
    WATCH_OCC,
    WATCH_SC,
    WATCH_PF,
    WATCH_WDT,
    WATCH_UTC,
    WATCH_OTC,
    WATCH_UTD,
    WATCH_OTD,
    WATCH_L0V,
    WATCH_PRECHARGE,
    WATCH_CHARGING,
    WATCH_DISCHARGING,
    WATCH_DIODE,   /* CHG is closed to spare its body diode */
    WATCH_CHARGER, /* one has come during undervoltage */
    WATCH_PF_ARMED,
    WATCH_PROGRAMMING,
    WATCH_RETRY, /* this and the next act, and are never left set */
    WATCH_WAKE,
    SH_WATCHES,
    SH_TIMER_READY = SH_WATCHES,
    SH_TIMER_SCAN,
    SH_TIMER_CADC,
    SH_TIMER_ALARM,
    SH_TIMER_BALANCE,
    SH_TIMERS
};

#define IS(watch)          (UINT32_C(1) << WATCH_##watch)
#define CURRENT_FAULTS     (IS(OCD1) | IS(OCD2) | IS(OCC) | IS(SC))
#define TEMPERATURE_FAULTS (IS(UTC) | IS(OTC) | IS(UTD) | IS(OTD))
#define ALL_FAULTS         (2 * IS(L0V) - 1)

/* The bus works in the first three. */
enum sh_mode { SH_MODE_NORMAL, SH_MODE_IDLE, SH_MODE_SLEEP, SH_MODE_WARM_UP, SH_MODE_SHIP };

struct sh_inputs {
    int32_t cell_uv[SH_CELLS]; /* as the pack has them; unused inputs are 0 */
    uint32_t deciohm[SH_THERMISTORS];
    int32_t shunt_nv;
    uint16_t open_wires;
    uint16_t taps_down; /* floating taps that a bleed switch has emptied a filter through */
    uint16_t taps_up;
    uint16_t failures;
    bool charger;
    bool loaded;
    bool vpro;
    bool ctl;
};

/* In the order of their bytes in the EEPROM. */
enum sh_limit {
    LIMIT_OTC,
    LIMIT_OTCR,
    LIMIT_UTC,
    LIMIT_UTCR,
    LIMIT_OTD,
    LIMIT_OTDR,
    LIMIT_UTD,
    LIMIT_UTDR,
    SH_LIMITS
};

/* The EEPROM as it was at the last reset. */
struct sh_settings {
    uint8_t bytes[SH_EEPROM_END];
    uint16_t options;
    unsigned n_cells;
    int32_t ov_uv, ovr_uv, uv_uv, uvr_uv, balance_uv, precharge_uv, l0v_uv, pf_uv;
    int32_t ocd1_nv, ocd2_nv, sc_nv, occ_nv, direction_nv;
    uint32_t reference_deciohm;
    uint32_t limit_deciohm[SH_LIMITS];
    uint32_t delay_us[SH_WATCHES][2]; /* to set, and to clear */
};

enum sh_phase { PHASE_IGNORING, PHASE_ADDRESS, PHASE_VALUE, PHASE_CRC, PHASE_READING, PHASE_DONE };

struct sh_bus {
    enum sh_phase phase;
    uint8_t address;
    uint8_t value; /* the data of a write, or how many bytes of a read are left */
    uint8_t crc;
    bool early;
    bool writing_eeprom;
    int64_t busy_until_ns;
    uint8_t snapshot[SH_RAM_SIZE];
};

struct sh {
    struct afe afe;
    struct sh367309_eeprom eeprom;

    /* A loss of power clears everything from here on. */
    int64_t now_ns;
    int64_t event_ns; /* the earliest timer */
    bool replan;
    bool out_changed; /* since the last advance() */
    struct sh367309_assumptions assume;
    struct afe_config config;
    struct sh_inputs in;
    uint32_t conversions; /* names each one, for its noise */

    /* A reset clears everything from here on. */
    enum sh_mode mode;
    uint32_t watches;
    uint32_t timing; /* the watches whose delay is running */
    int32_t lowest_uv;
    int32_t highest_uv;
    uint16_t over_balance_level;
    uint8_t scans;        /* since the last temperatures */
    uint8_t balance_slot; /* of the 100 ms slots in the balancing cycle */
    bool alarm_waits;
    bool eeprom_failed;
    int64_t cadc_sum; /* nV ns */
    int64_t cadc_summed_ns;
    int64_t timer_ns[SH_TIMERS];
    struct sh_settings settings;
    struct sh_bus bus;
    uint8_t ram[SH_RAM_SIZE];
};

#define SH_RAM(sh, address) ((sh)->ram[(address)-SH_CONF])

static inline bool sh_option(const struct sh *sh, enum sh_option option)
{
    return (sh->settings.options & option) != 0;
}

static inline bool sh_conf(const struct sh *sh, enum sh_conf bit)
{
    return (SH_RAM(sh, SH_CONF) & bit) != 0;
}

static inline bool sh_has(const struct sh *sh, uint32_t watches)
{
    return (sh->watches & watches) != 0;
}

static inline void sh_timer_after(struct sh *sh, unsigned timer, int64_t delay_ns)
{
    sh->timer_ns[timer] = sh->now_ns + delay_ns;
    sh->replan = true;
}

static inline void sh_timer_cancel(struct sh *sh, unsigned timer)
{
    sh->timer_ns[timer] = AFE_NEVER;
    sh->replan = true;
}

/* The command of a note is the address of a write, or this with an address that may be a read's. */
enum { SH_NOTE_UNFINISHED = 1 << 8 };

__attribute__((always_inline)) static inline void sh_note(const struct sh *sh, uint32_t command,
                                                          const char *fate)
{
    afe_note(&sh->afe, sh->now_ns, command, fate);
}

/* clock.c. Every entry point begins with sh_enter() and ends with sh_leave(). */
struct sh *sh_enter(struct afe *afe, int64_t now_ns);
void sh_leave(struct sh *sh);
/* Follows any change of state through to the converters, the watches and the pins. */
void sh_refresh(struct sh *sh);
void sh_reset(struct sh *sh, enum sh_mode mode);
void sh_request_rest(struct sh *sh);
void sh_wake(struct sh *sh);

/* settings.c */
void sh_eeprom_fill(struct sh *sh);
void sh_settings_load(struct sh *sh);

/* protect.c */
void sh_watches_update(struct sh *sh);
void sh_watch_flip(struct sh *sh, unsigned watch);
void sh_watches_clear(struct sh *sh, uint32_t watches);
void sh_watchdog_feed(struct sh *sh);

/* measure.c */
void sh_inputs_take(struct sh *sh, const struct afe_inputs *in);
void sh_cells_compare(struct sh *sh);
void sh_converters_update(struct sh *sh);
void sh_scan_done(struct sh *sh);
void sh_cadc_done(struct sh *sh);

/* outputs.c */
/* The watches that hold each side off now. */
uint32_t sh_charge_faults(const struct sh *sh);
uint32_t sh_discharge_faults(const struct sh *sh);
void sh_outputs_update(struct sh *sh);
void sh_alarm_pulse(struct sh *sh);
void sh_alarm_step(struct sh *sh);
void sh_balance_step(struct sh *sh);
void sh_balance_clear(struct sh *sh);

/* Each 400 ms of bleeding follows one slot of measuring. */
#define SH_HALF_CYCLE_SLOTS 5
static inline bool sh_is_bleed_slot(const struct sh *sh)
{
    return sh->balance_slot != 0 && sh->balance_slot != SH_HALF_CYCLE_SLOTS;
}

/* bus.c */
bool sh_i2c_start(struct afe *afe, uint8_t address_byte, int64_t now_ns);
bool sh_i2c_write(struct afe *afe, uint8_t byte, int64_t now_ns);
uint8_t sh_i2c_read(struct afe *afe, int64_t now_ns);
void sh_i2c_stop(struct afe *afe, int64_t now_ns);

/* write.c. Returns how long the chip is then busy. */
int64_t sh_register_write(struct sh *sh, unsigned address, uint8_t value);

#endif
