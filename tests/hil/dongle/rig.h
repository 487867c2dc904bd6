/* A virtual dongle with a PC on its link and a board on its pins, all on one clock. */
#ifndef TESTS_HIL_DONGLE_RIG_H
#define TESTS_HIL_DONGLE_RIG_H

#include "hil/dongle/core/dongle.h"
#include "tests/support/test.h"

#define US INT64_C(1000)
#define MS INT64_C(1000000)
/* Any will do; it shows up a mix of the port's time and the case's. */
#define RIG_ORIGIN_NS (12345 * MS)
#define RIG_MAX_HEARD 4096

enum rig_gpio {
    GP_RESET = 6, /* active low */
    GP_BUTTON,
    GP_ALERT,
    GP_DISCHARGE,
    GP_LED, /* active low */
    GP_AFE_RESET,
    GP_COMPARATOR,
    GP_DSG = 40,
};
enum { IN_DISCHARGE = 1, IN_LED = 9 };

struct heard {
    uint8_t type;
    union {
        struct link_identity identity;
        struct link_verdict verdict;
        struct link_clock clock;
        struct link_edge edge;
        struct link_bleed bleed;
        struct link_transaction transaction;
        struct link_warning warning;
        struct link_stats stats;
        struct link_halted halted;
    };
};

struct rig {
    int64_t now_ns; /* of the case */
    uint64_t board_levels;
    uint64_t driven; /* the GPIOs that the dongle drives, and their levels */
    uint64_t driven_levels;
    bool pc_reads;
    struct link_config config;
    struct link_set set;
    struct link_writer writer;
    struct link_reader reader;
    int n_heard;
    struct heard heard[RIG_MAX_HEARD];
    struct dongle_port port;
    struct dongle dongle;
};

/* Fills in a configuration and a set of 3.3 V cells, and sends neither. The rig lasts the test. */
struct rig *rig_new(const char *chip, uint32_t n_cells);
void rig_add_pin(struct rig *rig, uint8_t gpio, uint8_t role, uint8_t index, uint8_t flags);
struct link_verdict rig_configure(struct rig *rig);
/* Configures, and sends the first set. */
void rig_start(struct rig *rig);

void rig_feed(struct rig *rig, const uint8_t *bytes, size_t len);
void rig_send(struct rig *rig, uint8_t type, const void *payload, size_t len);
void rig_send_set(struct rig *rig, int64_t at_ns);
void rig_wait(struct rig *rig, int64_t duration_ns);
void rig_drive(struct rig *rig, unsigned gpio, bool level);
bool rig_level(const struct rig *rig, unsigned gpio);

/* NULL if there was none. */
const struct heard *rig_last(const struct rig *rig, uint8_t type);
int rig_count(const struct rig *rig, uint8_t type);
const struct link_stats *rig_stats(struct rig *rig);
void rig_assert_halted(const struct rig *rig, enum link_cause cause);

/* At 1 MHz, followed by 60 us of rest. */
void rig_spi(struct rig *rig, const uint8_t *mosi, uint8_t *miso, size_t len);

/* A BQ76952 driver, from the technical reference manual. A read is -1 if its CRC is wrong. */
int bq_read(struct rig *rig, uint8_t address);
int bq_read_word(struct rig *rig, uint8_t address);
void bq_write(struct rig *rig, uint8_t address, uint8_t value);
void bq_subcommand(struct rig *rig, uint16_t code);
void bq_store(struct rig *rig, uint16_t address, uint8_t value);
/* Sets SCD to 60 mV for 300 us, and waits until the chip has turned its FETs on. */
void bq_arm_short_circuit(struct rig *rig);

#endif
