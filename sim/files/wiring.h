/* Which pins drive a board's gates, and which inputs its thermistors are on. */
#ifndef SIM_FILES_WIRING_H
#define SIM_FILES_WIRING_H

#include "models/afe/afe.h"
#include "sim/files/board_keys.h"
#include "sim/files/figures.h"

enum gate { GATE_CHARGE, GATE_DISCHARGE, GATE_PRECHARGE, GATE_COUNT };

/* A gate is on while all of its drivers agree. */
struct gate_wiring {
    bool needs_mcu;
    uint32_t afe_high; /* masks over afe_outputs.pins */
    uint32_t afe_low;
};

/* The cell NTCs come first, from 0. */
enum { NTC_AMBIENT = BOARD_MAX_CELL_NTCS, NTC_FET, NTC_SLOTS };

enum ntc_reader { NTC_NOT_FITTED, NTC_ON_AFE, NTC_ON_ADC };

struct ntc_wiring {
    enum ntc_reader reader;
    int channel;
};

struct wiring {
    struct gate_wiring gates[GATE_COUNT];
    struct ntc_wiring ntcs[NTC_SLOTS];
};

/* "1" to "8", "ambient", "fet", then NULL. */
extern const char *const ntc_names[NTC_SLOTS + 1];
extern const char *const gate_keys[GATE_COUNT];

bool wiring_read(struct wiring *wiring, const struct figures *figures, const struct afe_chip *chip,
                 struct arena *arena, struct error *err);

#endif
