/* A slave on the pack bus. */
#ifndef FIRMWARE_BANK_SLAVE_H
#define FIRMWARE_BANK_SLAVE_H

struct bms;
void slave_tick(struct bms *bms);

#endif
