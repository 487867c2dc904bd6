"""Prints the verdicts and the score, and says whether the target is met."""

from collections import Counter

from judge import Verdict
from lists import Reason

TARGET_PERCENT = 95
COLUMNS = ("caught", "equivalent", "harmless", "missed")


def outcome(verdict: Verdict, reasons: dict[str, Reason]) -> str:
    if verdict.caught_by:
        return "caught"
    return reasons[verdict.mutant.key].kind if verdict.mutant.key in reasons else "missed"


def describe(verdict: Verdict, reasons: dict[str, Reason]) -> str:
    mutant = verdict.mutant
    head = f"{outcome(verdict, reasons):10} {mutant.id}"
    lines = [f"{mutant.file}: {mutant.function}", mutant.change]
    if verdict.caught_by:
        lines.append(f"fails {verdict.caught_by}")
    else:
        errors = f", {verdict.n_errors} with an error" if verdict.n_errors else ""
        lines.append(f"outlived {verdict.n_chosen} of {verdict.n_reaching} trials that run it{errors}")
        lines.append(reasons[mutant.key].text if mutant.key in reasons else "NO REASON IS GIVEN")
    return head + " " + "\n                    ".join(lines)


def share(n_caught: int, n_counted: int) -> str:
    """Rounded down, so that a near miss never reads as the target."""
    percent = f"{1000 * n_caught // n_counted / 10} %" if n_counted else "-"
    return f"{n_caught} of {n_counted}, {percent}"


def print_score(sample: list[Verdict], reasons: dict[str, Reason], areas: dict[str, str]) -> bool:
    total: Counter[str] = Counter()
    rows = {area: Counter[str]() for area in areas.values()} | {"all": total}
    for verdict in sample:
        for row in (rows[areas[verdict.mutant.file]], total):
            row[outcome(verdict, reasons)] += 1
    print(f"\n{'':12}" + "".join(f"{column:>12}" for column in COLUMNS))
    for name, row in rows.items():
        print(f"{name:12}" + "".join(f"{row[column]:12}" for column in COLUMNS))
    n_caught = total["caught"]
    # A harmless mutant does change what the firmware does, so it counts against the suite.
    n_wrong = len(sample) - total["equivalent"]
    print(f"\nCaught, of all mutants:            {share(n_caught, len(sample))}")
    print(f"        without the equivalent:    {share(n_caught, n_wrong)}; the target is {TARGET_PERCENT} %")
    n_shipped = sum(1 for v in sample if v.caught_by and not v.caught_by.is_own)
    print(f"        by the suite and verify:   {share(n_shipped, n_wrong)}")
    return 100 * n_caught >= TARGET_PERCENT * n_wrong


def print_false_reasons(sample: list[Verdict], reasons: dict[str, Reason]) -> bool:
    """A mutant that is caught was not harmless, or the trial that caught it asks too much."""
    refuted = [v for v in sample if v.caught_by and v.mutant.key in reasons]
    for verdict in refuted:
        print(f"\nListed in survivors.toml as {reasons[verdict.mutant.key].kind}, and yet:")
        print(describe(verdict, reasons))
    return all(reasons[verdict.mutant.key].kind == "missed" for verdict in refuted)
