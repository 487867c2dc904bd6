# On a kernel that has not loaded its CAN modules.
. tests/can/support.sh

a_kernel_without_can_is_named_with_the_remedy() {
    exits 3 serve_briefly --can vcan0
    has said 'no CAN support.*run: sudo modprobe can_raw'
}

check a_kernel_without_can_is_named_with_the_remedy
