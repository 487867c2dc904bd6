/* What every analog front end emulator offers. Freestanding and integer: the dongle compiles it. */
#ifndef MODELS_AFE_AFE_H
#define MODELS_AFE_AFE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define AFE_MAX_CELLS       192
#define AFE_CELL_WORDS      (AFE_MAX_CELLS / 32)
#define AFE_MAX_THERMISTORS 9
#define AFE_NEVER           INT64_MAX
#define AFE_OPEN_CIRCUIT    UINT32_MAX

/* The true quantities at the chip's pins. They hold until the next call of sense(). */
struct afe_inputs {
    int32_t shunt_nv; /* charge is positive */
    int32_t stack_mv;
    int32_t terminal_mv;
    int32_t die_millicelsius;
    uint32_t thermistor_deciohm[AFE_MAX_THERMISTORS]; /* in the order of thermistor_names */
    uint32_t open_wires[AFE_CELL_WORDS];              /* bit n: the wire on top of cell n + 1 */
    int32_t cell_uv[AFE_MAX_CELLS];                   /* from the bottom of the pack */
};

struct afe_outputs {
    uint32_t pins; /* bit n is high: the pin output_names[n] */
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
};

/* The first member of every chip's state. The owner reads it and never writes it. */
struct afe {
    struct afe_outputs out;
    /* advance() is due at this time, and out will not change before it. A call that changes out
     * by itself sets this to its own now_ns, so one comparison tells the owner when to look. */
    int64_t due_ns;
};

/* Time is the owner's and never runs back. Every call first brings the chip up to now_ns. */
struct afe_chip {
    const char *name;
    size_t state_size; /* the owner supplies this many bytes, aligned for int64_t */
    uint16_t min_cells;
    uint16_t max_cells;
    const char *const *thermistor_names; /* NULL ends each list */
    const char *const *output_names;

    /* Applies power: every register takes its reset value. */
    void (*power_on)(struct afe *afe, const struct afe_config *config, const struct afe_inputs *in,
                     int64_t now_ns);
    void (*sense)(struct afe *afe, const struct afe_inputs *in, int64_t now_ns);
    /* Afterwards due_ns is later than now_ns. */
    void (*advance)(struct afe *afe, int64_t now_ns);
    void (*reset_pin)(struct afe *afe, bool asserted, int64_t now_ns);
    /* One chip-select frame, handed over when it ends at now_ns. miso and mosi do not overlap. */
    void (*spi_frame)(struct afe *afe, const uint8_t *mosi, uint8_t *miso, size_t len,
                      int64_t start_ns, int64_t now_ns);
};

/* Every emulated chip; NULL ends the list. */
extern const struct afe_chip *const afe_chips[];

#endif
