# On the guest's two emulated cards, can0 and can1, and on its kernel's SLCAN driver.
. tests/can/support.sh
ip link set can1 up type can bitrate 500000 || exit

runs_at() { ip -details link show "$1" | grep -q "bitrate $2 "; }
is_in_state() { ip -details link show "$1" | grep -q "can .*state $2 "; }

a_card_that_is_down_gets_the_bit_rate_and_carries_frames() {
    dump can1
    serve $TALKER --can can0 --can-bit-rate 500000
    runs_at can0 500000
    await dump "can1 $LIMITS\$"
    cansend can1 305#0102
    await dump ' 306#0102$'
}

a_card_that_is_set_otherwise_is_left_alone_and_the_command_given() {
    exits 3 serve_briefly --can can0 --can-bit-rate 250000
    has said 'it runs at 500000 bit/s, not 250000'
    runs_at can0 500000
    mend said
    runs_at can0 250000
    exits 0 "$BUILD/packsim" serve $TALKER --can can0 --duration 200ms
    has said 'it is set to 250000 bit/s and the board to 500000'
    ip link set can0 down
    ip link set can0 up type can listen-only on
    exits 3 serve_briefly --can can0
    mend said
    exits 0 serve_briefly --can can0
}

a_user_is_given_the_command_that_sets_the_bit_rate() {
    ip link set can0 down
    AS=$AS_USER
    exits 3 serve_briefly --can can0 --can-bit-rate 125000
    has said 'Operation not permitted'
    mend said
    runs_at can0 125000
}

the_kernels_slcan_driver_takes_the_link_for_an_adapter() {
    serve $TALKER --slcan-pty "$TMP/slcan"
    slcand -F -o -c -s6 "$(readlink "$TMP/slcan")" slcan0 &
    eventually ip link set slcan0 up
    dump slcan0
    await dump "slcan0 $LIMITS\$"
    cansend slcan0 1ABCDEF0#C0DE
    await dump ' 1ABCDEF1#C0DE$'
}

# The emulated cards never fail, so the check plays an SLCAN adapter that reports a bus-off.
# $TMP/adapter holds what went to it.
plug_in_adapter() {
    TMP=$TMP "$BUILD/emulator/on_pty" "$TMP/tty" sh -c 'while sleep 0.1; do
        cat <&3 >>"$TMP/adapter"
        [ ! -e "$TMP/.says" ] || { line=$(cat "$TMP/.says"); rm "$TMP/.says"; printf "%s\r" "$line" >&3; }
    done' 2>/dev/null &
    eventually test -L "$TMP/tty"
    slcand -F "$(readlink "$TMP/tty")" "$1" &
    eventually ip link set "$1" up type can bitrate 500000
}

adapter_says() {
    echo "$1" >"$TMP/.next"
    mv "$TMP/.next" "$TMP/.says"
}

go_bus_off() { adapter_says sb256256; }

frames_flow_again() {
    await serve 'it is back on the bus'
    is_in_state "$1" ERROR-ACTIVE
    adapter_says t305142
    await adapter t306142
}

a_bus_off_is_ended_by_a_restart() {
    plug_in_adapter slcan1
    serve $TALKER --can slcan1
    go_bus_off
    await serve 'slcan1: it went bus-off'
    frames_flow_again slcan1
}

a_user_is_given_the_command_that_ends_a_bus_off() {
    plug_in_adapter slcan2
    AS=$AS_USER
    serve $TALKER --can slcan2
    go_bus_off
    await serve 'restarting it failed (Operation not permitted)'
    is_in_state slcan2 BUS-OFF
    mend serve
    frames_flow_again slcan2
}

check a_card_that_is_down_gets_the_bit_rate_and_carries_frames
check a_card_that_is_set_otherwise_is_left_alone_and_the_command_given
check a_user_is_given_the_command_that_sets_the_bit_rate
check the_kernels_slcan_driver_takes_the_link_for_an_adapter
check a_bus_off_is_ended_by_a_restart
check a_user_is_given_the_command_that_ends_a_bus_off
