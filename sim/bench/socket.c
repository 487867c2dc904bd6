#include "sim/bench/socket.h"

#include "sim/bench/bank.h"
#include "sim/bench/pins.h"
#include "sim/input/text.h"

static void request_event(struct bench *bench)
{
    bench->event_requested = true;
    bench->due_ns = bench->now_ns;
}

void socket_meet_other_packs(struct bench *bench)
{
    if (bench->bank->has_dc_bus) {
        request_event(bench);
    }
}

void socket_pin_write(struct bench *bench, enum packsim_pin pin, bool on)
{
    const uint64_t bit = UINT64_C(1) << pin;
    if (((bench->mcu_pins & bit) != 0) != on) {
        bench->mcu_pins ^= bit;
        request_event(bench);
    }
}

bool socket_pin_read(const struct bench *bench, enum packsim_pin pin)
{
    return pins_read(bench, pin);
}

uint32_t socket_take_edges(struct bench *bench)
{
    const uint32_t levels = pins_inputs(bench);
    const uint32_t edges = levels ^ bench->seen_inputs;
    bench->seen_inputs = levels;
    return edges;
}

uint8_t socket_address(const struct bench *bench)
{
    return bench->address;
}

void socket_strip_write(struct bench *bench, struct strip strip)
{
    bench->strip = strip;
    request_event(bench);
}

bool socket_adc_ratio(struct bench *bench, uint32_t channel, double *ratio)
{
    for (int slot = 0; slot < bench->board->sensors.count; slot++) {
        const struct board_sensor *sensor = &bench->board->sensors.items[slot];
        if (sensor->reader == NTC_ON_ADC && sensor->channel == (int)channel) {
            *ratio = 1 - PACKSIM_ADC_PULL_UP_OHM /
                             (thermistor_ohm(&bench->ntcs, slot) + PACKSIM_ADC_PULL_UP_OHM);
            return true;
        }
    }
    return false;
}

int32_t socket_shunt_uv(struct bench *bench)
{
    return amplifier_read_uv(&bench->amplifier, bench->afe.in.shunt_nv);
}

int32_t socket_terminal_mv(const struct bench *bench)
{
    return bench->afe.in.terminal_mv;
}

void socket_set_comparator(struct bench *bench, uint32_t threshold_uv, uint32_t delay_us)
{
    comparator_set(&bench->amplifier, threshold_uv, delay_us, bench->afe.in.shunt_nv,
                   bench->now_ns);
    request_event(bench);
}

/* Anything on the AFE's bus may have brought the chip's next event forward. */
static void follow_afe(struct bench *bench)
{
    bench->due_ns = earlier(bench->due_ns, afe_link_due_ns(&bench->afe));
}

void socket_spi_select(struct bench *bench, bool selected, uint32_t clock_hz)
{
    afe_link_spi_select(&bench->afe, &bench->spi, selected, clock_hz, bench->now_ns);
    follow_afe(bench);
}

bool socket_spi_is_selected(const struct bench *bench)
{
    return bench->spi.selected;
}

uint8_t socket_spi_byte(struct bench *bench, uint8_t byte)
{
    const uint8_t received = afe_link_spi_byte(&bench->afe, &bench->spi, byte, bench->now_ns);
    follow_afe(bench);
    return received;
}

void socket_spi_frame(struct bench *bench, const uint8_t *mosi, uint8_t *miso, size_t len,
                      uint32_t clock_hz, int64_t start_ns)
{
    struct afe_link *link = &bench->afe;
    if (afe_link_spi_is_clear(link, clock_hz)) {
        link->n_transactions++;
        link->model->spi_frame(link->chip, mosi, miso, len, start_ns, bench->now_ns);
    } else {
        afe_link_spi_frame(link, mosi, miso, len, clock_hz, start_ns, bench->now_ns);
    }
    follow_afe(bench);
}

void socket_i2c_begin(struct bench *bench, uint8_t address, size_t len, uint32_t clock_hz)
{
    afe_link_i2c_begin(&bench->afe, &bench->i2c, address, len, clock_hz);
    follow_afe(bench);
}

bool socket_i2c_start(struct bench *bench, bool reads)
{
    const bool acknowledged = afe_link_i2c_start(&bench->afe, &bench->i2c, reads, bench->now_ns);
    follow_afe(bench);
    return acknowledged;
}

bool socket_i2c_write(struct bench *bench, uint8_t byte)
{
    const bool acknowledged = afe_link_i2c_write(&bench->afe, &bench->i2c, byte, bench->now_ns);
    follow_afe(bench);
    return acknowledged;
}

uint8_t socket_i2c_read(struct bench *bench)
{
    const uint8_t byte = afe_link_i2c_read(&bench->afe, &bench->i2c, bench->now_ns);
    follow_afe(bench);
    return byte;
}

void socket_i2c_stop(struct bench *bench, bool refused)
{
    afe_link_i2c_stop(&bench->afe, &bench->i2c, refused, bench->now_ns);
    follow_afe(bench);
}

int64_t socket_i2c_stretch_ns(const struct bench *bench)
{
    return later(afe_link_stretch_ns(&bench->afe) - bench->now_ns, 0);
}

/* No pack may start on a shared line at a time that another has seen already. */
static void begin_sending(struct bench *bench)
{
    bench->now_ns = later(bench->now_ns, bench->bank->horizon_ns);
}

/* The pack bus, brought up to the present, if this port is on it. Otherwise NULL. */
static struct pack_bus *pack_bus_at(struct bench *bench, enum packsim_uart uart)
{
    struct bank *bank = bench->bank;
    if (uart != PACKSIM_UART_PACK_BUS || !bank->has_dc_bus) {
        return NULL;
    }
    pack_bus_advance(&bank->pack_bus, bench->now_ns);
    return &bank->pack_bus;
}

void socket_uart_open(struct bench *bench, enum packsim_uart uart, uint32_t baud)
{
    struct pack_bus *pack_bus = pack_bus_at(bench, uart);
    serial_open_sender(&bench->uart_from_mcu[uart], baud, bench->now_ns);
    serial_open_receiver(&bench->uart_to_mcu[uart], baud, bench->now_ns);
    if (pack_bus != NULL) {
        pack_bus_note_port(pack_bus, bench->index);
    }
}

size_t socket_uart_write(struct bench *bench, enum packsim_uart uart, const uint8_t *bytes,
                         size_t len)
{
    if (uart != PACKSIM_UART_HOST && len > 0) {
        begin_sending(bench);
    }
    struct pack_bus *pack_bus = pack_bus_at(bench, uart);
    struct serial_line *line = &bench->uart_from_mcu[uart];
    const size_t n_sent = serial_send(line, bytes, len, bench->now_ns);
    if (uart == PACKSIM_UART_HOST || n_sent == 0) {
        return n_sent;
    }
    if (uart == PACKSIM_UART_INVERTER) {
        inverter_bus_board_bytes(bench, (struct byte_run){bytes, n_sent, line->sender_baud},
                                 serial_end_ns(line));
    } else if (pack_bus != NULL) {
        pack_bus_note_port(pack_bus, bench->index);
    }
    socket_meet_other_packs(bench);
    return n_sent;
}

size_t socket_uart_read(struct bench *bench, enum packsim_uart uart, uint8_t *bytes,
                        size_t capacity)
{
    pack_bus_at(bench, uart);
    return serial_receive(&bench->uart_to_mcu[uart], bytes, capacity, bench->now_ns);
}

int64_t socket_uart_ready_ns(struct bench *bench, enum packsim_uart uart)
{
    const struct pack_bus *pack_bus = pack_bus_at(bench, uart);
    return earlier(serial_ready_ns(&bench->uart_to_mcu[uart], bench->now_ns),
                   pack_bus != NULL ? pack_bus_next_byte_ns(pack_bus) : NEVER);
}

void socket_can_open(struct bench *bench, uint32_t bit_rate)
{
    can_line_open(&bench->can_from_mcu, bit_rate);
    can_line_open(&bench->can_to_mcu, bit_rate);
}

bool socket_can_send(struct bench *bench, const struct packsim_can_frame *frame)
{
    begin_sending(bench);
    const bool sent = can_line_send(&bench->can_from_mcu, frame, bench->now_ns);
    if (sent) {
        inverter_bus_board_frame(bench, frame);
        socket_meet_other_packs(bench);
    }
    return sent;
}

bool socket_can_receive(struct bench *bench, struct packsim_can_frame *frame)
{
    return can_line_receive(&bench->can_to_mcu, frame, bench->now_ns);
}

int64_t socket_can_ready_ns(const struct bench *bench)
{
    return can_line_ready_ns(&bench->can_to_mcu);
}

void socket_set_asleep(struct bench *bench, bool asleep)
{
    bench->mcu_asleep = asleep;
    request_event(bench);
}

void socket_reset(struct bench *bench)
{
    bench->mcu_pins = 0;
    bench->strip = (struct strip){0};
    socket_set_asleep(bench, false);
    socket_set_comparator(bench, 0, 0);
    for (int uart = 0; uart < BENCH_UARTS; uart++) {
        socket_uart_open(bench, (enum packsim_uart)uart, 0);
    }
    socket_can_open(bench, 0);
}

static void watch_log(struct bench *bench, const char *line)
{
    if (line != NULL && log_watch_hear(&bench->bank->log, line)) {
        request_event(bench);
    }
}

void socket_log(struct bench *bench, const char *line)
{
    timeline_add(bench->timeline, bench->now_ns, "firmware: %s", line);
    watch_log(bench, line);
}

void socket_warn(struct bench *bench, const char *line)
{
    const char *text = line != NULL ? line : "(null)";
    const uint32_t key = text_hash(TEXT_HASH_START, text);
    timeline_note(bench->timeline, bench->now_ns, key, "firmware: %s", text);
    watch_log(bench, line);
}
