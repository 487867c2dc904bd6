/* The chain's options. Each time is held to the data sheet's range, so whatever a board states, a
 * driver is warned only if it breaks a limit of the data sheet. */
#include "models/afe/ltc681x/state.h"

#define MEMBER(member) AFE_MEMBER(struct ltc, assume.member)

static const char *const port_names[] = {[LTC681X_SPI] = "spi", [LTC681X_ISOSPI] = "isospi", NULL};

/* clang-format off */
const struct afe_option ltc681x_options[] = {
    /* name, kind, default, least, most */
    {"first_port", AFE_OPTION_CHOICE, LTC681X_USUAL_PORT, LTC681X_SPI, LTC681X_ISOSPI,
     MEMBER(first_port), .choices = port_names,
     .fallback_text = "spi for a lone chip, isospi for a chain",
     .meaning = "how the MCU reaches chip 1; plain SPI never goes idle"},
    {"chips", AFE_OPTION_CHIPS, 0, 1, LTC_MAX_CHIPS,
     .fallback_text = "as few as will do",
     .meaning = "how many chips the chain has"},
    {"cell_inputs", AFE_OPTION_INPUTS,
     .fallback_text = "evenly, from input 1 of each chip",
     .meaning = "the inputs that carry cells; the others are shorted"},
    {"idle_time", AFE_OPTION_TIME_NS, 5500 * AFE_US, 4300 * AFE_US, 6700 * AFE_US, MEMBER(idle_ns),
     .meaning = "an isoSPI port goes idle after this long without traffic"},
    {"ready_time", AFE_OPTION_TIME_NS, 8 * AFE_US, AFE_US, 10 * AFE_US, MEMBER(ready_ns),
     .meaning = "a port takes this long from idle to ready"},
    {"watchdog_time", AFE_OPTION_TIME_NS, 2000 * AFE_MS, 1800 * AFE_MS, 2200 * AFE_MS,
     MEMBER(watchdog_ns),
     .meaning = "a chip sleeps after this long without a valid command"},
    {"wake_time", AFE_OPTION_TIME_NS, 200 * AFE_US, 10 * AFE_US, 400 * AFE_US, MEMBER(wake_ns),
     .meaning = "a chip takes this long from sleep to ready"},
    {"reference_time", AFE_OPTION_TIME_NS, 3500 * AFE_US, 2700 * AFE_US, 4400 * AFE_US,
     MEMBER(reference_ns),
     .meaning = "the reference takes this long to come up"},
    {"filter", AFE_OPTION_CAPACITANCE_NF, 10, 1, 10000, MEMBER(filter_nf),
     .meaning = "the capacitor on each cell input, which slows the open-wire test"},
    {0},
};
/* clang-format on */
