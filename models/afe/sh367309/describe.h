/* The SH367309 in a bus log and in notes. */
#ifndef MODELS_AFE_SH367309_DESCRIBE_H
#define MODELS_AFE_SH367309_DESCRIBE_H

#include "models/afe/describe/line.h"

afe_describer sh367309_describe;

extern const struct afe_explainer sh367309_explainer;
extern const struct afe_register sh367309_names[];

#endif
