/* The BQ76952 in a bus log and in notes. */
#ifndef MODELS_AFE_BQ76952_DESCRIBE_H
#define MODELS_AFE_BQ76952_DESCRIBE_H

#include "models/afe/describe/line.h"

afe_describer bq76952_describe_spi, bq76952_describe_i2c, bq76952_describe_i2c_crc;

extern const struct afe_explainer bq76952_explainer;
extern const struct afe_register bq76952_direct_names[], bq76952_code_names[];

#endif
