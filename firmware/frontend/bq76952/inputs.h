/* Which of the chip's inputs carry the cells. */
#ifndef FIRMWARE_FRONTEND_BQ76952_INPUTS_H
#define FIRMWARE_FRONTEND_BQ76952_INPUTS_H

#include "firmware/settings/settings.h"

/* A bit for each. False, with a log line, if the settings do not name one for each cell. */
bool bqd_plan_inputs(const struct settings *settings, uint16_t *inputs);

/* Turns a bit for each cell into a bit for each input. */
uint32_t bqd_inputs_of_cells(uint16_t inputs, uint32_t cells);

#endif
