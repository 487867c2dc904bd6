/* What hosts have changed since the factory, and its record in flash. */
#ifndef FIRMWARE_STORAGE_PARAMETERS_PARAMETERS_H
#define FIRMWARE_STORAGE_PARAMETERS_PARAMETERS_H

#include "firmware/storage/parameters/catalog.h"
#include "firmware/storage/parameters/kept.h"
#include "firmware/storage/ring.h"

struct parameters {
    uint8_t changed[(N_PLACES + 7) / 8]; /* a bit for each place that overrides the factory page */
    struct kept kept;

    struct ring ring;
    enum { SAVE_IDLE, SAVE_PREPARE, SAVE_SETTINGS, SAVE_KEPT } step;
    struct parameter cursor;
    uint32_t kept_cursor;
    uint32_t n_failures;
};

/* The key under which a parameter is stored: 28 bits of its name's CRC. */
uint32_t parameter_key(const struct parameter *parameter);

/* Lays the stored parameters over the factory page's. */
void parameters_load(struct parameters *self, struct settings *settings);

/* Starts a save. Nothing may change until parameters_saving() is false. */
void parameters_save(struct parameters *self);
/* One tick's share of it: an erase, or up to 2 ms of writing. */
void parameters_step(struct parameters *self, const struct settings *settings, bool *erase_permit);

static inline bool parameters_saving(const struct parameters *self)
{
    return self->step != SAVE_IDLE;
}

#endif
