#include "sim/hardware/case/skips.h"

#include <string.h>

#include "sim/bench/signals/reported.h"
#include "sim/bench/signals/signal_names.h"
#include "sim/hardware/case/undriven_ntcs.h"
#include "sim/hardware/options.h"
#include "sim/hardware/pin_map.h"
#include "sim/hostport/fields.h"
#include "sim/inverter/inverter.h"
#include "sim/scenario/step_walk.h"

#define BRIEFEST_NS (50 * NS_PER_MS)
#define NO_FAULT    "the dongle cannot make the fault %s on this board"

struct survey {
    const struct board *board;
    const struct pin_map *map;
    const struct hardware_options *options;
    struct error *why;
};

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
    for (int slot = 0; slot < survey->board->sensors.count; slot++) {
        const struct board_sensor *sensor = &survey->board->sensors.items[slot];
        if (sensor->reader == NTC_ON_ADC &&
            place_is_covered(survey->board, PLACE_NTC, index, slot)) {
            return fail_with(survey->why, NTC_IS_ON_ADC, sensor->name);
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

/* The dongle drives a gate itself where only the AFE does. */
static bool has_wire(const struct survey *survey, const char *name)
{
    const struct board_pin *pin = board_pin_find(&survey->board->pins, name);
    return (pin != NULL && wiring_bypasses_mcu(&survey->board->wiring, pin)) ||
           has_pin(survey, name);
}

/* The signal or the fault that has a need. */
struct subject {
    const char *name;
    const char *wire;
    int place;
};

static bool meets_one(const struct survey *survey, enum need need, struct subject subject)
{
    switch (need) {
    case NEEDS_NOTHING:
        return true;
    case NEEDS_TERMINALS:
        return drives_terminals(survey);
    case NEEDS_CURRENT:
        return drives_current(survey);
    case NEEDS_SHORT:
        return pin_map_find(survey->map, "comparator") != NULL || drives_current(survey);
    case NEEDS_HOST_PORT:
        return has_host_port(survey, subject.name);
    case NEEDS_CAN:
        return has_can(survey, subject.name);
    case NEEDS_RS485:
        return has_inverter_port(survey, subject.name);
    case NEEDS_CAN_OR_RS485:
        return survey->options->inverter_port != NULL || has_can(survey, subject.name);
    case NEEDS_SENSOR:
        return drives_ntcs(survey, subject.place);
    case NEEDS_WIRE:
        return has_wire(survey, subject.wire);
    case NEEDS_CHIP_CHAIN:
        return survey->board->afe->cells_per_chip > 0 ||
               fail_with(survey->why, NO_FAULT, subject.name);
    }
    return false;
}

static bool meets(const struct survey *survey, struct needs needs, const char *name, int place)
{
    const struct subject subject = {name, needs.wire != NULL ? needs.wire : name, place};
    bool ok = true;
    for (unsigned need = 1; ok && need <= needs.all_of; need <<= 1) {
        ok = (needs.all_of & need) == 0 || meets_one(survey, (enum need)need, subject);
    }
    return ok;
}

/* What a board reports is only as true as what it is given to measure. */
static bool sees_reported(const struct survey *survey, struct signal signal)
{
    const bool is_of_sensor = field_family_of(signal.index)->first == FIELD_NTC;
    struct needs needs = signal.kind->to_read;
    needs.all_of |= (field_follows_terminals(signal.index) ? NEEDS_TERMINALS : 0U) |
                    (is_of_sensor ? NEEDS_SENSOR : 0U);
    return meets(survey, needs, signal_name(signal).text, signal.index - FIELD_NTC);
}

static bool sees(const struct survey *survey, struct signal signal)
{
    if (signal.kind->to_read.all_of == 0) {
        return fail_with(survey->why, "the dongle cannot see %s", signal_pattern(signal));
    }
    return signal_is_reported(signal)
               ? sees_reported(survey, signal)
               : meets(survey, signal.kind->to_read, signal_pattern(signal), signal.index);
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
    if (signal.kind->to_write.all_of == 0) {
        return fail_with(survey->why, "the dongle cannot drive %s", signal_pattern(signal));
    }
    return meets(survey, signal.kind->to_write, signal_pattern(signal), signal.index);
}

static bool injects(const struct survey *survey, const struct step *step)
{
    const struct fault_kind *fault = step->fault;
    if (fault->needs.all_of == 0) {
        return fail_with(survey->why, NO_FAULT, fault->name);
    }
    for (size_t i = 0; i < FAULT_MAX_AMOUNTS; i++) {
        if (step->amounts[i].formula != NULL && fault->amounts[i].not_on_hardware != NULL) {
            return fail_with(survey->why, "the dongle cannot change %s",
                             fault->amounts[i].not_on_hardware);
        }
    }
    return meets(survey, fault->needs, fault->name, step->place);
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
    const struct board *board = survey->board;
    for (size_t i = 0; i < board->pins.count; i++) {
        const struct board_pin *pin = &board->pins.items[i];
        if (pin_moves_power(pin) && pin_is_fitted(pin, &board->figures) &&
            !has_wire(survey, pin->name)) {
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

bool hardware_can_play(const struct play_options *options, const struct scenario *scenario,
                       struct error *why)
{
    struct pin_map map;
    const struct survey survey = {scenario->scope.board, &map, options->target_options, why};
    if (scenario->scope.n_packs > 0) {
        return fail_with(why, "it needs a bank of packs, and a dongle serves one board");
    }
    if (is_a_variant(scenario)) {
        return fail_with(why, "it needs a variant of the board, and a real board stays as it is");
    }
    if (scenario->start.uptime_ns != 0) {
        return fail_with(why, "it sets the uptime, and a real board starts from its reset");
    }
    bool ok = pin_map_read(&map, survey.board, why) && sees_all_power(&survey) &&
              plays(&survey, &scenario->body);
    for (size_t i = 0; i < scenario->n_always; i++) {
        ok = ok && sees_formula(&survey, scenario->always[i]);
    }
    return ok && (scenario->longest_s <= to_seconds(options->longest_ns) ||
                  fail_with(why, "it may take %s in real time; allow that with --longest",
                            duration_format(to_ns(scenario->longest_s)).text));
}

/* Every thermistor comes to the air's temperature, and the bench would stop on the way there. */
bool hardware_can_add(const struct play_options *options, const struct scenario *alone,
                      struct error *why)
{
    (void)options;
    const struct step *step = alone->body.steps;
    if (step->kind != STEP_SET || strcmp(step->signal.kind->name, "ambient.temperature") != 0) {
        return true;
    }
    const struct expr *to = step->amounts[0].formula->root;
    const struct undriven_ntcs ntcs = undriven_ntcs_of(alone->scope.board);
    bool ok = true;
    for (int slot = 0; ok && to->op == OP_CONSTANT && slot < ntcs.sensors->count; slot++) {
        ok = undriven_ntc_is_idle_at(&ntcs, slot, to->value, why);
    }
    return ok;
}

bool hardware_can_see(const struct play_options *options, const struct board *board,
                      struct signal signal)
{
    struct pin_map map;
    struct error unused;
    return pin_map_read(&map, board, &unused) &&
           sees(&(struct survey){board, &map, options->target_options, &unused}, signal);
}
