/* The state of charge of an LFP cell at rest. */
#ifndef FIRMWARE_GAUGE_OCV_H
#define FIRMWARE_GAUGE_OCV_H

#include <stdint.h>

/* 0 to 1000, midway between the curves after charge and after discharge. */
int32_t ocv_soc_permille(int32_t cell_decimv);

#endif
