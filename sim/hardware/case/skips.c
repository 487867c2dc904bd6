/* Signals, faults and steps are allowed by name, so a new one is skipped until it is listed. */
#include "sim/hardware/case/skips.h"

#include <string.h>

#include "sim/bench/signals/reported.h"
#include "sim/bench/signals/signal_names.h"
#include "sim/inverter/inverter.h"
#include "sim/inverter/signals.h"
#include "sim/scenario/step_walk.h"

#define BRIEFEST_NS (50 * NS_PER_MS)
#define ROOM_C      25.0
#define ON_ADC      "ntc.%s is on the MCU's own ADC, which the dongle cannot drive"

struct survey {
    const struct board *board;
    const struct pin_map *map;
    const struct hardware_options *options;
    struct error *why;
};

static bool is_listed(const char *name, const char *const *groups)
{
    while (*groups != NULL && !name_is_within(name, *groups)) {
        groups++;
    }
    return *groups != NULL;
}

static bool has_pin(const struct survey *survey, const char *name)
{
    return pin_map_find(survey->map, name) != NULL ||
           fail_with(survey->why, "the board file gives dongle.%s no pin", name);
}

static bool has_host_port(const struct survey *survey, const char *what)
{
    return survey->options->host_port != NULL ||
           fail_with(survey->why, "%s needs the board's host port; add --host-port", what);
}

static bool has_can(const struct survey *survey, const char *what)
{
    return survey->options->can != NULL ||
           fail_with(survey->why, "%s needs the board's CAN bus; add --can", what);
}

static bool has_inverter_port(const struct survey *survey, const char *what)
{
    return survey->options->inverter_port != NULL ||
           fail_with(survey->why, "%s needs the board's inverter RS485 port; add --inverter-port",
                     what);
}

static bool drives_ntcs(const struct survey *survey, int index)
{
    for (int slot = 0; slot < NTC_SLOTS; slot++) {
        if (survey->board->wiring.ntcs[slot].reader == NTC_ON_ADC &&
            place_is_covered(PLACE_NTC, index, slot)) {
            return fail_with(survey->why, ON_ADC, ntc_names[slot]);
        }
    }
    return true;
}

static bool drives_current(const struct survey *survey)
{
    return survey->board->afe->measures_current ||
           fail_with(survey->why,
                     "the shunt is on the MCU's own ADC, which the dongle cannot drive");
}

/* The board's own input stays as it is wired. */
static bool drives_terminals(const struct survey *survey)
{
    return survey->board->afe->measures_terminal ||
           fail_with(survey->why,
                     "the terminal voltage is on the MCU's own ADC, which the dongle cannot drive");
}

/* What a board decides from its terminal voltage. */
static bool follows_terminals(const char *name)
{
    return strstr(name, "precharge") != NULL || strstr(name, "bms.terminal") != NULL;
}

static bool sees_gate(const struct survey *survey, const char *name)
{
    for (int gate = 0; gate < GATE_COUNT; gate++) {
        if (strcmp(gate_keys[gate] + strlen("wiring."), name) == 0) {
            return !survey->board->wiring.gates[gate].needs_mcu;
        }
    }
    return false;
}

static bool sees_reported(const struct survey *survey, struct signal signal)
{
    const struct signal_name name = signal_name(signal);
    const int slot = signal.index - FIELD_NTC;
    return has_host_port(survey, name.text) &&
           (slot < 0 || slot >= NTC_SLOTS || drives_ntcs(survey, slot));
}

static bool sees(const struct survey *survey, struct signal signal)
{
    static const char *const known[] = {
        "time",      "pack",       "terminal",     "ambient",      "fet.temperature",
        "cell",      "ntc",        "afe.warnings", "afe.bleeding", "balance",
        "pin.alert", "pin.button", "pin.switch",   "pin.aerosol",  NULL};
    const char *name = strcmp(signal.kind->name, "breaker.open") == 0  ? "pin.trip"
                       : strcmp(signal.kind->name, "board.awake") == 0 ? "asleep"
                                                                       : signal.kind->name;
    if (signal_is_on_can(signal) || signal_is_of_inverter(signal)) {
        return (signal_is_of_inverter(signal) && survey->options->inverter_port != NULL) ||
               has_can(survey, name);
    }
    if (follows_terminals(signal_is_reported(signal) ? signal_name(signal).text : name) &&
        !drives_terminals(survey)) {
        return false;
    }
    if (signal_is_reported(signal)) {
        return sees_reported(survey, signal);
    }
    if (is_listed(name, known) || sees_gate(survey, name)) {
        return true;
    }
    return pin_map_knows(name) ? has_pin(survey, name)
                               : fail_with(survey->why, "the dongle cannot see %s", name);
}

static bool sees_tree(const struct survey *survey, const struct expr *expr)
{
    if (expr != NULL && expr->op == OP_LOGGED) {
        return fail_with(survey->why, "the dongle cannot see the firmware's log");
    }
    return expr == NULL || ((expr->signal.kind == NULL || sees(survey, expr->signal)) &&
                            sees_tree(survey, expr->left) && sees_tree(survey, expr->right));
}

static bool sees_formula(const struct survey *survey, const struct formula *formula)
{
    return formula == NULL || sees_tree(survey, formula->root);
}

static bool writes(const struct survey *survey, struct signal signal)
{
    static const char *const physics[] = {"cell", "ambient", NULL};
    const char *name = signal.kind->name;
    if (signal.kind->place == PLACE_NTC) {
        return drives_ntcs(survey, signal.index);
    }
    return is_listed(name, physics) ||
           (pin_map_knows(name) ? has_pin(survey, name)
                                : fail_with(survey->why, "the dongle cannot drive %s", name));
}

static bool injects(const struct survey *survey, const struct step *step)
{
    static const char *const plain[] = {"cell_short",      "open_wire", "busbar",   "fet_stuck_on",
                                        "fet_stuck_off",   "bus_noise", "afe_dead", "afe_reset",
                                        "charger_runaway", NULL};
    static const char *const of_current[] = {"short", "current_offset", "current_gain", NULL};
    const char *name = step->fault->name;
    if (step->fault->place.kind == PLACE_NTC) {
        return drives_ntcs(survey, step->place);
    }
    if (strcmp(name, "open_wire") == 0 && step->amounts[0].formula != NULL) {
        return fail_with(survey->why, "the dongle cannot change an open wire's filter");
    }
    if (strncmp(name, "can_", strlen("can_")) == 0) {
        return has_can(survey, name);
    }
    if (strncmp(name, "rs485_", strlen("rs485_")) == 0) {
        return has_inverter_port(survey, name);
    }
    if (is_listed(name, of_current)) {
        return (strcmp(name, "short") == 0 && pin_map_find(survey->map, "comparator") != NULL) ||
               drives_current(survey);
    }
    if (strcmp(name, "mcu_reset") == 0 || strcmp(name, "power_cycle") == 0) {
        return has_pin(survey, strcmp(name, "mcu_reset") == 0 ? "reset" : "power");
    }
    return is_listed(name, plain) ||
           (strcmp(name, "chain_break") == 0 && survey->board->afe->cells_per_chip > 0) ||
           fail_with(survey->why, "the dongle cannot make the fault %s on this board", name);
}

static bool plays_inverter(const struct survey *survey, const struct inverter_settings *inverter)
{
    const bool moves_power =
        inverter->wishes.charge.is_given || inverter->wishes.discharge.is_given;
    return (inverter->rs485 != NULL ? has_inverter_port : has_can)(survey, "the inverter") &&
           (!moves_power || drives_current(survey));
}

/* Presses, ramps and profiles are not sent ahead, so a brief one could fall between two sets. */
static bool lasts_long_enough(const struct survey *survey, const char *what, int64_t length_ns)
{
    const int64_t least_ns =
        later(BRIEFEST_NS, survey->options->period_ns + survey->options->max_late_ns);
    return length_ns >= least_ns ||
           fail_with(survey->why, "%s of %s might not reach the board; it takes at least %s", what,
                     duration_format(length_ns).text, duration_format(least_ns).text);
}

static bool follows_profile(const struct survey *survey, const struct profile *profile)
{
    bool ok = true;
    for (size_t i = 1; ok && profile != NULL && i < profile->count; i++) {
        ok = lasts_long_enough(survey, "a profile's row",
                               profile->rows[i].time_ns - profile->rows[i - 1].time_ns);
    }
    return ok;
}

static bool drives(const struct survey *survey, const struct step *step)
{
    switch (step->kind) {
    case STEP_CHARGER:
        return drives_current(survey);
    case STEP_LOAD:
        return drives_current(survey) && follows_profile(survey, step->profile) &&
               (step->amounts[1].formula == NULL || drives_terminals(survey));
    case STEP_FORCE:
    case STEP_SET:
        return writes(survey, step->signal) &&
               (step->duration_ns == 0 || lasts_long_enough(survey, "a ramp", step->duration_ns));
    case STEP_FAULT:
        return injects(survey, step);
    case STEP_PRESS:
        return has_pin(survey, "pin.button") &&
               lasts_long_enough(survey, "a press", step->duration_ns);
    case STEP_PARAMETER:
        return has_host_port(survey, "a parameter");
    case STEP_SEND:
        return has_can(survey, "\"send\"");
    case STEP_INVERTER:
        return step->inverter == NULL || plays_inverter(survey, step->inverter);
    case STEP_WAIT:
    case STEP_RELEASE:
    case STEP_CLEAR:
    case STEP_EXPECT:
    case STEP_MARK:
        return true;
    default:
        return fail_with(survey->why, "the dongle cannot play the step %.200s", step->text);
    }
}

static bool plays(const struct survey *survey, const struct block *block)
{
    bool ok = true;
    for (const struct step *step = block->steps; ok && step < block->steps + block->count; step++) {
        if (step_has_body(step)) {
            ok = step->repeats == 0 || plays(survey, &step->body);
            continue;
        }
        ok = drives(survey, step) && sees_formula(survey, step->condition);
        for (size_t i = 0; i < FAULT_MAX_AMOUNTS; i++) {
            ok = ok && sees_formula(survey, step->amounts[i].formula);
        }
    }
    return ok;
}

/* Current that an unseen output lets through would be missing from the physics of any case. */
static bool sees_all_power(const struct survey *survey)
{
    static const char *const outputs[][2] = {{"precharge", "fet.precharge"},
                                             {"limiter", "fet.limiter"},
                                             {"heater", "pin.heater"},
                                             {"trip", "pin.trip"},
                                             {"active_balancer", "pin.balancer"}};
    for (size_t i = 0; i < LENGTH_OF(outputs); i++) {
        if (figures_have(&survey->board->figures, outputs[i][0]) &&
            !sees_gate(survey, outputs[i][1]) && !has_pin(survey, outputs[i][1])) {
            return false;
        }
    }
    return true;
}

static bool is_a_variant(const struct scenario *scenario)
{
    const char *board_file = scenario->scope.board->at.file;
    return board_file != NULL && scenario->at.file != NULL &&
           strcmp(board_file, scenario->at.file) == 0;
}

bool hardware_can_play(const struct scenario *scenario, const struct pin_map *map,
                       const struct hardware_options *options, struct error *why)
{
    const struct survey survey = {scenario->scope.board, map, options, why};
    if (scenario->scope.n_packs > 0) {
        return fail_with(why, "it needs a bank of packs, and a dongle serves one board");
    }
    if (is_a_variant(scenario)) {
        return fail_with(why, "it needs a variant of the board, and a real board stays as it is");
    }
    if (scenario->start.uptime_ns != 0) {
        return fail_with(why, "it sets the uptime, and a real board starts from its reset");
    }
    bool ok = sees_all_power(&survey) && plays(&survey, &scenario->body);
    for (size_t i = 0; i < scenario->n_always; i++) {
        ok = ok && sees_formula(&survey, scenario->always[i]);
    }
    return ok && (scenario->longest_s <= to_seconds(options->longest_ns) ||
                  fail_with(why, "it may take %s in real time; allow that with --longest",
                            duration_format(to_ns(scenario->longest_s)).text));
}

bool hardware_can_see(struct signal signal, const struct board *board, const struct pin_map *map,
                      const struct hardware_options *options)
{
    struct error unused;
    return sees(&(struct survey){board, map, options, &unused}, signal);
}

static bool is_about(const char *figure, int slot)
{
    const bool of_fets = strstr(figure, "fet_") != NULL;
    const bool of_ambient = strstr(figure, "ambient_") != NULL;
    return slot == NTC_FET       ? of_fets
           : slot == NTC_AMBIENT ? of_ambient || name_is_within(figure, "balance")
                                 : !of_fets && !of_ambient;
}

struct undriven_ntcs undriven_ntcs_of(const struct board *board)
{
    const struct figures *figures = &board->figures;
    const double error_k = figures_value(figures, "accuracy.temperature");
    struct undriven_ntcs ntcs;
    for (int slot = 0; slot < NTC_SLOTS; slot++) {
        ntcs.low_c[slot] = -INFINITY;
        ntcs.high_c[slot] = INFINITY;
        for (size_t i = 0; board->wiring.ntcs[slot].reader == NTC_ON_ADC && i < figures->count;
             i++) {
            const struct figure *figure = &figures->items[i];
            if (figure->measure != MEASURE_CELSIUS || !is_about(figure->name, slot)) {
                continue;
            }
            if (figure->value < ROOM_C) {
                ntcs.low_c[slot] = fmax(ntcs.low_c[slot], figure->value + error_k);
            } else {
                ntcs.high_c[slot] = fmin(ntcs.high_c[slot], figure->value - error_k);
            }
        }
    }
    return ntcs;
}

bool undriven_ntc_is_idle_at(const struct undriven_ntcs *ntcs, int slot, double celsius,
                             struct error *why)
{
    const bool matters = celsius < ntcs->low_c[slot] || celsius > ntcs->high_c[slot];
    return !matters ||
           fail_with(why, ON_ADC ", and it should be at %.0f C", ntc_names[slot], celsius);
}

bool undriven_ntcs_are_idle(const struct undriven_ntcs *ntcs, const struct bench *bench,
                            struct error *why)
{
    for (int slot = 0; slot < NTC_SLOTS; slot++) {
        if (!undriven_ntc_is_idle_at(ntcs, slot, thermistor_celsius(&bench->ntcs, slot), why)) {
            return false;
        }
    }
    return true;
}
