/* What every analog front end emulator offers. Freestanding and integer: the dongle compiles it. */
#ifndef MODELS_AFE_AFE_H
#define MODELS_AFE_AFE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "models/afe/notes.h"
#include "models/afe/options.h"
#include "models/afe/pins.h"
#include "models/afe/warnings.h"

#define AFE_MAX_CELLS       192
#define AFE_CELL_WORDS      (AFE_MAX_CELLS / 32)
#define AFE_MAX_THERMISTORS 9
#define AFE_NEVER           INT64_MAX
#define AFE_OPEN_CIRCUIT    UINT32_MAX
#define AFE_MAX_LEVELS      6
#define AFE_MAX_REPLY       128 /* 16 chips of a chain, 8 bytes each */
#define AFE_MAX_FRAME       (4 + AFE_MAX_REPLY)

/* Failures inside a chip that goes on answering. In a daisy chain they are the farthest chip's. */
enum afe_failure {
    AFE_FAILS_SETTINGS,  /* it acknowledges new settings, and keeps the old */
    AFE_FAILS_CONVERTER, /* its results stay as they are */
    AFE_FAILS_ALERT,     /* the line stays idle; the owner sees to this one */
    AFE_FAILS_MULTIPLEXER,
    AFE_FAILS_REFERENCE_HIGH,
    AFE_FAILS_REFERENCE_LOW,
    AFE_FAILS_CELL_BIT_HIGH,
    AFE_FAILS_CELL_BIT_LOW,
    AFE_FAILS_GPIO_BIT_LOW,
    AFE_FAILURES
};
#define AFE_FAILURE(name) (1U << AFE_FAILS_##name)

/* The true quantities at the chip's pins. They hold until the next call of sense(). */
struct afe_inputs {
    int32_t shunt_nv; /* charge is positive */
    int32_t stack_mv;
    int32_t terminal_mv;
    int32_t die_millicelsius;
    uint32_t thermistor_deciohm[AFE_MAX_THERMISTORS]; /* in the order of thermistor_names */
    uint32_t open_wires[AFE_CELL_WORDS];              /* bit n: the wire on top of cell n + 1 */
    int32_t cell_uv[AFE_MAX_CELLS];                   /* from the bottom of the pack */
    /* 0, or the first chip of a daisy chain that the bus no longer reaches. Chip 1 is the nearest.
     */
    uint32_t chain_break;
    /* No load is on the terminals. Behind an open FET, terminal_mv is 0 either way. */
    bool unloaded;
    uint16_t failures;  /* a bit for each enum afe_failure */
    uint16_t filter_nf; /* that an open wire leaves on its pin; 0 is what the chip assumes */
};

struct afe_outputs {
    uint32_t pins; /* bit n is high: the output whose index is n */
    bool alert;
    uint32_t bleed[AFE_CELL_WORDS]; /* bit n: cell n + 1 of the pack */
};

/* How one chip is fitted, and how far it is from ideal. Errors touch readings, not comparators. */
struct afe_config {
    uint16_t n_cells;
    uint32_t seed;
    int32_t cell_offset_uv; /* each input gets a fixed, seeded error of up to this much */
    int32_t cell_noise_uv;  /* and each conversion a further one of up to this much */
    int32_t shunt_gain_ppm; /* likewise for the current */
    int32_t shunt_noise_nv;
    const struct afe_options *options; /* NULL for the defaults; they must outlast the chip */
};

/* The first member of every chip's state. The owner writes nothing but note_hook. */
struct afe {
    struct afe_outputs out;
    /* advance() is due at this time, and out will not change before it. A call that changes out
     * by itself sets this to its own now_ns, so one comparison tells the owner when to look. */
    int64_t due_ns;
    /* After an I2C call, the chip holds SCL low until this time, if that is still to come. */
    int64_t stretch_until_ns;
    /* How often the driver broke each rule. It outlasts power_on(); zeroed state is a new part. */
    uint32_t warnings[AFE_WARNINGS];
    struct afe_note_hook note_hook; /* optional; it outlasts power_on() too */
};

enum afe_bus { AFE_BUS_SPI, AFE_BUS_I2C };

/* What a live SPI target puts on MISO: len bytes, and after them a high level. */
struct afe_spi_reply {
    int64_t until_ns;     /* spi_preload(): right for a frame that starts before this time */
    int64_t low_until_ns; /* spi_command(): a poll. len is 0, and MISO is low until this time */
    uint16_t len;
    uint8_t check[2]; /* spi_command(): reply only if bytes 3 and 4 of the frame equal these */
    _Alignas(uint32_t) uint8_t bytes[AFE_MAX_REPLY];
};

/* The usual circuit around a chip, which a board takes on when its chip is exchanged. */
struct afe_circuit {
    const char *charge_gate;    /* the output that has a say beside the MCU; NULL for none */
    const char *discharge_gate; /* likewise */
    const char *ntc_inputs[AFE_MAX_THERMISTORS + 1]; /* in order of use; NULL ends them */
    bool prefers_adc;         /* its own inputs are used only when the MCU has none left */
    uint32_t spare_input_ohm; /* on a thermistor input without a thermistor; 0 leaves it open */
};

/* Puts a transaction into words, or writes nothing if it cannot. See describe/line.h. */
struct afe_line;
struct afe_log_context;
struct afe_transaction;
typedef void afe_describer(struct afe_line *line, struct afe_log_context *context,
                           const struct afe_transaction *transaction);

/* Wraps a pointer to what only the PC uses, so that the dongle's image goes without it. */
#ifdef AFE_ON_DONGLE
#define AFE_PC_ONLY(pointer) (true ? NULL : (pointer))
#else
#define AFE_PC_ONLY(pointer) (pointer)
#endif

/* Time is the owner's and never runs back. Every call that may change the chip first brings it up
 * to now_ns. No call may interrupt another, except spi_command(). A chip leaves NULL what it lacks.
 */
struct afe_chip {
    const char *name;
    size_t state_size; /* the owner supplies this many zeroed bytes, aligned for int64_t */
    size_t kept_size;  /* so many of them, after struct afe, are its EEPROM or OTP */
    uint16_t min_cells;
    uint16_t max_cells;
    const char *const *thermistor_names; /* NULL ends them */
    const struct afe_pin *pins;          /* a NULL name ends them */
    const struct afe_option *options;    /* likewise */
    enum afe_bus bus;                    /* at power-up */
    uint8_t spi_mode;
    uint8_t i2c_address; /* 7 bits, at power-up */
    uint32_t min_clock_hz;
    uint32_t max_clock_hz;
    uint8_t cells_per_chip;     /* of a daisy chain; 0 for a chip that stands alone */
    bool top_cell_on_top_input; /* by default, with the unused inputs beneath it */
    bool measures_current;
    bool measures_terminal; /* the voltage beyond the FETs */
    bool drives_fets;
    bool bleeds_in_turns; /* it bleeds odd and even cells by turns, and pauses to measure */
    uint16_t failures;    /* a bit for each enum afe_failure that is emulated */
    struct afe_circuit usual_circuit;
    afe_describer *describe_spi;
    afe_describer *describe_i2c;
    const struct afe_explainer *explainer;

    /* The chip that these options make of this one, as when they give it another bus. It has the
     * same table of options. */
    const struct afe_chip *(*variant)(const struct afe_chip *chip,
                                      const struct afe_options *options);

    /* Applies power: every register takes its reset value. */
    void (*power_on)(struct afe *afe, const struct afe_config *config, const struct afe_inputs *in,
                     int64_t now_ns);
    void (*sense)(struct afe *afe, const struct afe_inputs *in, int64_t now_ns);
    /* Afterwards due_ns is later than now_ns. */
    void (*advance)(struct afe *afe, int64_t now_ns);
    void (*reset_pin)(struct afe *afe, bool asserted, int64_t now_ns);
    /* The input whose index is pin. power_on() leaves none asserted. */
    void (*input_pin)(struct afe *afe, unsigned pin, bool asserted, int64_t now_ns);

    /* The shunt voltages at which a comparator switches, and how many there are. An owner that
     * follows a fast current need only call sense() as it passes one. */
    size_t (*shunt_levels)(const struct afe *afe, int32_t levels_nv[AFE_MAX_LEVELS]);

    /* One chip-select frame, handed over when it ends at now_ns. miso and mosi do not overlap. */
    void (*spi_frame)(struct afe *afe, const uint8_t *mosi, uint8_t *miso, size_t len,
                      int64_t start_ns, int64_t now_ns);

    /* The same frame in parts, for a target on a live bus. An SPI chip has one of the first two.
     *
     * spi_preload(): the reply, from the first clock, to a frame that starts at now_ns. Call it
     * while chip select is high and due_ns is later than now_ns; call it again after any call that
     * may change the chip, and at until_ns. */
    void (*spi_preload)(const struct afe *afe, int64_t now_ns, struct afe_spi_reply *reply);
    /* spi_command(): the reply, from byte 5, to a frame that started at start_ns and whose first
     * two bytes were in at now_ns. MISO is high before byte 5. It only reads and copies, and may
     * interrupt sense() and advance(), but the spi_end() of the frame before must have returned. */
    void (*spi_command)(const struct afe *afe, const uint8_t *command, int64_t start_ns,
                        int64_t now_ns, struct afe_spi_reply *reply);
    /* Chip select rose at now_ns, after len whole bytes, which may be none. Of a longer frame, a
     * target may hand over only the first AFE_MAX_FRAME. */
    void (*spi_end)(struct afe *afe, const uint8_t *mosi, size_t len, int64_t start_ns,
                    int64_t now_ns);

    /* A chip with spi_preload() has these two, for a target whose calls of sense() and advance()
     * outlast the gap between frames. spi_stand_in() is spi_end() for a byte copy of the state. It
     * is quick because it runs no timer, so the target calls advance() on the original at
     * work_due_ns(), which may be before due_ns, and then takes a new copy. */
    void (*spi_stand_in)(struct afe *copy, const uint8_t *mosi, size_t len, int64_t start_ns,
                         int64_t now_ns);
    int64_t (*work_due_ns)(const struct afe *afe);

    /* I2C, a byte at a time; a live target holds SCL low during each call. True means ACK.
     * i2c_start() takes the byte after any START or repeated START, whoever it addresses. */
    bool (*i2c_start)(struct afe *afe, uint8_t address_byte, int64_t now_ns);
    bool (*i2c_write)(struct afe *afe, uint8_t byte, int64_t now_ns);
    /* Reading has side effects, so ask only after the address or the host's ACK, never ahead. */
    uint8_t (*i2c_read)(struct afe *afe, int64_t now_ns);
    /* A target that cannot see STOP may leave this out until it sees the next transaction begin. */
    void (*i2c_stop)(struct afe *afe, int64_t now_ns);
};

/* At most 32. */
static inline unsigned afe_inputs_per_chip(const struct afe_chip *chip)
{
    return chip->cells_per_chip > 0 ? chip->cells_per_chip : chip->max_cells;
}

static inline void afe_warn(struct afe *afe, enum afe_warning warning)
{
    afe->warnings[warning] += afe->warnings[warning] != UINT32_MAX;
}

/* The dongle's image goes without these calls and their text. */
__attribute__((always_inline)) static inline void afe_note(const struct afe *afe, int64_t now_ns,
                                                           uint32_t command, const char *fate)
{
    if (AFE_PC_ONLY(afe->note_hook.hear) != NULL) {
        afe->note_hook.hear(afe->note_hook.context, now_ns, command, fate);
    }
}

/* Only the owner knows the clock rate. It calls this once for each transaction. */
static inline void afe_check_clock(const struct afe_chip *chip, struct afe *afe, uint32_t clock_hz)
{
    if (clock_hz > chip->max_clock_hz) {
        afe_warn(afe, AFE_WARN_CLOCK_TOO_FAST);
    } else if (clock_hz < chip->min_clock_hz) {
        afe_warn(afe, AFE_WARN_CLOCK_TOO_SLOW);
    }
}

/* Steps through the chips of chip_list.h: NULL comes before the first and after the last. */
const struct afe_chip *afe_next(const struct afe_chip *chip);
/* NULL if no chip has this name. */
const struct afe_chip *afe_find(const char *name);

#endif
