/* The dongle's end of the link, with a board that uses its pins and its bus meanwhile. */
#include <stdio.h>
#include <string.h>

#include "hil/dongle/core/dongle.h"
#include "tests/fuzz/support/frames.h"
#include "tests/fuzz/wires/afe_host.h"

#define US       INT64_C(1000)
#define MAX_WAIT 27 /* bits of nanoseconds */

static struct dongle dongle;
static struct {
    const struct afe_chip *chip;
    struct link_config config;
    struct link_set set;
    struct link_writer writer;
    struct link_reader reader;
    uint64_t levels;
    int64_t now_ns;
} rig;

static void configure(void *context, const struct dongle *configured)
{
    (void)context;
    require((configured->pins.outputs & configured->pins.inputs) == 0);
}

static void drive(void *context, uint64_t levels)
{
    (void)context;
    (void)levels;
}

static uint64_t read_levels(void *context)
{
    (void)context;
    return rig.levels;
}

/* Whatever it is told, all that the dongle says is sound. */
static void wait_and_listen(int64_t duration_ns)
{
    const uint8_t *bytes = NULL;
    rig.now_ns += duration_ns;
    dongle_advance(&dongle, rig.now_ns);
    for (size_t len = 0, used = 0; (len = outbox_peek(&dongle.outbox, &bytes)) != 0;) {
        const enum link_status status = link_read(&rig.reader, bytes, len, &used);
        require(status == LINK_INCOMPLETE ||
                (status <= LINK_FRAME_SKIPPED && link_is_well_formed(&rig.reader)));
        outbox_drop(&dongle.outbox, used);
    }
}

static void feed(const uint8_t *bytes, size_t len)
{
    for (size_t at = 0; at < len; wait_and_listen(0)) {
        at += dongle_receive(&dongle, bytes + at, len - at, rig.now_ns);
    }
}

static void send(uint8_t type, const void *payload, size_t len)
{
    uint8_t frame[LINK_MAX_FRAME];
    feed(frame, link_write(&rig.writer, type, payload, len, frame));
}

static void transfer(const uint8_t *bytes, size_t len, size_t n_read)
{
    uint8_t miso[AFE_HOST_MAX_BYTES];
    const int64_t length_ns = 8 * US * (int64_t)len;
    if (rig.chip->bus == AFE_BUS_SPI) {
        dongle_spi_frame(&dongle, bytes, miso, len, rig.now_ns, rig.now_ns + length_ns);
    } else if (len > 0) {
        dongle_i2c_start(&dongle, bytes[0], rig.now_ns);
        for (size_t i = 1; i < len; i++) {
            dongle_i2c_write(&dongle, bytes[i], rig.now_ns);
        }
        for (bool ack = n_read > 0 && dongle_i2c_start(&dongle, bytes[0] | 1, rig.now_ns);
             ack && n_read > 0; n_read--) {
            dongle_i2c_read(&dongle, rig.now_ns);
        }
        dongle_i2c_stop(&dongle, rig.now_ns);
    }
    wait_and_listen(length_ns + 60 * US);
}

static void add_pin(uint8_t role, uint8_t index)
{
    const uint32_t gpio = rig.config.n_pins++;
    rig.config.pins[gpio] = (struct link_pin){(uint8_t)gpio, role, index, 0};
}

static void draft(struct input *in)
{
    rig.chip = take_chip(in);
    rig.config = (struct link_config){.options = take_byte(in) % 16U,
                                      .comparator_nv = 50000000,
                                      .report_us = 10000,
                                      .silence_us = 1000000};
    rig.config.n_cells = take_cell_count(in, rig.chip);
    snprintf(rig.config.chip, sizeof rig.config.chip, "%s", rig.chip->name);
    const bool is_spi = rig.chip->bus == AFE_BUS_SPI;
    for (int role = is_spi ? LINK_PIN_SPI_CS : LINK_PIN_I2C_SDA;
         role <= (is_spi ? LINK_PIN_SPI_MISO : LINK_PIN_I2C_SCL); role++) {
        add_pin((uint8_t)role, 0);
    }
    for (int gate = 0; gate < LINK_GATES; gate++) {
        add_pin(LINK_PIN_INPUT, (uint8_t)gate);
        rig.config.gates[gate].inputs = 1U << gate;
    }
    add_pin(LINK_PIN_OUTPUT, LINK_OUT_RESET);
    add_pin(LINK_PIN_AFE_RESET, 0);
    add_pin(LINK_PIN_AFE_ALERT, 0);
    add_pin(LINK_PIN_COMPARATOR, 0);
    for (size_t cell = 0; cell < AFE_MAX_CELLS; cell++) {
        link_set_put_cell(&rig.set, cell, 3300000);
    }
    for (int state = 1; state < LINK_GATE_STATES; state++) {
        rig.set.paths[state] = (struct link_path){-9000000 * state, -90000, 50000, 900000, 50000};
    }
}

static void send_config(struct input *in)
{
    struct link_config config = rig.config;
    take_patch(in, &config, sizeof config);
    send(LINK_CONFIGURE, &config, sizeof config);
    rig.set.at_ns = 0;
}

/* It starts as a sound one of the chip's. */
static void send_option(struct input *in)
{
    const struct afe_option *row = rig.chip->options;
    for (unsigned steps = take_byte(in); steps > 0 && row[1].name != NULL; steps--) {
        row++;
    }
    const bool is_image = row->kind == AFE_OPTION_IMAGE;
    struct link_afe_option option = {
        .first_index = is_image ? row->min : 0, .n_values = 1, .values = {is_image ? 0 : row->max}};
    snprintf(option.name, sizeof option.name, "%s", row->name);
    take_patch(in, &option, sizeof option);
    send(LINK_OPTION, &option, sizeof option);
}

static void send_set(struct input *in)
{
    const size_t size = link_set_size(rig.config.n_cells);
    take_patch(in, &rig.set, size);
    send(LINK_SET, &rig.set, take_byte(in) == 1 ? link_set_size(0) : size);
    rig.set.at_ns = dongle.run.now_ns + take_duration(in, MAX_WAIT);
}

static void send_anything(struct input *in)
{
    static const size_t sizes[8] = {
        [LINK_HELLO] = sizeof(struct link_hello), [LINK_RUN] = sizeof(struct link_run)};
    const uint8_t choice = take_byte(in);
    const uint8_t type = choice < 224 ? choice % 8 : take_byte(in);
    struct frame payload = frame_noise(in);
    payload.len = choice < 192 && type != 0 ? sizes[type] : payload.len;
    if (type == 0) {
        feed(payload.bytes, payload.len);
    } else {
        send(type, payload.bytes, payload.len);
    }
}

static void act(struct input *in)
{
    switch (take_byte(in) % 16) {
    case 0:
        send_config(in);
        break;
    case 1:
    case 2:
    case 3:
        send_set(in);
        break;
    case 4:
        send(LINK_RUN, &(struct link_run){dongle.run.now_ns + take_duration(in, MAX_WAIT)},
             sizeof(struct link_run));
        break;
    case 5:
        send_anything(in);
        break;
    case 6:
    case 7:
        rig.levels = take_word(in);
        dongle_pins_changed(&dongle, rig.levels, rig.now_ns);
        break;
    case 8:
    case 9:
        afe_host_talk(in, rig.chip, transfer);
        break;
    case 10:
        send_option(in);
        break;
    default:
        wait_and_listen(take_duration(in, MAX_WAIT));
    }
}

void fuzz(struct input *in)
{
    static const struct dongle_port port = {NULL,  ~(UINT64_C(1) << 15), true, 0, configure,
                                            drive, read_levels};
    memset(&rig, 0, sizeof rig);
    dongle_init(&dongle, &port);
    draft(in);
    send_config(in);
    for (unsigned count = take_byte(in) % 4; count > 0; count--) {
        send_option(in);
    }
    send_set(in);
    while (in->len > 0) {
        act(in);
    }
}
