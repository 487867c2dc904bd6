/* Reads the NTCs and sums them up. A failed one counts as a fault, never as heat or cold. */
#include "firmware/sensing/temperatures.h"

#include "firmware/bms.h"
#include "firmware/core/text.h"
#include "firmware/hal.h"
#include "firmware/sensing/thermistor.h"

#define MENDED_MS 1000

#define TEMPERATURES                                                                               \
    (BIT(CELL_MAX_DECIC) | BIT(CELL_MIN_DECIC) | BIT(AMBIENT_DECIC) | BIT(FET_DECIC))

static bool is_needed(const struct settings *settings, int32_t ntc)
{
    if (ntc < MAX_CELL_NTCS) {
        return ntc < settings->ntc.count;
    }
    const enum quantity quantity = ntc == NTC_AMBIENT ? AMBIENT_DECIC : FET_DECIC;
    for (size_t id = 0; id < N_RULES; id++) {
        if (rules[id].watches == quantity &&
            (settings->alarm[id].enabled || settings->protection[id].enabled)) {
            return true;
        }
    }
    return false;
}

static bool parse_wiring(struct ntc_input *input, const char *wiring)
{
    const char *digits = text_after(wiring, "adc.");
    int32_t channel = 0;
    if (digits != NULL && text_to_fixed(digits, 0, &channel)) {
        input->source = NTC_ON_ADC;
        input->adc_channel = (uint32_t)channel;
        return input->adc_channel < HAL_ADC_CHANNELS;
    }
    input->source = NTC_ON_AFE;
    return text_after(wiring, "afe.") != NULL;
}

static bool is_wired_twice(const struct settings *settings, int32_t ntc)
{
    for (int32_t other = 0; other < ntc; other++) {
        if (text_equal(settings->ntc.wiring[ntc], settings_ntc_wiring(settings, other))) {
            return true;
        }
    }
    return false;
}

bool temperatures_configure(struct bms *bms)
{
    const struct settings *settings = &bms->settings;
    for (int32_t ntc = 0; ntc < N_NTCS; ntc++) {
        const char *wiring = settings_ntc_wiring(settings, ntc);
        struct ntc_input *input = &bms->temperatures.input[ntc];
        *input = (struct ntc_input){.source = NTC_NOT_FITTED};
        if (wiring[0] == '\0' && !is_needed(settings, ntc)) {
            bms->state.failed_ntcs &= ~BIT(ntc);
        } else if (!parse_wiring(input, wiring) || is_wired_twice(settings, ntc)) {
            return settings_refuse("wiring.ntc", "needs an input of its own for each NTC");
        }
    }
    return true;
}

static uint32_t adc_ohm(uint32_t channel)
{
    const uint32_t counts = hal_adc_read(channel);
    if (counts >= HAL_ADC_FULL_SCALE) {
        return NTC_OPEN_OHM;
    }
    return HAL_ADC_PULL_UP_OHM * counts / (HAL_ADC_FULL_SCALE - counts);
}

static void read_ntc(struct bms *bms, int32_t ntc)
{
    struct ntc_input *input = &bms->temperatures.input[ntc];
    struct state *state = &bms->state;
    if (input->source == NTC_NOT_FITTED) {
        return;
    }
    const uint32_t ohm =
        input->source == NTC_ON_ADC ? adc_ohm(input->adc_channel) : state->afe_ntc_ohm[ntc];
    if (ohm != input->converted_ohm || ohm == 0) {
        const bool sound = thermistor_decic(ohm, bms->settings.ntc.r25_ohm,
                                            bms->settings.ntc.beta_k, &state->ntc_decic[ntc]);
        state->failed_ntcs = with_bits(state->failed_ntcs, BIT(ntc), !sound);
        input->converted_ohm = ohm;
    }
}

static void sum_up(struct state *state, int32_t n_cell_ntcs)
{
    if ((state->failed_ntcs & (BIT(n_cell_ntcs) - 1)) == 0) {
        int32_t min_decic = INT32_MAX;
        int32_t max_decic = INT32_MIN;
        for (int32_t ntc = 0; ntc < n_cell_ntcs; ntc++) {
            min_decic = lesser(min_decic, state->ntc_decic[ntc]);
            max_decic = greater(max_decic, state->ntc_decic[ntc]);
        }
        state_measure(state, CELL_MIN_DECIC, min_decic);
        state_measure(state, CELL_MAX_DECIC, max_decic);
    }
    if ((state->failed_ntcs & BIT(NTC_AMBIENT)) == 0) {
        state_measure(state, AMBIENT_DECIC, state->ntc_decic[NTC_AMBIENT]);
    }
    if ((state->failed_ntcs & BIT(NTC_FET)) == 0) {
        state_measure(state, FET_DECIC, state->ntc_decic[NTC_FET]);
    }
}

void temperatures_pass(struct bms *bms)
{
    struct state *state = &bms->state;
    state_forget(state, TEMPERATURES);
    if (!state->afe_online) {
        bms->temperatures.fault.running = false;
        return;
    }
    for (int32_t ntc = 0; ntc < N_NTCS; ntc++) {
        read_ntc(bms, ntc);
    }
    sum_up(state, bms->settings.ntc.count);

    const bool faulty = state_has(state, GROUP_FAULT, FAULT_NTC);
    const bool sound = state->failed_ntcs == 0;
    state_set(state, GROUP_FAULT, FAULT_NTC,
              timer_toggle(&bms->temperatures.fault, faulty, faulty == sound, state->now_ms,
                           faulty ? MENDED_MS : bms->settings.failsafe.ntc_ms * 2 / 5));
}
