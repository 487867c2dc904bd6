/* A small BMS for four LFP cells: measure, decide, switch, wait. */
#include <math.h>

#include "afe.h"
#include "port.h"
#include "protection.h"

#define LOOP_MS    50
#define NTCS       2
#define NTC_BETA_K 3435.0F

static bool afe_is_up;
static int32_t readings[READINGS];

static int32_t read_ntc_decic(uint32_t channel)
{
    /* An open or shorted NTC reads at the ends, where the logarithm has no value. */
    const float counts = fminf(fmaxf(port_adc(channel), 4), PORT_ADC_FULL_SCALE - 4);
    const float ratio = counts / (PORT_ADC_FULL_SCALE - counts);
    const float kelvin = 1 / (1 / 298.15F + logf(ratio) / NTC_BETA_K);
    return (int32_t)lroundf((kelvin - 273.15F) * 10);
}

static void keep_extremes(enum reading min, enum reading max, int32_t value, bool is_first)
{
    readings[min] = is_first || value < readings[min] ? value : readings[min];
    readings[max] = is_first || value > readings[max] ? value : readings[max];
}

static bool measure(void)
{
    struct afe_readings afe;
    if (!afe_read(&afe)) {
        return false;
    }
    for (int i = 0; i < AFE_CELLS; i++) {
        keep_extremes(MIN_CELL_MV, MAX_CELL_MV, afe.cell_mv[i], i == 0);
    }
    for (uint32_t i = 0; i < NTCS; i++) {
        keep_extremes(MIN_TEMP_DECIC, MAX_TEMP_DECIC, read_ntc_decic(i), i == 0);
    }
    readings[CURRENT_MA] = afe.current_ma;
    return true;
}

void bms_main(void)
{
    port_log("BMS", "starts");
    for (;;) {
        const bool was_up = afe_is_up;
        afe_is_up = (was_up || afe_start()) && measure();
        if (afe_is_up != was_up) {
            port_log("AFE", afe_is_up ? "is up" : "is lost");
        }
        const unsigned stops = afe_is_up ? protection_update(readings, port_millis()) : STOP_BOTH;
        port_set_fets((stops & STOP_CHARGE) == 0, (stops & STOP_DISCHARGE) == 0);
        port_feed_watchdog();
        port_delay_ms(LOOP_MS);
    }
}
