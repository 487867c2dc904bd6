#include "tests/hil/dongle/rig.h"

#include <stdio.h>
#include <string.h>

static void configure(void *context, const struct dongle *dongle)
{
    struct rig *rig = context;
    rig->driven = dongle->pins.outputs;
    rig->driven_levels = dongle->pins.levels;
}

static void drive(void *context, uint64_t levels)
{
    ((struct rig *)context)->driven_levels = levels;
}

static uint64_t read_levels(void *context)
{
    const struct rig *rig = context;
    return rig->board_levels | rig->driven_levels;
}

void rig_add_pin(struct rig *rig, uint8_t gpio, uint8_t role, uint8_t index, uint8_t flags)
{
    rig->config.pins[rig->config.n_pins++] = (struct link_pin){gpio, role, index, flags};
}

static void wire(struct rig *rig, const char *chip)
{
    const bool i2c = strstr(chip, "i2c") != NULL || strncmp(chip, "sh", 2) == 0;
    for (int role = i2c ? LINK_PIN_I2C_SDA : LINK_PIN_SPI_CS;
         role <= (i2c ? LINK_PIN_I2C_SCL : LINK_PIN_SPI_MISO); role++) {
        rig_add_pin(rig, role, role, 0, 0);
    }
    rig_add_pin(rig, GP_RESET, LINK_PIN_OUTPUT, LINK_OUT_RESET, LINK_ACTIVE_LOW | LINK_OPEN_DRAIN);
    rig_add_pin(rig, GP_BUTTON, LINK_PIN_OUTPUT, LINK_OUT_BUTTON, 0);
    rig_add_pin(rig, GP_ALERT, LINK_PIN_AFE_ALERT, 0, 0);
    rig_add_pin(rig, GP_DISCHARGE, LINK_PIN_INPUT, IN_DISCHARGE, 0);
    rig_add_pin(rig, GP_LED, LINK_PIN_INPUT, IN_LED, LINK_ACTIVE_LOW);
    rig_add_pin(rig, GP_AFE_RESET, LINK_PIN_AFE_RESET, 0, 0);
    rig_add_pin(rig, GP_COMPARATOR, LINK_PIN_COMPARATOR, 0, 0);
    rig->board_levels = 1U << GP_LED;
    rig->config.gates[LINK_GATE_DISCHARGE].inputs = 1U << IN_DISCHARGE;
    if (strncmp(chip, "ltc", 3) != 0) {
        rig_add_pin(rig, GP_DSG, LINK_PIN_AFE_OUTPUT, 1, 0);
        rig->config.gates[LINK_GATE_DISCHARGE].afe_high = 1U << 1;
    }
}

struct rig *rig_new(const char *chip, uint32_t n_cells)
{
    static struct rig storage;
    struct rig *rig = memset(&storage, 0, sizeof storage);
    rig->pc_reads = true;
    rig->port = (struct dongle_port){
        rig, ~(UINT64_C(1) << 15), true, 0, configure, drive, read_levels,
    };
    dongle_init(&rig->dongle, &rig->port);
    rig->config =
        (struct link_config){.n_cells = n_cells, .report_us = 100000, .silence_us = 60000000};
    snprintf(rig->config.chip, sizeof rig->config.chip, "%s", chip);
    wire(rig, chip);
    rig->set.stack_mv = 3300 * (int32_t)n_cells;
    rig->set.die_millicelsius = 25000;
    for (size_t i = 0; i < AFE_MAX_THERMISTORS; i++) {
        rig->set.thermistor_deciohm[i] = 100000;
    }
    for (size_t i = 0; i < n_cells && i < AFE_MAX_CELLS; i++) {
        link_set_put_cell(&rig->set, i, 3300000);
    }
    return rig;
}

static void listen(struct rig *rig)
{
    const uint8_t *bytes = NULL;
    for (size_t len = 0; rig->pc_reads && (len = outbox_peek(&rig->dongle.outbox, &bytes)) != 0;) {
        size_t used = 0;
        ck_assert_int_eq(link_read(&rig->reader, bytes, len, &used), LINK_FRAME);
        ck_assert(link_is_well_formed(&rig->reader));
        ck_assert_int_lt(rig->n_heard, RIG_MAX_HEARD);
        struct heard *heard = &rig->heard[rig->n_heard++];
        heard->type = rig->reader.header.type;
        memcpy(&heard->identity, rig->reader.payload, rig->reader.header.len);
        outbox_drop(&rig->dongle.outbox, used);
    }
}

void rig_wait(struct rig *rig, int64_t duration_ns)
{
    rig->now_ns += duration_ns;
    for (int64_t due_ns = 0;
         (due_ns = dongle_due_ns(&rig->dongle)) <= RIG_ORIGIN_NS + rig->now_ns;) {
        dongle_advance(&rig->dongle, due_ns);
        listen(rig);
    }
    listen(rig);
}

void rig_feed(struct rig *rig, const uint8_t *bytes, size_t len)
{
    for (size_t at = 0; at < len;) {
        at += dongle_receive(&rig->dongle, bytes + at, len - at, RIG_ORIGIN_NS + rig->now_ns);
    }
    rig_wait(rig, 0);
}

void rig_send(struct rig *rig, uint8_t type, const void *payload, size_t len)
{
    uint8_t frame[LINK_MAX_FRAME];
    rig_feed(rig, frame, link_write(&rig->writer, type, payload, len, frame));
}

void rig_send_set(struct rig *rig, int64_t at_ns)
{
    rig->set.at_ns = at_ns;
    rig_send(rig, LINK_SET, &rig->set, link_set_size(rig->config.n_cells));
}

struct link_verdict rig_configure(struct rig *rig)
{
    rig_send(rig, LINK_CONFIGURE, &rig->config, sizeof rig->config);
    ck_assert_int_eq(rig->heard[rig->n_heard - 1].type, LINK_VERDICT);
    return rig->heard[rig->n_heard - 1].verdict;
}

void rig_start(struct rig *rig)
{
    rig->now_ns = 0;
    ck_assert_int_eq(rig_configure(rig).refusal, LINK_ACCEPTED);
    rig_send_set(rig, 0);
}

void rig_drive(struct rig *rig, unsigned gpio, bool level)
{
    rig->board_levels = (rig->board_levels & ~(UINT64_C(1) << gpio)) | (uint64_t)level << gpio;
    dongle_pins_changed(&rig->dongle, read_levels(rig), RIG_ORIGIN_NS + rig->now_ns);
    rig_wait(rig, 0);
}

bool rig_level(const struct rig *rig, unsigned gpio)
{
    ck_assert_msg(rig->driven >> gpio & 1, "GPIO %u is not driven", gpio);
    return rig->driven_levels >> gpio & 1;
}

const struct heard *rig_last(const struct rig *rig, uint8_t type)
{
    for (int i = rig->n_heard - 1; i >= 0; i--) {
        if (rig->heard[i].type == type) {
            return &rig->heard[i];
        }
    }
    return NULL;
}

int rig_count(const struct rig *rig, uint8_t type)
{
    int n = 0;
    for (int i = 0; i < rig->n_heard; i++) {
        n += rig->heard[i].type == type;
    }
    return n;
}

const struct link_stats *rig_stats(struct rig *rig)
{
    rig_send(rig, LINK_QUERY, NULL, 0);
    return &rig_last(rig, LINK_STATS)->stats;
}

void rig_assert_halted(const struct rig *rig, enum link_cause cause)
{
    ck_assert_ptr_nonnull(rig_last(rig, LINK_HALTED));
    ck_assert_str_eq(link_cause_text(rig_last(rig, LINK_HALTED)->halted.cause),
                     link_cause_text(cause));
    ck_assert(!rig_level(rig, GP_RESET));
}

void rig_spi(struct rig *rig, const uint8_t *mosi, uint8_t *miso, size_t len)
{
    const int64_t start_ns = RIG_ORIGIN_NS + rig->now_ns;
    const int64_t length_ns = 8 * US * (int64_t)len + US;
    dongle_spi_frame(&rig->dongle, mosi, miso, len, start_ns, start_ns + length_ns);
    rig_wait(rig, length_ns + 60 * US);
}
