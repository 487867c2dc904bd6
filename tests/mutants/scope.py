"""Which files are mutated, and on which chips and boards the mutants are judged."""

from pathlib import Path

MUTATED = {
    "protection": [
        "core/rules.[ch]",
        "core/state.c",
        "core/timer.h",
        "policy/emergency.c",
        "policy/hot_plug.c",
        "policy/limiter.c",
        "policy/precharge.c",
        "policy/protection.c",
        "policy/switches.c",
        "sensing/*.c",
    ],
    "mode": ["policy/mode.c", "power/*.c"],
    "driver": ["frontend/**/*.c"],
}

# The shipped suite holds any firmware to its board file; the other folder holds ours to its manual.
SUITE, OWN = "scenarios", "tests/reference"

BOARDS = ["enjie-1003d", "enjie-1103d", "enjie-1204", "kosun-48300", "seplos-v3"]

# Every board is played with its own AFE. Each chip that none of them has gets one, to keep a run short.
OTHER_AFES = {
    "bq76952-i2c": "enjie-1204",
    "bq76952-i2c-crc": "enjie-1003d",
    "ltc6811": "enjie-1103d",
    "ltc6813": "seplos-v3",
}

# These take hours of virtual time, and more CPU than all the rest. Leaving one out can only lower the score.
TOO_LONG = [f"gauge/*{name}.json" for name in ("counting", "cycles", "learning", "rest-correction")]

# Each is a run of `packsim verify --only`; together they name every rule.
VERIFY_PARTS = [
    f"{kind}.{rules}"
    for kind in ("protection", "alarm")
    for rules in ("cell", "pack", "charge", "discharge", "ambient", "fet", "short", "low")
]


def mutated_files() -> dict[str, str]:
    """Each file, and the area that it counts under."""
    files = {}
    for area, patterns in MUTATED.items():
        for pattern in patterns:
            found = sorted(Path("firmware").glob(pattern))
            if not found:
                raise SystemExit(f"{__file__}: no file matches firmware/{pattern}")
            files.update({str(path): area for path in found})
    return files
