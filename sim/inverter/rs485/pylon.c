/* Pylon's low-voltage ASCII protocol: its system commands, and those for its modules. */
#include <math.h>

#include "sim/inverter/rs485/protocol.h"

#define MASTER      0x02
#define WIDE_FIELDS 4 /* two capacities of 24 bits follow */

/* clang-format off */
static const struct rs485_row system_values[] = {
    {READING_VOLTAGE, 0, U16(1e-3)},
    {READING_CURRENT, 2, S16(0.01)},
    {READING_SOC, 4, U8(0.01)},
    {READING_CYCLES, 5, U16(1)},
    {READING_SOH, 9, U8(0.01)},
    {READING_CELL_VOLTAGE_MAX, 11, U16(1e-3)},
    {READING_CELL_VOLTAGE_MIN, 15, U16(1e-3)},
    {READING_TEMPERATURE, 19, DECIKELVIN},
    {READING_BOARD_TEMPERATURE, 39, DECIKELVIN},
    {0},
};

static const struct rs485_row system_alarms[] = {
    {READING_WARNING, 0, ANY_OF(0xFF)}, {READING_WARNING, 1, ANY_OF(0xF0)},
    {READING_PROTECTION, 2, ANY_OF(0xFE)}, {READING_PROTECTION, 3, ANY_OF(0x68)},
    {0},
};

#define LIMITS(offset)                                                                             \
    {READING_CHARGE_VOLTAGE_LIMIT, offset, U16(1e-3)},                                             \
    {READING_DISCHARGE_VOLTAGE_LIMIT, (offset) + 2, U16(1e-3)},                                    \
    {READING_CHARGE_CURRENT_LIMIT, (offset) + 4, S16(0.1)},                                        \
    {READING_DISCHARGE_CURRENT_LIMIT, (offset) + 6, S16(0.1)},                                     \
    PYLON_FLAGS((offset) + 8)

static const struct rs485_row system_limits[] = {LIMITS(0), {0}};
static const struct rs485_row module_limits[] = {LIMITS(1), {0}};
/* clang-format on */

struct cursor {
    const struct host_message *reply;
    size_t next; /* past the end once a field was missing */
};

static double take(struct cursor *cursor, struct coding coding)
{
    const size_t at = cursor->next;
    cursor->next += coding_size(coding);
    return cursor->next <= cursor->reply->len ? coding_read(coding, cursor->reply->data + at) : 0;
}

static int take_byte(struct cursor *cursor)
{
    return (int)take(cursor, (struct coding)U8(1));
}

static double take_wide_capacity(struct cursor *cursor)
{
    const double high = take_byte(cursor);
    return (65536 * high + take(cursor, (struct coding)U16(1))) * AH / 1000;
}

static void take_cells(struct cursor *cursor, double *of)
{
    const int n_cells = take_byte(cursor);
    of[READING_CELLS_IN_SERIES] = n_cells;
    for (int i = 0; i < n_cells; i++) {
        const double cell_v = take(cursor, (struct coding)U16(1e-3));
        if (i < READING_CELLS) {
            of[READING_CELL + i] = cell_v;
        }
    }
    const int n_sensors = take_byte(cursor);
    for (int i = 0; i < n_sensors; i++) {
        const double celsius = take(cursor, (struct coding)DECIKELVIN);
        if (i <= READING_SENSORS) {
            of[i == 0 ? READING_BOARD_TEMPERATURE : READING_SENSOR + i - 1] = celsius;
        }
    }
}

static void take_module(struct cursor *cursor, struct readings *module)
{
    double *of = module->of;
    readings_forget(module);
    take_cells(cursor, of);
    of[READING_CURRENT] = take(cursor, (struct coding)S16(0.1));
    of[READING_VOLTAGE] = take(cursor, (struct coding)U16(1e-3));
    of[READING_REMAINING_CAPACITY] = take(cursor, (struct coding)U16(AH / 1000));
    const int n_fields = take_byte(cursor);
    of[READING_CAPACITY] = take(cursor, (struct coding)U16(AH / 1000));
    of[READING_CYCLES] = take(cursor, (struct coding)U16(1));
    if (n_fields == WIDE_FIELDS) {
        of[READING_REMAINING_CAPACITY] = take_wide_capacity(cursor);
        of[READING_CAPACITY] = take_wide_capacity(cursor);
    }
    readings_complete(module);
}

/* The voltage is the modules' mean, and what cannot be added up stays the first one's. */
static void add_module(double *sum, const double *module)
{
    const double n = ++sum[READING_MODULES];
    sum[READING_VOLTAGE] += (module[READING_VOLTAGE] - sum[READING_VOLTAGE]) / n;
    sum[READING_CURRENT] += module[READING_CURRENT];
    sum[READING_CAPACITY] += module[READING_CAPACITY];
    sum[READING_REMAINING_CAPACITY] += module[READING_REMAINING_CAPACITY];
    sum[READING_CELL_VOLTAGE_MAX] =
        fmax(sum[READING_CELL_VOLTAGE_MAX], module[READING_CELL_VOLTAGE_MAX]);
    sum[READING_CELL_VOLTAGE_MIN] =
        fmin(sum[READING_CELL_VOLTAGE_MIN], module[READING_CELL_VOLTAGE_MIN]);
}

/* The modules follow a flag and one byte, which is an address or their count. */
static bool read_modules(const struct host_message *reply, struct readings *readings)
{
    struct cursor cursor = {reply, 2};
    double *of = readings->of;
    take_module(&cursor, readings);
    of[READING_MODULES] = 1;
    while (cursor.next < reply->len) {
        struct readings module;
        take_module(&cursor, &module);
        add_module(of, module.of);
    }
    of[READING_SOC] =
        of[READING_CAPACITY] > 0 ? of[READING_REMAINING_CAPACITY] / of[READING_CAPACITY] : NAN;
    return cursor.next == reply->len;
}

static const struct rs485_query system_queries[] = {
    {.code = 0x63, .rows = system_limits},
    {.code = 0x61, .rows = system_values},
    {.code = 0x62, .rows = system_alarms},
    {0},
};

static const struct rs485_query module_queries[] = {
    {.code = 0x92, .data = {MASTER}, .len = 1, .rows = module_limits},
    {.code = 0x42, .data = {MASTER}, .len = 1, .read = read_modules},
    {0},
};

const struct rs485_protocol rs485_pylon = {"rs485-pylon", MASTER, system_queries};
const struct rs485_protocol rs485_pylon_module = {"rs485-pylon-module", MASTER, module_queries};
