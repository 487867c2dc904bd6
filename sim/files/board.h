/* A board file, read and resolved: its figures, its pack, its AFE and how they are wired. */
#ifndef SIM_FILES_BOARD_H
#define SIM_FILES_BOARD_H

#include "models/pack.h"
#include "sim/can/dbc/dbc.h"
#include "sim/files/library.h"
#include "sim/files/wiring.h"

#define LFP_NOMINAL_V 3.2

/* What pin.trip acts on. A breaker is open while the pin is on; a fuse stays so. */
enum trip_device { TRIP_NOTHING, TRIP_BREAKER, TRIP_FUSE };

struct board {
    const char *id;
    struct location at;
    struct figures figures;
    struct cell_type cell;
    struct pack_design pack;
    const struct afe_chip *afe;
    struct afe_options afe_options;
    struct pin_table pins;
    struct sensor_table sensors;
    struct wiring wiring;
    enum trip_device trip_opens;
    int64_t boot_delay_ns; /* from the end of each reset to the start of the firmware */
    const struct dbc *dbc; /* NULL if it names none */
};

/* name is an id or a path, written at `at`. The board lives in the arena. NULL on failure. */
const struct board *board_load(const struct library *library, struct arena *arena, const char *name,
                               struct location at, struct error *err);

/* The same board with some keys changed. It borrows from base. */
const struct board *board_vary(const struct board *base, const struct json *changes,
                               const struct library *library, struct arena *arena,
                               struct error *err);

/* name is an id or a path, written at `at`. NULL on failure. */
const struct dbc *board_find_dbc(const struct library *library, struct arena *arena,
                                 const char *name, struct location at, struct error *err);

/* In both, board may be NULL, for what any board can have. */
static inline const struct pin_table *board_pins(const struct board *board)
{
    return board != NULL ? &board->pins : &default_pins;
}

static inline const struct sensor_table *board_sensors(const struct board *board)
{
    return board != NULL ? &board->sensors : &default_sensors;
}

const struct afe_chip *board_find_afe(const char *name, struct location at, struct error *err);

#endif
