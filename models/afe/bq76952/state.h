/* Everything a BQ76952 holds. Private to the emulator. */
#ifndef MODELS_AFE_BQ76952_STATE_H
#define MODELS_AFE_BQ76952_STATE_H

#include "models/afe/bq76952/bq76952.h"
#include "models/afe/bq76952/settings.h"
#include "models/afe/common.h"

#define BQ_CELLS       16
#define BQ_BUFFER_SIZE 32
#define BQ_TICK_NS     (250 * AFE_MS)
#define BQ_MAX_SLOTS   (3 * 21)
/* The padding lets a whole buffer be read from the last address. */
#define BQ_MEMORY_SIZE (DM_END - DM_START + BQ_BUFFER_SIZE)

/* In the order of their registers. */
enum bq_pin {
    PIN_CFETOFF,
    PIN_DFETOFF,
    PIN_ALERT,
    PIN_TS1,
    PIN_TS2,
    PIN_TS3,
    PIN_HDQ,
    PIN_DCHG,
    PIN_DDSG,
    BQ_PINS
};

/* What the voltage ADC can select, after the cells (uV). */
enum bq_channel {
    CH_STACK = BQ_CELLS, /* mV */
    CH_PACK,
    CH_LD,
    CH_DIE,                          /* millicelsius */
    CH_PIN,                          /* deciohm, unsigned */
    CH_REFERENCE = CH_PIN + BQ_PINS, /* takes a slot and measures nothing of ours */
    BQ_CHANNELS
};

/* Measurement and protection run in the first two. MODE_HELD is RST_SHUT high. */
enum bq_mode { MODE_NORMAL, MODE_SLEEP, MODE_CONFIG, MODE_DEEPSLEEP, MODE_HELD, MODE_SHUTDOWN };

/* The values of SEC in Battery Status. */
enum bq_access { ACCESS_FULL = 1, ACCESS_UNSEALED, ACCESS_SEALED };

/* Safety registers A, B and C as one word. */
enum bq_fault {
    FAULT_CUV = 1 << 2,
    FAULT_COV = 1 << 3,
    FAULT_OCC = 1 << 4,
    FAULT_OCD1 = 1 << 5,
    FAULT_OCD2 = 1 << 6,
    FAULT_SCD = 1 << 7,
    FAULT_UTC = 1 << 8,
    FAULT_UTD = 1 << 9,
    FAULT_UTINT = 1 << 10,
    FAULT_OTC = 1 << 12,
    FAULT_OTD = 1 << 13,
    FAULT_OTINT = 1 << 14,
    FAULT_OTF = 1 << 15,
    FAULT_HWDF = 1 << 17,
    FAULT_PTO = 1 << 18,
    FAULT_PTOS = 1 << 19,
    FAULT_COVL = 1 << 20,
    FAULT_OCDL = 1 << 21,
    FAULT_SCDL = 1 << 22,
    FAULT_OCD3 = 1 << 23,
    FAULTS_A = 0xFF,
};

/* As in FET Status. */
enum bq_fet {
    FET_CHG = 1 << 0,
    FET_PCHG = 1 << 1,
    FET_DSG = 1 << 2,
    FET_PDSG = 1 << 3,
    FETS_CHARGE = FET_CHG | FET_PCHG,
    FETS_DISCHARGE = FET_DSG | FET_PDSG,
    FETS_ALL = FETS_CHARGE | FETS_DISCHARGE,
};

/* Timers that expire together run in this order. Those up to TIMER_TICK stop with measurement. */
enum bq_timer {
    TIMER_CUV,
    TIMER_COV,
    TIMER_OCC,
    TIMER_OCD1,
    TIMER_OCD2,
    TIMER_SCD,
    TIMER_WAKE,
    TIMER_PREDISCHARGE,
    TIMER_SCAN,
    TIMER_FULL_SCAN,
    TIMER_TICK,
    TIMER_START,
    TIMER_SHUTDOWN_FETS,
    TIMER_SHUTDOWN,
    TIMER_COMMAND,
    TIMER_FETCH,
    BQ_TIMERS
};

/* What the chip's firmware decides from. Temperatures are in 0.1 K. */
enum bq_quantity {
    Q_MIN_CELL_MV,
    Q_MAX_CELL_MV,
    Q_SPREAD_MV,
    Q_SUM_MV,
    Q_STACK_MV,
    Q_STACK_ERROR_MV,
    Q_PACK_MV,
    Q_LD_MV,
    Q_CC1_MA,
    Q_CC1_USER,
    Q_COLDEST_CELL, /* INT16_MAX without a sensor */
    Q_HOTTEST_CELL, /* this and the next two are INT16_MIN without one */
    Q_MEAN_CELL,
    Q_HOTTEST_FET,
    Q_DIE,
    BQ_QUANTITIES
};

struct bq_summary {
    int32_t of[BQ_QUANTITIES];
    int16_t cell_mv[BQ_CELLS];
    int16_t pin[BQ_PINS]; /* as its direct command reads */
};

struct bq_clock {
    int64_t now_ns;
    int64_t event_ns; /* the earliest timer */
    int64_t timer_ns[BQ_TIMERS];
    int64_t second_ns; /* the next tick that is a whole second */
    uint32_t seconds;  /* since measurement started */
    bool calm;         /* while the inputs hold, no tick will decide anything */
    bool replan;       /* event_ns and due_ns are out of date */
    bool out_changed;  /* since the last advance() */
};

struct bq_inputs {
    int32_t channel[BQ_CHANNELS]; /* at the pins, open wires included */
    int32_t shunt_nv;
    int64_t sensed_ns;
    uint32_t open_wires;
    int32_t droop_uv[BQ_CELLS]; /* of each floating tap, by pack cell */
    bool reset_pin;
    bool drops_settings;
    uint16_t filter_nf;
};

struct bq_errors {
    uint32_t seed;
    int32_t cell_offset_uv[BQ_CELLS];
    int32_t cell_noise_uv[BQ_CELLS];
    int32_t shunt_gain_ppm;
    int32_t shunt_noise_nv;
};

struct bq_scan {
    int64_t slot_end_ns;
    int64_t slot_ns;
    int64_t first_full_ns;
    uint8_t slot;
    uint8_t n_slots;
    uint8_t order[BQ_MAX_SLOTS]; /* the channels of three scans */
    int32_t sample[BQ_CHANNELS];
    int32_t shunt_nv[BQ_CHANNELS]; /* at the time of each sample */
    uint32_t stamp[BQ_CHANNELS];   /* names the conversion, for its noise */
    uint32_t read_stamp;           /* the last cell that the host read, kept for its other byte */
    int32_t read_mv;
};

/* Integrates the shunt voltage over back-to-back periods, in nV ns. */
struct bq_window {
    int64_t end_ns;
    int64_t period_ns;
    int64_t sum;
    int64_t result;
};

struct bq_current {
    int64_t summed_ns;
    struct bq_window cc2;
    struct bq_window cc3;
    int64_t cc1_sum;
    int64_t cc1_start_ns;
    uint64_t charge; /* signed 32.32 userAh */
    uint32_t charge_ticks;
    int32_t gain_q20;
    int32_t capacity_gain;
    int32_t offset_counts;
    int32_t read_user; /* CC2 as the host last read it, which holds until read_until_ns */
    int64_t read_until_ns;
};

struct bq_comparators {
    int32_t cov_uv[BQ_CELLS];
    int32_t cuv_uv[BQ_CELLS];
    int32_t occ_nv;
    int32_t ocd1_nv;
    int32_t ocd2_nv;
    int32_t scd_nv;
    uint16_t slow_cells; /* checked once a second, because of balancing */
    uint32_t slow_result;
    uint32_t beyond; /* the faults whose threshold is passed now */
};

struct bq_latch {
    uint8_t count;
    uint16_t decay_s;
    uint16_t recovery_s;
    bool released;
};

enum bq_latch_id { LATCH_COV, LATCH_OCD, LATCH_SCD, BQ_LATCHES };

/* Alert and status, and for each bit how long its trip or recovery condition has held. */
struct bq_flags {
    uint32_t alert;
    uint32_t status;
    uint32_t counting;
    uint16_t held_s[32];
};

struct bq_protection {
    struct bq_flags flags;
    struct bq_latch latch[BQ_LATCHES];
    uint32_t precharge_s;
    uint32_t load_detect_s;
    bool load_detect_forced;
    int16_t snapshot_mv[2][BQ_CELLS]; /* at the last CUV and COV */
};

struct bq_fets {
    uint8_t driven; /* by the ordinary rules */
    uint8_t diode;  /* on only to spare a body diode */
    uint8_t late;   /* left on until the tick by a slow protection mask */
    uint8_t host_off;
    uint8_t blocked_by[2]; /* the code that last blocked each side, charge first; 0 for none */
    uint8_t disabled_by;   /* the code that last cleared FET_EN; 0 for none since the reset */
    bool precharging;
    bool predischarged;
};

struct bq_alarms {
    uint16_t raw;
    uint16_t status;
    uint16_t enable;
    uint16_t output_high; /* by pin, for general outputs */
};

struct bq_balance {
    uint16_t active;
    uint16_t requested;
    bool automatic;
    int64_t until_ns;
    uint32_t running_s;
    uint32_t total_s[BQ_CELLS];
};

struct bq_power {
    enum bq_mode mode;
    bool sleep_enabled;
    bool shutting_down;
    bool fets_shut;
    bool settings_survive_pin;
    bool por;
    bool fuse;
    int64_t awake_until_ns;
    uint32_t slept_at_s;
    uint16_t low_s;
    uint16_t hot_s;
};

struct bq_subcommand;

struct bq_transfer {
    uint8_t buffer[BQ_BUFFER_SIZE];
    uint8_t checksum;
    uint8_t length;
    uint8_t stored_len; /* of the data that passed the checksum */
    uint8_t code_low;
    uint8_t marker_bytes; /* of Control Status, still to read as 0xFFA5 */
    bool low_written;
    bool checksum_written;
    bool busy;
    bool storing;
    bool data_waits; /* for its checksum and length */
    bool paired;     /* the code came within 4 s of the previous one */
    uint16_t code;
    uint16_t previous_code;
    uint32_t host_bytes; /* bit n: the host wrote buffer[n] after the code */
    int64_t pair_until_ns;
    int64_t surely_busy_until_ns; /* by the times that TI publishes */
    const struct bq_subcommand *subcommand;
};

struct bq_spi {
    int64_t ready_ns;     /* of the oscillator; AFE_NEVER while it is stopped */
    int64_t idle_tick_ns; /* when the chip next considers stopping it */
    int64_t last_frame_ns;
    int64_t busy_until_ns;
    uint32_t reply;
};

enum bq_i2c_phase { I2C_IGNORING, I2C_POINTER, I2C_WRITING, I2C_READING };

struct bq_i2c {
    enum bq_i2c_phase phase;
    uint8_t write_address;
    uint8_t pointer;
    uint8_t crc;
    uint8_t held; /* a written byte that awaits its CRC, or the high byte of the word being read */
    bool crc_is_next;
    bool in_word; /* this read has taken the low byte */
};

struct bq {
    struct afe afe;
    struct bq_clock clock;
    struct bq76952_assumptions assume;
    struct bq_inputs in;
    struct bq_errors errors;
    const struct afe_options *options; /* for the OTP image */
    unsigned n_cells;
    uint16_t cell_inputs; /* a bit for each input that carries a cell */
    uint8_t input_of_cell[BQ_CELLS];
    uint8_t factory_comm_type;

    /* A full reset clears everything from here on. */
    struct bq_spi spi;
    struct bq_power power;
    struct bq_i2c i2c;
    enum bq_access access;
    uint16_t manufacturing;
    uint8_t comm_type;
    int64_t traffic_ns;
    int64_t rest_since_ns;
    struct bq_transfer transfer;
    struct bq_scan scan;
    struct bq_current current;
    struct bq_comparators comparators;
    struct bq_summary summary;
    struct bq_protection protection;
    struct bq_flags permanent;
    struct bq_fets fets;
    struct bq_alarms alarms;
    struct bq_balance balance;
    uint8_t manufacturer_data[BQ_BUFFER_SIZE];
    uint8_t stored[BQ_MEMORY_SIZE];   /* what the host reads and writes */
    uint8_t settings[BQ_MEMORY_SIZE]; /* what the chip last started with */
};

static inline bool bq_is_running(const struct bq *bq)
{
    return bq->power.mode <= MODE_SLEEP;
}

static inline bool bq_uses_spi(const struct bq *bq)
{
    return bq->comm_type == COMM_SPI_CRC || bq->comm_type == COMM_SPI;
}

static inline bool bq_uses_i2c_crc(const struct bq *bq)
{
    return bq->comm_type == COMM_I2C_CRC || bq->comm_type == COMM_I2C_SLOW_CRC;
}

static inline bool bq_uses_i2c(const struct bq *bq)
{
    const uint8_t type = bq->comm_type;
    return bq_uses_i2c_crc(bq) || type == COMM_I2C || type == COMM_I2C_SLOW ||
           type == COMM_I2C_TIMEOUTS || type == COMM_I2C_SLOW_TIMEOUTS;
}

/* The command of a note is a direct command's address, or a code, with one of these. */
enum { BQ_NOTE_READ = 0, BQ_NOTE_WRITE = 1 << 16, BQ_NOTE_CODE = 1 << 17 };

__attribute__((always_inline)) static inline void bq_note(const struct bq *bq, uint32_t command,
                                                          const char *fate)
{
    afe_note(&bq->afe, bq->clock.now_ns, command, fate);
}

/* About the subcommand or the address of data memory that is in the transfer buffer. */
__attribute__((always_inline)) static inline void bq_note_code(const struct bq *bq,
                                                               const char *fate)
{
    bq_note(bq, BQ_NOTE_CODE | (uint32_t)bq->transfer.code, fate);
}

static inline bool bq_is_asleep(const struct bq *bq)
{
    return bq->power.mode == MODE_SLEEP;
}

#endif
