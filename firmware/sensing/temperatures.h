/* Every NTC's temperature, wherever it is wired, and FAULT_NTC when one is open or shorted. */
#ifndef FIRMWARE_SENSING_TEMPERATURES_H
#define FIRMWARE_SENSING_TEMPERATURES_H

#include "firmware/core/timer.h"
#include "firmware/settings/settings.h"

struct bms;

enum ntc_source { NTC_NOT_FITTED, NTC_ON_AFE, NTC_ON_ADC };

struct ntc_input {
    enum ntc_source source;
    uint32_t adc_channel;
    uint32_t converted_ohm; /* the conversion is slow, so it is done only on a change */
};

struct temperatures {
    struct ntc_input input[N_NTCS];
    struct timer fault;
};

bool temperatures_configure(struct bms *bms);
void temperatures_pass(struct bms *bms);

#endif
