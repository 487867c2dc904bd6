"""Boards on which a scenario once failed. Each must pass it, and a skip does not count."""

from board import Board

NOISY = ("enjie-1204", ("bq76952-i2c", 4), 1, {})
# The base, its chip and cells, its size, other figures; then the scenario and the seed.
REGRESSIONS = [
    ("enjie-1204", ("ltc6813", 6), 1, {"accuracy.cell": "30 mV"}, "gauge/rest-correction", 1),
    ("seplos-v3", ("ltc6813", 13), 4, {}, "bank/uneven", 1),
    ("seplos-v3", ("ltc6811", 6), 1, {"protection.cell_difference.delay": "10 s"}, "power/cell-difference", 1),
    ("kosun-48300", ("bq76952", 5), 1, {"host.protocol": "seplos-v2"}, "host/parameter-takes-effect", 1),
    ("seplos-v3", ("bq76952", 16), 1, {"mcu.boot_delay": "30 s"}, "host/healthy", 1),
    ("seplos-v3", ("bq76952", 16), 1, {"mcu.boot_delay": "30 s"}, "clock/wrap-in-delay", 1),
    ("kosun-48300", ("sh367309", 5), 1, {"protection.cell_difference.trip": "1.2 V"},
     "voltage/cell-difference-enabled", 1),
    ("enjie-1003d", ("bq76952", 5), 0.2, {"limiter.time": "30 s"}, "standards/iec62619/overcharge-current", 1),
    ("enjie-1103d", ("ltc6811", 5), 1, {"failsafe.afe": "5 s"}, "afe/brief-break", 1),
    ("enjie-1204", ("ltc6811", 8), 1, {"alarm.charge_overtemperature.delay": "10 s"}, "inverter/can-flags", 1),
    ("enjie-1003d", ("ltc6811", 14), 1, {"protection.fet_overtemperature.enabled": False},
     "current/charge-overcurrent-with-breaks", 1),
    ("seplos-v3", ("ltc6811", 10), 1, {"trip.enabled": True}, "afe/chip-limits", 1),
    (*NOISY, "host/noisy-readings", 31),
    (*NOISY, "faults/bus-noise", 23),
    (*NOISY, "faults/start-in-noise", 33),
]


def regression_boards():
    for base, pack, size, figures, scenario, seed in REGRESSIONS:
        board = Board(f"models/boards/{base}.json")
        board.set_pack(*pack)
        if size != 1:
            board.resize(size)
        for key, text in figures.items():
            board.set(key, text, (0, float("inf")))
        board.replay = (f"scenarios/{scenario}.json", "--seed", seed)
        yield board
