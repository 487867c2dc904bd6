/* Boots and ticks the services. */
#include "tests/firmware/services/rig.h"

#include <string.h>

struct rig rig;

#define FIGURE(rule, name, value) rule "." name "=" #value "\n"
#define TRIP(rule, on, trip, delay)                                                                \
    FIGURE(rule, "enabled", on) FIGURE(rule, "trip", trip) FIGURE(rule, "delay", delay)
#define LEVEL(rule, on, trip, release) TRIP(rule, on, trip, 1) FIGURE(rule, "release", release)
#define BOTH(rule, alarm, alarm_release, trip, release)                                            \
    LEVEL("alarm." rule, 1, alarm, alarm_release) LEVEL("protection." rule, 1, trip, release)

const char v2_board[] = "host.protocol=seplos-v2\n";
const char v3_board[] = "host.protocol=seplos-v3\ninverter.charge_voltage=57.6\n"
                        "inverter.charge_current=130\ninverter.discharge_current=130\n";
const char pace_board[] = "host.protocol=pace\nhost.baud=9600\nhost.address=1\n";

/* clang-format off */
static const char hardware[] =
    "afe=bq76952\ncells=16\ncapacity=280\nrated_current=150\ncircuit.shunt=0.0002\n"
    "ntc.count=4\nntc.beta=3435\nwiring.ntc.1=afe.ts1\nwiring.ntc.2=afe.ts3\n"
    "wiring.ntc.3=afe.dfetoff\nwiring.ntc.4=afe.ts2\nwiring.ntc.ambient=adc.0\n"
    "wiring.ntc.fet=adc.1\nhost.baud=19200\nhistory.records=500\nprecharge.time=3\n"
    "limiter.enabled=1\nlimiter.current=10\nlimiter.start=150\n"
    "inverter.can.bit_rate=500000\ninverter.rs485.baud=9600\n";

static const char limits[] =
    BOTH("cell_overvoltage", 3.5, 3.4, 3.65, 3.4)
    BOTH("cell_undervoltage", 2.9, 3.1, 2.7, 3.1)
    BOTH("pack_overvoltage", 56, 54, 57.6, 54)
    BOTH("pack_undervoltage", 46.4, 48, 43.2, 48)
    BOTH("charge_overtemperature", 50, 47, 55, 50)
    BOTH("charge_undertemperature", 2, 5, -10, 0)
    BOTH("discharge_overtemperature", 55, 50, 60, 55)
    BOTH("discharge_undertemperature", -10, 3, -15, 0)
    BOTH("ambient_overtemperature", 50, 47, 60, 55)
    BOTH("ambient_undertemperature", 0, 3, -10, 0)
    BOTH("fet_overtemperature", 95, 85, 110, 85);

static const char more_limits[] =
    LEVEL("alarm.charge_overcurrent", 1, 155, 153)
    LEVEL("alarm.discharge_overcurrent", 1, 155, 153)
    LEVEL("alarm.cell_difference", 1, 0.5, 0.3)
    LEVEL("alarm.low_soc", 1, 10, 15)
    TRIP("protection.charge_overcurrent", 1, 160, 10)
    TRIP("protection.discharge_overcurrent", 1, 160, 10)
    TRIP("protection.charge_overcurrent_2", 1, 250, 0.3)
    TRIP("protection.discharge_overcurrent_2", 1, 250, 0.3)
    TRIP("protection.short_circuit", 1, 500, 0.0003)
    LEVEL("protection.cell_difference", 0, 1, 0.5)
    LEVEL("protection.low_soc", 0, 5, 7);
/* clang-format on */

static void boot(void)
{
    struct state *state = &rig.bms.state;
    memset(&rig.bms, 0, sizeof rig.bms);
    rig.n_to_board = rig.n_read = 0;
    rig.ticks_to_pass = 0;
    rig.log[0] = '\0';
    bms_start(&rig.bms);
    for (int cell = 0; cell < REPORTED_CELLS; cell++) {
        state->cell_mv[cell] = 3300;
    }
    for (int ntc = 0; ntc < N_NTCS; ntc++) {
        state->ntc_decic[ntc] = 250;
    }
    state->value[PACK_MV] = state->terminal_mv = 3300 * rig.bms.settings.n_cells;
    state->known = BIT(N_QUANTITIES) - 1;
    state_clear(state, GROUP_HOLD, 0);
    state->closed_paths = PATH_BOTH;
    if (state->gauge.full_mah == 0) {
        state->gauge.full_mah = 280000;
        state->gauge.remaining_mah = 140000;
        state->gauge.soc_permille = 500;
        state->gauge.soh_permille = 1000;
    }
}

static void tick(void)
{
    struct bms *bms = &rig.bms;
    const int64_t start_us = rig.now_us;
    bms->state.now_ms = (uint32_t)(start_us / 1000);
    if (rig.uart == HAL_UART_INVERTER) {
        inverter_pass(bms);
        inverter_tick(bms);
    }
    services_tick(bms);
    if (rig.ticks_to_pass-- == 0) {
        rig.ticks_to_pass = BMS_TICKS_PER_PASS - 1;
        services_pass(bms);
    }
    const int64_t spent_us = rig.now_us - start_us;
    rig.longest_tick_us = spent_us > rig.longest_tick_us ? spent_us : rig.longest_tick_us;
    rig.now_us += spent_us < 10000 ? 10000 - spent_us : 1000;
}

void rig_run_ms(int duration_ms)
{
    const int64_t end_us = rig.now_us + 1000 * (int64_t)duration_ms;
    if (setjmp(rig.on_reset) != 0) {
        boot();
    }
    while (rig.now_us < end_us) {
        tick();
    }
}

void rig_restart(void)
{
    boot();
    rig_run_ms(50);
}

void rig_power_on(const char *lines)
{
    memset(&rig, 0, sizeof rig);
    memset(rig.flash, 0xFF, sizeof rig.flash);
    rig.seed = 1;
    rig.page = test_format("%s%s%s%s", lines, hardware, limits, more_limits);
    rig_restart();
    ck_assert_msg(rig.bms.state.flags[GROUP_FAULT] == 0, "%s", rig.log);
}

uint32_t rig_random(void)
{
    rig.seed = rig.seed * 1664525U + 1013904223U;
    return rig.seed >> 8;
}

static bool survives(void (*action)(void))
{
    if (setjmp(rig.on_cut) != 0) {
        return false;
    }
    action();
    return true;
}

int rig_cut_everywhere(void (*action)(void), void (*judge)(bool completed))
{
    static uint8_t before[RIG_FLASH_SIZE];
    memcpy(before, rig.flash, sizeof before);
    for (int n_cuts = 0;; n_cuts++) {
        memcpy(rig.flash, before, sizeof before);
        rig_restart();
        rig.cut_at = rig.n_flash_operations + 1 + n_cuts;
        const bool completed = survives(action);
        rig.cut_at = 0;
        rig_restart();
        judge(completed);
        if (completed) {
            return n_cuts;
        }
    }
}
