/* Sends a frame a tick, which leaves slow inverters time for each. */
#include "firmware/inverter/can/port.h"

#include "firmware/bms.h"
#include "firmware/inverter/can/frames.h"
#include "firmware/inverter/source.h"

#define BURST_MS     1000
#define MOST_HEARD   64U /* at a time, so that a busy bus cannot hold the protections up */
#define LUXPOWER_OFF 0x300U

static void listen(struct bms *bms, bool heeds)
{
    struct hal_can_frame frame;
    for (uint32_t n = 0; n < MOST_HEARD && hal_can_receive(&frame); n++) {
        if (heeds) {
            bms->state.traffic_ms = bms->state.now_ms;
            bms->state.shutdown_requested |= bms->settings.inverter.can_protocol == CAN_LUXPOWER &&
                                             frame.id == LUXPOWER_OFF && frame.len > 0 &&
                                             frame.data[0] == 1;
        }
    }
}

void can_port_start(struct bms *bms)
{
    hal_can_open((uint32_t)bms->settings.inverter.can_bit_rate);
    listen(bms, false);
    bms->inverter.can.choice = 0;
    bms->inverter.can.burst_ms = bms->state.now_ms - BURST_MS;
}

static void start_burst(struct bms *bms)
{
    struct can_port *self = &bms->inverter.can;
    const bool speaks = inverter_source(bms, &self->told);
    listen(bms, speaks);
    if (speaks) {
        soften_protections(&self->told);
    }
    self->choice = speaks ? (uint8_t)bms->settings.inverter.can_protocol : 0;
    self->n_sent = 0;
    self->burst_ms = bms->state.now_ms;
}

void can_port_tick(struct bms *bms)
{
    struct can_port *self = &bms->inverter.can;
    if (time_passed(bms->state.now_ms, self->burst_ms, BURST_MS) && bms->inverter.measured) {
        start_burst(bms);
    }
    if (self->choice == 0) {
        return;
    }
    struct hal_can_frame frame;
    if (!can_frame_at(self->choice, self->n_sent, &self->told, &frame)) {
        self->choice = 0;
    } else if (hal_can_send(&frame)) {
        self->n_sent++;
    }
}
