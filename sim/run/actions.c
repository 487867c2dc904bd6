#include "sim/run/actions.h"

#include "sim/inverter/peers.h"

static void connect_charger(const struct step *step, struct bench *bench, const double *values)
{
    (void)step;
    peers_yield_charger(bench->bank);
    struct charger *charger = &bench->bank->charger;
    charger->voltage_v = values[0];
    charger->current_a = charger->wanted_a = values[1];
}

static void connect_load(const struct step *step, struct bench *bench, const double *values)
{
    struct bank *bank = bench->bank;
    peers_yield_load(bank);
    bank->outside->load_kind = step->load_kind;
    bank->outside->load_value = values[0];
    bank->outside->load_f = values[1];
    stimuli_play(bank, step->profile, step->loops);
}

static void write_signal(const struct step *step, struct bench *bench, const double *values)
{
    const struct signal_kind *kind = step->signal.kind;
    const bench_writer write = step->kind == STEP_SET ? kind->set : kind->force;
    for (int place = -1; place_next(kind->place, bench->board, &place);) {
        const int index = kind->place == PLACE_NONE ? step->signal.index : place;
        if (!place_is_covered(bench->board, kind->place, step->signal.index, index)) {
            continue;
        }
        if (step->kind == STEP_RELEASE) {
            stimuli_cancel_ramp(bench, write, index);
            kind->release(bench, index);
        } else {
            stimuli_ramp(bench, (struct ramp){write, index, kind->read(bench, index), values[0],
                                              bench->now_ns, bench->now_ns + step->duration_ns});
        }
    }
}

static void inject_fault(const struct step *step, struct bench *bench, const double *values)
{
    fault_apply(step->fault, bench, step->place, step->kind == STEP_FAULT ? values : NULL);
}

static void send_frame(const struct step *step, struct bench *bench, const double *values)
{
    (void)values;
    peers_send(bench->bank, step->frame, step->period_ns);
}

static void connect_inverter(const struct step *step, struct bench *bench, const double *values)
{
    (void)values;
    peers_set_inverter(bench->bank, step->inverter);
}

static void (*const actions[STEP_KINDS])(const struct step *step, struct bench *bench,
                                         const double *values) = {
    [STEP_CHARGER] = connect_charger,   [STEP_LOAD] = connect_load,
    [STEP_FORCE] = write_signal,        [STEP_RELEASE] = write_signal,
    [STEP_SET] = write_signal,          [STEP_FAULT] = inject_fault,
    [STEP_CLEAR] = inject_fault,        [STEP_SEND] = send_frame,
    [STEP_INVERTER] = connect_inverter,
};

unsigned action_pages(const struct step *step)
{
    unsigned pages = 0;
    for (size_t i = 0; i < FAULT_MAX_AMOUNTS; i++) {
        pages |= step->amounts[i].formula != NULL ? step->amounts[i].formula->root->pages : 0;
    }
    return pages;
}

bool action_values(const struct step *step, const struct expr_context *context, double *values,
                   struct error *err)
{
    for (size_t i = 0; i < FAULT_MAX_AMOUNTS; i++) {
        const struct amount *amount = &step->amounts[i];
        values[i] =
            amount->formula != NULL ? expr_eval(amount->formula->root, context) : amount->fallback;
        if (amount->formula != NULL &&
            !range_check_value(amount->range, values[i], amount->name, (struct location){0}, err)) {
            return false;
        }
    }
    return true;
}

void action_apply(const struct step *step, struct bank *bank, const double *values)
{
    for (int i = 0; i < bank->n_packs; i++) {
        if (step_acts_on(step, i)) {
            actions[step->kind](step, bank->benches[i], values);
        }
    }
    bank_apply(bank);
}
