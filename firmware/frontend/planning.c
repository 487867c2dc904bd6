/* The shunt's range, the short-circuit comparator and the NTCs' pins. */
#include "firmware/frontend/planning.h"

#include "firmware/core/bits.h"
#include "firmware/core/text.h"
#include "firmware/hal.h"

#define TOLERANCE_PART 20

static int32_t shunt_uv(const struct settings *settings, int32_t current_ma)
{
    const int64_t uv = (int64_t)current_ma * settings->shunt_nohm / 1000000;
    return uv < INT32_MAX ? (int32_t)uv : INT32_MAX;
}

bool plan_check_shunt(const struct settings *settings, int32_t range_uv)
{
    for (size_t id = 0; id < N_RULES; id++) {
        const int32_t trip_ma = greater(settings->alarm[id].trip, settings->protection[id].trip);
        if (rules[id].family == OVERCURRENT && id != RULE_SHORT_CIRCUIT &&
            shunt_uv(settings, trip_ma) >= range_uv) {
            return settings_refuse("circuit.shunt", "puts a limit past what can be measured");
        }
    }
    return true;
}

int32_t plan_short_circuit_uv(const struct settings *settings)
{
    return shunt_uv(settings, settings->protection[RULE_SHORT_CIRCUIT].trip);
}

uint8_t plan_nearest_threshold(const struct settings *settings, const int16_t *thresholds_mv,
                               size_t count)
{
    const int32_t trip_uv = plan_short_circuit_uv(settings);
    size_t best = 0;
    for (size_t i = 1; i < count; i++) {
        if (distance(thresholds_mv[i] * 1000, trip_uv) <
            distance(thresholds_mv[best] * 1000, trip_uv)) {
            best = i;
        }
    }
    return (uint8_t)best;
}

void plan_note_rounding(const struct settings *settings, int32_t threshold_uv,
                        int32_t longest_delay_us)
{
    const struct limit *limit = &settings->protection[RULE_SHORT_CIRCUIT];
    const int32_t trip_uv = plan_short_circuit_uv(settings);
    if (limit->enabled && (distance(threshold_uv, trip_uv) > trip_uv / TOLERANCE_PART ||
                           limit->delay_us > longest_delay_us)) {
        hal_log("setting protection.short_circuit is rounded to what the AFE offers");
    }
}

void plan_note_gate(const struct settings *settings)
{
    if (settings->protection[RULE_SHORT_CIRCUIT].enabled && settings->mcu_alone_cuts) {
        hal_log("setting wiring.fet.discharge leaves the AFE no way to cut a short circuit");
    }
}

bool plan_ntcs(const struct settings *settings, const char *const *pins, size_t n_pins,
               uint8_t *ntc_on_pin)
{
    for (size_t pin = 0; pin < n_pins; pin++) {
        ntc_on_pin[pin] = N_NTCS;
    }
    for (size_t ntc = 0; ntc < N_NTCS; ntc++) {
        const char *name = text_after(settings_ntc_wiring(settings, (int32_t)ntc), "afe.");
        size_t pin = 0;
        while (pin < n_pins && !text_equal(name, pins[pin])) {
            pin++;
        }
        if (pin < n_pins) {
            ntc_on_pin[pin] = (uint8_t)ntc;
        } else if (name != NULL) {
            return settings_refuse("wiring.ntc", "names a pin that the driver does not read");
        }
    }
    return true;
}
