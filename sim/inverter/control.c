#include "sim/inverter/control.h"

#include <string.h>

#include "sim/bench/bank.h"

/* What it charges to when neither the scenario nor the protocol says. */
#define USUAL_V_PER_CELL 3.5
/* A power is not turned into a current at less, or an open FET would ask for an infinite one. */
#define LEAST_V_PER_CELL 2.0
/* After the discharge voltage limit has cut it off, it waits for this much more. */
#define RESTART_SHARE 1.03

void control_wish(struct control *control, struct wishes wishes, int64_t now_ns)
{
    control->wishes = wishes;
    control->tick_ns = now_ns;
}

static bool set_charger(struct bank *bank, double voltage_v, double wanted_a, double limit_a)
{
    struct charger *charger = &bank->charger;
    const double current_a = fmin(wanted_a, limit_a);
    const bool changed = charger->voltage_v != voltage_v || charger->current_a != current_a ||
                         charger->wanted_a != wanted_a;
    charger->voltage_v = voltage_v;
    charger->current_a = current_a;
    charger->wanted_a = wanted_a;
    return changed;
}

static bool set_load(struct bank *bank, double current_a)
{
    struct circuit_inputs *in = bank->outside;
    const bool changed = in->load_kind != LOAD_CURRENT || in->load_value != current_a;
    in->load_kind = LOAD_CURRENT;
    in->load_value = current_a;
    stimuli_play(bank, NULL, false);
    return changed;
}

void control_let_go(struct control *control, struct bank *bank)
{
    if (control->wishes.charge.is_given) {
        set_charger(bank, 0, 0, 0);
    }
    if (control->wishes.discharge.is_given) {
        /* A load of 0 A would still be there for an AFE that waits for its removal. */
        set_load(bank, 0);
        bank->outside->load_kind = LOAD_NONE;
    }
    control->wishes = (struct wishes){0};
}

static bool are_equal(const struct limits *a, const struct limits *b)
{
    return a->charge_a == b->charge_a && a->discharge_a == b->discharge_a &&
           a->charge_v == b->charge_v && a->discharge_v == b->discharge_v;
}

/* With the backlog full the last change is replaced, so that none comes early. */
void control_tell(struct control *control, struct limits limits, int64_t due_ns)
{
    const size_t n = control->n_pending;
    if (!are_equal(&limits, n > 0 ? &control->pending[n - 1].limits : &control->limits)) {
        control->n_pending += n < CONTROL_BACKLOG;
        control->pending[control->n_pending - 1] = (struct pending_limits){limits, due_ns};
    }
}

void control_stop(struct control *control, int64_t now_ns)
{
    control->limits = (struct limits){0};
    control->n_pending = 0;
    control->tick_ns = now_ns;
}

static double wanted_a(struct demand demand, const struct bank *bank)
{
    return demand.is_power ? demand.value / fmax(bank_outside_v(bank),
                                                 LEAST_V_PER_CELL * bank->board->pack.n_cells)
                           : demand.value;
}

static bool charge(const struct control *control, struct bank *bank)
{
    const double limit_v = fmin(control->wishes.charge_v, control->limits.charge_v);
    return set_charger(bank,
                       isfinite(limit_v) ? limit_v : USUAL_V_PER_CELL * bank->board->pack.n_cells,
                       wanted_a(control->wishes.charge, bank), control->limits.charge_a);
}

static bool discharge(struct control *control, struct bank *bank)
{
    control->is_cut_off = bank_outside_v(bank) <
                          control->limits.discharge_v * (control->is_cut_off ? RESTART_SHARE : 1);
    return set_load(bank, control->is_cut_off ? 0
                                              : fmin(wanted_a(control->wishes.discharge, bank),
                                                     control->limits.discharge_a));
}

bool control_run(struct control *control, struct bank *bank)
{
    if (bank->now_ns < control_due_ns(control)) {
        return false;
    }
    while (control->n_pending > 0 && control->pending[0].due_ns <= bank->now_ns) {
        control->limits = control->pending[0].limits;
        memmove(control->pending, control->pending + 1,
                --control->n_pending * sizeof *control->pending);
    }
    const struct wishes *wishes = &control->wishes;
    const bool follows_voltage = wishes->discharge.is_given || wishes->charge.is_power;
    control->tick_ns = follows_voltage ? bank->now_ns + CONTROL_PERIOD_NS : NEVER;
    const bool charger_changed = wishes->charge.is_given && charge(control, bank);
    const bool load_changed = wishes->discharge.is_given && discharge(control, bank);
    return charger_changed || load_changed;
}

int64_t control_due_ns(const struct control *control)
{
    return earlier(control->tick_ns, control->n_pending > 0 ? control->pending[0].due_ns : NEVER);
}
