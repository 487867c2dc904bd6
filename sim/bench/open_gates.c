#include "sim/bench/open_gates.h"

#include <stdio.h>
#include <string.h>

#include "models/afe/describe/line.h"
#include "sim/bench/bank.h"

#define REASON_SIZE 448

static bool has_pin(uint64_t pins, enum packsim_pin pin)
{
    return (pins >> pin & 1) != 0;
}

static void explain_afe_output(struct afe_line *line, const struct afe_link *link, unsigned index,
                               bool wanted_high)
{
    const struct afe_explainer *explainer = link->model->explainer;
    const size_t len = line->len;
    if (!link->running) {
        afe_line_clause(line, "the scenario has made the AFE fail");
    } else if (explainer != NULL && explainer->explain_output != NULL) {
        explainer->explain_output(line, link->chip, index, wanted_high);
    }
    if (line->len == len) {
        afe_line_clause(line, "the board's wiring needs afe.");
        afe_line_text(line, afe_pin_at(link->model, AFE_PIN_OUTPUT, index)->name);
        afe_line_text(line, wanted_high ? " high, and it is low" : " low, and it is high");
    }
}

static const char *explain_mcu_pin(const struct bench *bench)
{
    return bench->now_ns < bench->reset.release_ns ? "the MCU is held in reset"
           : bench_is_in_boot_delay(bench)         ? "the MCU is still in its boot delay"
           : bench->mcu_asleep
               ? "the MCU is asleep, with its pin for the gate off"
               : "the board's wiring needs the MCU's pin for the gate, which is off";
}

static void explain_drivers(struct afe_line *line, const struct bench *bench, enum gate gate,
                            enum packsim_pin pin)
{
    const struct gate_wiring *wire = &bench->board->wiring.gates[gate];
    const uint32_t levels = bench->afe.out.pins;
    if (wire->needs_mcu && !has_pin(bench->mcu_pins, pin)) {
        afe_line_clause(line, explain_mcu_pin(bench));
    }
    if (gate == GATE_DISCHARGE && bench->amplifier.tripped) {
        afe_line_clause(line, "the MCU's short-circuit comparator has tripped");
    }
    for (uint32_t wrong = (wire->afe_high & ~levels) | (wire->afe_low & levels); wrong != 0;
         wrong &= wrong - 1) {
        const unsigned index = (unsigned)__builtin_ctz(wrong);
        explain_afe_output(line, &bench->afe, index, (levels >> index & 1) == 0);
    }
}

/* Leaves the reason empty for a FET that is on. */
static void find_reason(const struct bench *bench, enum gate gate, enum packsim_pin pin,
                        char reason[REASON_SIZE])
{
    struct afe_line line = {.size = REASON_SIZE};
    line.text = reason;
    if (!bench->afe.powered) {
        afe_line_text(&line, "the board has no power");
    } else if (!has_pin(bench->pins, pin)) {
        explain_drivers(&line, bench, gate, pin);
    }
    afe_line_end(&line);
}

static void add_line(struct open_gates *gates, const struct bench *bench, const char *opening,
                     const char *reason, size_t len)
{
    char pack[24] = "";
    if (len == 0 || gates->n_lines == OPEN_GATES_MAX_LINES) {
        return;
    }
    if (bank_pack_number(bench) > 0) {
        snprintf(pack, sizeof pack, "pack %d: ", bank_pack_number(bench));
    }
    snprintf(gates->lines[gates->n_lines++], sizeof gates->lines[0], "%s%s: %.*s", pack, opening,
             (int)len, reason);
}

static bool ends_clause(char c)
{
    return c == ';' || c == '\0';
}

/* The length of the whole clauses that both reasons begin with. */
static size_t shared_len(const char *a, const char *b)
{
    size_t len = 0;
    for (size_t i = 0;; i++) {
        len = ends_clause(a[i]) && ends_clause(b[i]) ? i : len;
        if (a[i] != b[i] || a[i] == '\0') {
            return len;
        }
    }
}

static void explain_pack(struct open_gates *gates, const struct bench *bench)
{
    static const char *const openings[2][2] = {
        {"fet.charge is off", "fet.charge is also held off"},
        {"fet.discharge is off", "fet.discharge is also held off"},
    };
    char reasons[2][REASON_SIZE];
    find_reason(bench, GATE_CHARGE, PACKSIM_PIN_CHARGE, reasons[0]);
    find_reason(bench, GATE_DISCHARGE, PACKSIM_PIN_DISCHARGE, reasons[1]);
    const size_t shared = shared_len(reasons[0], reasons[1]);
    add_line(gates, bench, "both FETs are off", reasons[0], shared);
    for (int fet = 0; fet < 2; fet++) {
        const char *own = reasons[fet] + shared + strspn(reasons[fet] + shared, "; ");
        add_line(gates, bench, openings[fet][shared > 0], own, strlen(own));
    }
}

void open_gates_explain(const struct bank *bank, struct open_gates *gates)
{
    gates->n_lines = 0;
    for (int i = 0; i < bank->n_packs && bank->benches[i]->has_cpu; i++) {
        explain_pack(gates, bank->benches[i]);
    }
}
