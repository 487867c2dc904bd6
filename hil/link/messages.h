/* The link's messages; docs/dongle-link.md gives their order. Each struct is its own wire format:
 * little endian and without padding. Times count from the first set of a case. */
#ifndef HIL_LINK_MESSAGES_H
#define HIL_LINK_MESSAGES_H

#include "hil/link/frame.h"
#include "models/afe/afe.h"

enum link_type {
    /* From the PC. */
    LINK_HELLO = 0x01,     /* link_hello */
    LINK_CONFIGURE = 0x02, /* link_config */
    LINK_SET = 0x03,       /* link_set */
    LINK_RUN = 0x04,       /* link_run */
    LINK_QUERY = 0x05,     /* empty */
    LINK_RELEASE = 0x06,   /* empty */
    LINK_OPTION = 0x07,    /* link_afe_option; only with LINK_TAKES_OPTIONS */
    /* From the dongle. Each carries the struct of its name. */
    LINK_IDENTITY = 0x81,
    LINK_VERDICT = 0x82,
    LINK_CLOCK = 0x83,
    LINK_EDGE = 0x84,
    LINK_BLEED = 0x85,
    LINK_TRANSACTION = 0x86,
    LINK_WARNING = 0x87,
    LINK_STATS = 0x88,
    LINK_HALTED = 0x89,
};

struct link_hello {
    uint32_t nonce;
};

/* What a dongle can do that the first images could not. They send 0. */
enum link_feature { LINK_TAKES_OPTIONS = 1 << 0 };

struct link_identity {
    uint64_t usable_gpios;
    uint32_t nonce;
    uint16_t set_queue;   /* sets that may wait for their time */
    uint8_t is_virtual;   /* its clock can run in lock-step */
    uint8_t mcu_revision; /* of an RP2040: 2 is B2 */
    char chips[156];      /* names, each followed by a space */
    uint32_t features;
};

/* ---- Configuration ---- */

#define LINK_MAX_PINS    48
#define LINK_EEPROM_SIZE 32

enum link_role {
    LINK_PIN_SPI_CS,
    LINK_PIN_SPI_SCK,
    LINK_PIN_SPI_MOSI,
    LINK_PIN_SPI_MISO,
    LINK_PIN_I2C_SDA,
    LINK_PIN_I2C_SCL,
    /* Driven by the board. */
    LINK_PIN_INPUT,     /* a gate, LED or the like; index is its bit in link_edge.inputs */
    LINK_PIN_AFE_RESET, /* the chip's reset pin */
    LINK_PIN_AFE_INPUT, /* the chip's input of this index */
    /* Driven by the dongle. */
    LINK_PIN_OUTPUT,     /* index is a link_output */
    LINK_PIN_AFE_OUTPUT, /* the chip's output of this index */
    LINK_PIN_AFE_ALERT,
    LINK_PIN_COMPARATOR, /* see link_config.comparator_nv */
    LINK_ROLES
};

/* Higher numbers, up to 31, are the PC's to use. */
enum link_output {
    LINK_OUT_RESET,
    LINK_OUT_BUTTON,
    LINK_OUT_SWITCH,
    LINK_OUT_CHARGER,
    LINK_OUT_AEROSOL,
};

enum link_pin_flag {
    LINK_ACTIVE_LOW = 1 << 0,
    LINK_OPEN_DRAIN = 1 << 1, /* an output that floats in place of going high */
};

struct link_pin {
    uint8_t gpio;
    uint8_t role;
    uint8_t index;
    uint8_t flags;
};

/* A gate state has a bit for each of these. */
enum { LINK_GATE_CHARGE, LINK_GATE_DISCHARGE, LINK_GATE_PRECHARGE, LINK_GATES };
#define LINK_GATE_STATES (1 << LINK_GATES)

/* A gate is on while the board has power and all three masks are met. */
struct link_gate {
    uint32_t inputs;
    uint32_t afe_high;
    uint32_t afe_low;
};

enum link_option {
    LINK_LOCK_STEP = 1 << 0,
    LINK_LOG_BUS = 1 << 1,
    LINK_COUNT_UNDERRUNS = 1 << 2, /* and carry on, in place of halting */
    LINK_HAS_EEPROM = 1 << 3,
};

struct link_config {
    char chip[24];
    uint32_t options;
    uint32_t n_cells; /* this and the next five are those of afe_config */
    uint32_t seed;
    int32_t cell_offset_uv;
    int32_t cell_noise_uv;
    int32_t shunt_gain_ppm;
    int32_t shunt_noise_nv;
    uint32_t bus_noise_seed;
    int32_t comparator_nv; /* the board's own comparator acts above this discharge; 0 for none */
    uint32_t report_us;    /* between clock messages; these three are unused in lock-step */
    uint32_t silence_us;   /* without a set, until the safe state */
    uint32_t max_late_us;  /* a set later than this halts the case; 0 for no limit */
    struct link_gate gates[LINK_GATES];
    uint8_t eeprom[LINK_EEPROM_SIZE];
    uint32_t n_pins;
    struct link_pin pins[LINK_MAX_PINS];
};

#define LINK_OPTION_VALUES 32

/* One of the chip's options, by name, or a run of an image's bytes. It comes between the
 * configuration and the first set, and has a verdict of its own. */
struct link_afe_option {
    char name[AFE_MAX_OPTION_NAME];
    uint32_t first_index; /* see afe_options_set() */
    uint32_t n_values;
    uint32_t values[LINK_OPTION_VALUES];
};

enum link_refusal {
    LINK_ACCEPTED,
    LINK_NO_SUCH_CHIP,
    LINK_BAD_CELL_COUNT,
    LINK_BAD_TIMING,
    LINK_NO_LOCK_STEP,
    LINK_TOO_MANY_PINS,
    LINK_BAD_GPIO, /* detail is the place in pins[], for this and the next three */
    LINK_GPIO_TWICE,
    LINK_BAD_SIGNAL,
    LINK_SIGNAL_TWICE,
    LINK_BUS_PIN_MISSING, /* detail is its role */
    LINK_GATE_UNWIRED,    /* detail is the gate */
    LINK_NO_SUCH_OPTION,
    LINK_BAD_OPTION_VALUE,
    LINK_OPTION_OUT_OF_TURN,
    LINK_REFUSALS
};

struct link_verdict {
    uint32_t refusal;
    uint32_t detail;
};

/* ---- Sets ---- */

/* The shunt voltage in one gate state, as a series circuit of R, L and C. Charge is positive. */
struct link_path {
    int32_t settled_nv;
    int32_t drive_uv;  /* what it would be at once without L, with C as charged now */
    uint32_t rise_ns;  /* L / R; 0 where the current jumps, as when a FET cuts it */
    uint32_t decay_ns; /* R C; 0 without a capacitor */
    int32_t terminal_mv;
};

enum link_health { LINK_HEALTHY, LINK_DEAD_HOLDING, LINK_DEAD_OFF, LINK_UNPOWERED, LINK_HEALTHS };

#define LINK_AT_ONCE      (-1)
#define LINK_CELL_SIZE    3
#define LINK_NOISE_ALWAYS 65536U

/* All of it takes effect in one instant. It is sent up to its last cell: see link_set_size(). */
struct link_set {
    int64_t at_ns;
    uint32_t outputs;   /* a bit for each link_output */
    uint32_t bus_noise; /* the share of transactions in which a bit flips, of LINK_NOISE_ALWAYS */
    uint8_t health;
    uint8_t restarts; /* the chip starts afresh whenever this changes */
    uint8_t gates;    /* the state that the PC took to hold when it worked out the paths */
    uint8_t chain_break;
    uint32_t unloaded; /* as in afe_inputs, like the next four */
    int32_t stack_mv;
    int32_t die_millicelsius;
    uint32_t thermistor_deciohm[AFE_MAX_THERMISTORS];
    uint32_t open_wires[AFE_CELL_WORDS];
    struct link_path paths[LINK_GATE_STATES];
    uint8_t cells[AFE_MAX_CELLS * LINK_CELL_SIZE];
};

struct link_run {
    int64_t until_ns;
};

/* ---- Reports ---- */

/* Every edge up to now_ns has been sent before it. */
struct link_clock {
    int64_t now_ns;
    uint32_t sets_applied;
    uint32_t worst_late_us; /* of a set's arrival after its time */
    uint32_t worst_lag_us;  /* of the start of work that moved one of the dongle's pins */
    uint32_t log_dropped;   /* transactions left out of the log for want of room */
};

/* The state of every signal, when a case starts and whenever one changes. */
struct link_edge {
    int64_t at_ns;
    uint32_t inputs;
    uint32_t afe_pins;
    int32_t shunt_nv; /* just before */
    uint8_t gates;
    uint8_t alert;
    uint8_t comparator;
    uint8_t afe_reset;
};

struct link_bleed {
    int64_t at_ns;
    uint32_t cells[AFE_CELL_WORDS];
};

enum link_transaction_flag {
    LINK_I2C = 1 << 0,
    LINK_REFUSED = 1 << 1,
    LINK_CUT_SHORT = 1 << 2,
};

/* An afe_transaction. It is sent up to its last byte. */
struct link_transaction {
    int64_t start_ns;
    int64_t end_ns;
    uint16_t sent_len;
    uint16_t received_len;
    uint16_t flags;
    uint16_t i2c_address;
    uint8_t bytes[2 * AFE_MAX_FRAME]; /* those sent, then those received */
};

/* Sent with the clock message after the first breach of a rule. link_stats counts them all. */
struct link_warning {
    int64_t at_ns;
    uint32_t warning;
    uint32_t count;
};

struct link_stats {
    uint64_t levels;  /* of every GPIO, now */
    uint64_t toggled; /* inputs that have changed during the case */
    uint32_t transactions;
    uint32_t bytes;
    uint32_t refused; /* I2C transactions that ended in a NACK */
    uint32_t underruns;
    uint32_t clock_hz;  /* as last measured; 0 if never */
    uint32_t spi_modes; /* bit n: mode n was seen */
    uint32_t warnings[32];
};

/* A board that is held in reset, or has lost its power, must be off the bus after this long. */
#define LINK_HUSH_NS INT64_C(250000000)

enum link_cause {
    LINK_PC_SILENT,
    LINK_PC_LATE,
    LINK_BAD_FRAME,
    LINK_BAD_MESSAGE,
    LINK_SETS_OVERFLOWED,
    LINK_REPORTS_OVERFLOWED,
    LINK_EDGES_OVERFLOWED,
    LINK_BUS_OVERFLOWED,
    LINK_BUS_UNDERRUN,
    LINK_USB_LOST,
    LINK_REOPENED,
    LINK_NOT_CONFIGURED,
    LINK_NOT_HELD,
    LINK_CAUSES
};

struct link_halted {
    int64_t at_ns;
    uint32_t cause;
    uint32_t detail; /* microseconds late, or the type of a bad message */
};

/* n_cells is the configured number, or 0 to leave the cells as the last set had them. */
size_t link_set_size(size_t n_cells);
/* Saturates at 8.388 V either way, which is beyond every chip's range. */
void link_set_put_cell(struct link_set *set, size_t cell, int32_t cell_uv);
void link_set_get_cells(const struct link_set *set, int32_t *cell_uv, size_t n_cells);
size_t link_transaction_size(const struct link_transaction *transaction);

#define LINK_END_OF_TIME (INT64_C(1) << 60) /* 36 years */

/* Whether the frame just read is of a known type, as long as that demands, and of a sound time. */
bool link_is_well_formed(const struct link_reader *reader);

const char *link_refusal_text(uint32_t refusal);
const char *link_cause_text(uint32_t cause);

#endif
