#include "sim/bench/faults.h"

#include "models/afe/layout.h"
#include "sim/bench/bank.h"

/* A charger without regulation: well past any cell's limit. */
#define RUNAWAY_V_PER_CELL 4.5
/* A dead short still has its contact resistance, and the solver needs a finite conductance. */
#define MIN_SHORT_OHM 1e-6

static double amount(const double *amounts)
{
    return amounts != NULL ? amounts[0] : 0;
}

static double conductance(const double *ohms)
{
    return ohms != NULL ? 1 / fmax(ohms[0], MIN_SHORT_OHM) : 0;
}

static void external_short(struct bench *bench, int place, const double *amounts)
{
    (void)place;
    bench->bank->outside->short_siemens = conductance(amounts);
}

static void cell_short(struct bench *bench, int cell, const double *amounts)
{
    pack_set_internal_short(&bench->pack, cell, conductance(amounts));
}

static void open_wire(struct bench *bench, int cell, const double *amounts)
{
    uint32_t *word = &bench->afe.in.open_wires[cell / 32];
    const uint32_t bit = 1U << (cell % 32);
    *word = amounts != NULL ? *word | bit : *word & ~bit;
    if (amounts != NULL) {
        bench->afe.in.filter_nf = (uint16_t)lround(amounts[0] * 1e9);
    }
}

static void busbar(struct bench *bench, int cell, const double *amounts)
{
    pack_set_extra_busbar(&bench->pack, cell, amount(amounts));
}

/* Clearing one kind of failure leaves the other kind in place. */
static void fail_ntc(struct bench *bench, int slot, enum ntc_health failure, bool failed)
{
    enum ntc_health *health = &bench->ntcs.slots[slot].health;
    *health = failed ? failure : *health == failure ? NTC_HEALTHY : *health;
}

static void ntc_open(struct bench *bench, int slot, const double *amounts)
{
    fail_ntc(bench, slot, NTC_OPEN, amounts != NULL);
}

static void ntc_short(struct bench *bench, int slot, const double *amounts)
{
    fail_ntc(bench, slot, NTC_SHORTED, amounts != NULL);
}

static void fail_fet(struct bench *bench, int fet, enum fet_health failure, bool failed)
{
    enum fet_health *health = fet == 0 ? &bench->pack.in.charge_fet : &bench->pack.in.discharge_fet;
    *health = failed ? failure : *health == failure ? FET_HEALTHY : *health;
}

static void fet_stuck_on(struct bench *bench, int fet, const double *amounts)
{
    fail_fet(bench, fet, FET_STUCK_ON, amounts != NULL);
}

static void fet_stuck_off(struct bench *bench, int fet, const double *amounts)
{
    fail_fet(bench, fet, FET_STUCK_OFF, amounts != NULL);
}

static void current_offset(struct bench *bench, int place, const double *amounts)
{
    (void)place;
    bench->afe.current_offset_a = amount(amounts);
}

static void current_gain(struct bench *bench, int place, const double *amounts)
{
    (void)place;
    bench->afe.current_gain_error = amount(amounts);
}

static void charger_runaway(struct bench *bench, int place, const double *amounts)
{
    (void)place;
    const double unregulated_v = RUNAWAY_V_PER_CELL * bench->board->pack.n_cells;
    bench->bank->charger.runaway_v =
        amounts != NULL && amounts[0] == 0 ? unregulated_v : amount(amounts);
    bench->bank->charger.runaway_a = amounts != NULL ? amounts[1] : 0;
}

static void bus_noise(struct bench *bench, int place, const double *amounts)
{
    (void)place;
    bench->afe.corrupt_share = amount(amounts);
}

static void afe_dead(struct bench *bench, int outputs, const double *amounts)
{
    bench->afe.health = amounts == NULL ? AFE_HEALTHY
                        : outputs == 0  ? AFE_DEAD_HOLDING
                                        : AFE_DEAD_OFF;
}

static void afe_failure(struct bench *bench, int failure, const double *amounts)
{
    uint16_t *failures = &bench->afe.in.failures;
    const unsigned bit = 1U << failure;
    *failures = (uint16_t)(amounts != NULL ? *failures | bit : *failures & ~bit);
}

static bool emulates_failure(const struct afe_chip *chip, int failure)
{
    return (chip->failures >> failure & 1) != 0;
}

static unsigned chip_of(const struct board *board, int cell)
{
    struct afe_layout layout;
    afe_lay_out(&layout, board->afe, (unsigned)board->pack.n_cells, &board->afe_options);
    return afe_layout_chip_of(&layout, (unsigned)cell);
}

/* A chip that stands alone is a chain of one. Of several breaks, the lowest counts. */
static void chain_break(struct bench *bench, int cell, const double *amounts)
{
    struct afe_link *link = &bench->afe;
    const bool chained = bench->board->afe->cells_per_chip > 0;
    const uint32_t chip = UINT32_C(1) << (chained ? chip_of(bench->board, cell) : 0U);
    link->cut_before = amounts != NULL ? link->cut_before | chip : link->cut_before & ~chip;
    link->in.chain_break = (uint32_t)__builtin_ffs((int)link->cut_before);
    link->bus_cut = !chained && link->cut_before != 0;
}

static void afe_reset(struct bench *bench, int place, const double *amounts)
{
    (void)place;
    (void)amounts;
    afe_link_restart(&bench->afe);
}

static void mcu_reset(struct bench *bench, int place, const double *amounts)
{
    (void)place;
    bench_reset_mcu(bench, PACKSIM_RESET_PIN, to_ns(amount(amounts)));
}

static void power_cycle(struct bench *bench, int place, const double *amounts)
{
    (void)place;
    const int64_t length_ns = to_ns(amount(amounts));
    const int64_t earlier_cut_ends_ns =
        bench->power_returns_ns != NEVER ? bench->power_returns_ns : 0;
    bench_reset_mcu(bench, PACKSIM_RESET_POWER_ON, length_ns);
    bench->power_returns_ns = later(bench->now_ns + length_ns, earlier_cut_ends_ns);
}

#define BUS_FAULT(name, field, value)                                                              \
    static void name(struct bench *bench, int place, const double *amounts)                        \
    {                                                                                              \
        (void)place;                                                                               \
        bench->bank->inverter_bus.faults.field = value;                                            \
    }

BUS_FAULT(can_silence, can_silent, amounts != NULL)
BUS_FAULT(can_loss, can_loss_share, amount(amounts))
BUS_FAULT(can_corruption, can_corrupt_share, amount(amounts))
BUS_FAULT(rs485_silence, rs485_silent, amounts != NULL)
BUS_FAULT(rs485_corruption, rs485_corrupt_share, amount(amounts))

static void pack_bus_silent(struct bench *bench, int place, const double *amounts)
{
    (void)place;
    bench->bank->pack_bus.ports[bench->index].silent = amounts != NULL;
}

static void chain_open(struct bench *bench, int place, const double *amounts)
{
    (void)place;
    bench->chain_open = amounts != NULL;
}

static const char *const fets[] = {"charge", "discharge", NULL};
static const char *const dead_outputs[] = {"hold", "off", NULL};
static const char *const afe_parts[AFE_FAILURES + 1] = {
    [AFE_FAILS_SETTINGS] = "settings",
    [AFE_FAILS_CONVERTER] = "converter",
    [AFE_FAILS_ALERT] = "alert",
    [AFE_FAILS_MULTIPLEXER] = "multiplexer",
    [AFE_FAILS_REFERENCE_HIGH] = "reference_high",
    [AFE_FAILS_REFERENCE_LOW] = "reference_low",
    [AFE_FAILS_CELL_BIT_HIGH] = "cell_bit_high",
    [AFE_FAILS_CELL_BIT_LOW] = "cell_bit_low",
    [AFE_FAILS_GPIO_BIT_LOW] = "gpio_bit_low",
};

/* clang-format off */
#define ON_CELL        .place = {"cell", PLACE_CELL, NULL, false}
#define ON_NTC         .place = {"ntc", PLACE_NTC, NULL, false}
#define ON_FET         .place = {"fet", PLACE_NONE, fets, false}
#define RESISTANCE     .amounts = {{"resistance", {MEASURE_RESISTANCE, 0, 1e6}, NAN, NULL}}
#define RATE           .amounts = {{"rate", {MEASURE_PERCENT, 0, 1}, 0.05, NULL}}
#define LASTS(seconds) .amounts = {{"for", {MEASURE_TIME, 1e-6, 400 * SECONDS_PER_DAY}, seconds, NULL}}, .momentary = true
#define NEEDS(what)    .needs = {NEEDS_##what, NULL}
#define WIRE(name)     .needs = {NEEDS_WIRE, name}

const struct fault_kind fault_kinds[] = {
    {"short", "a short across the terminals", RESISTANCE, .apply = external_short, .reach = ON_SHARED_BUS, NEEDS(SHORT)},
    {"cell_short", "a short inside a cell, which drains and heats it", ON_CELL, RESISTANCE, .apply = cell_short, NEEDS(NOTHING)},
    {"open_wire", "the sense wire on top of a cell breaks", ON_CELL,
     .amounts = {{"filter", {MEASURE_CAPACITANCE, 1e-8, 1e-5}, 0, "an open wire's filter"}}, .apply = open_wire, NEEDS(NOTHING)},
    {"busbar", "a loose joint inside a cell's sense wires", ON_CELL, RESISTANCE, .apply = busbar, NEEDS(NOTHING)},
    {"ntc_open", "a thermistor is open", ON_NTC, .apply = ntc_open, NEEDS(SENSOR)},
    {"ntc_short", "a thermistor is shorted", ON_NTC, .apply = ntc_short, NEEDS(SENSOR)},
    {"fet_stuck_on", "a FET conducts whatever its gate does", ON_FET, .apply = fet_stuck_on, NEEDS(NOTHING)},
    {"fet_stuck_off", "a FET never turns on; its body diode remains", ON_FET, .apply = fet_stuck_off, NEEDS(NOTHING)},
    {"current_offset", "the current sensor reads this much more",
     .amounts = {{"current", {MEASURE_CURRENT, -1e5, 1e5}, NAN, NULL}}, .apply = current_offset, NEEDS(CURRENT)},
    {"current_gain", "the current sensor's gain is off; -100 % reads nothing",
     .amounts = {{"error", {MEASURE_PERCENT, -2, 10}, NAN, NULL}}, .apply = current_gain, NEEDS(CURRENT)},
    {"charger_runaway", "the charger ignores its settings: 4.5 V a cell unless told otherwise",
     .amounts = {{"voltage", {MEASURE_VOLTAGE, 0.1, 1e4}, 0, NULL}, {"current", {MEASURE_CURRENT, 1e-3, 1e5}, 0, NULL}},
     .apply = charger_runaway, .reach = ON_SHARED_BUS, NEEDS(NOTHING)},
    {"bus_noise", "one bit flips in this share of the AFE's bus frames", RATE, .apply = bus_noise, NEEDS(NOTHING)},
    {"can_silence", "no CAN frame gets through, either way", .apply = can_silence, .reach = ON_SHARED_BUS, NEEDS(CAN)},
    {"can_loss", "this share of the CAN frames is lost", RATE, .apply = can_loss, .reach = ON_SHARED_BUS, NEEDS(CAN)},
    {"can_corruption", "one data bit flips, unnoticed, in this share of the CAN frames", RATE, .apply = can_corruption, .reach = ON_SHARED_BUS, NEEDS(CAN)},
    {"rs485_silence", "no byte gets through on the inverter's RS485, either way", .apply = rs485_silence, .reach = ON_SHARED_BUS, NEEDS(RS485)},
    {"rs485_corruption", "one bit flips in this share of the bytes on the inverter's RS485", RATE, .apply = rs485_corruption, .reach = ON_SHARED_BUS, NEEDS(RS485)},
    {"afe_dead", "the AFE stops answering and protecting; its outputs hold or go off",
     .place = {"outputs", PLACE_NONE, dead_outputs, true}, .apply = afe_dead, NEEDS(NOTHING)},
    {"afe_failure", "one part of the AFE fails, and the chip goes on answering",
     .place = {"part", PLACE_NONE, afe_parts, false}, .apply = afe_failure, .suits = emulates_failure},
    {"chain_break", "the bus breaks just before the AFE chip that measures this cell", ON_CELL, .apply = chain_break, NEEDS(CHIP_CHAIN)},
    {"afe_reset", "the AFE alone restarts with its default settings", .apply = afe_reset, .momentary = true, NEEDS(NOTHING)},
    {"mcu_reset", "the MCU alone is held in reset", LASTS(1e-3), .apply = mcu_reset, WIRE("reset")},
    {"power_cycle", "the MCU and the AFE lose power", LASTS(0.1), .apply = power_cycle, WIRE("power")},
    {"pack_bus_silent", "a pack of a bank neither sends nor hears on the pack bus", .apply = pack_bus_silent, .reach = ON_PACK_OF_BANK},
    {"chain_open", "the addressing wire into a pack of a bank breaks", .apply = chain_open, .reach = ON_PACK_OF_BANK},
    {0},
};
/* clang-format on */

void fault_apply(const struct fault_kind *kind, struct bench *bench, int place,
                 const double *amounts)
{
    if (place != INDEX_ALL) {
        kind->apply(bench, place, amounts);
    } else if (kind->place.choices != NULL) {
        for (int i = 0; kind->place.choices[i] != NULL; i++) {
            kind->apply(bench, i, amounts);
        }
    } else {
        for (int i = -1; place_next(kind->place.kind, bench->board, &i);) {
            if (amounts == NULL || place_is_covered(bench->board, kind->place.kind, INDEX_ALL, i)) {
                kind->apply(bench, i, amounts);
            }
        }
    }
}
