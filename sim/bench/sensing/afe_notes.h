/* Puts into words why traffic on the AFE's bus had no effect, for the timeline and the bus log. */
#ifndef SIM_BENCH_SENSING_AFE_NOTES_H
#define SIM_BENCH_SENSING_AFE_NOTES_H

#include "sim/bench/sensing/afe_link.h"

/* For struct afe_note_hook. The context is the link. */
void afe_notes_hear(void *context, int64_t now_ns, uint32_t command, const char *fate);
/* A transaction has not reached the chip, which is out of action or lacks that bus. */
void afe_notes_unheard(struct afe_link *link, enum afe_bus bus, int64_t now_ns);
/* The chip has not acknowledged this 7-bit address. */
void afe_notes_no_ack(struct afe_link *link, uint8_t address, int64_t now_ns);

#endif
