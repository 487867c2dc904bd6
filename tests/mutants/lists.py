"""Reads the named bugs, and the reasons given for survivors."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

from operators import Edit, Mutant, key_of
from source import split

HERE = Path(__file__).parent
KINDS = ("equivalent", "harmless", "missed")


@dataclass(frozen=True)
class Reason:
    kind: str
    text: str


def locate(name: str, file: str, old: str, new: str) -> Edit:
    """Where the old text stands in the file, whatever its line breaks."""
    text = Path(file).read_text() if Path(file).exists() else ""
    found = list(re.finditer(r"\s+".join(map(re.escape, old.split())), text))
    if len(found) != 1:
        raise SystemExit(
            f'{HERE}/bugs.toml: the bug "{name}" no longer applies, as {file} has this '
            f"{len(found)} times and not once:\n    {old}\nWrite its edit again for today's code."
        )
    return Edit(file, found[0].start(), found[0].end(), new)


def named_bugs() -> list[Mutant]:
    bugs = []
    for bug in tomllib.loads((HERE / "bugs.toml").read_text())["bug"]:
        edits = tuple(locate(bug["name"], e["file"], e["old"], e["new"]) for e in bug["edit"])
        first = edits[0]
        pieces = split(Path(first.file).read_text())
        owner = next(
            (p.owner for p in pieces if any(first.start <= t.start < first.end for t in p.tokens)), ""
        )
        bugs.append(Mutant(first.file, owner, bug["name"], "named", edits, bug["try_first"]))
    return bugs


def reasons() -> dict[str, Reason]:
    """By the mutant's key."""
    found = {}
    for file, entries in tomllib.loads((HERE / "survivors.toml").read_text()).items():
        for entry in entries:
            kinds = [kind for kind in KINDS if entry.get(kind)]
            if len(kinds) != 1 or entry.keys() != {"in", "change", *kinds}:
                raise SystemExit(
                    f'{HERE}/survivors.toml: an entry needs "in", "change" and a reason under one '
                    f"of {', '.join(KINDS)}, but under {file} there is {entry}"
                )
            found[key_of(file, entry["in"], entry["change"])] = Reason(kinds[0], entry[kinds[0]])
    return found
