#!/bin/sh
# Times the cell update beside a bare loop over the same six states.
set -eu
. "$(dirname "$0")/support/timing.sh"

cell_update=$(program cell_update)
"$cell_update" "$here/../../models/cells/lfp-50ah.json" >"$work/times"
row='%-6s %-9s %-9s %22s %12s\n'
printf "$row" cells path bleeding 'ns a cell and step' 'bare loop'
while read -r cells path bleeding model bare; do
    printf "$row" "$cells" "$path" "$bleeding" "$model" "$bare"
done <"$work/times"
echo
ratio() {
    awk -v cells="$1" -v bleeding="$2" '$1 == cells && $3 == bleeding { ratio = $4 / $5 } END { print ratio }' "$work/times"
}
for cells in 16 192; do
    judge "Cell update over the bare loop, $cells cells" "$(ratio $cells no)" most 4
    judge "The same while a cell is bled" "$(ratio $cells yes)" most 4
done
