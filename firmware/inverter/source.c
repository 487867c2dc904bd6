/* A pack speaks for itself. */
#include "firmware/inverter/source.h"

bool inverter_source(const struct bms *bms, struct summary *summary)
{
    return summary_of_pack(bms, summary);
}
