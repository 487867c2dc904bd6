#include "sim/hardware/case/undriven_terminal.h"

/* How long the reference firmware, whose keys these are, lets a finding stand before it acts. */
#define CONFIRM_S 3
/* Far above what the board itself draws. */
#define FLOWING_A 1.0

struct undriven_terminal undriven_terminal_of(const struct board *board)
{
    static const char *const keys[] = {"diagnosis.fets", "diagnosis.current_sensor"};
    for (size_t i = 0; i < LENGTH_OF(keys) && !board->afe->measures_terminal; i++) {
        if (figures_have(&board->figures, keys[i])) {
            return (struct undriven_terminal){keys[i], NEVER};
        }
    }
    return (struct undriven_terminal){NULL, NEVER};
}

/* It judges the drop across a closed path, and any current that is read. */
static bool has_evidence(const struct bench *bench)
{
    const struct circuit_inputs *in = &bench->pack.in;
    const double sensed_a = bench->afe.in.shunt_nv * 1e-9 / bench->board->pack.circuit.shunt_ohm;
    return (in->discharge_gate && (in->charge_gate || in->limiter_gate)) ||
           fabs(sensed_a) > FLOWING_A;
}

bool undriven_terminal_is_harmless(struct undriven_terminal *terminal, const struct bench *bench,
                                   struct error *why)
{
    if (terminal->diagnosis != NULL && has_evidence(bench)) {
        terminal->acts_ns = earlier(terminal->acts_ns, bench->now_ns + CONFIRM_S * NS_PER_S);
    }
    return bench->now_ns < terminal->acts_ns ||
           fail_with(why,
                     "the terminal voltage is on the MCU's own ADC, which the dongle cannot drive, "
                     "and after %d s %s would act on it; switch that off, on the board too",
                     CONFIRM_S, terminal->diagnosis);
}
