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

/* Only an isoSPI port goes idle. */
enum ltc681x_port { LTC681X_SPI, LTC681X_ISOSPI, LTC681X_USUAL_PORT };

/* Times that vary from part to part, and choices of the board's, that a driver must allow for.
 * Each member has a row in options.c. */
struct ltc681x_assumptions {
    uint32_t idle_ns;      /* without traffic, a port goes idle */
    uint32_t ready_ns;     /* from idle to ready */
    uint32_t watchdog_ns;  /* without a valid command, a chip sleeps */
    uint32_t wake_ns;      /* from sleep to ready */
    uint32_t reference_ns; /* for the reference to come up */
    uint16_t filter_nf;    /* on each cell input; at least 1 */
    uint8_t first_port;    /* an enum ltc681x_port */
};

extern const struct afe_option ltc681x_options[];

#endif
