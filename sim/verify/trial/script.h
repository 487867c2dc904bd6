/* Writes a scenario's text, with each step on a line of its own so that a line names a step. */
#ifndef SIM_VERIFY_TRIAL_SCRIPT_H
#define SIM_VERIFY_TRIAL_SCRIPT_H

#include "sim/verify/trial/limits.h"

/* Set the arena and leave the rest zero. Keys come first, then any "always", then the steps. */
struct script {
    struct arena *arena;
    const char **lines;
    size_t n_lines;
    const char *list; /* the key of the list that is open */
};

/* In these formats and their arguments ' stands for ". Each returns its line's number. */
__attribute__((format(printf, 2, 3))) int script_key(struct script *script, const char *format,
                                                     ...);
__attribute__((format(printf, 2, 3))) int script_always(struct script *script, const char *format,
                                                        ...);
__attribute__((format(printf, 2, 3))) int script_step(struct script *script, const char *format,
                                                      ...);
/* A key whose value is any text at all. */
void script_text_key(struct script *script, const char *key, const char *text);
/* Ends the script, which must have a step. */
const char *script_finish(struct script *script);

/* A quantity as a scenario writes it. */
struct quantity_text spelled(double value, enum measure measure);
#define VOLTS(value)   spelled(value, MEASURE_VOLTAGE).text
#define AMPS(value)    spelled(value, MEASURE_CURRENT).text
#define CELSIUS(value) spelled(value, MEASURE_CELSIUS).text
#define PERCENT(value) spelled(value, MEASURE_PERCENT).text
#define SECONDS(value) spelled(value, MEASURE_TIME).text

/* The step that sets a charger or a load going in one path, or with 0 A removes it. */
const char *step_of_current(struct arena *arena, const struct limits *limits, enum paths path,
                            double current_a);
/* Conditions on the gates that the board has: each path is in service; some gate in them is on. */
const char *paths_in_service(struct arena *arena, const struct limits *limits, enum paths paths);
const char *paths_conduct(struct arena *arena, const struct limits *limits, enum paths paths);

#endif
