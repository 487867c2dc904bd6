/* Storage, the clock and the host port. */
#include "firmware/services.h"

#include "firmware/bms.h"

void services_load(struct bms *bms)
{
    bms->services.loaded = true;
}

void services_tick(struct bms *bms)
{
    (void)bms;
}

void services_pass(struct bms *bms)
{
    (void)bms;
}

void services_before_sleep(struct bms *bms)
{
    (void)bms;
}
