/* Everything that knows a pin learns of it from the board's table. */
#include <string.h>

#include "sim/bench/signals/reported.h"
#include "sim/bench/signals/signal_names.h"
#include "sim/bench/socket.h"
#include "sim/hardware/pin_map.h"
#include "sim/live/channels.h"
#include "sim/record/trace.h"
#include "tests/sim/host/plain_mcu.h"

#define NEW_NUMBER (PACKSIM_PIN_CHAIN_OUT + 1)
#define NEW_PIN    ((enum packsim_pin)NEW_NUMBER)

static const struct board_pin new_row = {"pin.mat", NEW_NUMBER, PIN_HEATER,
                                         "GP20",    "heater",   "a second heating mat"};

static struct arena arena;
static struct timeline timeline;

static const struct board *with_row(const struct board *base, struct board_pin row)
{
    struct board *board = arena_alloc(&arena, sizeof *board);
    struct board_pin *pins = arena_alloc(&arena, (base->pins.count + 1) * sizeof *pins);
    memcpy(pins, base->pins.items, base->pins.count * sizeof *pins);
    pins[base->pins.count] = row;
    *board = *base;
    board->pins = (struct pin_table){pins, base->pins.count + 1};
    return board;
}

static struct bench *start_with(struct board_pin row)
{
    static struct bank *bank;
    static struct mcu mcu;
    static volatile sig_atomic_t in_firmware;
    struct error err;
    bank = bank_open(with_row(plain_mcu_start(1)->board, row),
                     (struct bench_start){.soc = 0.5, .temperature_c = 25}, NULL, 0, &timeline);
    ck_assert(mcu_init(&mcu, &arena, bank->benches[0], "", &in_firmware, &err));
    running_mcu = &mcu;
    return bank->benches[0];
}

static struct signal find(const char *name, enum signal_use use, const struct board *board)
{
    struct signal signal;
    struct error err;
    ck_assert_msg(signal_find(name, use, board, &signal, (struct location){0}, &err), "%s",
                  err.text);
    return signal;
}

START_TEST(a_new_row_is_an_output_that_the_firmware_sets_and_a_scenario_reads)
{
    ck_assert_uint_lt(socket_last_output(plain_mcu_start(1)), NEW_NUMBER);
    struct bench *bench = start_with(new_row);
    const struct signal mat = find("pin.mat", USE_READ, bench->board);
    ck_assert(signal_read(mat, bench->bank) == 0 && !bench->pack.in.heater_gate);
    packsim_pin_write(NEW_PIN, true);
    ck_assert(packsim_pin_read(NEW_PIN));
    ck_assert(signal_read(mat, bench->bank) == 1 && bench->pack.in.heater_gate);
    ck_assert(signal_read(find("pin.heater", USE_READ, bench->board), bench->bank) == 0);
    ck_assert_str_eq(timeline_event(&timeline, timeline_count(&timeline) - 1)->text, "pin.mat on");
    ck_assert_str_eq(signal_summary(mat), new_row.summary);
}

START_TEST(a_new_row_is_in_the_trace_and_the_gui_and_has_a_wire_on_the_dongle)
{
    const struct bench *bench = start_with(new_row);
    struct error err;
    struct trace *trace = trace_open(&arena, test_path("t.csv"), bench->bank, NULL, 0, &err);
    ck_assert(trace != NULL && trace_close(trace, &err));
    assert_contains(test_shell("head -1 $TMP/t.csv").out, ",pin.heater,pin.mat,pin.trip,");

    const struct channels channels = channels_of(bench->board, 0, &arena);
    ck_assert_int_ne(channel_find(&channels, "pin.mat"), NO_CHANNEL);

    struct pin_map map;
    ck_assert_msg(pin_map_read(&map, bench->board, &err), "%s", err.text);
    const struct link_pin *wire = pin_map_find(&map, "pin.mat");
    ck_assert(wire != NULL && wire->gpio == 20);
    ck_assert(wire->role == LINK_PIN_INPUT && wire->index == NEW_NUMBER);
}

START_TEST(a_new_row_is_an_input_that_a_scenario_sets)
{
    const int number = PACKSIM_PIN_DOWNSTREAM + 1;
    struct bench *bench =
        start_with((struct board_pin){"pin.IGNITION", number, .role = PIN_BUTTON});
    const struct signal key = find("pin.IGNITION", USE_SET, bench->board);
    ck_assert_str_eq(signal_name(key).text, "pin.IGNITION");
    ck_assert(!packsim_pin_read((enum packsim_pin)number));
    key.kind->set(bench, key.index, 1);
    ck_assert(packsim_pin_read((enum packsim_pin)number) && !packsim_pin_read(PACKSIM_PIN_BUTTON));
}

/* The host protocols' fields end with the first ten sensors, and another signal's come next. */
START_TEST(a_new_sensor_is_a_signal_that_no_board_reports)
{
    struct board board = *plain_mcu_start(1)->board;
    struct board_sensor sensors[BOARD_MAX_SENSORS + 1];
    const int n_before = board.sensors.count;
    memcpy(sensors, board.sensors.items, (size_t)n_before * sizeof *sensors);
    sensors[n_before - 1].reader = NTC_ON_ADC;
    sensors[n_before] = (struct board_sensor){"sink", SENSOR_ON_FETS, .reader = NTC_ON_ADC};
    board.sensors = (struct sensor_table){sensors, n_before + 1};
    ck_assert_int_eq(find("ntc.sink.temperature", USE_READ, &board).index, n_before);

    struct signal signal;
    struct error err;
    const struct location nowhere = {0};
    ck_assert(reported_find("bms.ntc.fet.temperature", &board, &signal, nowhere, &err));
    ck_assert(!reported_find("bms.ntc.sink.temperature", &board, &signal, nowhere, &err));
    assert_contains(err.text, "no host protocol reports ntc.sink.temperature");
}

/* packsim.h checks a pin against the last number alone, and a role's mask has one direction. */
START_TEST(the_default_pins_are_numbered_without_a_gap_and_as_their_roles_point)
{
    for (size_t i = 0; i < default_pins.count; i++) {
        const struct board_pin *pin = &default_pins.items[i];
        ck_assert_ptr_eq(board_pin_numbered(&default_pins, pin->number), pin);
        ck_assert_ptr_eq(board_pin_find(&default_pins, pin->name), pin);
        ck_assert_msg(pin->number % PIN_FIRST_INPUT == 0 ||
                          board_pin_numbered(&default_pins, pin->number - 1) != NULL,
                      "no pin comes before %s", pin->name);
        ck_assert_msg(pin_is_input(pin) == pin_is_input(board_pin_of(&default_pins, pin->role)),
                      "%s points against its role", pin->name);
    }
}

START_TEST(each_wire_of_the_dongle_is_a_key_of_the_board_file)
{
    struct dongle_wire wire;
    struct board_key key;
    for (size_t cursor = 0; dongle_wire_next(&default_pins, &cursor, &wire);) {
        ck_assert_msg(board_key_find(test_format("dongle.%s", wire.name), &key), "%s", wire.name);
    }
    ck_assert(board_key_find("dongle.led.soc4", &key) &&
              !board_key_find("dongle.pin.chain_out", &key));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_new_row_is_an_output_that_the_firmware_sets_and_a_scenario_reads);
    tcase_add_test(tests, a_new_row_is_in_the_trace_and_the_gui_and_has_a_wire_on_the_dongle);
    tcase_add_test(tests, a_new_row_is_an_input_that_a_scenario_sets);
    tcase_add_test(tests, a_new_sensor_is_a_signal_that_no_board_reports);
    tcase_add_test(tests, the_default_pins_are_numbered_without_a_gap_and_as_their_roles_point);
    tcase_add_test(tests, each_wire_of_the_dongle_is_a_key_of_the_board_file);
}
