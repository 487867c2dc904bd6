/* The whole firmware: its settings, the state that modules share, and each module's own memory. */
#ifndef FIRMWARE_BMS_H
#define FIRMWARE_BMS_H

#include "firmware/bank/bank.h"
#include "firmware/core/state.h"
#include "firmware/gauge/gauge.h"
#include "firmware/inverter/inverter.h"
#include "firmware/panel/panel.h"
#include "firmware/policy/balance.h"
#include "firmware/policy/emergency.h"
#include "firmware/policy/heater.h"
#include "firmware/policy/hot_plug.h"
#include "firmware/policy/limiter.h"
#include "firmware/policy/mode.h"
#include "firmware/policy/precharge.h"
#include "firmware/policy/protection.h"
#include "firmware/policy/switches.h"
#include "firmware/power/power.h"
#include "firmware/sensing/acquire.h"
#include "firmware/sensing/cells.h"
#include "firmware/sensing/diagnosis.h"
#include "firmware/sensing/temperatures.h"
#include "firmware/services.h"
#include "firmware/settings/settings.h"

#define BMS_TICK_MS        10U
#define BMS_TICKS_PER_PASS 10U

struct bms {
    struct settings settings;
    struct state state;
    uint32_t tick; /* of the present second */

    /* Each of these belongs to the module of its name. */
    struct acquire acquire;
    struct cells cells;
    struct temperatures temperatures;
    struct modes modes;
    struct protection protection;
    struct precharge precharge;
    struct hot_plug hot_plug;
    struct limiter limiter;
    struct switches switches;
    struct diagnosis diagnosis;
    struct gauge gauge;
    struct balance balance;
    struct heater heater;
    struct emergency emergency;
    struct power power;
    struct panel panel;
    struct inverter inverter;
    struct bank bank;
    struct services services;
};

/* bms is all zero. Call once after reset, then bms_tick() for ever. */
void bms_start(struct bms *bms);
/* Does one tick's work and waits for the next tick. */
void bms_tick(struct bms *bms);

/* Call after changing bms->settings at run time. False if the board cannot work with them: put the
 * old ones back and call it again. */
bool bms_settings_changed(struct bms *bms);

#endif
