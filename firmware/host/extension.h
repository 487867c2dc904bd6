/* Our own commands, the same inside every framing. docs/host-port.md is their specification. */
#ifndef FIRMWARE_HOST_EXTENSION_H
#define FIRMWARE_HOST_EXTENSION_H

#include "firmware/host/framing/framing.h"

struct bms;

/* Returns the request's operation. */
uint8_t extension_serve(struct bms *bms, const struct message *request, struct message *reply);
/* The reply to an operation whose result could not be stored. */
void extension_flash_failed(uint8_t operation, struct message *reply);

#endif
