#!/bin/sh
# Builds the targets given and runs the checks: on a vcan in a network namespace of their own if
# this kernel can make one, else in a guest. CAN_KERNEL=guest asks for the guest anyway.
set -eu
PATH=$PATH:/usr/sbin:/sbin
log=$BUILD/can/checks.log
apart='unshare --net'
[ "$(id -u)" -eq 0 ] || apart="$apart --map-root-user"
mkdir -p "$BUILD/can"

command -v ip >/dev/null || .ci/packages can
if [ "${CAN_KERNEL:-}" != guest ] && $apart ip link add dev vcan0 type vcan 2>/dev/null; then
    .ci/packages build can
    $MAKE "$@"
    echo "On this kernel's vcan; CAN_KERNEL=guest adds the checks that need a controller."
    on_guest=false
    $apart sh tests/can/checks/vcan.sh 2>&1 | tee "$log"
else
    .ci/packages build can can-guest
    $MAKE "$BUILD/can/kernel/vmlinuz" "$@"
    on_guest=true
    tests/can/guest/boot.sh 2>&1 | tee "$log"
fi

# Counting what should have run catches a guest that never booted, or a script that ended early.
count() { cat "$@" | grep -c '^check ' || true; }
all=$(count tests/can/checks/*.sh)
due=$all
$on_guest || due=$(count tests/can/checks/vcan.sh)
passed=$(grep -c '^ok ' "$log" || true)
echo "$passed passed, $((due - passed)) failed, $((all - due)) skipped"
[ "$passed" -eq "$due" ] && [ "$passed" -gt 0 ]
