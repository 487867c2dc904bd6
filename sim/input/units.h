/* Quantities with units. Values are SI, with temperatures in Celsius and percentages as 0..1. */
#ifndef SIM_INPUT_UNITS_H
#define SIM_INPUT_UNITS_H

#include <stddef.h>
#include <stdint.h>

#include "sim/input/error.h"

enum dimension_kind {
    KIND_PLAIN,   /* a product of powers of the base units; with none, a count */
    KIND_PERCENT, /* kept apart from counts, or "soc < 50" would always hold */
    KIND_RATIO,   /* like over like, which compares with counts and percentages */
    KIND_CELSIUS, /* a temperature; the difference of two is plain kelvin */
    KIND_SWITCH,  /* on or off, true or false */
};

struct dimension {
    enum dimension_kind kind;
    int volt, ampere, second, kelvin;
};

enum measure {
    MEASURE_COUNT,
    MEASURE_PERCENT,
    MEASURE_SWITCH,
    MEASURE_VOLTAGE,
    MEASURE_CURRENT,
    MEASURE_CHARGE,
    MEASURE_POWER,
    MEASURE_RESISTANCE,
    MEASURE_CAPACITANCE,
    MEASURE_INDUCTANCE,
    MEASURE_CELSIUS,
    MEASURE_KELVIN,
    MEASURE_TIME,
};

struct quantity {
    double value;
    struct dimension dimension;
};

/* What a key or a signal accepts, limits included. */
struct range {
    enum measure measure;
    double min;
    double max;
};

#define SECONDS_PER_HOUR 3600.0
#define SECONDS_PER_DAY  86400.0

struct dimension dimension_of(enum measure measure);
bool dimension_equal(struct dimension a, struct dimension b);
/* For messages: "a voltage (V)". */
const char *dimension_describe(struct dimension dimension);

/* The unit that files and traces use for a measure, and its size: "Ah" and 3600. */
const char *measure_symbol(enum measure measure);
double measure_scale(enum measure measure);

/* The size of the unit that len bytes of text spell; false if they spell none. */
bool unit_find(const char *text, size_t len, struct quantity *unit);

/* The number of bytes of white space at text, no-break and thin spaces included. */
size_t space_length(const char *text);

/* Reads an unsigned number and the unit after it, if any, and moves *text past them. */
bool quantity_scan(const char **text, struct quantity *out, struct location at, struct error *err);

bool range_check_dimension(struct range range, struct dimension found, const char *name,
                           struct location at, struct error *err);
bool range_check_value(struct range range, double value, const char *name, struct location at,
                       struct error *err);

struct quantity_text {
    char text[48];
};

/* For people: "300 us", "3.68 V", "on". A NaN is "unknown". */
struct quantity_text quantity_format(double value, struct dimension dimension);
struct quantity_text duration_format(int64_t duration_ns);

#endif
