#!/bin/sh
# Firmware that holds both FETs on, and firmware that holds both off, must fail the suite's cases.
set -eu
build=${BUILD:-build}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# check FIRMWARE FILES OPTION...: FILES are the only ones with a case that neither fails nor is skipped.
check() {
    firmware=$1 allowed=$2
    shift 2
    status=0
    "$build/packsim" run scenarios --firmware "$build/tests/fixtures/$firmware.so" "$@" \
        --json "$work/report.json" >"$work/output" || status=$?
    others=$(jq -r '[.cases[] | select(.verdict != "failed" and .verdict != "skipped").file]
                    | unique | join(" ")' "$work/report.json")
    if [ $status -ne 1 ] || [ "$others" != "$allowed" ]; then
        echo "With $firmware FETs the status is $status, and these did not fail: $others" >&2
        exit 1
    fi
    echo "With $firmware FETs, $(jq .summary.failed "$work/report.json") cases fail as they should."
}

# An LTC6811 has no say in the gates. Another chip would open them for the firmware.
echo '{"board": "all", "steps": [{"wait": "1 s"}, {"force": "cell.1.voltage", "to": "4.5 V"},
       {"expect": "fet.charge and fet.discharge", "for": "1 min"}]}' >"$work/closed.json"
"$build/packsim" run "$work/closed.json" --afe ltc6811 --firmware "$build/tests/fixtures/closed.so" --quiet

# These are no protections: they ask that a function with nothing to do does nothing.
idle='scenarios/balancing/level-pack.json scenarios/charging/heater-ships-off.json'
steady='scenarios/power/switch-ships-off.json scenarios/switching/stays-closed.json'
check closed "$idle $steady" --afe ltc6811
check open ''

# A FET that opens by itself just after the start must not pass for the trip that a case waits for.
check dropout "$idle" --afe ltc6811 --board seplos-v3
check gives_up scenarios/charging/heater-ships-off.json --afe ltc6811 --board seplos-v3
check gives_up '' --afe ltc6811 --board kosun-48300
