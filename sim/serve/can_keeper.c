#include "sim/serve/can_keeper.h"

#include <stdio.h>
#include <string.h>

#include "sim/bench/wall_clock.h"

/* A node that restarted at once would keep jamming a bus whose fault is still there. */
#define AUDIT_NS NS_PER_S
/* A warning that still applies is repeated after this time. */
#define QUIET_NS (60 * NS_PER_S)

bool can_keeper_open(struct can_keeper *keeper, struct can_settings settings, struct error *err)
{
    return can_port_open(&keeper->port, settings) ||
           fail_in(err, settings.name, "%s", keeper->port.failure);
}

static void warn(struct can_keeper *keeper)
{
    struct error warning;
    error_set(&warning, (struct location){keeper->port.settings.name, 0, 0}, "%s",
              keeper->port.failure);
    if (strcmp(warning.text, keeper->err.text) != 0 || wall_clock_ns() >= keeper->quiet_until_ns) {
        fprintf(stderr, "%s\n", warning.text);
        keeper->err = warning;
        keeper->quiet_until_ns = wall_clock_ns() + QUIET_NS;
    }
}

static bool heed(struct can_keeper *keeper, enum can_status status)
{
    if (status == CAN_PORT_GONE) {
        keeper->is_gone = true;
        return fail_in(&keeper->err, keeper->port.settings.name, "%s", keeper->port.failure);
    }
    if (status == CAN_PORT_LOST || (status == CAN_PORT_OFF && !keeper->is_off)) {
        warn(keeper);
    }
    keeper->is_off = keeper->is_off || status == CAN_PORT_OFF;
    return status == CAN_PORT_OK;
}

static void audit(struct can_keeper *keeper)
{
    const enum can_status status = can_port_audit(&keeper->port);
    heed(keeper, status);
    if (status == CAN_PORT_OFF && !can_port_restart(&keeper->port)) {
        warn(keeper);
    } else if (status == CAN_PORT_OK && keeper->is_off) {
        keeper->is_off = false;
        snprintf(keeper->port.failure, sizeof keeper->port.failure, "it is back on the bus");
        warn(keeper);
    }
    keeper->audit_ns = wall_clock_ns() + AUDIT_NS;
}

bool can_keeper_read(struct can_keeper *keeper, struct data_frame *frame)
{
    if (!keeper->is_gone && wall_clock_ns() >= keeper->audit_ns) {
        audit(keeper);
    }
    return !keeper->is_gone && heed(keeper, can_port_read(&keeper->port, frame));
}

void can_keeper_write(struct can_keeper *keeper, const struct data_frame *frame)
{
    if (!keeper->is_gone && !keeper->is_off) {
        heed(keeper, can_port_write(&keeper->port, frame));
    }
}
