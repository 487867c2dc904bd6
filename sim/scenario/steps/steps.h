/* Reads a scenario's steps: steps.c their order and nesting, the other files their kinds. */
#ifndef SIM_SCENARIO_STEPS_STEPS_H
#define SIM_SCENARIO_STEPS_STEPS_H

#include "sim/scenario/packs.h"

bool steps_read(struct scenario *scenario, const struct json *list, struct error *err);

/* NULL ends each list. A step's first key is its verb; a fault's other keys depend on its kind. */
const char *const *step_keys(enum step_kind kind);
extern const char *const charger_keys[];
extern const char *const load_keys[];
extern const char *const inverter_keys[];
const char *const *inverter_protocol_names(struct arena *arena);

struct step_reader {
    struct scenario *scenario;
    struct scope *scope;
    const struct json *object;
    const struct json *verb; /* the member that names the step */
    struct step *step;
    struct error *err;
};

/* Leaves *duration_ns alone if the key is absent. */
bool step_read_duration(const struct step_reader *reader, const char *key, double min_s,
                        int64_t *duration_ns);
/* False if source is NULL, which leaves the error of step_require() standing. */
bool step_read_amount(const struct step_reader *reader, const struct json *source,
                      struct range range, const char *name, struct amount *amount);
/* NULL, with an error, if the key is absent. */
const struct json *step_require(const struct step_reader *reader, const struct json *object,
                                const char *key);

/* The verb's value without its pack's prefix, which goes to the step. It must be a string. */
bool step_split_verb(const struct step_reader *reader, struct json *rest, struct pack_name *name);

bool step_read_wait(const struct step_reader *reader);
bool step_read_charger(const struct step_reader *reader);
bool step_read_load(const struct step_reader *reader);
bool step_read_write(const struct step_reader *reader);
bool step_read_fault(const struct step_reader *reader);
bool step_read_press(const struct step_reader *reader);
bool step_read_parameter(const struct step_reader *reader);
bool step_read_send(const struct step_reader *reader);
bool step_read_inverter(const struct step_reader *reader);
bool step_read_expect(const struct step_reader *reader);
bool step_read_mark(const struct step_reader *reader);

#endif
