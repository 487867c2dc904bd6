/* Which pins drive a board's gates, and which inputs its thermistors are on. */
#ifndef SIM_FILES_WIRING_H
#define SIM_FILES_WIRING_H

#include "models/afe/afe.h"
#include "sim/files/board_keys.h"
#include "sim/files/figures.h"
#include "sim/files/pins.h"
#include "sim/files/sensors.h"

enum gate { GATE_CHARGE, GATE_DISCHARGE, GATE_PRECHARGE, GATE_COUNT };

/* A gate is on while all of its drivers agree. */
struct gate_wiring {
    bool needs_mcu;
    uint32_t afe_high; /* masks over afe_outputs.pins */
    uint32_t afe_low;
};

struct wiring {
    struct gate_wiring gates[GATE_COUNT];
};

extern const char *const gate_keys[GATE_COUNT];
extern const enum pin_role gate_roles[GATE_COUNT];

bool wiring_read(struct wiring *wiring, const struct figures *figures, const struct afe_chip *chip,
                 struct arena *arena, struct error *err);
/* The table lives in the arena. */
bool wiring_read_sensors(struct sensor_table *table, const struct figures *figures,
                         const struct afe_chip *chip, struct arena *arena, struct error *err);

/* Whether this pin is a gate that the AFE alone drives, whatever the MCU writes to it. */
bool wiring_bypasses_mcu(const struct wiring *wiring, const struct board_pin *pin);

#endif
