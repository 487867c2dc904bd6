/* What the protocols of both ports say in the same way. */
#ifndef FIRMWARE_INVERTER_TELLING_H
#define FIRMWARE_INVERTER_TELLING_H

#include "firmware/host/maps/flags.h"
#include "firmware/inverter/summary.h"
#include "firmware/storage/bytes.h"

/* An inverter may stop at a protection's flag. So while a limit still invites current in the
 * direction that it stops, for other packs or for the heater, this makes it a mere alarm. */
void soften_protections(struct summary *summary);

/* A fault has stopped both directions. */
bool has_failed(const struct summary *summary);
bool is_full(const struct summary *summary);
bool forces_charge(const struct summary *summary);
bool has_status(const struct summary *summary, enum status status);

/* The rows' first byte is the lowest of the result. */
uint32_t flag_word(const struct flag_bit *rows, size_t n_rows, const struct summary *summary);
#define FLAG_WORD(rows, summary) flag_word(rows, LENGTH(rows), summary)

static inline uint32_t bit_if(bool on, uint32_t bit)
{
    return on ? BIT(bit) : 0;
}

/* Pylon's byte: bit 7 allows charge, bit 6 discharge, and the requests follow. */
uint32_t permissions_of(const struct summary *summary);
uint32_t growatt_status_of(const struct summary *summary);
bool growatt_start_failed(const struct summary *summary);
/* 0 until the clock has been set. */
uint32_t growatt_date_of(const struct summary *summary);

/* Until the pack is empty at the present current; 0 unless it discharges. */
int32_t minutes_left(const struct summary *summary);
uint8_t *put_percent(uint8_t *at, int32_t permille);
uint8_t *put_version(uint8_t *at);

#endif
