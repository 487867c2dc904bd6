#!/bin/sh
# The closed-loop speed with each AFE that packsim knows.
set -eu
. "$(dirname "$0")/support/timing.sh"

printf '%-26s %8s %15s\n' 'AFE' 'CPU s' 'times real time'
for chip in $("$packsim" list board-schema | jq -r '.definitions["board.afe"].examples[]'); do
    run=$(measure 3 "$packsim" run "$here/pulses.json" --afe "$chip")
    echo "$chip $run" | awk '{ printf "%-26s %8.2f %15.0f\n", $1, $2, 6000 / $2 }'
done
