/* The limits. board.json states the same ones, and the tests hold this table to them. */
#include "protection.h"

#include "port.h"

enum side { ABOVE, BELOW };

/* clang-format off */
static const struct rule {
    const char *name;
    enum reading watches;
    enum side trips_when;
    int32_t trip;
    int32_t release;
    uint32_t trip_ms;
    uint32_t release_ms;
    unsigned stops;
} rules[] = {
    {"cell overvoltage",      MAX_CELL_MV,    ABOVE,   3650,   3450, 1000,  1000, STOP_CHARGE},
    {"cell undervoltage",     MIN_CELL_MV,    BELOW,   2600,   3000, 1000,  1000, STOP_DISCHARGE},
    {"too hot to charge",     MAX_TEMP_DECIC, ABOVE,    500,    450, 1000,  1000, STOP_CHARGE},
    {"too cold to charge",    MIN_TEMP_DECIC, BELOW,      0,     50, 1000,  1000, STOP_CHARGE},
    {"too hot to discharge",  MAX_TEMP_DECIC, ABOVE,    600,    550, 1000,  1000, STOP_DISCHARGE},
    /* An open FET ends an overcurrent at once, so the time to release is the time to retry. */
    {"charge overcurrent",    CURRENT_MA,     ABOVE,  25000,  25000, 2000, 30000, STOP_CHARGE},
    {"discharge overcurrent", CURRENT_MA,     BELOW, -30000, -30000, 2000, 30000, STOP_DISCHARGE},
    {"NTC open",              MIN_TEMP_DECIC, BELOW,   -500,   -450,  500,  1000, STOP_BOTH},
    {"NTC shorted",           MAX_TEMP_DECIC, ABOVE,   1500,   1450,  500,  1000, STOP_BOTH},
};
/* clang-format on */

#define N_RULES (sizeof rules / sizeof rules[0])

static struct state {
    bool tripped;
    bool changing;
    uint32_t changing_since_ms;
} states[N_RULES];

static void update(const struct rule *rule, struct state *state, int32_t value, uint32_t now_ms)
{
    const int32_t level = state->tripped ? rule->release : rule->trip;
    const bool beyond = rule->trips_when == ABOVE ? value > level : value < level;
    if (!state->changing) {
        state->changing_since_ms = now_ms;
    }
    state->changing = beyond != state->tripped;
    const uint32_t delay_ms = state->tripped ? rule->release_ms : rule->trip_ms;
    if (state->changing && now_ms - state->changing_since_ms >= delay_ms) {
        *state = (struct state){.tripped = beyond};
        port_log(rule->name, beyond ? "trips" : "releases");
    }
}

unsigned protection_update(const int32_t readings[READINGS], uint32_t now_ms)
{
    unsigned stops = 0;
    for (size_t i = 0; i < N_RULES; i++) {
        update(&rules[i], &states[i], readings[rules[i].watches], now_ms);
        stops |= states[i].tripped ? rules[i].stops : 0;
    }
    return stops;
}
