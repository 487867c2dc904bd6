/* The pages' text. */
#include "tests/firmware/pages.h"

#include <string.h>

#include "tests/support/test.h"

#define FIGURE(rule, name, value) rule "." name "=" #value "\n"
#define TRIP(rule, trip, delay)                                                                    \
    FIGURE(rule, "enabled", 1) FIGURE(rule, "trip", trip) FIGURE(rule, "delay", delay)
#define LEVEL(rule, trip, release, delay) TRIP(rule, trip, delay) FIGURE(rule, "release", release)
#define RETRY(rule, trip, delay, retry)   TRIP(rule, trip, delay) FIGURE(rule, "retry", retry)
#define LOCK(rule, on, after)             FIGURE(rule, "lock", on) FIGURE(rule, "lock_after", after)

/* clang-format off */
static const char enjie_1103d[] =
    "afe=bq76952\ncells=16\ncapacity=50\ncircuit.shunt=0.0002\n"
    "ntc.count=4\nntc.resistance=10000\nntc.beta=3435\n"
    "wiring.ntc.1=afe.ts1\nwiring.ntc.2=afe.ts3\nwiring.ntc.3=afe.dfetoff\nwiring.ntc.4=afe.ts2\n"
    "wiring.ntc.ambient=adc.0\nwiring.ntc.fet=adc.1\n"
    "mode.charge.enter=0.1\nmode.charge.leave=0.05\n"
    "mode.discharge.enter=0.1\nmode.discharge.leave=0.05\n"
    "precharge.time=2\novervoltage.release_current=10\nundervoltage.release_current=3\n"
    "overcurrent.count_reset=300\nfailsafe.afe=1\nfailsafe.open_wire=8\nfailsafe.ntc=2\n"
    LEVEL("alarm.cell_overvoltage", 3.5, 3.4, 1)
    LEVEL("alarm.discharge_overcurrent", 55, 53, 1)
    LEVEL("alarm.low_soc", 15, 17, 1)
    LEVEL("protection.cell_overvoltage", 3.65, 3.4, 1)
    LEVEL("protection.cell_undervoltage", 2.7, 3.1, 1)
    LEVEL("protection.pack_overvoltage", 57.6, 54, 1)
    LEVEL("protection.pack_undervoltage", 43.2, 48, 1)
    LEVEL("protection.charge_overtemperature", 55, 50, 1)
    LEVEL("protection.charge_undertemperature", -10, 0, 1)
    LEVEL("protection.discharge_overtemperature", 55, 50, 1)
    LEVEL("protection.discharge_undertemperature", -15, 0, 1)
    LEVEL("protection.ambient_overtemperature", 70, 55, 1)
    LEVEL("protection.ambient_undertemperature", -10, 0, 1)
    LEVEL("protection.fet_overtemperature", 100, 85, 1)
    RETRY("protection.charge_overcurrent", 60, 10, 60)
    RETRY("protection.discharge_overcurrent", 60, 10, 60)
    RETRY("protection.discharge_overcurrent_2", 150, 0.03, 60)
    LOCK("protection.discharge_overcurrent_2", 0, 5)
    RETRY("protection.short_circuit", 300, 0.0003, 60)
    LOCK("protection.short_circuit", 1, 5);

const char enjie_1204[] =
    "cells=4\ncircuit.shunt=0.0001\n"
    "overvoltage.release_current=3\novervoltage.release_inside_trip=1\n"
    LEVEL("protection.pack_overvoltage", 14.2, 13.2, 1)
    LEVEL("protection.pack_undervoltage", 10.4, 11.2, 1)
    RETRY("protection.discharge_overcurrent", 210, 10, 60)
    RETRY("protection.discharge_overcurrent_2", 300, 0.1, 60)
    RETRY("protection.short_circuit", 800, 0.0003, 60);

const char seplos_v3[] =
    "precharge.time=3\nprecharge.done=80\nprecharge.short=10\nprecharge.abnormal=20\n"
    "overcurrent.release_current=3\n"
    RETRY("protection.discharge_overcurrent", 160, 10, 60)
    RETRY("protection.discharge_overcurrent_2", 250, 0.3, 60)
    RETRY("protection.short_circuit", 500, 0.0003, 60);

const char kosun_48300[] =
    "circuit.shunt=0.000125\nntc.beta=3950\nprecharge.time=3\n"
    LEVEL("protection.cell_undervoltage", 2.5, 3.0, 3)
    LEVEL("protection.cell_difference", 0.8, 0.5, 1)
    LEVEL("protection.pack_undervoltage", 40, 48, 3)
    LEVEL("protection.charge_overtemperature", 55, 50, 3)
    LEVEL("protection.charge_undertemperature", -1, 5, 3)
    LEVEL("protection.discharge_overtemperature", 60, 55, 3)
    RETRY("protection.charge_overcurrent", 315, 3, 600)
    LOCK("protection.charge_overcurrent", 1, 3)
    RETRY("protection.charge_overcurrent_2", 350, 0.5, 600)
    RETRY("protection.discharge_overcurrent", 315, 3, 60)
    RETRY("protection.discharge_overcurrent_2", 350, 0.5, 60)
    RETRY("protection.short_circuit", 480, 0.0003, 60)
    LOCK("protection.short_circuit", 1, 3);
/* clang-format on */

const char *page_with(const char *lines)
{
    return test_format("%s%s", lines, enjie_1103d);
}

const char *page_without(const char *prefix)
{
    const char *page = "";
    for (const char *line = enjie_1103d; *line != '\0'; line = strchr(line, '\n') + 1) {
        if (strncmp(line, prefix, strlen(prefix)) != 0) {
            page = test_format("%s%.*s\n", page, (int)strcspn(line, "\n"), line);
        }
    }
    return page;
}
