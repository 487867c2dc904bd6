"""python-can as the inverter on an SLCAN link: slcan_peer.py LINK BIT_RATE LAST_ID [ID#DATA...].

Sends the frames, and prints all that it hears as ID#DATA up to the first frame with LAST_ID.
"""

import sys
import time

import can

PATIENCE_S = 60


def main(link: str, bit_rate: str, last_id: str, *frames: str) -> int:
    with can.Bus(interface="slcan", channel=link, bitrate=int(bit_rate), sleep_after_open=0) as bus:
        for frame in frames:
            name, data = frame.split("#")
            bus.send(
                can.Message(
                    arbitration_id=int(name, 16),
                    is_extended_id=len(name) == 8,
                    is_remote_frame=data == "R",
                    data=b"" if data == "R" else bytes.fromhex(data),
                )
            )
        give_up = time.monotonic() + PATIENCE_S
        while (heard := bus.recv(PATIENCE_S)) is not None and time.monotonic() < give_up:
            name = f"{heard.arbitration_id:0{8 if heard.is_extended_id else 3}X}"
            print(f"{name}#{heard.data.hex().upper()}")
            if name == last_id:
                return 0
    return 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
