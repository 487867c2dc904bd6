/* Batteries for the encoders to describe, and an inverter's side of both ports. */
#ifndef TESTS_FIRMWARE_INVERTER_BATTERY_H
#define TESTS_FIRMWARE_INVERTER_BATTERY_H

#include "firmware/inverter/can/frames.h"
#include "firmware/inverter/rs485/maps.h"
#include "tests/firmware/services/client.h"

/* One pack whose figures all differ, so that a field in the wrong place shows:
 * 52.83 V, -12.3 A, 61.7 % of 280 Ah (rated 300), SOH 93 %, 291 cycles; cells of 3.301 V but for
 * the third at 3.345 V and the ninth at 3.270 V; sensors at 21, 24.5, -3.5 and 22 C, ambient 19 C,
 * FETs 31 C; limits 56.8 V, 100 A, 150 A and 46.4 V. It has the rig's trip points. */
struct report example_report(void);

/* "ID#DATA" of every frame, each followed by a space. */
const char *burst_of(enum can_choice choice, const struct summary *summary);
/* One frame's data, in hexadecimal. */
const char *frame_of(enum can_choice choice, uint16_t id, const struct summary *summary);

/* As ask_ascii() and ask_modbus(), but straight from the encoders. */
const char *pylon_reply(const struct report *report, int command, const char *info);
const char *modbus_reply(const struct report *report, const char *request);
/* Bytes of a hexadecimal text. */
const char *bytes_of(const char *text, int first, int count);

/* Starts the rig with its line in the inverter's port, and lets it measure. */
void plug_inverter_in(const char *lines);

#endif
