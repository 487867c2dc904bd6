/* The dongle's portable logic. A port gives it a clock, pins, a bus and a byte stream to the PC.
 *
 * Times are the port's, in nanoseconds from any origin. One that lies before an earlier call's is
 * taken as that one. No call may interrupt another, except those that take a const dongle. */
#ifndef HIL_DONGLE_CORE_DONGLE_H
#define HIL_DONGLE_CORE_DONGLE_H

#include "hil/dongle/core/state.h"

/* The port is borrowed. The state points into itself, so it must not be moved. */
void dongle_init(struct dongle *dongle, const struct dongle_port *port);

/* ---- The PC ---- */

/* Takes bytes up to the end of the first message, and returns how many that was. */
size_t dongle_receive(struct dongle *dongle, const uint8_t *bytes, size_t len, int64_t now_ns);
/* Bytes for the PC are taken from dongle->outbox. */

/* ---- Time ---- */

/* Does the first thing that is due by now_ns. False if there was none. */
bool dongle_step(struct dongle *dongle, int64_t now_ns);
/* Does all of them. Calls that pass a time do so first, except dongle_receive(). */
void dongle_advance(struct dongle *dongle, int64_t now_ns);
/* When dongle_step() next has work, or AFE_NEVER. Any call may change it. */
int64_t dongle_due_ns(const struct dongle *dongle);
/* Unless this holds, a virtual clock may move up to dongle_due_ns(). */
bool dongle_waits_for_pc(const struct dongle *dongle);

/* Ends a running case in the safe state, and tells the PC why. */
void dongle_halt(struct dongle *dongle, enum link_cause cause, uint32_t detail);

/* ---- Pins ---- */

/* The level of every GPIO, when one of dongle->pins.inputs has changed. */
void dongle_pins_changed(struct dongle *dongle, uint64_t levels, int64_t at_ns);

/* ---- SPI, a whole frame at its end ---- */

void dongle_spi_frame(struct dongle *dongle, const uint8_t *mosi, uint8_t *miso, size_t len,
                      int64_t start_ns, int64_t end_ns);

/* ---- SPI on a live bus. A chip needs either a stand-in or dongle_spi_command(). ---- */

struct dongle_frame {
    uint32_t number;  /* counts up; it decides where bus noise strikes */
    uint32_t len;     /* mosi keeps the first AFE_MAX_FRAME bytes */
    bool underrun;    /* some of the reply was not there when it was clocked */
    bool provisional; /* answered before dongle_spi_end() had returned for the frame before */
    int64_t start_ns;
    int64_t command_ns; /* when two bytes were in */
    int64_t end_ns;
    struct afe_spi_reply reply;
    uint8_t mosi[AFE_MAX_FRAME];
};

/* A copy of the chip that answers frames while the chip itself is busy with longer work. Each
 * frame goes to the stand-in at once, and to dongle_spi_end() when there is time. */
struct dongle_stand_in {
    bool running;
    int64_t last_end_ns;
    _Alignas(int64_t) uint8_t chip_state[DONGLE_STAND_IN_BYTES];
};

/* Take a new copy when dongle->reply_is_stale and no frame waits for dongle_spi_end(). */
void dongle_spi_copy(struct dongle *dongle, struct dongle_stand_in *stand_in);
void dongle_spi_stand_in(const struct dongle *dongle, struct dongle_stand_in *stand_in,
                         struct dongle_frame *frame);
/* The reply to a frame that has yet to start. It holds until its until_ns, in the port's time. */
void dongle_spi_preload(const struct dongle *dongle, const struct dongle_stand_in *stand_in,
                        struct dongle_frame *frame, int64_t now_ns);

/* Fills in the reply once two bytes are in. Its low_until_ns is the port's time, or 0. A
 * provisional poll never ends, so ask again once it no longer is. Any other provisional reply is
 * checked at the frame's end, and counts as an underrun if the chip would have said otherwise. */
void dongle_spi_command(const struct dongle *dongle, struct dongle_frame *frame);
void dongle_spi_end(struct dongle *dongle, struct dongle_frame *frame);
/* While this holds, MISO is low whatever the reply. */
bool dongle_spi_is_stuck_low(const struct dongle *dongle);

/* ---- I2C, as in struct afe_chip. Hold SCL during each call, and until the time below. ---- */

bool dongle_i2c_start(struct dongle *dongle, uint8_t address_byte, int64_t now_ns);
bool dongle_i2c_write(struct dongle *dongle, uint8_t byte, int64_t now_ns);
uint8_t dongle_i2c_read(struct dongle *dongle, int64_t now_ns);
void dongle_i2c_stop(struct dongle *dongle, int64_t now_ns);
int64_t dongle_i2c_stretch_until_ns(const struct dongle *dongle);

/* ---- What the port measures of the bus ---- */

void dongle_saw_clock(struct dongle *dongle, uint32_t period_ns, uint32_t uncertainty_ns);
void dongle_saw_spi_mode(struct dongle *dongle, unsigned mode);

#endif
