#!/bin/sh
# Runs the manual's packsim commands from an installed copy, in a starter project, and checks its links.
set -eu
build=${BUILD:-build}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
status=0

for page in README.md docs/*.md; do
    grep -oE '\]\([^):]+\)' "$page" | sed 's/^..//; s/.$//' | while IFS='#' read -r file anchor; do
        target=$(dirname "$page")/${file:-${page##*/}}
        [ -e "$target" ] && { [ -z "$anchor" ] || sed -n 's/^#* //p' "$target" | tr 'A-Z ' 'a-z-' |
            tr -cd 'a-z0-9_\n-' | grep -qx -e "$anchor"; } || echo "$page: dead link $file#$anchor"
    done
    [ "$page" = README.md ] || grep -qF "($page)" README.md || echo "README.md does not list $page"
done | grep . && status=1

# One command a line, from indented and sh blocks, without prompt, comment or "&".
awk '/^```/ { fenced = $0 == "```sh"; next }
     (fenced || /^    /) && (joined != "" || /^ *(\$ )?(seq [0-9]+ \| parallel )?(build\/)?packsim [a-z]/) {
         sub(/^ *(\$ )?(build\/)?/, ""); sub(/ +(#.*|&)$/, "")
         if (sub(/\\$/, "")) { joined = joined $0; next }
         print joined $0; joined = "" }' README.md docs/*.md | awk '!seen[$0]++' >"$work/commands"

MAKEFLAGS= make -s -o all install BUILD="$build" PREFIX="$work/usr"
export PATH="$work/usr/bin:$PATH" PKG_CONFIG_PATH="$work/usr/lib/pkgconfig" PARALLEL_HOME="$work"
packsim new "$work/project" >/dev/null
MAKEFLAGS= make -s -C "$work/project" BUILD=build
mkdir "$work/desk"
cp -R examples "$work/desk"
cd "$work/desk"
cp ../project/board.json my-board.json
cp ../project/build/bms.so bms.so
cp -R ../usr/share/packsim/scenarios .
packsim verify --board my-board.json --firmware bms.so --json last.json >/dev/null

n_run=0 n_parsed=0
while read -r command; do
    case $command in
    *...*) continue ;;
    *--screenshot*) ;;
    # These need hardware, a display, a partner or a user's own logs, and have tests of their own.
    *--dongle* | *' doctor '* | *' gui '* | *' serve '* | *' monitor '* | *' fit '* | *' replay '* | *build/*)
        sh -c "${command%%[|>]*} --help" </dev/null >"$work/output" 2>&1 || { cat "$work/output"; status=1; }
        n_parsed=$((n_parsed + 1))
        continue
        ;;
    # make test plays the whole suite, and these would take minutes.
    *--shard* | *--merge*) ;;
    *' run scenarios' | *' run scenarios --'*) command="$command --shard 1/20" ;;
    *' explore '*) command=$(echo "$command" | sed 's/--runs [0-9]*/--runs 20/') ;;
    esac
    sh -c "$command" </dev/null >"$work/output" 2>&1 || { echo "Failed: $command"; tail "$work/output"; status=1; }
    n_run=$((n_run + 1))
done <"$work/commands"
echo "Of the manual's commands, $n_run ran and $n_parsed more had their options checked."
[ $n_run -gt 0 ] && exit $status
