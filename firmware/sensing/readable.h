/* The span in which a reading is believed. Outside it the sensor counts as failed. */
#ifndef FIRMWARE_SENSING_READABLE_H
#define FIRMWARE_SENSING_READABLE_H

#define LOWEST_REAL_MV  1000
#define HIGHEST_REAL_MV 4500
#define COLDEST_DECIC   (-550)
#define HOTTEST_DECIC   1750

struct settings;

/* Logs each trip or release point in use that readings cannot lie on both sides of. The board still
 * runs, since a reading out there opens both FETs as a failed sensor. */
void readable_note_limits(const struct settings *settings);

#endif
