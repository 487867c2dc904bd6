#!/bin/sh
# Times packsim verify on each shipped board, and one sequence of packsim explore.
set -eu
packsim=${BUILD:-build}/packsim
runs=200
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Prints the command's CPU seconds; a failed run ends the script.
cpu_seconds() {
    env time -o "$work/time" -f '%U %S' "$@" >"$work/output" 2>&1 || {
        cat "$work/output" >&2
        exit 1
    }
    awk '{ print $1 + $2 }' "$work/time"
}

row='%-12s %12s %12s %6s %26s\n'
printf "$row" board 'verify CPU s' 'simulated s' boots 'explore CPU ms a sequence'
for file in "$(dirname "$0")"/../../models/boards/*.json; do
    board=$(basename "$file" .json)
    verify=$(cpu_seconds "$packsim" verify --board "$board")
    counts=$(sed -n 's/.* in \([0-9]*\) simulated seconds and \([0-9]*\) boots$/\1 \2/p' "$work/output")
    explore=$(cpu_seconds "$packsim" explore --board "$board" --runs $runs --out "$work/found")
    printf "$row" "$board" "$verify" "${counts% *}" "${counts#* }" \
        "$(echo "$explore $runs" | awk '{ printf "%.0f", 1000 * $1 / $2 }')"
done
