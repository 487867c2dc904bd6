#!/bin/sh
# Fetches Debian's kernel without installing it, and leaves its image and CAN modules in a folder.
set -eu
MODULES='can can-raw can-dev vcan slcan sja1000 kvaser_pci'

if [ "$(uname -m)" != x86_64 ] || ! command -v apt-get >/dev/null; then
    echo "The guest needs Debian on x86-64. To use this kernel instead: sudo modprobe vcan" >&2
    exit 1
fi
rm -rf "$1"
mkdir -p "$1"
cd "$1"

download() {
    package=$(apt-cache depends linux-image-amd64 2>/dev/null |
        sed -n 's/^ *Depends: \(linux-image-[0-9].*\)/\1/p')
    [ -n "$package" ] && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$package"
}
# The package lists may be missing, or name a kernel that has been replaced since.
if ! download; then
    sudo=
    [ "$(id -u)" -eq 0 ] || sudo=sudo
    $sudo apt-get update -qq || true
    download || {
        echo "Cannot fetch the kernel of linux-image-amd64. To use this one: sudo modprobe vcan" >&2
        exit 1
    }
fi

set -- '*/vmlinuz-*'
for module in $MODULES; do
    set -- "$@" "*/$module.ko*"
done
dpkg-deb --fsys-tarfile ./*.deb | tar -x --touch --transform 's|.*/||' --wildcards "$@"
rm ./*.deb
find . -name '*.ko.xz' -exec busybox unxz {} \;
mv vmlinuz-* vmlinuz
