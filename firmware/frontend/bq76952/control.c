/* Balancing by mask, and the way into DEEPSLEEP and out. SHUTDOWN is not used, because with an NTC
 * on TS2 the chip never gets there. */
#include "firmware/frontend/bq76952/control.h"

#include "firmware/frontend/bq76952/bus.h"
#include "firmware/frontend/bq76952/inputs.h"
#include "firmware/frontend/bq76952/registers.h"
#include "firmware/hal.h"

#define SLEEP_TRIES   3
#define OSCILLATOR_MS 5U   /* from DEEPSLEEP */
#define WAKE_MS       320U /* 250 ms and a scan */

bool bqd_balance(union driver_memory *memory, const uint32_t cells[CELL_WORDS])
{
    struct bqd_memory *chip = &memory->bq76952;
    const uint32_t inputs = bqd_inputs_of_cells(chip->cell_inputs, cells[0]);
    return bqd_send(&chip->bus, &(struct bqd_setting){SUBCOMMAND_CB_ACTIVE_CELLS, 2, inputs});
}

/* A read that fails has at least started the oscillator. */
static bool is_asleep(struct bqd_bus *bus)
{
    static const uint8_t address = REG_CONTROL_STATUS;
    uint8_t status = 0;
    if (!bqd_read(bus, &address, &status, 1)) {
        hal_delay_ms(OSCILLATOR_MS);
        if (!bqd_read(bus, &address, &status, 1)) {
            return false;
        }
    }
    return (status & CONTROL_DEEPSLEEP) != 0;
}

void bqd_sleep(union driver_memory *memory)
{
    struct bqd_bus *bus = &memory->bq76952.bus;
    for (int tries = 0; tries < SLEEP_TRIES && !is_asleep(bus); tries++) {
        /* The chip wants to hear it twice. */
        (void)bqd_subcommand(bus, SUBCOMMAND_DEEPSLEEP);
        (void)bqd_subcommand(bus, SUBCOMMAND_DEEPSLEEP);
    }
}

bool bqd_wake(struct bqd_bus *bus)
{
    if (!is_asleep(bus)) {
        return true;
    }
    const bool sent = bqd_subcommand(bus, SUBCOMMAND_EXIT_DEEPSLEEP);
    hal_delay_ms(WAKE_MS);
    return sent;
}
