/* The CAN protocols. Each is a list of frames, all of 8 bytes, that is sent once a second. */
#ifndef FIRMWARE_INVERTER_CAN_FRAMES_H
#define FIRMWARE_INVERTER_CAN_FRAMES_H

#include "firmware/inverter/choice.h"
#include "firmware/inverter/telling.h"

/* A protection's bit, and its warning's two bytes further on. */
#define PAIR(byte, bit, rule) PROTECTION(byte, bit, rule), WARNING((byte) + 2, bit, rule)

struct can_message {
    uint16_t id; /* 0 ends a list */
    /* Into bytes that are all 0. NULL for a frame that is only the text. */
    void (*put)(uint8_t *at, const struct summary *summary);
    const char *text; /* padded with spaces */
};

extern const struct can_message seplos_messages[], pylon_messages[], deye_messages[];
extern const struct can_message luxpower_messages[], solis_messages[];
extern const struct can_message sma_messages[], victron_messages[];
extern const struct can_message growatt_messages[], studer_messages[];

/* The frame at this place in a protocol's burst. Count up from 0 until it returns false. */
bool can_frame_at(enum can_choice choice, size_t index, const struct summary *summary,
                  struct hal_can_frame *frame);

/* As put16(), put_unsigned() and put_signed(), but low byte first. */
uint8_t *put16_low(uint8_t *at, uint32_t value);
uint8_t *put_unsigned_low(uint8_t *at, int32_t value, int32_t unit);
uint8_t *put_signed_low(uint8_t *at, int32_t value, int32_t unit);

/* What Pylon's and SMA's families share: frame 351, and the first four bytes of 355 and 356. */
void put_limits_351(uint8_t *at, const struct summary *summary);
uint8_t *put_soc_soh(uint8_t *at, const struct summary *summary);
uint8_t *put_voltage_current(uint8_t *at, const struct summary *summary);

#endif
