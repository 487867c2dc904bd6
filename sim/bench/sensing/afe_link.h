/* The AFE in its socket: what its pins are fed, its bus, and the ways in which both can fail. */
#ifndef SIM_BENCH_SENSING_AFE_LINK_H
#define SIM_BENCH_SENSING_AFE_LINK_H

#include "models/afe/describe/describe.h"
#include "models/random.h"
#include "packsim.h"
#include "sim/bench/sensing/thermistors.h"
#include "sim/bench/timeline.h"
#include "sim/input/clock.h"

enum afe_health { AFE_HEALTHY, AFE_DEAD_HOLDING, AFE_DEAD_OFF };

/* Hears every SPI frame and I2C transaction as it ends, with the bytes that the MCU sent and
 * received. They are borrowed for the call. */
struct afe_listener {
    void (*hear)(void *context, int64_t now_ns, const struct afe_transaction *transaction);
    void *context;
    /* Optional: why the transaction under way has no effect. A late note is about an earlier one.
     */
    void (*hear_note)(void *context, int64_t now_ns, const char *text, bool is_late);
};

struct afe_link {
    const struct board *board;
    struct timeline *timeline;
    struct afe_listener listener; /* optional */
    const struct afe_chip *model; /* the board's, unless afe_link_fit() has put in another */
    struct afe *chip;             /* its state */
    struct afe_config config;
    int ntc_slots[BOARD_MAX_SENSORS]; /* those that are wired to the chip */
    int n_ntcs;
    struct afe_inputs in;
    struct afe_outputs out; /* as of the last afe_link_advance() */

    /* After changing either of these two, call afe_link_advance(). */
    bool powered;
    enum afe_health health;

    bool running;
    bool is_advancing; /* the chip runs its timers, and serves no transaction */
    bool bit_flipped;  /* it is being handed something that noise has changed */
    bool reset_asserted;
    bool program_asserted;
    bool control_asserted;
    uint32_t cut_before; /* a bit for each chip with a break in the bus before it */
    bool bus_cut;        /* to a chip that stands alone; a chain has in.chain_break */
    double current_offset_a;
    double current_gain_error;
    double corrupt_share; /* of the frames */
    struct rng noise;
    uint64_t n_transactions; /* that the MCU has made, heard or not */

    /* The rules that the firmware has broken, without what a flipped bit made the chip count. */
    uint32_t warnings[AFE_WARNINGS];
    uint32_t chip_warnings[AFE_WARNINGS]; /* the chip's own counts when they were last looked at */
};

/* An SPI frame that comes a byte at a time. All zero is an idle bus. */
struct afe_spi {
    bool selected;
    int64_t start_ns;
    size_t len; /* so far, or of the last frame; the buffers keep as much as fits */
    uint16_t usual_len[UINT8_MAX + 1]; /* of the last frame that began with each byte */
    struct afe_spi_reply reply;
    size_t noisy_byte;
    uint8_t mosi_flip; /* at most one of these has a bit */
    uint8_t miso_flip;
    uint8_t sent[PACKSIM_SPI_MAX_FRAME];
    uint8_t heard[PACKSIM_SPI_MAX_FRAME];
    uint8_t received[PACKSIM_SPI_MAX_FRAME];
};

/* An I2C transaction under way. */
struct afe_i2c {
    struct afe_transaction heard;
    size_t noisy_byte; /* counted over both directions */
    uint8_t noisy_bit; /* 0 without noise */
    uint8_t sent[PACKSIM_I2C_MAX_BYTES];
    uint8_t received[PACKSIM_I2C_MAX_BYTES];
};

/* The chip starts at the first afe_link_advance(). Its state lives in the arena. */
void afe_link_init(struct afe_link *link, struct arena *arena, const struct board *board,
                   struct timeline *timeline, uint64_t seed);

/* Puts a stand-in with its own state in the chip's place. Both are borrowed. */
void afe_link_fit(struct afe_link *link, const struct afe_chip *model, struct afe *state);

void afe_link_sense(struct afe_link *link, const struct pack *pack, struct thermistors *ntcs,
                    int64_t now_ns);
void afe_link_advance(struct afe_link *link, int64_t now_ns);
/* A brown-out of the chip alone. It starts afresh at the next afe_link_advance(). */
void afe_link_restart(struct afe_link *link);
void afe_link_reset_pin(struct afe_link *link, bool asserted, int64_t now_ns);
void afe_link_input_pins(struct afe_link *link, bool program, bool control, int64_t now_ns);

/* At most PACKSIM_SPI_MAX_FRAME bytes, in buffers that do not overlap. */
void afe_link_spi_frame(struct afe_link *link, const uint8_t *mosi, uint8_t *miso, size_t len,
                        uint32_t clock_hz, int64_t start_ns, int64_t now_ns);

/* The same in parts. A byte is handed over when it ends. */
void afe_link_spi_select(struct afe_link *link, struct afe_spi *spi, bool selected,
                         uint32_t clock_hz, int64_t now_ns);
uint8_t afe_link_spi_byte(struct afe_link *link, struct afe_spi *spi, uint8_t byte, int64_t now_ns);

/* What the chip drives during byte `index` of the frame under way, which need not have come yet. */
uint8_t afe_link_spi_reply(const struct afe_link *link, const struct afe_spi *spi, size_t index,
                           int64_t now_ns);

/* One I2C transaction of len data bytes, in its parts. True is an ACK. */
void afe_link_i2c_begin(struct afe_link *link, struct afe_i2c *i2c, uint8_t address, size_t len,
                        uint32_t clock_hz);
bool afe_link_i2c_start(struct afe_link *link, const struct afe_i2c *i2c, bool reads,
                        int64_t now_ns);
bool afe_link_i2c_write(struct afe_link *link, struct afe_i2c *i2c, uint8_t byte, int64_t now_ns);
uint8_t afe_link_i2c_read(struct afe_link *link, struct afe_i2c *i2c, int64_t now_ns);
void afe_link_i2c_stop(struct afe_link *link, struct afe_i2c *i2c, bool refused, int64_t now_ns);

/* Takes in what the chip has counted since the last call, which each afe_link_sense() makes. */
void afe_link_note_warnings(struct afe_link *link, int64_t now_ns);

/* Nothing stands between the MCU and the chip, and nobody listens: afe_link_spi_frame() would do no
 * more than hand the frame over. */
static inline bool afe_link_spi_is_clear(const struct afe_link *link, uint32_t clock_hz)
{
    const struct afe_chip *chip = link->model;
    return link->running && !link->bus_cut && !(link->corrupt_share > 0) &&
           link->listener.hear == NULL && chip->spi_frame != NULL &&
           clock_hz <= chip->max_clock_hz && clock_hz >= chip->min_clock_hz;
}

/* The chip holds SCL low until this time. */
static inline int64_t afe_link_stretch_ns(const struct afe_link *link)
{
    return link->running ? link->chip->stretch_until_ns : 0;
}

static inline int64_t afe_link_due_ns(const struct afe_link *link)
{
    return link->running ? link->chip->due_ns : NEVER;
}

#endif
