"""Decodes seeded random frames with canmatrix: decode.py FOLDER DBC...

It also lets canmatrix write a DBC of random layouts into FOLDER, and decodes that. The lines are
"file PATH MESSAGES", "frame ID#DATA MESSAGE SIGNALS" and "signal NAME VALUE LABEL".
"""
import contextlib
import decimal
import random
import sys

with contextlib.redirect_stdout(sys.stderr):
    import canmatrix
    import canmatrix.formats

FRAMES = 12
MULTIPLEXED_FRAMES = 100
rng = random.Random(8)


def write_random_layouts(path):
    matrix = canmatrix.CanMatrix()
    for number in range(200):
        extended = number % 2 == 1
        identifier = number + (rng.randrange(1 << 20) << 9 if extended else 0)
        frame = canmatrix.Frame(f"m{number}", canmatrix.ArbitrationId(identifier, extended), 8)
        size = rng.randint(1, 64)
        frame.add_signal(canmatrix.Signal(
            "s", start_bit=rng.randint(0, 64 - size), size=size,
            is_little_endian=rng.random() < 0.5, is_signed=rng.random() < 0.5,
            factor=decimal.Decimal(rng.choice(["1", "0.1", "-0.25", "1E-6", "3"])),
            offset=decimal.Decimal(rng.choice(["0", "-40", "273.15"]))))
        matrix.add_frame(frame)
    canmatrix.formats.dumpp({"": matrix}, path)


def decode(frame):
    data = rng.randbytes(frame.size)
    signals = frame.decode(data)
    digits = 8 if frame.arbitration_id.extended else 3
    print(f"frame {frame.arbitration_id.id:0{digits}X}#{data.hex()} {frame.name} {len(signals)}")
    for name, decoded in signals.items():
        label = decoded.signal.values.get(decoded.raw_value, "-")
        print("signal", name, repr(float(decoded.phys_value)), label)


layouts = sys.argv[1] + "/layouts.dbc"
write_random_layouts(layouts)
for path in sys.argv[2:] + [layouts]:
    frames = canmatrix.formats.loadp_flat(path).frames
    print("file", path, len(frames))
    for frame in frames:
        for _ in range(MULTIPLEXED_FRAMES if frame.is_multiplexed else FRAMES):
            decode(frame)
