# On virtual interfaces, in a network namespace that is the checks' own.
. tests/can/support.sh
ip link add dev vcan0 up type vcan || exit

candump_hears_the_board_and_cansend_reaches_it() {
    dump vcan0
    serve $TALKER --can vcan0
    await dump "vcan0 $LIMITS\$"
    await dump 'vcan0 18FF0001#00..$'
    for frame in '200#R' '0A0#' '00000123#0102030405060708' '305#FF'; do
        cansend vcan0 $frame
    done
    await dump ' 306#FF$'
    heard=$(grep -v -e ' 351#' -e ' 18FF0001#' "$TMP/dump" | cut -d ' ' -f 3 | LC_ALL=C sort | xargs)
    [ "$heard" = '00000123#0102030405060708 00000124#0102030405060708 0A0# 0A1# 200#R 305#FF 306#FF' ]
    kill $server
    exits 0 wait $server
    [ "$(wc -l <"$TMP/serve")" -eq 3 ] || fail 'serve warned of something'
}

# 57.6 V, 130 A both ways and 46.4 V, in tenths.
the_reference_firmware_is_heard_by_candump_and_the_monitor() {
    dump vcan0
    serve --board seplos-v3 --can vcan0
    await dump 'vcan0 351#400214051405D001$'
    "$BUILD/packsim" monitor --board seplos-v3 --can vcan0 watch --json >"$TMP/monitor" &
    await monitor '"limits.charge_voltage_limit":57.6,'
}

the_monitor_decodes_cansend() {
    "$BUILD/packsim" monitor --dbc pylon --can vcan0 watch --interval 100ms --timeout 1min \
        >"$TMP/monitor" &
    is_shown() { cansend vcan0 356#AA1470FEFB00 && grep -q 'current  *-40 A' "$TMP/monitor"; }
    eventually is_shown
    has monitor 'voltage  *52.9 V'
}

a_missing_interface_gives_the_command_that_makes_it() {
    exits 3 serve_briefly --can vcan1
    has said 'vcan1: there is no such interface'
    mend said
    exits 0 serve_briefly --can vcan1
    exits 3 serve_briefly --can lo
    has said 'lo: this is not a CAN interface'
}

an_interface_that_is_down_is_brought_up_or_the_command_given() {
    ip link add dev vcan2 type vcan
    AS=$AS_USER
    exits 3 serve_briefly --can vcan2
    has said 'Operation not permitted'
    [ "$(wc -l <"$TMP/said")" -eq 1 ] || fail 'libsocketcan was heard'
    mend said
    exits 0 serve_briefly --can vcan2
    ip link set vcan2 down
    AS=
    exits 0 serve_briefly --can vcan2
    cansend vcan2 123#
}

serve_outlasts_an_interface_going_down_but_not_its_removal() {
    ip link add dev vcan3 up type vcan
    serve $TALKER --can vcan3 --slcan-pty "$TMP/slcan"
    ip link set vcan3 down
    await serve 'vcan3: it is down'
    mend serve
    dump vcan3
    await dump "$LIMITS"
    ip link delete vcan3
    await serve 'vcan3: the interface has gone'
    exits 3 wait $server
    [ ! -L "$TMP/slcan" ]
}

frames_that_the_kernel_drops_are_told_of() {
    serve $TALKER --can vcan0
    kill -STOP $server
    cangen vcan0 -g 0 -I 100 -n 3000
    kill -CONT $server
    await serve 'the kernel dropped [0-9]* frames'
}

# The virtual dongle's board is on vcan0. The case ends when any node sends a keep-alive.
start_hardware_run() {
    "$BUILD/emulator/virtual_dongle" "$TMP/dongle" "$TMP/host" seplos-v3 \
        "$BUILD/firmware/reference.so" free-running can vcan0 &
    dongle=$!
    eventually test -L "$TMP/dongle"
    dump vcan0
    "$BUILD/packsim" run tests/can/keep-alive.json --board seplos-v3 --dongle "$TMP/dongle" \
        --can vcan0 --period 20ms --max-late 200ms --patience 4min >"$TMP/run" 2>&1 &
    run=$!
    await dump ' 123#C0DE$'
}

a_hardware_run_hears_the_board_and_sends_to_it() {
    start_hardware_run
    cansend vcan0 305#
    exits 0 wait $run
    has run '1 passed'
}

# The run waits for the dongle meanwhile, so its socket overflows.
a_hardware_run_that_loses_frames_is_an_error() {
    start_hardware_run
    kill -STOP $dongle
    cansend vcan0 305#
    cangen vcan0 -g 0 -I 100 -n 3000
    kill -CONT $dongle
    exits 3 wait $run
    has run 'CAN frames were lost on vcan0'
}

check candump_hears_the_board_and_cansend_reaches_it
check the_reference_firmware_is_heard_by_candump_and_the_monitor
check the_monitor_decodes_cansend
check a_missing_interface_gives_the_command_that_makes_it
check an_interface_that_is_down_is_brought_up_or_the_command_given
check serve_outlasts_an_interface_going_down_but_not_its_removal
check frames_that_the_kernel_drops_are_told_of
check a_hardware_run_hears_the_board_and_sends_to_it
check a_hardware_run_that_loses_frames_is_an_error
