/* Daisy chains of the ADI LTC6811-1 and LTC6813-1. docs/ltc681x.md says what is covered. */
#ifndef MODELS_AFE_LTC681X_LTC681X_H
#define MODELS_AFE_LTC681X_LTC681X_H

#include "models/afe/afe.h"

/* Between the second reference and each thermistor. */
#define LTC681X_PULL_UP_OHM 10000

extern const struct afe_chip ltc6811_chip;
extern const struct afe_chip ltc6813_chip;

afe_describer ltc6811_describe, ltc6813_describe;
extern const struct afe_explainer ltc6811_explainer, ltc6813_explainer;

/* Times that vary from part to part, and choices of the board's, that a driver must allow for. */
struct ltc681x_assumptions {
    uint32_t idle_ns;      /* without traffic, a port goes idle */
    uint32_t ready_ns;     /* from idle to ready */
    uint32_t watchdog_ns;  /* without a valid command, a chip sleeps */
    uint32_t wake_ns;      /* from sleep to ready */
    uint32_t reference_ns; /* for the reference to come up */
    uint16_t filter_nf;    /* on each cell input; at least 1 */
    bool first_port_idles; /* as on isoSPI; on plain SPI it does not */
};

extern const struct ltc681x_assumptions ltc681x_default_assumptions;
/* The slow or short end of every range in the data sheet. */
extern const struct ltc681x_assumptions ltc681x_worst_assumptions;

/* Replaces the defaults in a chain that is powered. They last until the next power_on(). */
void ltc681x_assume(struct afe *afe, const struct ltc681x_assumptions *assumptions);

#endif
