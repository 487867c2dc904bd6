/* A BQ7695202 on I2C with CRC: four cells and a 1 mOhm shunt. */
#ifndef AFE_H
#define AFE_H

#include <stdbool.h>
#include <stdint.h>

#define AFE_CELLS 4

struct afe_readings {
    int16_t cell_mv[AFE_CELLS];
    int32_t current_ma; /* charge is positive */
};

/* Writes the settings, and blocks until the first readings are in. */
bool afe_start(void);

/* False if the chip does not answer or has lost its settings. Start it again then. */
bool afe_read(struct afe_readings *readings);

#endif
