/* A body diode proves a current's direction only while its FET is open. After that, a sensor with
 * an offset could read the same direction through a reversal, but not without a fall on the way. */
#ifndef FIRMWARE_POLICY_SAG_H
#define FIRMWARE_POLICY_SAG_H

#include "firmware/core/bits.h"

/* Whether the reading is a quarter, and more than noise, under its peak since the proof. */
static inline bool has_sagged(int32_t *peak_ma, int32_t flow_ma, int32_t noise_ma)
{
    *peak_ma = greater(*peak_ma, flow_ma);
    return flow_ma < *peak_ma - greater(*peak_ma / 4, noise_ma);
}

#endif
