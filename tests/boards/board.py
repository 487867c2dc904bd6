"""A board file as flat figures, and edits to it that keep it legal."""

import json
import re
from pathlib import Path

PREFIXES = {"n": 1e-9, "u": 1e-6, "m": 1e-3, "k": 1e3, "M": 1e6}
TIMES = {"min": 60, "h": 3600, "d": 86400}
UNITS = {"V", "A", "Ah", "W", "Ohm", "H", "s", "C", "K", "%", ""}
CHIPS = {"bq76952": (3, 16), "bq76952-i2c": (3, 16), "bq76952-i2c-crc": (3, 16),
         "sh367309": (5, 16), "ltc6811": (4, 192), "ltc6813": (6, 192)}
# What the bench must read to follow the first and the last CAN protocol.
CAN_DBCS = {1: "seplos", 11: "sma"}
PACK_VOLTAGES = r"\w+\.pack_\w+\.(trip|release)|gauge\.full_voltage|inverter\.\w+_voltage"
PACK_CURRENTS = (r"rated_current|capacity|\w+\.(\w+_overcurrent(_2)?|short_circuit)\.(trip|release)"
                 r"|limiter\.(start|current)|inverter\.\w+_current|heater\.power")
PATH_RESISTANCES = r"circuit\.(shunt|switch|wiring|busbar)"


def quantity(text):
    """(1.5, "A") for "1500 mA ?"."""
    number, unit = re.fullmatch(r"(\S+) ?([^ ?]*)( \?)?", str(text)).group(1, 2)
    if unit in TIMES:
        return float(number) * TIMES[unit], "s"
    if unit in UNITS:
        return float(number), unit
    return float(number) * PREFIXES[unit[0]], unit[1:]


def flatten(tree, prefix=""):
    flat = {}
    for key, value in tree.items():
        flat |= flatten(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
    return flat


def is_within(key, group):
    return key == group or key.startswith(group + ".")


class Board:
    def __init__(self, base):
        self.base = Path(base).resolve()
        self.original = flatten(json.loads(self.base.read_text()))
        self.figures = dict(self.original)
        self.edits = []
        self.replay = ()  # the arguments that play what once failed on it

    def name(self):
        return f"{self.base.stem}: {', '.join(self.edits)}"

    def text(self):
        """Only what differs, so that the reader moves the wiring to another chip."""
        changed = {key: self.figures.get(key) for key in self.original | self.figures
                   if self.figures.get(key) != self.original.get(key)}
        # A null also removes what lies inside a key, so the nulls come first.
        changed = dict(sorted(changed.items(), key=lambda item: item[1] is not None))
        return json.dumps({"based_on": str(self.base)} | changed, indent=1) + "\n"

    def has(self, group):
        return any(is_within(key, group) for key in self.figures)

    def value(self, key):
        return quantity(self.figures[key])[0]

    def put(self, key, value):
        """In the unit that the key has already."""
        self.figures[key] = f"{value:.9f}".rstrip("0").rstrip(".") + f" {quantity(self.figures[key])[1]}"

    def scale(self, pattern, factor):
        for key in self.figures:
            if re.fullmatch(pattern, key):
                self.put(key, self.value(key) * factor)

    def remove(self, group):
        self.figures = {key: value for key, value in self.figures.items() if not is_within(key, group)}

    def drop(self, group):
        self.edits.append(f"no {group}")
        self.remove(group)
        if group == "inverter.can.protocol":
            self.figures["can.dbc"] = CAN_DBCS[1]
        if group in ("inverter", "inverter.can"):
            self.remove("can")
        if group.endswith(".lock_after"):
            self.remove(group.removesuffix("_after"))

    def set(self, key, text, limits=None):
        """A release point moves with its trip point, and never passes it."""
        self.edits.append(f"{key} = {text}")
        rule, _, field = key.rpartition(".")
        before = self.value(key) if field == "trip" else None
        self.figures[key] = text
        if key == "inverter.can.protocol":
            self.figures["can.dbc"] = CAN_DBCS[int(text)]
        if key.endswith("can.bit_rate") and self.has("inverter.can"):
            self.figures["inverter.can.bit_rate"] = text
        if field == "lock" and f"{rule}.lock_after" not in self.figures:
            self.figures[f"{rule}.lock_after"] = 3
        if field in ("trip", "release") and f"{rule}.release" in self.figures:
            trip, release = self.value(f"{rule}.trip"), self.value(f"{rule}.release")
            release += trip - before if field == "trip" else 0
            release = (max if re.search("under|low_", rule) else min)(release, trip)
            self.put(f"{rule}.release", min(max(release, limits[0]), limits[1]))

    def set_ntcs(self, count):
        self.edits.append(f"{count} NTCs")
        self.figures["ntc.count"] = count
        for ntc in range(count + 1, 9):
            self.remove(f"wiring.ntc.{ntc}")
        for ntc in range(1, count + 1):
            free = [f"adc.{n}" for n in range(8) if f"adc.{n}" not in self.figures.values()]
            pin = {"b": "ts", "s": "t", "l": "gpio"}[self.figures["afe"][0]]
            self.figures.setdefault(f"wiring.ntc.{ntc}", (free + [f"afe.{pin}{ntc - 6}"])[0])

    def set_pack(self, chip, cells):
        """The pack's limits keep their level for each cell."""
        self.edits.append(f"{cells} cells on {chip}")
        self.scale(PACK_VOLTAGES + r"|heater\.power", cells / self.value("cells"))
        self.scale(r"precharge\.resistance|circuit\.inductance", max(1, cells / 16))
        self.figures |= {"afe": chip, "cells": cells}
        if cells > 16:
            for group in ("host", "bank", "inverter", "can", "gauge.full_voltage"):
                self.remove(group)
        if chip == "sh367309":
            for key in self.figures:
                if key.endswith("_2.delay"):
                    self.put(key, max(self.value(key), 0.3))

    def resize(self, factor):
        """A larger pack behind a thicker path, so that every voltage stays."""
        self.edits.append(f"{factor:g} times the size")
        self.scale(PACK_CURRENTS, factor)
        self.scale(PATH_RESISTANCES, 1 / factor)
