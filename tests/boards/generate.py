"""Makes legal boards. Keys and ranges come from the board schema, so a new key is varied too."""

import random
import re
from dataclasses import dataclass
from typing import Callable

from board import CHIPS, Board, is_within, quantity

BASES = [f"models/boards/{name}.json" for name in
         ("enjie-1103d", "seplos-v3", "kosun-48300", "enjie-1204", "enjie-1003d")]
RACK = "examples/boards/ltc6811-192.json"

# What docs/boards.md lets no board, or no group that is there, go without.
NEEDED = (r"cells|cell|capacity|rated_current|afe|ntc|ntc\.count|circuit|circuit\.shunt|wiring|wiring\.fet"
          r"|wiring\.fet\.(dis)?charge|wiring\.ntc|wiring\.ntc\.\d|mode\.\w+\.\w+|precharge\.(resistance|time)"
          r"|(limiter|balance|active_balancer)\.current|heater\.power|compensation\.\d\.\w+"
          r"|host\.(protocol|baud)|bank\.packs|(alarm|protection)\.\w+\.(trip|delay)")
# These have edits of their own below, or say nothing about the board.
SPECIAL = r"format|cells|ntc\.count|afe_options\..*|dongle\..*"

# The ends of what a working LFP pack might have. The reader's own ranges are far wider.
WORKING = {
    r"mcu\.boot_delay": ("300 ms", "5 s"),
    r"protection\.cell_overvoltage\.trip": ("3.55 V", "3.9 V"),
    r"protection\.cell_undervoltage\.trip": ("2 V", "2.85 V"),
    r"protection\.cell_difference\.trip": ("0.6 V", "1.2 V"),
    r"protection\.\w*charge_overtemperature\.trip": ("45 C", "75 C"),
    r"protection\.charge_undertemperature\.trip": ("-20 C", "5 C"),
    r"protection\.(discharge|ambient)_undertemperature\.trip": ("-40 C", "-5 C"),
    r"protection\.ambient_overtemperature\.trip": ("50 C", "85 C"),
    r"protection\.fet_overtemperature\.trip": ("80 C", "125 C"),
    r"\w+\.low_soc\.trip": ("2 %", "20 %"),
    r"protection\.short_circuit\.delay": ("100 us", "450 us"),
    r"protection\.\w+_overcurrent_2\.delay": ("30 ms", "1 s"),
    r"protection\.\w+_overcurrent\.delay": ("320 ms", "30 s"),
    r"(alarm|protection)\.\w+\.delay": ("100 ms", "10 s"),
    r"protection\.\w+\.retry": ("5 s", "5 min"),
    r"accuracy\.cell": ("3 mV", "30 mV"),
    r"accuracy\.current": ("0.5 %", "5 %"),
    r"accuracy\.temperature": ("1 K", "3 K"),
    r"ntc\.resistance": ("4.7 kOhm", "47 kOhm"),
    r"ntc\.beta": ("3000 K", "4300 K"),
    r"circuit\.inductance": ("0.2 uH", "5 uH"),
    r"circuit\.diode": ("0.65 V", "1.1 V"),
    r"circuit\.fet_rise": ("10 K", "55 K"),
    r"circuit\.fet_time_constant": ("1 min", "10 min"),
    r"circuit\.awake_current": ("5 mA", "100 mA"),
    r"precharge\.time": ("1 s", "5 s"),
    r"precharge\.resistance": ("5 Ohm", "50 Ohm"),
    r"limiter\.delay": ("100 ms", "5 s"),
    r"limiter\.time": ("30 s", "10 min"),
    r"balance\.current": ("20 mA", "200 mA"),
    r"balance\.voltage": ("3.35 V", "3.5 V"),
    r"trip\.delay": ("1 s", "20 s"),
    r"trip\.(over|under)voltage": ("50 mV", "400 mV"),
    r"button\.on": ("0 s", "3 s"),
    r"switch\.delay": ("100 ms", "5 s"),
    r"shutdown\.delay": ("30 s", "10 min"),
    r"activation\.time": ("10 s", "5 min"),
    r"failsafe\.afe": ("500 ms", "5 s"),
    r"failsafe\.open_wire": ("6 s", "30 s"),
    r"failsafe\.ntc": ("1 s", "10 s"),
    r"overcurrent\.count_reset": ("2 min", "30 min"),
    r"host\.baud": (9600, 115200),
}
# The furthest that the reference firmware accepts.
DRIVER_ENDS = {
    "afe_options.memory_access_time": ("1 ms",),
    "afe_options.scd_response_time": ("10 us",),
}
SIZES = (0.2, 4)
WORDS = {
    "cell": ("lfp-20ah", "lfp-300ah"),
    "host.protocol": ("seplos-v2", "seplos-v3", "pace"),
    "bank.protocol": ("seplos-v2", "seplos-v3"),
    "wiring.fet.charge": ("mcu",),
    "wiring.fet.discharge": ("mcu",),
}


@dataclass
class Edit:
    key: str  # that a board must have for the edit to apply
    apply: Callable[[Board], None]
    is_working: bool = True  # False at an end of the reader's range

    def group(self):
        parts = self.key.split(".")
        return ".".join(parts[:2] if parts[0] in ("alarm", "protection") else parts[:1])


def schema_keys(schema):
    """The description of each key that holds one value."""
    return {name.removeprefix("board."): entry["description"]
            for name, entry in schema["definitions"].items()
            if name.startswith("board.") and "description" in entry and "properties" not in entry}


def edits_of_key(key, description, anchor):
    def setter(text, limits=None, is_working=True):
        return Edit(anchor, lambda board: board.set(key, text, limits), is_working)

    if description.startswith("on or off"):
        return [setter(False), setter(True)]
    ends = re.search(r", (\S+(?: \S+)?) to ([^;]+)", description)
    if ends is None:
        return [setter(word) for word in WORDS.get(key, ())]
    # The schema rounds to six digits, which may lie just past the end.
    ends = [re.sub(r"(\d\.\d{3})\d ", r"\1 ", end) for end in ends.groups()]
    limits = [quantity(end)[0] for end in ends]
    working = next((values for pattern, values in WORKING.items() if re.fullmatch(pattern, key)), ())
    return ([setter(end, limits, False) for end in ends] +
            [setter(value, limits) for value in working])


def all_edits(schema):
    bases = [Board(base) for base in BASES]
    keys = {key: text for key, text in schema_keys(schema).items() if not re.fullmatch(SPECIAL, key)}
    names = dict.fromkeys(".".join(key.split(".")[:n]) for key in keys for n in (1, 2, 3))
    edits = [Edit(name, lambda board, name=name: board.drop(name)) for name in names
             if not re.fullmatch(NEEDED, name) and any(base.has(name) for base in bases)]
    for key, description in keys.items():
        # A key that none of the five has is added to its group. Alarms have no retry or lock.
        anchor = next((name for name in (key, key.rpartition(".")[0])
                       if any(base.has(name) for base in bases)), None)
        if key.startswith("mcu."):
            edits += edits_of_key(key, description, "factory_page")
        is_idle = anchor != key and re.fullmatch(
            r"alarm\..*(retry|lock.*)|protection\.(?!\w*current|short).*(retry|lock.*)|.*\.release", key)
        if anchor is not None and not is_idle:
            edits += edits_of_key(key, description, anchor)
    edits += [Edit("ntc", lambda board, n=n: board.set_ntcs(n)) for n in (0, 1, 8)]
    return edits


def option_edits(schema, board):
    """Each option of the board's chip at its ends, and other layouts of its cells."""
    chip, cells = board.figures["afe"], int(board.value("cells"))
    edits = []
    for key, description in schema_keys(schema).items():
        chips, _, meaning = description.partition(": ")
        if key.startswith("afe_options.") and chip in chips.split(", "):
            ends = re.search(r"; (\d\S*(?: \S+)?) to ([^;]+);", meaning)
            values = (False, True) if "; off or on;" in meaning else ends.groups() if ends else ()
            values = (*values, *DRIVER_ENDS.get(key, ()))
            edits += [(key, value) for value in values if key != "afe_options.chips"]
    if chip.startswith("bq"):
        edits += [("afe_options.bus", bus) for bus in ("spi", "spi-crc", "i2c", "i2c-crc")]
        edits += [("afe_options.cell_inputs", inputs) for inputs in (f"1-{cells}", f"1, {18 - cells}-16")]
    if chip.startswith("ltc"):
        edits += [("afe_options.first_port", port) for port in ("spi", "isospi")]
        edits += [("afe_options.chips", min(16, -(-cells // 12) + 1))] * (cells >= 12)
    return [Edit("afe", lambda board, edit=edit: board.set(*edit)) for edit in edits]


def pack_edits():
    """These scale other figures, so they come before any edit to those."""
    return [Edit("capacity", lambda board, by=by: board.resize(by)) for by in SIZES] + [
            Edit("cells", lambda board, chip=chip, cells=cells: board.set_pack(chip, cells))
            for chip, (least, most) in CHIPS.items()
            for cells in sorted({least, 7, 13, 16, min(17, most), most})]


def single_boards(schema):
    """Each edit by itself, on a board that has its key. Yields the board and its edit."""
    for n, edit in enumerate(all_edits(schema) + pack_edits()):
        boards = [Board(base) for base in BASES[n % 3:3] + BASES[:n % 3] + BASES[3:]]
        board = next(board for board in boards if board.has(edit.key))
        edit.apply(board)
        if board.figures != board.original:
            yield board, edit
    for chip in ("bq76952", "sh367309", "ltc6811"):
        def on_chip(chip=chip):
            board = Board(BASES[2])
            board.set_pack(chip, 13)
            return board
        for edit in option_edits(schema, on_chip()):
            board = on_chip()
            edit.apply(board)
            yield board, edit


def apply_some(board, edits, count):
    """Takes up to `count` edits of different groups off the list."""
    groups = []
    for edit in list(edits):
        clashes = any(is_within(edit.group(), group) or is_within(group, edit.group()) for group in groups)
        if len(groups) < count and not clashes and board.has(edit.key):
            edit.apply(board)
            groups.append(edit.group())
            edits.remove(edit)
    return len(groups)


def packed_boards(schema, seed):
    """Every edit once, as many to a board as go together: few enough boards to plan them all."""
    rng = random.Random(seed)
    edits, packs = all_edits(schema), pack_edits()
    rng.shuffle(edits)
    rng.shuffle(packs)
    while edits or packs:
        board = Board(rng.choice(BASES))
        if packs:
            packs.pop().apply(board)
        if apply_some(board, edits, len(edits)) or board.edits:
            yield board


def mixed_board(schema, seed):
    """Any chip and count of cells, and up to eight working edits, and often a boot delay or an AFE option."""
    rng = random.Random(seed)
    board = Board(rng.choice(BASES + [RACK]))
    if board.value("cells") <= 16:
        chip = rng.choice(list(CHIPS))
        least, most = CHIPS[chip]
        board.set_pack(chip, rng.randint(least, rng.choice((16, 16, most))))
    if rng.random() < 0.1:
        board.resize(rng.choice(SIZES))
    # The firmware refuses a rule without a release, which would waste the board's other edits.
    edits = [edit for edit in all_edits(schema) if edit.is_working and not edit.key.endswith(".release")]
    rng.shuffle(edits)
    apply_some(board, edits, rng.randint(2, 8))
    if rng.random() < 0.3:
        board.set("mcu.boot_delay", f"{rng.randint(1, 5000)} ms")
    if rng.random() < 0.5:
        rng.choice(option_edits(schema, board)).apply(board)
    return board
