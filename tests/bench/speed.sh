#!/bin/sh
# Compares packsim's speed with ngspice's in one run, and shows that its memory does not grow.
set -eu
here=$(dirname "$0")
packsim=${BUILD:-build}/packsim
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Prints the CPU seconds and peak kilobytes of the fastest of N runs; a failed run ends the script.
measure() {
    n=$1
    shift
    : >"$work/runs"
    for _ in $(seq "$n"); do
        env time -a -o "$work/runs" -f '%U %S %M' "$@" >"$work/output" 2>&1 || {
            cat "$work/output" >&2
            exit 1
        }
    done
    awk '{ print $1 + $2, $3 }' "$work/runs" | sort -n | head -n 1
}

sed 's/"repeat": 50/"repeat": 500/' "$here/pulses.json" >"$work/long.json"
spice=$(measure 3 ngspice -b "$here/pulses.cir")
grep -q '^loaded_v' "$work/output"
short=$(measure 3 "$packsim" run "$here/pulses.json")
long=$(measure 1 "$packsim" run "$work/long.json")

echo "$spice $short $long" | awk '{
    row = "%-26s %11s %8s %15s %8s\n"
    printf row, "", "simulated s", "CPU s", "times real time", "peak MB"
    row = "%-26s %11d %8.2f %15.0f %8.1f\n"
    printf row, "ngspice, cells alone", 600, $1, 600 / $1, $2 / 1024
    printf row, "packsim, BMS in the loop", 6000, $3, 6000 / $3, $4 / 1024
    printf row, "the same, ten times longer", 60000, $5, 60000 / $5, $6 / 1024
    printf "\npacksim runs %.0f times as fast as ngspice; ten times the run takes %.2f times the memory.\n",
        (6000 / $3) / (600 / $1), $6 / $4
}'
