/* Fills the load's capacitance through a resistor before the discharge FET closes. */
#ifndef FIRMWARE_POLICY_PRECHARGE_H
#define FIRMWARE_POLICY_PRECHARGE_H

#include <stdbool.h>
#include <stdint.h>

struct bms;

enum precharge_phase { PRECHARGE_DONE, PRECHARGE_WAITING, PRECHARGE_RUNNING, PRECHARGE_FAILED };

struct precharge {
    enum precharge_phase phase;
    uint32_t entered_ms;
    bool judges_load;
    bool reclosing;
    uint32_t stopped_ms;
    int32_t barred_ms; /* from then, the AFE would not let the FET close */
    int32_t n_failures;
    uint32_t sampled_ms;
    int32_t sampled_permille;
    int32_t sampled_ma;
};

/* A load that runs on through a reset looks like a short through the resistor, so it is not judged.
 * The short-circuit comparator remains to catch a real one. */
void precharge_start(struct bms *bms, bool load_may_run);
void precharge_pass(struct bms *bms);

#endif
