#!/bin/sh
# Times the cell update beside a bare loop over the same six states.
set -eu
. "$(dirname "$0")/support/timing.sh"

cell_update=$(program cell_update)
"$cell_update" "$here/../../models/cells/lfp-50ah.json" >"$work/times"
row='%-6s %-9s %22s %12s\n'
printf "$row" cells path 'ns a cell and step' 'bare loop'
while read -r cells path model bare; do
    printf "$row" "$cells" "$path" "$model" "$bare"
done <"$work/times"
echo
for cells in 16 192; do
    ratio=$(awk -v cells=$cells '$1 == cells { ratio = $3 / $4 } END { print ratio }' "$work/times")
    judge "Cell update over the bare loop, $cells cells" "$ratio" most 4
done
