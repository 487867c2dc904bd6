/* The JSON Schemas agree with the readers, as python3-jsonschema judges them. */
#include <stdbool.h>
#include <string.h>

#include "tests/support/test.h"

#define VALIDATE(kind)                                                                             \
    "/usr/bin/python3 tests/own_firmware/validate.py $BUILD/share/schemas/" kind ".schema.json "
#define ALL_FILES "$(find scenarios models/boards examples -name '*.json' ! -path '*/build/*')"

START_TEST(every_shipped_file_meets_its_schema)
{
    const struct test_output scenarios =
        test_shell(VALIDATE("scenario") "$(grep -l '\"steps\"' " ALL_FILES ") | uniq");
    ck_assert_msg(strcmp(scenarios.out, "ok\n") == 0, "%.2000s%.1000s", scenarios.out,
                  scenarios.err);
    const struct test_output boards =
        test_shell(VALIDATE("board") "$(grep -L '\"steps\"' " ALL_FILES ") | uniq");
    ck_assert_msg(strcmp(boards.out, "ok\n") == 0, "%.2000s%.1000s", boards.out, boards.err);
}

struct sample {
    bool is_good;
    const char *json;
};

#define CHECK      "{'expect': 'fet.charge'}"
#define TOP(keys)  "{" keys ", 'steps': [" CHECK "]}"
#define STEP(keys) "{'matrix': {'k': ['current'], 'v': ['wait']}, 'steps': [{" keys "}, " CHECK "]}"

#define BANK(packs, keys)                                                                          \
    "{'packs': " packs ", 'steps': [{" keys "}, {'expect': 'packs.1.fet.charge'}]}"

static const struct sample scenarios[] = {
    {true, BANK("2", "'fault': 'packs.2.open_wire', 'cell': 2")},
    {true, BANK("'1 + 1'", "'clear': 'packs.*.pack_bus_silent'")},
    {true,
     BANK("[{'soc': '5 %', 'count': 2}]", "'set': 'packs.last.cable.connected', 'to': false")},
    {true, BANK("2", "'force': 'packs.2.cell.*.voltage', 'to': '3 V'")},
    {true, BANK("2", "'parameter': 'packs.2.capacity', 'to': '9 Ah'")},
    {false, BANK("[]", "'wait': '1 s'")},
    {false, BANK("[2]", "'wait': '1 s'")},
    {false, BANK("[{'charge': '5 %'}]", "'wait': '1 s'")},
    {false, BANK("2", "'fault': 'packs.2.open_wire'")},
    {false, BANK("2", "'fault': 'packs.2.open_wrie', 'cell': 2")},
    {false, BANK("2", "'set': 'cable.connected', 'to': false")},
    {false, BANK("2", "'parameter': 'packs.2.capcity', 'to': '9 Ah'")},
    {true, TOP("'$schema': 'a', 'format': 1, 'always': 'time >= 0', 'requires': 'limiter'")},
    {true, TOP("'variant': {'protection': {'cell_overvoltage.trip': '3.6 V'}, 'heater': null}")},
    {true, TOP("'initial': {'uptime': 0}, 'matrix': {'a': [1, true, {'b': 'c'}]}")},
    {true, STEP("'${v}': '1 s'")},
    {true, STEP("'charger': {'voltage': '50 V', '${k}': '1 A'}")},
    {true, STEP("'fault': 'current_offset', '${k}': '1 A'")},
    {true, STEP("'fault': 'open_wire', 'cell': 2")},
    {true, STEP("'fault': 'afe_dead'")},
    {true, STEP("'clear': 'fet_stuck_on'")},
    {true, STEP("'set': 'pin.switch', 'to': false")},
    {true, STEP("'force': 'ntc.ambient.temperature', 'to': '3 C', 'over': '1 s'")},
    {true, STEP("'load': {'capacitance': '1 mF'}")},
    {true, TOP("'dbc': 'victron'")},
    {true, STEP("'send': 'can.gauge', 'with': {'soc': '5 %'}, 'every': '1 s'")},
    {true, STEP("'inverter': {'charge': '1 kW', 'reads': {'soc': 'can.gauge.soh'}}")},
    {true, STEP("'inverter': {'protocol': 'rs485-pace', 'baud': 9600}")},
    {false, TOP("'dbc': 3")},
    {false, STEP("'send': 305")},
    {false, STEP("'inverter': 'on'")},
    {false, STEP("'inverter': {'protocol': 'pace'}")},
    {false, STEP("'inverter': {'reads': {'charge': 'can.gauge.soh'}}")},
    {false, "{'name': 'no steps'}"},
    {false, "{'steps': []}"},
    {false, "{'steps': ['wait']}"},
    {false, TOP("'nmae': 'a'")},
    {false, TOP("'name': 3")},
    {false, TOP("'format': 2")},
    {false, TOP("'requires': [3]")},
    {false, TOP("'initial': {'charge': '5 %'}")},
    {false, TOP("'matrix': {'a': []}")},
    {false, TOP("'matrix': {'a': [[1]]}")},
    {false, TOP("'variant': {'limiter': {'curent': '1 A'}}")},
    {false, TOP("'variant': {'based_on': 'seplos-v3'}")},
    {false, STEP("")},
    {false, STEP("'wiat': '1 s'")},
    {false, STEP("'wait': '1 s', 'for': '1 s'")},
    {false, STEP("'wait': '1 s', 'mark': 'a'")},
    {false, STEP("'wait': ['1 s']")},
    {false, STEP("'charger': 'on'")},
    {false, STEP("'charger': {'voltage': '50 V'}")},
    {false, STEP("'load': {}")},
    {false, STEP("'load': {'amps': '1 A'}")},
    {false, STEP("'force': 'cell.1.voltage'")},
    {false, STEP("'force': 'cell.1.soc', 'to': '5 %'")},
    {false, STEP("'set': 'pack.voltage', 'to': '5 V'")},
    {false, STEP("'fault': 'shrot', 'resistance': '1 Ohm'")},
    {false, STEP("'fault': 'short'")},
    {false, STEP("'fault': 'short', 'resistance': '1 Ohm', 'cell': 1")},
    {false, STEP("'fault': 'open_wire'")},
    {false, STEP("'fault': 'fet_stuck_on', 'fet': 'both'")},
    {false, STEP("'clear': 'mcu_reset'")},
    {false, STEP("'clear': 'short', 'resistance': '1 Ohm'")},
    {false, STEP("'parameter': 'description', 'to': 1")},
    {false, STEP("'repeat': 2")},
    {false, STEP("'repeat': 2, 'steps': [{'if': true, 'steps': [{'wiat': '1 s'}]}]")},
};

#define BASED(keys) "{'based_on': 'enjie-1103d', " keys "}"
#define BARE(keys)                                                                                 \
    "{'cell': 'lfp-20ah', 'capacity': '20 Ah', 'rated_current': '20 A', 'afe': 'bq76952',"         \
    " 'ntc.count': 0, 'circuit.shunt': '1 mOhm', 'wiring.fet': {'charge': 'mcu', 'discharge': "    \
    "'mcu'}" keys "}"

static const struct sample boards[] = {
    {true, BARE(", 'cells': 4")},
    {true, BASED("'$schema': 'a', 'cells': '16 ?', 'heater': null, 'alarm.low_soc.release': null")},
    {true, BASED("'protection.cell_overvoltage': {'trip': '3.6 V', 'enabled': 'on'}")},
    {true, BASED("'mode': {'charge.enter': '1 A', 'discharge': {'enter': '1 A'}}")},
    {false, BARE("")},
    {false, "[]"},
    {false, "{'based_on': 3}"},
    {false, BASED("'format': 2")},
    {false, BASED("'cels': 16")},
    {false, BASED("'cells': 0")},
    {false, BASED("'cells': 15.5")},
    {false, BASED("'capacity': 50")},
    {false, BASED("'afe': true")},
    {false, BASED("'factory_page': 1")},
    {false, BASED("'heater': '100 W'")},
    {false, BASED("'ntc': {'count': 9}")},
    {false, BASED("'protection': {'cell_overvoltage': {'level': '3.6 V'}}")},
    {false, BASED("'protection.cell_overcharge.trip': '3.6 V'")},
    {false, BASED("'protection.cell_overvoltage.trip': {'value': '3.6 V'}")},
};

static void assert_both_agree(const struct sample *samples, int count, const char *reader,
                              const char *validator)
{
    const char *paths = "";
    for (int i = 0; i < count; i++) {
        const char *path = test_path(test_format("%d.json", i));
        test_write("sample", samples[i].json);
        const struct test_output read =
            test_shell("tr \\' '\"' <$TMP/sample >%s; $BUILD/packsim %s %s", path, reader, path);
        ck_assert_msg(read.status == (samples[i].is_good ? 0 : 2), "the reader on %s: %s",
                      samples[i].json, read.err);
        paths = test_format("%s %s", paths, path);
    }
    const struct test_output run = test_shell("%s %s", validator, paths);
    ck_assert_msg(run.status == 0, "%.3000s", run.err);
    const char *line = run.out;
    for (int i = 0; i < count; i++, line = strchr(line, '\n') + 1) {
        ck_assert_msg((*line == 'o') == samples[i].is_good, "the schema on %s: %.200s",
                      samples[i].json, line);
    }
}

START_TEST(the_reader_and_the_schema_take_and_refuse_the_same_scenarios)
{
    assert_both_agree(scenarios, COUNT_OF(scenarios), "check --board enjie-1103d",
                      VALIDATE("scenario"));
}

START_TEST(the_reader_and_the_schema_take_and_refuse_the_same_boards)
{
    assert_both_agree(boards, COUNT_OF(boards), "list figures --board", VALIDATE("board"));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_shipped_file_meets_its_schema);
    tcase_add_test(tests, the_reader_and_the_schema_take_and_refuse_the_same_scenarios);
    tcase_add_test(tests, the_reader_and_the_schema_take_and_refuse_the_same_boards);
}
