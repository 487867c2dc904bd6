/* Everything a chain holds, and what its parts ask of each other. Private to the emulator. */
#ifndef MODELS_AFE_LTC681X_STATE_H
#define MODELS_AFE_LTC681X_STATE_H

#include "models/afe/common.h"
#include "models/afe/layout.h"
#include "models/afe/ltc681x/ltc681x.h"
#include "models/afe/ltc681x/protocol.h"

#define LTC_MAX_CHIPS  AFE_MAX_CHIPS
#define LTC_MAX_INPUTS 18
#define LTC_MAX_GPIOS  9
#define LTC_STEPS      6 /* each converter takes its six inputs in turn */

enum ltc_config_bit { LTC_ADCOPT = 1 << 0, LTC_DTEN = 1 << 1, LTC_REFON = 1 << 2 };
enum ltc_status_bit { LTC_THSD = 1 << 0, LTC_MUXFAIL = 1 << 1 };

/* Ready to send, PEC included. */
union ltc_block {
    uint8_t bytes[LTC_BLOCK_SIZE];
    uint32_t words[2];
};

/* spi_command() may interrupt sense() and advance(), so what it reads must never be half written.
 * The four times change only in spi_end(). Each group has two copies: one is shown while the other
 * is written, or holds the results of a conversion until done_ns, and one store swaps them. */
struct ltc_chip {
    int64_t ready_ns;                  /* the port hears frames that start from now, */
    int64_t deaf_ns;                   /* and before now */
    int64_t done_ns;                   /* of the last conversion */
    int64_t reference_ns;              /* when it is up, while REFON is set */
    uint32_t shown;                    /* bit n: which copy of group n */
    uint32_t shown_when_done;          /* the same, from done_ns */
    uint8_t config[2][LTC_GROUP_SIZE]; /* groups A and B, as written */
    bool asleep;
    bool muted;
    uint8_t first_cell;
    uint8_t n_cells;
    uint32_t cell_inputs; /* a bit for each input that carries a cell */
    int64_t sleep_ns;
    int64_t discharge_end_ns;  /* AFE_NEVER unless the discharge timer runs */
    int64_t discharge_step_ns; /* when DCTO next reads differently */
    struct ltc_command job;    /* the last conversion; op is set until its results are worked out */
    uint32_t conversions;      /* names each one, for its noise */
    int32_t tap_uv[LTC_MAX_INPUTS + 1]; /* how far each floating pin has moved */
    union ltc_block groups[LTC_GROUPS][2];
    uint8_t input_of_cell[LTC_MAX_INPUTS];
};

struct ltc {
    struct afe afe;
    bool is_6813;
    bool dten;
    bool out_changed; /* since the last advance() */
    bool has_jobs;
    uint8_t n_chips;
    uint8_t n_linked; /* chips before any break */
    uint8_t n_inputs;
    uint8_t n_gpios;
    /* The first n_stirred chips all hear a frame that starts between these two times. It spares a
     * live target asking each chip. */
    uint8_t n_stirred;
    int64_t all_ready_ns;
    int64_t all_deaf_ns;
    struct ltc681x_assumptions assume;
    int64_t event_ns; /* the earliest timer */
    struct afe_config config;
    uint32_t low_thermistors; /* bit n: thermistor n holds its pin at a logic low */
    struct afe_inputs in;
    struct ltc_chip chips[LTC_MAX_CHIPS];
};

static inline bool ltc_config_has(const struct ltc_chip *chip, enum ltc_config_bit bit)
{
    return (chip->config[0][0] & bit) != 0;
}

/* The groups whose other copy takes over at done_ns. */
static inline uint32_t ltc_coming(const struct ltc_chip *chip)
{
    return chip->shown ^ chip->shown_when_done;
}

static inline bool ltc_converts_input(struct ltc_command command, unsigned input)
{
    return command.operand == 0 || input % LTC_STEPS + 1 == command.operand;
}

static inline bool ltc_hears(const struct ltc_chip *chip, int64_t start_ns)
{
    return start_ns >= chip->ready_ns && start_ns < chip->deaf_ns;
}

static inline unsigned ltc_failures(const struct ltc *ltc, const struct ltc_chip *chip)
{
    return ltc->in.failures != 0 && chip == &ltc->chips[ltc->n_chips - 1] ? ltc->in.failures : 0;
}

/* clock.c. Every call that may change the chain begins with ltc_enter() and ends with ltc_leave().
 */
struct ltc *ltc_enter(struct afe *afe, int64_t now_ns);
void ltc_leave(struct ltc *ltc, int64_t now_ns);
void ltc_plan(struct ltc *ltc);
/* How many chips, from the first, hear a frame that starts at start_ns. */
unsigned ltc_count_hearing(const struct ltc *ltc, int64_t start_ns);
/* Passes a frame's traffic up the chain, and plans. The first n_fed chips took a valid command from
 * it. */
void ltc_ports_stir(struct ltc *ltc, unsigned n_fed, int64_t start_ns, int64_t now_ns);

/* groups.c */
/* The group's other copy, which starts as the one shown. */
uint8_t *ltc_group_draft(struct ltc_chip *chip, unsigned group);
/* Takes a set of drafted groups, which are shown from done_ns. */
void ltc_groups_promise(struct ltc_chip *chip, uint32_t groups);
/* Shows the results of a conversion that is done by now_ns. */
void ltc_groups_settle(struct ltc_chip *chip, int64_t now_ns);
void ltc_group_write(struct ltc_chip *chip, unsigned group, const uint8_t *data);
void ltc_groups_reset(struct ltc_chip *chip);
void ltc_groups_clear(struct ltc *ltc, struct ltc_chip *chip, enum ltc_op op);
void ltc_thsd_set(struct ltc_chip *chip, int64_t now_ns);
void ltc_thsd_clear(struct ltc_chip *chip);

/* config.c */
void ltc_config_write(struct ltc *ltc, struct ltc_chip *chip, unsigned group, const uint8_t *data,
                      int64_t now_ns);
void ltc_config_reset(struct ltc *ltc, struct ltc_chip *chip, bool keep_discharge);
/* Brings what the configuration reads back as, and the bleed switches, up to date. */
void ltc_config_refresh(struct ltc *ltc, struct ltc_chip *chip);
void ltc_discharge_step(struct ltc *ltc, struct ltc_chip *chip);
/* A bit for each of the chip's cells. */
uint32_t ltc_bled_cells(const struct ltc_chip *chip);
uint32_t ltc_grounded_gpios(const struct ltc_chip *chip);
bool ltc_is_overheated(const struct ltc *ltc);

/* The thermistor on a chip's GPIO, or a number past the last if it has none. */
static inline unsigned ltc_thermistor_on(const struct ltc *ltc, const struct ltc_chip *chip,
                                         unsigned gpio)
{
    return (unsigned)(chip - ltc->chips) * ltc->n_gpios + gpio;
}

/* timing.c. A mode is MD and ADCOPT together. */
enum { LTC_MODE_27_KHZ = 2, LTC_MODE_14_KHZ = 3 };
static inline unsigned ltc_mode(const struct ltc_chip *chip, struct ltc_command command)
{
    return (command.code >> LTC_MD_SHIFT & 3U) * 2 + (ltc_config_has(chip, LTC_ADCOPT) ? 1 : 0);
}
/* When the slowest of n chips is done with a conversion whose command ends at now_ns. */
int64_t ltc_done_ns(const struct ltc *ltc, const struct ltc_chip *chips, unsigned n,
                    struct ltc_command command, int64_t now_ns);
int32_t ltc_open_wire_step_uv(const struct ltc *ltc, unsigned mode);

/* convert.c */
void ltc_convert(struct ltc *ltc, struct ltc_chip *chip);

/* bus.c */
void ltc_spi_command(const struct afe *afe, const uint8_t *bytes, int64_t start_ns, int64_t now_ns,
                     struct afe_spi_reply *reply);
void ltc_spi_end(struct afe *afe, const uint8_t *mosi, size_t len, int64_t start_ns,
                 int64_t now_ns);
void ltc_spi_frame(struct afe *afe, const uint8_t *mosi, uint8_t *miso, size_t len,
                   int64_t start_ns, int64_t now_ns);

#endif
