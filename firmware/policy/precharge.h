/* Fills the load's capacitance through a resistor before the discharge FET first closes. */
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
    int32_t n_failures;
    uint32_t sampled_ms;
    int32_t sampled_permille;
};

bool precharge_start(struct bms *bms);
void precharge_pass(struct bms *bms);

#endif
