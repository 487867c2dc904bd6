#!/bin/sh
# How the cost grows with cells, packs and a shorter step, and what sleep and a second job save.
set -eu
. "$(dirname "$0")/support/timing.sh"

# rack CELLS CYCLES STEP: the CPU microseconds for a simulated second of the pulses, on the example
# rack cut down to size. Its pack limits fit 192 cells only.
rack() {
    sed -e "s/\"cells\": 192/\"cells\": $1/" -e '/"pack_.*voltage"/d' \
        "$here/../../examples/boards/ltc6811-192.json" >"$work/board.json"
    pulses "$2" | sed "s/\"56 V\"/\"$(($1 * 7 / 2)) V\"/" >"$work/rack.json"
    run=$(measure 2 "$packsim" run "$work/rack.json" --board "$work/board.json" --step "$3")
    echo "$run" | awk -v cycles="$2" '{ print 1e6 * $1 / (120 * cycles) }'
}

printf '%-18s %27s %10s\n' 'cells on LTC6811s' 'CPU us a simulated second' 'for a cell'
for cells in 16 48 96 192; do
    us=$(rack $cells $((3840 / cells / 4)) 10ms)
    echo "$cells $us" | awk '{ printf "%-18d %27.0f %10.2f\n", $1, $2, $2 / $1 }'
    least=${least:-$us}
done
echo
judge 'Cost for a cell at 192 cells, over that at 16' "($us / 192) / ($least / 16)" most 1
us=$(rack 192 2 1ms)
judge 'Times real time, 192 cells at a 1 ms step' "1e6 / $us" least 50

echo
printf '%-18s %27s %10s\n' 'parallel packs' 'CPU us a simulated second' 'for a pack'
for packs in 1 4 16; do
    seconds=$((3200 / packs))
    cat >"$work/bank.json" <<END
{"board": "enjie-1103d", "packs": $packs, "steps": [
  {"expect": "packs.min.fet.discharge", "within": "10 s"}, {"load": {"current": "$packs * 20 A"}},
  {"expect": "packs.max.pack.current < -10 A", "for": "$seconds s"}]}
END
    run=$(measure 3 "$packsim" run "$work/bank.json")
    echo "${run%% *} $seconds $packs" |
        awk '{ printf "%-18d %27.0f %10.0f\n", $3, 1e6 * $1 / $2, 1e6 * $1 / $2 / $3 }'
    cost="${run%% *} / $seconds"
    one_pack=${one_pack:-$cost}
done
echo
judge 'Cost of a bank of 16, over that of one pack' "($cost) / ($one_pack)" most 25

month=$(measure 3 "$packsim" run "$here/../../scenarios/power/month-asleep.json" --board enjie-1103d)
judge 'CPU seconds for a month asleep' "${month%% *}" most 1

mkdir "$work/cases"
for i in $(seq 16); do
    pulses 20 >"$work/cases/$i.json"
done
one=$(measure 2 "$packsim" run "$work/cases" --jobs 1)
two=$(measure 2 "$packsim" run "$work/cases" --jobs 2)
judge 'Times as fast with --jobs 2, by the wall clock' "${one##* } / ${two##* }" least 1.8
