#include "sim/bench/signals/bank_signals.h"

#include "sim/bench/pins.h"

static struct cable *cable_of(const struct bench *bench)
{
    return &bench->bank->dc.cables[bench->index];
}

SIGNAL_READER(read_voltage, bench->bank->dc.voltage_v)
SIGNAL_READER(read_current, bench->bank->dc.current_a)
SIGNAL_READER(read_count, bench->bank->n_packs)
SIGNAL_READER(read_bytes, (double)bench->bank->pack_bus.n_bytes)
SIGNAL_READER(read_collisions, (double)bench->bank->pack_bus.n_collisions)
SIGNAL_READER(read_connected, cable_of(bench)->connected)
SIGNAL_READER(read_resistance, cable_of(bench)->ohm)
SIGNAL_READER(read_cable_current, cable_of(bench)->current_a)
SIGNAL_READER(read_address, bench->address)
SIGNAL_READER(read_pin, pins_read(bench, (enum packsim_pin)index))

static double read_soc(const struct bench *bench, int index)
{
    (void)index;
    const struct dc_bus *dc = &bench->bank->dc;
    double charge_ah = 0;
    double capacity_ah = 0;
    for (int i = 0; i < dc->n_packs; i++) {
        const double own_ah = pack_capacity_ah(dc->packs[i]);
        charge_ah += pack_soc(dc->packs[i]) * own_ah;
        capacity_ah += own_ah;
    }
    return charge_ah / capacity_ah;
}

static void set_connected(struct bench *bench, int index, double on)
{
    (void)index;
    cable_of(bench)->connected = on != 0;
}

static void set_resistance(struct bench *bench, int index, double ohm)
{
    (void)index;
    cable_of(bench)->ohm = ohm;
}

static void set_address(struct bench *bench, int index, double address)
{
    (void)index;
    bench->address = (uint8_t)lround(address);
}

/* clang-format off */
const struct signal_kind bank_signal_kinds[] = {
    {"bank.voltage", "on a bank's DC bus", {MEASURE_VOLTAGE, 0, 0}, .read = read_voltage, .is_shared = true},
    {"bank.current", "from the DC bus into all its packs; charge is positive", {MEASURE_CURRENT, 0, 0}, .read = read_current, .is_shared = true},
    {"bank.soc", "the mean over all the packs' cells, connected or not", {MEASURE_PERCENT, 0, 0}, .read = read_soc, .is_shared = true},
    {"bank.packs", "how many packs the bank has", {MEASURE_COUNT, 0, 0}, .read = read_count, .is_shared = true},
    {"pack_bus.bytes", "how many bytes the pack bus has carried", {MEASURE_COUNT, 0, 0}, .read = read_bytes, .is_shared = true},
    {"pack_bus.collisions", "how many of them two talkers have garbled", {MEASURE_COUNT, 0, 0}, .read = read_collisions, .is_shared = true},
    {"cable.connected", "the pack's cable is on the DC bus", {MEASURE_SWITCH, 0, 1}, .read = read_connected, .set = set_connected},
    {"cable.resistance", "both of its leads", CABLE_RANGE, .read = read_resistance, .set = set_resistance},
    {"cable.current", "into the pack's terminals, the heater's current included", {MEASURE_CURRENT, 0, 0}, .read = read_cable_current},
    {"address", "the pack's address switches", ADDRESS_RANGE, .read = read_address, .set = set_address},
    {PINS(CHAIN_IN), .read = read_pin},
    {PINS(CHAIN_OUT), .read = read_pin},
    {0},
};
/* clang-format on */

bool signal_needs_bank(struct signal signal)
{
    const struct signal_kind *kind = bank_signal_kinds;
    while (kind->name != NULL && kind != signal.kind) {
        kind++;
    }
    return kind->name != NULL;
}

double bank_signal_read(struct signal signal, const struct bank *bank)
{
    double found =
        signal.kind->read(bank->benches[signal.pack > 0 ? signal.pack - 1 : 0], signal.index);
    for (int i = 1; signal.pack < 0 && i < bank->n_packs; i++) {
        const double value = signal.kind->read(bank->benches[i], signal.index);
        if (isnan(value) || (signal.pack == INDEX_MAX ? value > found : value < found)) {
            found = value;
        }
    }
    return found;
}
