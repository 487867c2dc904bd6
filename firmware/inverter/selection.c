/* Between the makers' numbers and ours. */
#include "firmware/inverter/selection.h"

void selection_set_v3_demand(struct settings *settings, size_t which, uint16_t word)
{
    if (which == 0) {
        settings->inverter.charge_mv = 10 * word;
    } else if (which == 1) {
        settings->inverter.charge_ma = 1000 * word;
    } else {
        settings->inverter.discharge_ma = 1000 * distance((int16_t)word, 0);
    }
}
