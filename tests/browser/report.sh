#!/bin/sh
# Loads an HTML report in headless Chromium: markup in a scenario's name must stay text.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cat >"$work/hostile.json" <<'END'
{
  "name": "</summary><script>document.title = 'ran'</script><img src=x onerror=\"document.title = 'ran'\">",
  "board": "enjie-1103d",
  "steps": [
    {"expect": "fet.charge", "within": "10 s"},
    {"force": "cell.3.voltage", "to": "3.7 V"},
    {"expect": "not fet.charge", "within": "2 s"}
  ]
}
END
"${BUILD:-build}/packsim" run "$work/hostile.json" --quiet --html "$work/report.html" >/dev/null

# Chromium refuses to start as root with its sandbox on.
sandbox=
[ "$(id -u)" -ne 0 ] || sandbox=--no-sandbox
chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync $sandbox --user-data-dir="$work/profile" \
    --dump-dom "file://$work/report.html" >"$work/dom" 2>"$work/log" || {
    cat "$work/log"
    exit 1
}

expect() {
    [ "$(grep -oF "$2" "$work/dom" | wc -l)" -eq "$1" ] || {
        echo "$0: the page should hold $2 $1 times"
        exit 1
    }
}
expect 1 '<title>packsim report</title>'
expect 1 '&lt;/summary&gt;&lt;script&gt;'
expect 0 '<script'
expect 0 '<img'
expect 1 '<svg'
expect 3 'class="line"'
echo "$0: 1 passed, 0 failed, 0 skipped"
