#include "sim/bench/signals/afe_signals.h"

static double read_warnings(const struct bench *bench, int index)
{
    (void)index;
    double count = 0;
    for (int warning = 0; warning < AFE_WARNINGS; warning++) {
        count += bench->afe.warnings[warning];
    }
    return count;
}

static double read_bleeding(const struct bench *bench, int index)
{
    (void)index;
    int count = 0;
    for (int word = 0; word < AFE_CELL_WORDS; word++) {
        count += __builtin_popcount(bench->bleed_switches[word]);
    }
    return count;
}

static double read_transactions(const struct bench *bench, int index)
{
    (void)index;
    return (double)bench->afe.n_transactions;
}

/* clang-format off */
const struct signal_kind afe_signal_kinds[] = {
    {"afe.warnings", "how often the firmware has broken a rule of the AFE's data sheet", {MEASURE_COUNT, 0, 0}, .read = read_warnings, ALWAYS_SEEN},
    {"afe.bleeding", "how many bleed switches are closed at this instant", {MEASURE_COUNT, 0, 0}, .read = read_bleeding, ALWAYS_SEEN},
    {"afe.transactions", "the SPI frames or I2C transactions that the firmware has made", {MEASURE_COUNT, 0, 0}, .read = read_transactions},
    {0},
};
/* clang-format on */
