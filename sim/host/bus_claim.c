#include "sim/host/bus_claim.h"

#include "sim/host/mcu.h"

void bus_collide(struct mcu *mcu, const char *bus, uint32_t intruder, uint32_t owner)
{
    mcu_fail(mcu,
             "the firmware had a collision on the AFE's %s bus: %s used it inside a frame of %s; "
             "guard the bus with a mutex or a critical section",
             bus, dispatch_context_name(&mcu->dispatcher, intruder).text,
             dispatch_context_name(&mcu->dispatcher, owner).text);
}

void bus_open(struct mcu *mcu, struct bus_claim *claim, const char *bus)
{
    const uint32_t context = dispatch_context(&mcu->dispatcher);
    if (claim->is_open && claim->owner != context) {
        bus_collide(mcu, bus, context, claim->owner);
    }
    claim->is_open = true;
    claim->owner = context;
}

void bus_continue(struct mcu *mcu, const struct bus_claim *claim, const char *bus)
{
    const uint32_t context = dispatch_context(&mcu->dispatcher);
    if (claim->is_open && claim->owner != context &&
        (claim->is_clocking || (context != CONTEXT_HANDLER && claim->owner != CONTEXT_HANDLER))) {
        bus_collide(mcu, bus, context, claim->owner);
    }
}
