#!/bin/sh
# Compares packsim's speed with ngspice's in one run, and shows that its memory does not grow.
set -eu
. "$(dirname "$0")/support/timing.sh"

pulses 500 >"$work/long.json"
spice=$(measure 3 ngspice -b "$here/pulses.cir")
grep -q '^loaded_v' "$work/output"
short=$(measure 5 "$packsim" run "$here/pulses.json")
long=$(measure 1 "$packsim" run "$work/long.json")

printf '%-26s %11s %8s %15s %8s\n' '' 'simulated s' 'CPU s' 'times real time' 'peak MB'
row() {
    echo "$3" | awk -v name="$1" -v s="$2" \
        '{ printf "%-26s %11d %8.2f %15.0f %8.1f\n", name, s, $1, s / $1, $2 / 1024 }'
}
row 'ngspice, cells alone' 600 "$spice"
row 'packsim, BMS in the loop' 6000 "$short"
row 'the same, ten times longer' 60000 "$long"
echo
set -- $spice $short $long
judge 'Times as fast as ngspice' "(6000 / $4) / (600 / $1)" least 75
judge 'Peak MB of the long run' "$8 / 1024" most 30
judge 'Memory of the long run over that of the short' "$8 / $5" most 1.1
