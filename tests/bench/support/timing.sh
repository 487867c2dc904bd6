# Shared by the benchmarks: the program, a scratch folder, and timed runs. A failed run ends the script.
build=${BUILD:-build}
packsim=$build/packsim
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# measure N COMMAND...: the CPU seconds, peak kilobytes and wall seconds of the cheapest of N runs.
measure() {
    n=$1
    shift
    : >"$work/runs"
    for _ in $(seq "$n"); do
        env time -a -o "$work/runs" -f '%U %S %M %e' "$@" >"$work/output" 2>&1 || {
            cat "$work/output" >&2
            exit 1
        }
    done
    awk '{ print $1 + $2, $3, $4 }' "$work/runs" | sort -n | head -n 1
}

# program NAME: builds one of bench.mk's programs and prints its path.
program() {
    make -s -f Makefile -f "$here/support/bench.mk" BUILD="$build" "$build/tests/bench/$1" >&2
    realpath "$build/tests/bench/$1"
}

# pulses N: pulses.json with N cycles of 120 s.
pulses() {
    sed "s/\"repeat\": 50/\"repeat\": $1/" "$here/pulses.json"
}

# judge WHAT VALUE least|most TARGET: one line of figures. A miss is stated and ends nothing.
judge() {
    awk -v what="$1" -v side="$3" -v target="$4" "BEGIN {
        value = $2"'
        met = side == "least" ? value >= target : value <= target
        printf "%-58s %8.2f   at %-5s %-4s %s\n", what, value, side, target, met ? "met" : "MISSED"
    }'
}
