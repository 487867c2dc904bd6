/* A master speaks for its bank, a lone pack for itself, and a slave not at all. */
#include "firmware/inverter/source.h"

#include "firmware/bank/whole.h"
#include "firmware/bms.h"

/* A master that knows of slaves hears them first, or the inverter would see the battery jump. */
static bool may_speak(const struct bank *bank)
{
    return bank_plays(bank, ROLE_ALONE) ||
           (bank_plays(bank, ROLE_MASTER) && (bank->master.surveyed || bank->n_certain == 0));
}

bool inverter_source(const struct bms *bms, struct summary *summary)
{
    if (!bms->inverter.measured || !may_speak(&bms->bank)) {
        return false;
    }
    struct whole whole;
    whole_take(bms, &whole);
    *summary = whole.summary;
    return true;
}
