#!/bin/sh
# Packs the programs and the checks into an initramfs, and boots it with two emulated CAN cards on
# one bus and no network.
set -eu
HANG_TIMEOUT_S=400
root=$BUILD/can/root

# pack FOLDER PROGRAM...: with the libraries that they load.
pack() {
    mkdir -p "$root/$1"
    folder=$1
    shift
    cp "$@" "$root/$folder"
    ldd "$@" 2>/dev/null | sed -n 's|^[^/]*\(/[^ ]*\) (0x.*|\1|p' | sort -u |
        xargs -r cp --parents --dereference --target-directory "$root"
}

rm -rf "$root"
mkdir -p "$root/work/tests" "$root/work/build/share" "$root/dev" "$root/proc" "$root/tmp"
# dash runs the checks because busybox's shell prefers its own ip to the one on the PATH.
for program in busybox dash ip unshare setpriv candump cansend cangen slcand; do
    pack bin "$(command -v "$program")"
done
for applet in $(busybox --list); do
    [ -e "$root/bin/$applet" ] || [ "$applet" = sh ] || ln -s busybox "$root/bin/$applet"
done
ln -s dash "$root/bin/sh"
pack work/build "$BUILD/packsim"
pack work/build/firmware "$BUILD/firmware/reference.so"
pack work/build/tests/fixtures "$BUILD/tests/fixtures/talker.so"
pack work/build/emulator "$BUILD/emulator/on_pty" "$BUILD/emulator/virtual_dongle"
cp -RL "$BUILD/share/." "$root/work/build/share"
ln -s build/share "$root/work/models"
cp -R tests/can tests/fixtures "$root/work/tests"
cp "$BUILD"/can/kernel/*.ko tests/can/guest/init "$root"
(cd "$root" && find . | busybox cpio -o -H newc 2>/dev/null) >"$BUILD/can/initramfs"

timeout --foreground $HANG_TIMEOUT_S qemu-system-x86_64 -accel tcg -m 256 -nodefaults -nic none \
    -display none -serial stdio -no-reboot \
    -object can-bus,id=bus -device kvaser_pci,canbus=bus -device kvaser_pci,canbus=bus \
    -kernel "$BUILD/can/kernel/vmlinuz" -initrd "$BUILD/can/initramfs" \
    -append 'console=ttyS0 loglevel=1 panic=-1 mitigations=off no_timer_check cryptomgr.notests' \
    </dev/null
