/* Finds a protocol's frames, and writes the fields that several protocols share. */
#include "firmware/inverter/can/frames.h"

static const struct can_message *const protocols[N_CAN_CHOICES] = {
    [CAN_SEPLOS] = seplos_messages,     [CAN_GROWATT] = growatt_messages,
    [CAN_VICTRON] = victron_messages,   [CAN_SMA] = sma_messages,
    [CAN_SOLIS] = solis_messages,       [CAN_STUDER] = studer_messages,
    [CAN_PYLON] = pylon_messages,       [CAN_DEYE] = deye_messages,
    [CAN_LUXPOWER] = luxpower_messages, [CAN_GOODWE] = seplos_messages,
    [CAN_SOFAR] = sma_messages,
};

bool can_frame_at(enum can_choice choice, size_t index, const struct summary *summary,
                  struct hal_can_frame *frame)
{
    const struct can_message *message = &protocols[choice][index];
    *frame = (struct hal_can_frame){.id = message->id, .len = HAL_CAN_BYTES};
    if (message->text != NULL) {
        put_text(frame->data, message->text, HAL_CAN_BYTES, ' ');
    }
    if (message->put != NULL) {
        message->put(frame->data, summary);
    }
    return message->id != 0;
}

uint8_t *put16_low(uint8_t *at, uint32_t value)
{
    return put8(put8(at, value), value >> 8);
}

uint8_t *put_unsigned_low(uint8_t *at, int32_t value, int32_t unit)
{
    put_unsigned(at, value, unit);
    return put16_low(at, get16(at));
}

uint8_t *put_signed_low(uint8_t *at, int32_t value, int32_t unit)
{
    put_signed(at, value, unit);
    return put16_low(at, get16(at));
}

void put_limits_351(uint8_t *at, const struct summary *summary)
{
    const struct demands *limits = &summary->limits;
    at = put_signed_low(put_unsigned_low(at, limits->charge_mv, 100), limits->charge_ma, 100);
    put_unsigned_low(put_signed_low(at, limits->discharge_ma, 100), limits->discharge_mv, 100);
}

uint8_t *put_soc_soh(uint8_t *at, const struct summary *summary)
{
    at = put_unsigned_low(at, summary->now.soc_permille, 10);
    return put_unsigned_low(at, summary->now.soh_permille, 10);
}

uint8_t *put_voltage_current(uint8_t *at, const struct summary *summary)
{
    at = put_signed_low(at, summary->now.pack_mv, 10);
    return put_signed_low(at, summary->now.current_ma, 100);
}
