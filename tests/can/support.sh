# What the checks share. Each is a function that runs under set -e with an empty $TMP.

PATIENCE_S=30
TALKER="--board tests/fixtures/plain-board.json --firmware $BUILD/tests/fixtures/talker.so"
LIMITS='351#4002B80BDA16D001'

# Ends what the check left running, and waits for it.
tidy() {
    jobs -p >"$TMP/.jobs"
    xargs -r kill <"$TMP/.jobs" 2>/dev/null || true
    wait
}

check() {
    TMP=$(mktemp -d)
    (
        set -e
        trap tidy EXIT
        "$1"
    ) >"$TMP/check" 2>&1
    if [ $? -eq 0 ]; then
        echo "ok    $1"
    else
        echo "FAIL  $1"
        find "$TMP" -type f ! -name '.*' -exec tail -v -n 12 {} + | sed 's/^/      /'
    fi
    rm -rf "$TMP"
}

fail() {
    echo "$*"
    exit 1
}

eventually() {
    IFS=. read -r began _ </proc/uptime
    until "$@" 2>/dev/null; do
        IFS=. read -r now _ </proc/uptime
        [ $((now - began)) -lt $PATIENCE_S ] || fail "this never came true: $*"
        sleep 0.1
    done
}

# await FILE PATTERN, has FILE PATTERN: of a file in $TMP.
await() { eventually grep -q -e "$2" "$TMP/$1"; }
has() { grep -q -e "$2" "$TMP/$1" || fail "$1 lacks: $2"; }

# exits STATUS COMMAND...: what it prints goes to $TMP/said.
exits() {
    expected=$1
    shift
    status=0
    "$@" >"$TMP/said" 2>&1 || status=$?
    [ $status -eq "$expected" ] || fail "status $status, not $expected: $*"
}

AS_USER='setpriv --bounding-set -net_admin --inh-caps -net_admin'

# serve OPTION...: in the background, as $server. $AS goes before the program.
serve() {
    ${AS:-} "$BUILD/packsim" serve "$@" >"$TMP/serve" 2>&1 &
    server=$!
    await serve Serving
}

serve_briefly() { ${AS:-} "$BUILD/packsim" serve $TALKER --duration 10ms "$@"; }

dump() { candump -L "$1" >"$TMP/dump" & }

# mend FILE: runs the last command that packsim advised there.
mend() {
    has "$1" 'run: sudo '
    eval "$(sed -n 's/.*run: //p' "$TMP/$1" | tail -n 1)"
}
sudo() { "$@"; }
