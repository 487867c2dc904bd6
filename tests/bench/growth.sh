#!/bin/sh
# That ten times the steps, files and rows take about ten times the time and memory, or less.
set -eu
. "$(dirname "$0")/support/timing.sh"

reports="--json $work/r.json --junit $work/r.xml --html $work/r.html"
check='{"expect": "pack.voltage > 1 V", "for": "1 ms"}'

scenario() { echo "{\"board\": \"enjie-1204\", \"steps\": [$(cat)$check]}"; }

rows() {
    echo time_s,current_a,voltage_v
    seq "$1" | awk '{ printf "%.1f,%s\n", $1 * 0.1, $1 % 20 < 10 ? "1,3.32" : "-1,3.28" }'
}

# Each of these makes an input of size $1, and prints what measure does.
steps() {
    yes "$check," | head -n "$1" | scenario >"$work/s.json"
    measure 1 "$packsim" run "$work/s.json" $reports
}

repeats() {
    echo "{\"repeat\": $1, \"steps\": [$check]}," | scenario >"$work/s.json"
    measure 1 "$packsim" run "$work/s.json" $reports
}

files() {
    mkdir "$work/$1"
    text=$(scenario </dev/null)
    for i in $(seq "$1"); do echo "$text" >"$work/$1/$i.json"; done
    measure 1 "$packsim" run "$work/$1" $reports
}

profile_rows() {
    rows "$1" | cut -d , -f 1,2 >"$work/p.csv"
    echo "{\"load\": {\"profile\": \"p.csv\"}}, {\"wait\": \"$(($1 / 10)) s\"}," | scenario >"$work/s.json"
    measure 1 "$packsim" run "$work/s.json"
}

log_rows() {
    rows "$1" >"$work/l.csv"
    measure 1 "$packsim" replay --cell a123-26650 "$work/l.csv" --soc 0.5 --last-direction charge \
        --out "$work/o.csv"
}

printf '%-14s %8s %7s %6s %9s %7s %6s\n' '' size 'CPU s' MB 'ten times' 'CPU s' MB
for trial in steps:10000 repeats:100000 files:100 profile_rows:20000 log_rows:100000; do
    name=${trial%:*} size=${trial#*:}
    small=$($name "$size")
    large=$($name $((10 * size)))
    # Half as much again allows for caches, and for a clock that counts hundredths.
    echo "$name $size $small $large" | awk '{
        linear = $6 <= 15 * $3 && $7 <= 10 * $4
        printf "%-14s %8d %7.2f %6.0f %9d %7.2f %6.0f  %s\n", $1, $2, $3, $4 / 1024, 10 * $2, $6,
               $7 / 1024, linear ? "linear" : "MISSED"
    }'
done
