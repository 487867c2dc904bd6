/* Joins the cells, which move on a time grid, to the power circuit, which moves at any instant. */
#include "models/pack.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#define HEAT_NS          ((int64_t)(CELLS_HEAT_LAG_S * 1e9))
#define LONGEST_STEP_S   60.0
#define QUIET_FET_K      0.1 /* the most that the FETs' temperature moves in a long step */
#define BROWNOUT_V       1.0 /* below it the board's draw fades, so it cannot reverse the cells */
#define BALANCER_NS      1000000000
#define BALANCER_LEAST_V 0.005 /* between the highest and the lowest cell */

struct circuit_source pack_source(const struct pack *pack)
{
    const struct cells *cells = &pack->cells;
    return (struct circuit_source){cells->stack_v - cells->stack_ohm * pack->board_a,
                                   cells->stack_ohm};
}

static double cells_current_a(const struct pack *pack)
{
    return pack->circuit.current_a - pack->board_a;
}

static double heater_w(const struct circuit *circuit)
{
    return circuit->heater_siemens * circuit->terminal_v * circuit->terminal_v;
}

void pack_update_draw(struct pack *pack)
{
    pack->board_a = pack->awake ? pack->design->awake_a : pack->design->asleep_a;
    if (pack->cells.stack_v < BROWNOUT_V) {
        pack->board_a *= fmax(0, pack->cells.stack_v / BROWNOUT_V);
    }
}

static void add_to_backlog(struct pack *pack, double step_s)
{
    const double current_a = cells_current_a(pack);
    pack->backlog.charge_as += current_a * step_s;
    pack->backlog.square_a2s += current_a * current_a * step_s;
    pack->backlog.fet_j += circuit_fet_loss_w(&pack->circuit) * step_s;
    pack->backlog.heater_j += heater_w(&pack->circuit) * step_s;
}

static double fet_gain(const struct circuit_design *design, double step_s)
{
    return design->fet_tau_s > 0 ? -expm1(-step_s / design->fet_tau_s) : 1;
}

/* From the FETs' temperature to the one that this loss would settle them at. */
static double fet_gap_k(const struct pack *pack, double loss_w)
{
    return pack->ambient_c + pack->design->circuit.fet_k_per_w * loss_w - pack->fet_c;
}

static int64_t next_multiple(int64_t now_ns, int64_t step_ns)
{
    return (now_ns / step_ns + 1) * step_ns;
}

/* Brings the cells' charge and the FETs' temperature up to the pack's clock. */
static void flush(struct pack *pack)
{
    const int64_t step_ns = pack->now_ns - pack->cells_ns;
    if (step_ns == 0) {
        return;
    }
    const bool usual = step_ns == pack->step_ns;
    const double step_s = usual ? pack->step_s : (double)step_ns * 1e-9;
    const double per_s = usual ? pack->steps_per_s : 1 / step_s;
    const double current_a = pack->backlog.charge_as * per_s;
    const struct cells_drive drive = {
        .current_a = current_a,
        .variance_a2 = pack->backlog.square_a2s * per_s - current_a * current_a,
        .ambient_c = pack->ambient_c,
        .heater_w = pack->backlog.heater_j * (per_s / pack->cells.n),
    };
    pack->finite &=
        (usual && pack->awake ? cells_step_charge : cells_step)(&pack->cells, &drive, step_s);
    if (pack->now_ns >= pack->heat_due_ns) {
        pack->finite &= cells_catch_up(&pack->cells);
        pack->heat_due_ns = next_multiple(pack->now_ns, HEAT_NS);
    }

    const double gain = usual ? pack->fet_grid_gain : fet_gain(&pack->design->circuit, step_s);
    pack->fet_c += gain * fet_gap_k(pack, pack->backlog.fet_j * per_s);

    pack->backlog = (struct pack_backlog){0};
    pack->cells_ns = pack->now_ns;
    pack->grid_ns = pack->now_ns == pack->grid_ns ? pack->now_ns + pack->step_ns
                                                  : next_multiple(pack->now_ns, pack->step_ns);
}

/* The cells must be up to date. */
static void steer_balancer(struct pack *pack)
{
    struct cells *cells = &pack->cells;
    const double *volts = cells->sensed_v;
    int high = 0;
    int low = 0;
    for (int i = 1; i < cells->n; i++) {
        high = volts[i] > volts[high] ? i : high;
        low = volts[i] < volts[low] ? i : low;
    }
    const bool runs =
        pack->balancer_on && volts[low] > BROWNOUT_V && volts[high] - volts[low] > BALANCER_LEAST_V;
    const double taken_a = runs ? pack->design->balancer_a : 0;
    const double given_a =
        runs ? taken_a * pack->design->balancer_efficiency * volts[high] / volts[low] : 0;
    for (int i = 0; i < cells->n; i++) {
        const double drawn_a = i == high ? taken_a : i == low ? -given_a : 0;
        if (drawn_a != cells->drawn_a[i]) {
            cells->drawn_a[i] = drawn_a;
            cells_changed(cells, i);
        }
    }
    pack->balancer_due_ns = pack->now_ns + BALANCER_NS;
}

void pack_set_balancer(struct pack *pack, bool on)
{
    if (on != pack->balancer_on && pack->design->balancer_a > 0) {
        flush(pack);
        pack->balancer_on = on;
        steer_balancer(pack);
    }
}

static double quiet_step_s(const struct pack *pack)
{
    const struct circuit *circuit = &pack->circuit;
    const struct cells_drive drive = {
        .current_a = cells_current_a(pack),
        .ambient_c = pack->ambient_c,
        .heater_w = heater_w(circuit) / pack->cells.n,
    };
    double step_s = cells_quiet_step_s(&pack->cells, &drive, circuit->loop_siemens);
    const double gap_k = fabs(fet_gap_k(pack, circuit_fet_loss_w(circuit)));
    if (gap_k > QUIET_FET_K) {
        step_s = fmin(step_s, pack->design->circuit.fet_tau_s * QUIET_FET_K / gap_k);
    }
    return fmax(0, fmin(step_s, LONGEST_STEP_S));
}

void pack_plan_cells(struct pack *pack)
{
    pack->cells_due_ns = pack->grid_ns;
    if (!pack->awake) {
        const int64_t grid_steps = (int64_t)(quiet_step_s(pack) / pack->step_s);
        pack->cells_due_ns += grid_steps > 1 ? (grid_steps - 1) * pack->step_ns : 0;
    }
}

void pack_publish(struct pack *pack)
{
    const struct circuit *circuit = &pack->circuit;
    const double current_a = cells_current_a(pack);
    pack->current_a = circuit->current_a;
    pack->terminal_v = circuit->terminal_v;
    pack->voltage_v = pack->cells.stack_v + pack->cells.stack_ohm * current_a;
    cells_voltages(&pack->cells, current_a, pack->cell_v);
    pack->finite &= isfinite(pack->voltage_v + pack->terminal_v + pack->fet_c) != 0;

    pack->due_ns = pack->cells_due_ns;
    if (circuit->dynamic && circuit->step_ns < pack->due_ns - pack->now_ns) {
        pack->due_ns = pack->now_ns + circuit->step_ns;
    }
}

void pack_init(struct pack *pack, const struct pack_design *design, double soc,
               double temperature_c, uint64_t seed)
{
    memset(pack, 0, sizeof *pack);
    pack->design = design;
    pack->ambient_c = temperature_c;
    pack->awake = true;
    pack->fet_c = temperature_c;
    pack->heat_due_ns = HEAT_NS;
    pack->finite = true;

    struct rng spread = rng_seeded(seed, RNG_CELLS);
    cells_init(&pack->cells, design->cell, design->n_cells, design->capacity_ah, soc, temperature_c,
               &spread);
    for (int cell = 0; cell < design->n_cells; cell++) {
        pack_set_extra_busbar(pack, cell, 0);
    }
    circuit_init(&pack->circuit, &design->circuit, design->n_cells);
    pack_set_step(pack, PACK_STEP_NS);
}

void pack_set_step(struct pack *pack, int64_t step_ns)
{
    assert(pack->now_ns == 0 && step_ns > 0 && step_ns <= PACK_STEP_NS);
    pack->grid_ns = pack->step_ns = step_ns;
    pack->step_s = (double)step_ns / 1e9;
    pack->steps_per_s = 1 / pack->step_s;
    pack->fet_grid_gain = fet_gain(&pack->design->circuit, pack->step_s);
    pack_apply(pack);
}

static inline bool flow(struct pack *pack, int64_t now_ns)
{
    add_to_backlog(pack, (double)(now_ns - pack->now_ns) * 1e-9);
    pack->now_ns = now_ns;
    if (now_ns < pack->grid_ns) {
        return false;
    }
    flush(pack);
    if (pack->balancer_on && now_ns >= pack->balancer_due_ns) {
        steer_balancer(pack);
    }
    pack_update_draw(pack);
    return true;
}

bool pack_flow(struct pack *pack, int64_t now_ns)
{
    assert(now_ns > pack->now_ns && now_ns <= pack->due_ns);
    return flow(pack, now_ns);
}

bool pack_advance(struct pack *pack, int64_t now_ns)
{
    assert(now_ns >= pack->now_ns && now_ns <= pack->due_ns);
    const int64_t step_ns = now_ns - pack->now_ns;
    if (step_ns == 0) {
        return pack->finite;
    }
    const bool dynamic = pack->circuit.dynamic;
    if (dynamic) {
        circuit_integrate(&pack->circuit, pack_source(pack), step_ns);
    }
    if (flow(pack, now_ns)) {
        if (!dynamic) {
            circuit_settle(&pack->circuit, pack_source(pack));
        }
        pack_plan_cells(pack);
    } else if (!dynamic) {
        return pack->finite;
    }
    pack_publish(pack);
    return pack->finite;
}

void pack_apply(struct pack *pack)
{
    pack_update_draw(pack);
    pack->backlog.fet_j += circuit_apply(&pack->circuit, &pack->in, pack_source(pack));
    pack_plan_cells(pack);
    pack_publish(pack);
}

/* What has flowed so far must reach the cell as it was before the change. */
static void set_cell_value(struct pack *pack, int cell, double values[], double value)
{
    assert(cell >= 0 && cell < pack->cells.n);
    flush(pack);
    pack->finite &= cells_catch_up(&pack->cells);
    values[cell] = value;
    cells_changed(&pack->cells, cell);
}

void pack_set_soc(struct pack *pack, int cell, double soc)
{
    set_cell_value(pack, cell, pack->cells.soc, soc);
}

void pack_set_capacity(struct pack *pack, int cell, double capacity_ah)
{
    set_cell_value(pack, cell, pack->cells.capacity_ah, capacity_ah);
}

void pack_set_resistance_fade(struct pack *pack, int cell, double fade)
{
    set_cell_value(pack, cell, pack->cells.resistance_fade, fade);
}

void pack_set_temperature(struct pack *pack, int cell, double temperature_c)
{
    set_cell_value(pack, cell, pack->cells.surface_c, temperature_c);
    set_cell_value(pack, cell, pack->cells.core_c, temperature_c);
}

void pack_set_bleed(struct pack *pack, int cell, bool on)
{
    const double bleed_ohm = pack->design->bleed_ohm;
    const double siemens = on && bleed_ohm > 0 ? 1 / bleed_ohm : 0;
    if (siemens != pack->cells.bleed_siemens[cell]) {
        set_cell_value(pack, cell, pack->cells.bleed_siemens, siemens);
    }
}

void pack_set_internal_short(struct pack *pack, int cell, double siemens)
{
    set_cell_value(pack, cell, pack->cells.short_siemens, siemens);
}

void pack_set_extra_busbar(struct pack *pack, int cell, double ohm)
{
    set_cell_value(pack, cell, pack->cells.busbar_ohm, pack->design->busbar_ohm + ohm);
}

/* Forcing changes only what is seen from outside, so the backlog can wait. */
static void set_forced(struct pack *pack, int cell, bool forced, double voltage_v)
{
    assert(cell >= 0 && cell < pack->cells.n);
    pack->cells.forced[cell] = forced;
    pack->cells.forced_v[cell] = voltage_v;
    cells_changed(&pack->cells, cell);
}

void pack_force_voltage(struct pack *pack, int cell, double voltage_v)
{
    set_forced(pack, cell, true, voltage_v);
}

void pack_release_voltage(struct pack *pack, int cell)
{
    set_forced(pack, cell, false, 0);
}

double pack_capacity_ah(const struct pack *pack)
{
    double capacity_ah = 0;
    for (int i = 0; i < pack->cells.n; i++) {
        capacity_ah += pack->cells.capacity_ah[i];
    }
    return capacity_ah;
}

double pack_soc(const struct pack *pack)
{
    const struct cells *cells = &pack->cells;
    double charge_ah = 0;
    for (int i = 0; i < cells->n; i++) {
        charge_ah += cells->soc[i] * cells->capacity_ah[i];
    }
    return charge_ah / pack_capacity_ah(pack);
}
