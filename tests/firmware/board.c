/* The fake HAL, and the circuit between it and the emulated chip. */
#include "tests/firmware/board.h"

#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/hal.h"
#include "models/afe/afe.h"
#include "tests/firmware/absent_parts.h"

#define NS_PER_MS INT64_C(1000000)
#define FRAME_NS  24000

struct board board;

static struct {
    const char *page;
    int n_cells;
    double shunt_ohm;
    double beta_k;
    const struct afe_chip *chip;
    struct afe *afe;
    enum hal_reset_cause cause;
    int64_t rtc_zero_ns;
    jmp_buf reset;
    int64_t booted_ns;
    int64_t fed_ns;
    int64_t watchdog_ns;
    unsigned short random[3];
} rig;

static const char *const ntc_pins[] = {"ts1", "ts3", "dfetoff", "ts2"};

static double figure(const char *name, double fallback)
{
    const char *line = strstr(rig.page, name);
    return line == NULL ? fallback : strtod(line + strlen(name), NULL);
}

static int index_of(const char *const *names, const char *name)
{
    for (int i = 0; names[i] != NULL; i++) {
        if (strcmp(names[i], name) == 0) {
            return i;
        }
    }
    ck_abort_msg("the chip has no pin %s", name);
    return 0;
}

static double ntc_ohm(int ntc)
{
    return 10000 * exp(rig.beta_k * (1 / (board.ntc_c[ntc] + 273.15) - 1 / 298.15));
}

static struct afe_inputs afe_inputs(void)
{
    const uint32_t path = board.demand_a > 0 ? PATH_CHARGE : PATH_DISCHARGE;
    const double current_a = (board.conducting & path) != 0 ? board.demand_a : 0;
    struct afe_inputs in = {
        .shunt_nv = (int32_t)lround((current_a + board.offset_a) * rig.shunt_ohm * 1e9),
        .die_millicelsius = 25000,
        .open_wires = {board.open_wires},
    };
    for (int i = 0; i < rig.n_cells; i++) {
        in.cell_uv[i] = (int32_t)lround(board.cell_v[i] * 1e6);
        in.stack_mv += in.cell_uv[i] / 1000;
    }
    const double part = board.precharge_on ? board.precharged_part : 0;
    in.terminal_mv =
        (board.conducting & PATH_DISCHARGE) != 0 ? in.stack_mv : (int32_t)(in.stack_mv * part);
    for (int i = 0; i < COUNT_OF(ntc_pins); i++) {
        in.thermistor_deciohm[index_of(rig.chip->thermistor_names, ntc_pins[i])] =
            (uint32_t)fmin(10 * ntc_ohm(i), AFE_OPEN_CIRCUIT);
    }
    return in;
}

static bool gate(enum hal_output output, const char *afe_pin)
{
    return board.outputs[output] &&
           (rig.afe->out.pins & BIT(afe_pin_named(rig.chip, afe_pin)->index)) != 0;
}

static void solve(void)
{
    const uint32_t paths = (gate(HAL_CHARGE_GATE, "dchg") ? PATH_CHARGE : 0) |
                           (gate(HAL_DISCHARGE_GATE, "ddsg") ? PATH_DISCHARGE : 0);
    if (paths != board.conducting) {
        board.n_closings[PATH_CHARGE] += (paths & ~board.conducting & PATH_CHARGE) != 0;
        board.n_closings[PATH_DISCHARGE] += (paths & ~board.conducting & PATH_DISCHARGE) != 0;
        board.conducting = paths;
        board.changed_ns = board.now_ns;
    }
    board.bled_cells = rig.afe->out.bleed[0];
    board.n_precharges += board.outputs[HAL_PRECHARGE_GATE] && !board.precharge_on;
    board.precharge_on = board.outputs[HAL_PRECHARGE_GATE];
    const struct afe_inputs in = afe_inputs();
    rig.chip->sense(rig.afe, &in, board.now_ns);
}

static void pass_ns(int64_t duration_ns)
{
    const int64_t end_ns = board.now_ns + duration_ns;
    while (rig.afe->due_ns <= end_ns) {
        board.now_ns = rig.afe->due_ns > board.now_ns ? rig.afe->due_ns : board.now_ns;
        rig.chip->advance(rig.afe, board.now_ns);
        solve();
    }
    board.now_ns = end_ns;
}

static void spend_ns(int64_t duration_ns)
{
    board.n_calls++;
    pass_ns(duration_ns);
    if (board.now_ns - rig.fed_ns > rig.watchdog_ns) {
        ck_abort_msg("the watchdog was not running, or not fed");
    }
}

static void start_mcu(enum hal_reset_cause cause)
{
    memset(&board.bms, 0, sizeof board.bms);
    memset(board.outputs, 0, sizeof board.outputs);
    rig.cause = cause;
    rig.booted_ns = rig.fed_ns = board.now_ns;
    rig.watchdog_ns = 0;
    solve();
    bms_start(&board.bms);
}

void board_reset_mcu(void)
{
    start_mcu(HAL_RESET_PIN);
}

void board_reset_afe(void)
{
    const struct afe_config config = {.n_cells = (uint16_t)rig.n_cells, .seed = 1};
    const struct afe_inputs in = afe_inputs();
    rig.chip->power_on(rig.afe, &config, &in, board.now_ns);
    solve();
}

void board_set_cells(double volts)
{
    for (int i = 0; i < BQD_INPUTS; i++) {
        board.cell_v[i] = volts;
    }
}

static void assemble(const char *page)
{
    board = (struct board){.precharged_part = 1, .inputs[HAL_SWITCH] = true};
    memset(board.flash, 0xFF, sizeof board.flash);
    rig.rtc_zero_ns = 0;
    board_set_cells(3.3);
    for (int i = 0; i < N_NTCS; i++) {
        board.ntc_c[i] = 25;
    }
    rig.page = page;
    rig.n_cells = (int)fmin(fmax(figure("cells=", BQD_INPUTS), 3), BQD_INPUTS);
    rig.shunt_ohm = figure("shunt=", 0);
    rig.beta_k = figure("beta=", 0);
    rig.chip = afe_find("bq76952");
    free(rig.afe);
    rig.afe = calloc(1, rig.chip->state_size);
    board_reset_afe();
}

void board_power_on(const char *page)
{
    assemble(page);
    start_mcu(HAL_RESET_POWER_ON);
}

void board_boot(const char *lines)
{
    board_power_on(page_with(lines));
    board_run_ms(4000);
    ck_assert_msg(board.conducting == PATH_BOTH, "did not start:\n%s", board.log);
}

void board_stall_ms(int duration_ms)
{
    solve();
    pass_ns(duration_ms * NS_PER_MS);
}

static void tick(void)
{
    if (setjmp(rig.reset) == 0) {
        bms_tick(&board.bms);
    } else {
        start_mcu(HAL_RESET_SOFTWARE);
    }
}

static double run(int limit_ms, bool until_change)
{
    const int64_t start_ns = board.now_ns;
    board.changed_ns = -1;
    solve();
    while (board.now_ns - start_ns < limit_ms * NS_PER_MS &&
           !(until_change && board.changed_ns >= 0)) {
        tick();
    }
    return board.changed_ns < 0 ? -1 : (double)(board.changed_ns - start_ns) / NS_PER_MS;
}

void board_run_ms(int duration_ms)
{
    (void)run(duration_ms, false);
}

double board_next_change_ms(int limit_ms)
{
    return run(limit_ms, true);
}

int board_count_log(const char *line)
{
    int count = 0;
    for (const char *at = strstr(board.log, line); at != NULL; at = strstr(at + 1, line)) {
        count++;
    }
    return count;
}

uint32_t hal_millis(void)
{
    spend_ns(1000);
    return board.uptime_ms + (uint32_t)((board.now_ns - rig.booted_ns) / NS_PER_MS);
}

void hal_delay_ms(uint32_t duration_ms)
{
    spend_ns(duration_ms * NS_PER_MS);
}

void hal_delay_us(uint32_t duration_us)
{
    spend_ns(duration_us * INT64_C(1000));
}

static void add_noise(uint8_t bytes[3])
{
    for (int bit = 0; board.bit_error_rate > 0 && bit < 24; bit++) {
        bytes[bit / 8] ^= (erand48(rig.random) < board.bit_error_rate) << bit % 8;
    }
}

void hal_spi_transfer(const uint8_t *tx, uint8_t *rx, size_t len)
{
    uint8_t mosi[3] = {tx[0], tx[1], tx[2]};
    mosi[2] ^= board.on_frame != NULL && board.on_frame(mosi[0]);
    spend_ns(FRAME_NS);
    memset(rx, 0, len);
    if (!board.bus_silent) {
        add_noise(mosi);
        rig.chip->spi_frame(rig.afe, mosi, rx, len, board.now_ns - FRAME_NS, board.now_ns);
        add_noise(rx);
    }
}

void hal_output_write(enum hal_output output, bool on)
{
    spend_ns(1000);
    board.outputs[output] = on;
    solve();
}

bool hal_input_read(enum hal_input input)
{
    spend_ns(1000);
    if (input == HAL_AFE_ALERT) {
        return rig.afe->out.alert && !board.alert_broken;
    }
    if (input != HAL_CHARGER) {
        return board.inputs[input];
    }
    return board.demand_a > 0 && board.conducting != PATH_BOTH;
}

uint16_t hal_adc_read(uint32_t channel)
{
    spend_ns(1000);
    const double ohm = ntc_ohm(NTC_AMBIENT + (int)channel);
    return (uint16_t)lround(HAL_ADC_FULL_SCALE * ohm / (ohm + HAL_ADC_PULL_UP_OHM));
}

const char *hal_factory_page(void)
{
    return rig.page;
}

void hal_watchdog_start(uint32_t timeout_ms)
{
    rig.watchdog_ns = timeout_ms * NS_PER_MS;
}

void hal_watchdog_feed(void)
{
    spend_ns(1000);
    rig.fed_ns = board.now_ns;
}

enum hal_reset_cause hal_reset_cause(void)
{
    return rig.cause;
}

void hal_reset(void)
{
    board.n_resets++;
    longjmp(rig.reset, 1);
}

/* Tests cannot act while the firmware has the CPU, so the button ends each sleep. */
uint32_t hal_sleep(uint32_t sources, uint32_t timeout_ms)
{
    (void)timeout_ms;
    board.n_sleeps++;
    board.afe_pins_asleep = rig.afe->out.pins;
    pass_ns(board.sleep_s * 1000 * NS_PER_MS);
    rig.fed_ns = board.now_ns;
    board.inputs[HAL_BUTTON] = true;
    return sources & HAL_WAKE_BUTTON;
}

uint32_t hal_rtc_read(void)
{
    spend_ns(1000);
    return (uint32_t)((board.now_ns - rig.rtc_zero_ns) / (1000 * NS_PER_MS));
}

void hal_rtc_write(uint32_t seconds)
{
    rig.rtc_zero_ns = board.now_ns - 1000 * NS_PER_MS * seconds;
}

void hal_strip_write(uint16_t green, uint16_t red)
{
    (void)green;
    (void)red;
    spend_ns(1000);
}

/* Nothing is plugged into the serial ports. */
void hal_uart_open(enum hal_uart uart, uint32_t baud)
{
    (void)uart;
    (void)baud;
}

size_t hal_uart_write(enum hal_uart uart, const uint8_t *bytes, size_t len)
{
    (void)uart;
    (void)bytes;
    return len;
}

size_t hal_uart_read(enum hal_uart uart, uint8_t *bytes, size_t capacity)
{
    (void)uart;
    spend_ns(1000);
    memset(bytes, 0, capacity);
    return 0;
}

void hal_flash_read(uint32_t offset, void *bytes, size_t len)
{
    memcpy(bytes, &board.flash[offset], len);
}

void hal_flash_write(uint32_t offset, const void *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        board.flash[offset + i] &= ((const uint8_t *)bytes)[i];
    }
    spend_ns(10000 * (int64_t)len);
}

void hal_flash_erase(uint32_t sector_offset)
{
    memset(&board.flash[sector_offset], 0xFF, HAL_FLASH_SECTOR);
    spend_ns(20 * NS_PER_MS);
}

void hal_log(const char *line)
{
    const size_t used = strlen(board.log);
    (void)snprintf(board.log + used, sizeof board.log - used, "%s\n", line);
}
