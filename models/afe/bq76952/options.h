/* The BQ76952's options, and the bus on which they make it start. */
#ifndef MODELS_AFE_BQ76952_OPTIONS_H
#define MODELS_AFE_BQ76952_OPTIONS_H

#include "models/afe/afe.h"

extern const struct afe_option bq76952_options[];

/* The Comm Type of the part as it left the factory. */
uint8_t bq_factory_comm_type(const struct afe_chip *chip, const struct afe_options *options);
const struct afe_chip *bq_variant(const struct afe_chip *chip, const struct afe_options *options);

#endif
