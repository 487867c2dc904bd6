#include "sim/bench/signals/signals.h"

#include "sim/bench/pins.h"
#include "sim/bench/signals/bank_signals.h"

SIGNAL_READER(read_time, to_seconds(bench->now_ns))
SIGNAL_READER(read_pack_voltage, bench->pack.voltage_v)
SIGNAL_READER(read_pack_current, bench->pack.current_a)
SIGNAL_READER(read_pack_soc, pack_soc(&bench->pack))
SIGNAL_READER(read_terminal, bench->pack.terminal_v)
SIGNAL_READER(read_ambient, bench->pack.ambient_c)
SIGNAL_READER(read_fet_temperature, bench->pack.fet_c)
SIGNAL_READER(read_ntc, thermistor_celsius(&bench->ntcs, index))
SIGNAL_READER(read_output, (double)(bench->pins >> index & 1))
SIGNAL_READER(read_input, pins_read(bench, (enum packsim_pin)index))
SIGNAL_READER(read_breaker, bench->pack.in.breaker_open)
SIGNAL_READER(read_green, __builtin_popcount(bench->strip.green))
SIGNAL_READER(read_red, __builtin_popcount(bench->strip.red))
SIGNAL_READER(read_awake, bench->pack.awake)

static inline double further(double a, double b, bool up)
{
    return (up ? a > b : a < b) ? a : b;
}

/* In four runs side by side, because conditions ask for this at every step. */
static inline double extreme(const double *values, int n, bool up)
{
    double best[4] = {values[0], values[0], values[0], values[0]};
    for (; n % 4 != 0; n--) {
        best[0] = further(best[0], values[n - 1], up);
    }
    for (const double *end = values + n; values != end; values += 4) {
        best[0] = further(best[0], values[0], up);
        best[1] = further(best[1], values[1], up);
        best[2] = further(best[2], values[2], up);
        best[3] = further(best[3], values[3], up);
    }
    return further(further(best[0], best[1], up), further(best[2], best[3], up), up);
}

static double of_cells(const struct bench *bench, const double *values, int index)
{
    const int n = bench->board->pack.n_cells;
    return index >= 0           ? values[index]
           : index == INDEX_MIN ? extreme(values, n, false)
                                : extreme(values, n, true);
}

SIGNAL_READER(read_cell_voltage, of_cells(bench, bench->pack.cell_v, index))
SIGNAL_READER(read_cell_surface, of_cells(bench, bench->pack.cells.surface_c, index))
SIGNAL_READER(read_cell_core, of_cells(bench, bench->pack.cells.core_c, index))
SIGNAL_READER(read_cell_soc, of_cells(bench, bench->pack.cells.soc, index))
SIGNAL_READER(read_cell_capacity,
              of_cells(bench, bench->pack.cells.capacity_ah, index) * SECONDS_PER_HOUR)
SIGNAL_READER(read_resistance_fade, of_cells(bench, bench->pack.cells.resistance_fade, index))
SIGNAL_READER(read_runaway, of_cells(bench, bench->pack.cells.reacted, index))

static double read_capacity_fade(const struct bench *bench, int index)
{
    const struct cells *cells = &bench->pack.cells;
    double fade[PACK_MAX_CELLS] = {0};
    for (int cell = 0; cell < cells->n; cell++) {
        fade[cell] = 1 - cells->capacity_ah[cell] / cells->new_capacity_ah[cell];
    }
    return of_cells(bench, fade, index);
}

static double read_balance(const struct bench *bench, int index)
{
    if (index >= 0) {
        return bench->bleed[index / 32] >> (index % 32) & 1;
    }
    int n_on = 0;
    for (int word = 0; word < AFE_CELL_WORDS; word++) {
        n_on += __builtin_popcount(bench->bleed[word]);
    }
    return index == INDEX_MAX ? n_on > 0 : n_on == bench->board->pack.n_cells;
}

static void set_ambient(struct bench *bench, int index, double celsius)
{
    (void)index;
    bench->pack.ambient_c = celsius;
}

static void set_cell_soc(struct bench *bench, int cell, double soc)
{
    pack_set_soc(&bench->pack, cell, soc);
}

static void set_cell_capacity(struct bench *bench, int cell, double coulombs)
{
    pack_set_capacity(&bench->pack, cell, coulombs / SECONDS_PER_HOUR);
}

static void set_capacity_fade(struct bench *bench, int cell, double fade)
{
    pack_set_capacity(&bench->pack, cell, (1 - fade) * bench->pack.cells.new_capacity_ah[cell]);
}

static void set_resistance_fade(struct bench *bench, int cell, double fade)
{
    pack_set_resistance_fade(&bench->pack, cell, fade);
}

static void set_cell_temperature(struct bench *bench, int cell, double celsius)
{
    pack_set_temperature(&bench->pack, cell, celsius);
}

static void set_input(struct bench *bench, int pin, double on)
{
    pins_set_input(bench, pin, on != 0);
}

static void force_cell(struct bench *bench, int cell, double voltage_v)
{
    pack_force_voltage(&bench->pack, cell, voltage_v);
}

static void release_cell(struct bench *bench, int cell)
{
    pack_release_voltage(&bench->pack, cell);
}

static void force_ntc(struct bench *bench, int slot, double celsius)
{
    bench->ntcs.slots[slot].forced = true;
    bench->ntcs.slots[slot].forced_c = celsius;
}

static void release_ntc(struct bench *bench, int slot)
{
    bench->ntcs.slots[slot].forced = false;
}

/* clang-format off */
#define CELSIUS {MEASURE_CELSIUS, -100, 1000}
#define ON_OFF  {MEASURE_SWITCH, 0, 1}
#define MODELLED ALWAYS_SEEN, .to_write = {NEEDS_NOTHING, NULL}
#define OUTPUTS(role) {PINS(role), .read = read_output, .to_read = {NEEDS_WIRE, NULL}}
#define CONTROLS(role) {PINS(role), .read = read_input, .set = set_input, ALWAYS_SEEN, .to_write = {NEEDS_WIRE, NULL}}

const struct signal_kind signal_kinds[] = {
    {"time", "since the scenario began", {MEASURE_TIME, 0, 0}, .read = read_time, .is_shared = true, ALWAYS_SEEN},
    {"pack.voltage", "the sum of the cells", {MEASURE_VOLTAGE, 0, 0}, .read = read_pack_voltage, ALWAYS_SEEN},
    {"pack.current", "through the shunt; charge is positive", {MEASURE_CURRENT, 0, 0}, .read = read_pack_current, ALWAYS_SEEN},
    {"pack.soc", "the cells' mean state of charge", {MEASURE_PERCENT, 0, 0}, .read = read_pack_soc, ALWAYS_SEEN},
    {"terminal.voltage", "outside the FETs", {MEASURE_VOLTAGE, 0, 0}, .read = read_terminal, ALWAYS_SEEN},
    {"ambient.temperature", "the air around pack and board", CELSIUS, .read = read_ambient, .set = set_ambient, MODELLED},
    {"fet.temperature", "the charge and discharge FETs", CELSIUS, .read = read_fet_temperature, ALWAYS_SEEN},
    {"cell.N.voltage", "between the cell's sense wires", {MEASURE_VOLTAGE, -10, 30}, PLACE_CELL,
     .read = read_cell_voltage, .force = force_cell, .release = release_cell, MODELLED},
    {"cell.N.temperature", "the cell's surface; setting it sets the core too", CELSIUS, PLACE_CELL,
     .read = read_cell_surface, .set = set_cell_temperature, MODELLED},
    {"cell.N.core_temperature", "the cell's inside", CELSIUS, PLACE_CELL, .read = read_cell_core, ALWAYS_SEEN},
    {"cell.N.soc", "the cell's state of charge", {MEASURE_PERCENT, -0.2, 1.3}, PLACE_CELL,
     .read = read_cell_soc, .set = set_cell_soc, MODELLED},
    {"cell.N.capacity", "the cell's capacity", {MEASURE_CHARGE, 3.6, 3.6e7}, PLACE_CELL,
     .read = read_cell_capacity, .set = set_cell_capacity, MODELLED},
    {"cell.N.capacity_fade", "the share of its capacity that the cell has lost", {MEASURE_PERCENT, 0, 0.95}, PLACE_CELL,
     .read = read_capacity_fade, .set = set_capacity_fade, MODELLED},
    {"cell.N.resistance_fade", "how much its resistances have grown", {MEASURE_PERCENT, 0, 20}, PLACE_CELL,
     .read = read_resistance_fade, .set = set_resistance_fade, MODELLED},
    {"cell.N.runaway", "how far its thermal runaway has gone; an estimate", {MEASURE_PERCENT, 0, 0}, PLACE_CELL,
     .read = read_runaway, ALWAYS_SEEN},
    {"ntc.N.temperature", "a thermistor; N may also be ambient or fet", CELSIUS, PLACE_NTC,
     .read = read_ntc, .force = force_ntc, .release = release_ntc, ALWAYS_SEEN, .to_write = {NEEDS_SENSOR, NULL}},
    OUTPUTS(CHARGE_GATE),
    OUTPUTS(DISCHARGE_GATE),
    {PINS(PRECHARGE_GATE), .read = read_output, .to_read = {NEEDS_WIRE | NEEDS_TERMINALS, NULL}},
    OUTPUTS(LIMITER),
    {"balance.N", "the cell is being bled; balance.max is on if any is", ON_OFF, PLACE_CELL, .read = read_balance, ALWAYS_SEEN},
    OUTPUTS(BALANCER),
    OUTPUTS(HEATER),
    OUTPUTS(TRIP),
    {"breaker.open", "pin.trip has opened the breaker, or blown the fuse", ON_OFF, .read = read_breaker,
     .to_read = {NEEDS_WIRE, "pin.trip"}},
    OUTPUTS(BUZZER),
    OUTPUTS(CONTACT),
    {PINS(AFE_ALERT), .read = read_input, ALWAYS_SEEN},
    CONTROLS(BUTTON),
    CONTROLS(SWITCH),
    CONTROLS(AEROSOL),
    OUTPUTS(LIGHT),
    {"strip.green", "how many of the strip's lights are green", {MEASURE_COUNT, 0, 16}, .read = read_green},
    {"strip.red", "how many of the strip's lights are red", {MEASURE_COUNT, 0, 16}, .read = read_red},
    {"board.awake", "the MCU has power and is not asleep", ON_OFF, .read = read_awake, .to_read = {NEEDS_WIRE, "asleep"}},
    {0},
};
/* clang-format on */

const struct board_pin *signal_pin(struct signal signal)
{
    return signal.kind->role != PIN_NO_ROLE
               ? board_pin_numbered(board_pins(signal.board), signal.index)
               : NULL;
}

const char *signal_pattern(struct signal signal)
{
    const struct board_pin *pin = signal_pin(signal);
    return pin != NULL ? pin->name : signal.kind->name;
}

const char *signal_summary(struct signal signal)
{
    const struct board_pin *pin = signal_pin(signal);
    return pin != NULL ? pin->summary : signal.kind->summary;
}

bool signal_next(const struct signal_kind *kinds, struct signal *signal)
{
    const struct board_pin *pin = signal->kind != NULL ? signal_pin(*signal) : NULL;
    signal->kind = signal->kind == NULL ? kinds : signal->kind + (pin == NULL);
    for (; signal->kind->role != PIN_NO_ROLE; signal->kind++) {
        pin = board_pin_next(board_pins(signal->board), signal->kind->role, pin);
        if (pin != NULL) {
            signal->index = pin->number;
            return true;
        }
    }
    signal->index = signal->kind->index;
    return signal->kind->name != NULL;
}

double signal_read(struct signal signal, const struct bank *bank)
{
    return signal.pack == 0 ? signal.kind->read(bank->benches[0], signal.index)
                            : bank_signal_read(signal, bank);
}

bool place_next(enum place_kind place, const struct board *board, int *index)
{
    if (place != PLACE_NTC) {
        return ++*index < (place == PLACE_CELL ? board->pack.n_cells : 1);
    }
    do {
        ++*index;
    } while (*index < board->sensors.count && !sensor_is_fitted(&board->sensors.items[*index]));
    return *index < board->sensors.count;
}

bool place_is_covered(const struct board *board, enum place_kind place, int by_index, int index)
{
    return by_index == INDEX_ALL
               ? place != PLACE_NTC || board->sensors.items[index].place == SENSOR_ON_CELL
               : by_index == index;
}
