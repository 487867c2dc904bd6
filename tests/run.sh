#!/bin/sh
# Runs the test programs given as arguments, several at a time, and adds up their counts.
set -u
log=$(mktemp)
trap 'rm -f "$log"' EXIT
# The failure is written to the log because a pipeline only keeps its last command's status.
{
    printf '%s\n' "$@" | xargs -n 1 -P "$(getconf _NPROCESSORS_ONLN)" env ||
        echo "A test program failed."
} 2>&1 | tee "$log"
awk '/: [0-9]+ passed, [0-9]+ failed, [0-9]+ skipped$/ { p += $(NF-5); f += $(NF-3); s += $(NF-1) }
     /^A test program failed/ { broken = 1 }
     END { printf "%d passed, %d failed, %d skipped\n", p, f, s; exit broken || f > 0 || p == 0 }' "$log"
