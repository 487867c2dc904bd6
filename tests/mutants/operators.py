"""Every mutant of a file, each with a name that edits elsewhere leave alone."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from source import Piece, split

CONTEXT_TOKENS = 4


def both_ways(*pairs: tuple[str, str]) -> dict[str, str]:
    return dict(pairs) | {b: a for a, b in pairs}


SWAPS = {
    "comparison": both_ways(("<", ">="), (">", "<="), ("==", "!=")),
    "logic": both_ways(("&&", "||")) | {"!": "", "~": ""},
    "sign": both_ways(("+", "-"), ("+=", "-="), ("++", "--")),
    "constant": both_ways(("true", "false")),
}
OPPOSITES = both_ways(
    ("CHARGE", "DISCHARGE"), ("MIN", "MAX"), ("ABOVE", "BELOW"), ("lesser", "greater")
)
NUMBER = re.compile(r"(0[xX][0-9a-fA-F]+|\d+)([uUlL]*)")
DECLARATION = re.compile(r"(?!return )\w+ (\* )*\w")


@dataclass(frozen=True)
class Edit:
    file: str
    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Mutant:
    file: str
    function: str
    change: str  # the text around it, with the change as [[old => new]]
    operator: str
    edits: tuple[Edit, ...]
    try_first: str = ""  # a scenario that is likely to catch it

    @property
    def key(self) -> str:
        return key_of(self.file, self.function, self.change)

    @property
    def id(self) -> str:
        return hashlib.sha256(self.key.encode()).hexdigest()[:8]


def key_of(file: str, function: str, change: str) -> str:
    return " ".join((file, function, "".join(change.split())))


def replacement(word: str) -> tuple[str, str] | None:
    """The operator that applies to a token, and what it makes of it."""
    for operator, swaps in SWAPS.items():
        if word in swaps:
            return operator, swaps[word]
    if number := NUMBER.fullmatch(word):
        is_hex = word.lower().startswith("0x")
        doubled = 2 * int(number[1], 16 if is_hex else 10) or 1
        return "constant", (f"0x{doubled:02X}" if is_hex else str(doubled)) + number[2]
    opposite = "_".join(OPPOSITES.get(part, part) for part in word.split("_"))
    return ("opposite", opposite) if opposite != word else None


def changes(piece: Piece) -> Iterator[tuple[str, int, int, str]]:
    """The operator, the first and last token replaced, and the new text."""
    words = piece.words
    first = 0
    if piece.probe_at is not None and words[-1] == ";":
        if DECLARATION.match(" ".join(words)):
            # Only the initialiser: a longer array changes nothing.
            first = words.index("=") if "=" in words else len(words)
        elif words[0] != "return" or len(words) == 2:
            yield "statement", 0, len(words) - 1, ""
    for i in range(first, len(words)):
        if found := replacement(words[i]):
            yield found[0], i, i, found[1]


def mutants_of(file: str, text: str) -> list[Mutant]:
    mutants = []
    seen: Counter[str] = Counter()
    for piece in split(text):
        tokens = piece.tokens
        for operator, first, last, new in changes(piece):
            start, end = tokens[first].start, tokens[last].end
            before = text[tokens[max(first - CONTEXT_TOKENS, 0)].start : start]
            after = text[end : tokens[min(last + CONTEXT_TOKENS, len(tokens) - 1)].end]
            change = f"{before}[[{text[start:end]} => {new}]]{after}"
            change = " ".join(re.sub(r"/\*.*?\*/", "", change, flags=re.DOTALL).split())
            key = key_of(file, piece.owner, change)
            seen[key] += 1
            change += f" #{seen[key]}" if seen[key] > 1 else ""
            edit = Edit(file, start, end, f" {new} ")
            mutants.append(Mutant(file, piece.owner, change, operator, (edit,)))
    return mutants


def shuffled(mutants: list[Mutant], seed: int) -> list[Mutant]:
    """A mutant's place depends on the seed and its own key alone, so a sample survives edits."""
    return sorted(mutants, key=lambda m: hashlib.sha256(f"{seed} {m.key}".encode()).digest())


def apply(text: str, edits: list[Edit]) -> str:
    for edit in sorted(edits, key=lambda edit: edit.start, reverse=True):
        text = text[: edit.start] + edit.text + text[edit.end :]
    return text
