#!/bin/sh
# Makes the fuzzers' first inputs, their dictionaries and the firmware's pages from the tree.
set -eu
work=${BUILD:-build}/fuzz/work
packsim=${BUILD:-build}/packsim
page=${BUILD:-build}/fuzz/tests/fuzz/page
closed=${BUILD:-build}/tests/fixtures/closed.so
rm -rf "$work/seeds"
mkdir -p "$work/pages" "$work/words"

# The insides of the strings in C or JSON files, a line each. Those that C joins are joined.
strings_of() { sed -z 's/"\n *"//g' "$@" | tr -d '\0' | grep -oE '"([^"\\]|\\.)*"' | sed 's/^"//; s/"$//' | sort -u; }

# seed_files TARGET FILE...
seed_files() {
    folder=$work/seeds/$1
    shift
    mkdir -p "$folder"
    for file; do cp "$file" "$folder/$(echo "$file" | tr / -)"; done
}

# seed_lines TARGET: each line of the standard input, with its escapes undone.
seed_lines() {
    mkdir -p "$work/seeds/$1"
    count=0
    while IFS= read -r line; do
        count=$((count + 1))
        env printf -- "$(printf '%s' "$line" | sed 's/%/%%/g')" >"$work/seeds/$1/$count" 2>/dev/null || true
    done
}

# words TARGET FOLDER...: the short strings of the code that reads its input.
words() {
    target=$1
    shift
    grep -rhoE --include='*.c' '"[^"\\%]{1,32}"' "$@" | grep -vE ' .* |\.h"' | sort -u >"$work/words/$target"
}

# seed_requests FUNCTION ACTION BOARD...: what the tests send with it, as fuzz_host_port.c takes it.
seed_requests() {
    function=$1 action=$2
    shift 2
    grep -rhoE "$function\\((0x[0-9A-F]{2}, )?\"[0-9A-F ]*\"\\)" tests/firmware |
        sed 's/.*(\(0x\)\?//; s/[^0-9A-F]//g' | sort -u | while read -r hex; do
        for board; do printf '%02X%02X%02X%s\n' "$board" "$action" $((${#hex} / 2)) "$hex"; done
    done | sed 's/../\\x&/g'
}

for board in enjie-1003d enjie-1103d seplos-v3; do "$page" $board >"$work/pages/$board"; done
"$page" seplos-v3 '{"host": {"protocol": "pace", "address": 1}}' >"$work/pages/pace"
for chip in bq76952 bq76952-i2c bq76952-i2c-crc sh367309 ltc6811 ltc6813; do
    "$page" enjie-1003d "{\"afe\": \"$chip\"}" >"$work/pages/$chip"
done
seed_files page "$work"/pages/*

seed_files scenario $(find scenarios examples tests/long -name '*.json' ! -path '*board*')
seed_files board models/boards/*.json examples/boards/*.json $(find examples tests -name '*board.json')
seed_lines board <<'END'
{"based_on": "enjie-1204", "afe_options": {"cell_inputs": "1-3, 5", "otp": "0x9304: 17 00, 9343: 50", "bus": "i2c"}}
{"based_on": "seplos-v3", "afe": "ltc6811", "afe_options": {"cell_inputs": "1-5, 7-11; 1-6", "chips": 2, "idle_time": "5 ms"}}
END
seed_files cell models/cells/*.json tests/fixtures/flat-cell.json
seed_files dbc models/dbc/*.dbc
seed_files table $(find scenarios -name '*.csv')
strings_of $(find scenarios -name '*.json') $(find tests -name test_formula.c) |
    grep -E '[<>(]|==' | seed_lines formula
strings_of $(find tests/sim/logs tests/sim/fit tests/sim/files -name 'test_*.c') |
    grep -E '\\n.*\\n' | seed_lines table
strings_of $(grep -rl --include='test_*.c' 'BO_ ' tests) | grep -E '_ |#' | seed_lines dbc
strings_of $(find hil/can tests/hil -name '*slcan*.c') | seed_lines slcan
{ seed_requests ask_ascii 2 0; seed_requests ask_modbus 2 1 2; seed_requests ask_extension 3 0 1; } |
    seed_lines host_port

strings_of $(find tests -name test_monitor.c) | grep "'parameters'" | tr "'" '"' | seed_lines reports
"$packsim" verify --board enjie-1003d --only cell_over --json "$work/seeds/reports/sheet" >/dev/null
# Firmware that never opens a FET gives these reports their failures.
"$packsim" explore --board enjie-1003d --runs 2 --out "$work/found" --firmware "$closed" \
    --json "$work/seeds/reports/tally" >/dev/null || [ $? = 1 ]
"$packsim" run examples/starter/scenarios --board enjie-1003d --firmware "$closed" \
    --json "$work/seeds/reports/run" >/dev/null || [ $? = 1 ]

words formula sim/scenario sim/bench sim/input
words scenario sim/scenario sim/bench sim/input
words board sim/files sim/hardware/pin_map.c sim/input/units.c
words cell sim/files/cell_*.c sim/input/units.c
words table sim/logs sim/fit/index.c
words reports sim/report/json sim/verify/report sim/explore/report sim/monitor
words dbc sim/can
words page firmware/settings
