"""Legal boards that the firmware accepts, and on which the suite's verdicts mean nothing."""

import re

# An edit, and why. The suite must still plan on these.
UNJUDGED = {
    r"accuracy\.\w+ = 0 \S+": "the stated accuracy is the suite's margin, and no reading is exact",
    r"accuracy\.\w+ = (200 mV|20 %|10 K)": "the margin of one limit reaches over the next",
    r"circuit\.(switch|wiring|busbar) = 10? Ohm": "the pack cannot carry its rated current",
    r"circuit\.inductance = 10 mH": "the current takes longer to rise than a short circuit lasts",
    r"circuit\.fet_rise = 500 K": "the FETs overheat at half the rated current",
    r"circuit\.switch = 10 uOhm": "the FETs are too small to survive a moment in a body diode",
    r"precharge\.resistance = (10 mOhm|100 kOhm)": "the resistor limits nothing, or fills nothing",
    r"host\.baud = 300": "one report takes longer than the windows for a report",
    r"circuit\.a\w+_current = 10 A": "the board empties its own pack",
    r"heater\.power = 100 kW": "the heater is a short circuit",
    r"rated_current = 10 mA|mode\.\w+\.enter = 100 A": "an ordinary load counts as no current",
}


def reason_not_to_judge(board):
    return next((reason for pattern, reason in UNJUDGED.items()
                 if any(re.fullmatch(pattern, edit) for edit in board.edits)), None)


def is_known_weakness(board, failure):
    """On I2C without CRC, noise in the setup can keep the FETs off; see docs/firmware-drivers.md."""
    bus = board.figures.get("afe_options.bus", board.figures["afe"].removeprefix("bq76952-"))
    return bus == "i2c" and re.match(
        r"scenarios/faults/start-in-noise\.json:.* it did not come true within [\d.]+ s; fet\.charge and", failure)
