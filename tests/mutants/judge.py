"""Chooses the trials for a mutant, and plays them until one fails."""

import json
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from operators import Mutant
from probes import Probes
from trials import FAILED, PASSED, Bench, Survey, Trial


@dataclass(frozen=True)
class Verdict:
    mutant: Mutant
    caught_by: Trial | None
    n_reaching: int  # the trials that run the changed statement
    n_chosen: int
    n_errors: int  # trials that ended with neither status 0 nor 1, which prove nothing


class Judge:
    def __init__(self, bench: Bench, probes: Probes, surveys: dict[Trial, Survey]) -> None:
        self.bench = bench
        self.probes = probes
        self.surveys = {trial: s for trial, s in surveys.items() if s.status == PASSED}
        self.n_passing = [
            sum(survey.probes >> probe & 1 for survey in self.surveys.values())
            for probe in range(len(probes.numbers))
        ]
        # What caught each mutant last time. It only changes the order, and outlives any edit.
        self.hints_path = bench.work / "hints.json"
        self.hints: dict[str, str] = {}
        if self.hints_path.exists():
            self.hints = json.loads(self.hints_path.read_text())
        self.catches: Counter[tuple[str, str]] = Counter()

    def save_hints(self) -> None:
        partial = self.hints_path.with_suffix(".partial")
        partial.write_text(json.dumps(self.hints, indent=0))
        partial.replace(self.hints_path)

    def _promise(self, mutant: Mutant) -> dict[Trial, float]:
        """High for a cheap trial that runs statements near the change which few others run."""
        behind = 0
        for edit in mutant.edits:
            behind |= self.probes.of_edit(edit)
        reaching = {trial: s for trial, s in self.surveys.items() if s.probes & behind}
        near = self.probes.neighbours(mutant.file, mutant.function)
        weights = {
            probe: (4 if probe in near else 1) / max(self.n_passing[probe], 1)
            for probe in self.probes.neighbours(mutant.file)
        }
        promise = {
            trial: (0.01 + sum(w for p, w in weights.items() if s.probes >> p & 1)) / s.cost
            for trial, s in reaching.items()
        }
        # The same scenario on one more board is less likely to tell anything new.
        repeats: Counter[str] = Counter()
        for trial in sorted(promise, key=promise.__getitem__, reverse=True):
            promise[trial] /= 8 ** repeats[trial.subject]
            repeats[trial.subject] += 1
        return promise

    def _choose(self, ranked: list[Trial], budget: float, thorough: bool) -> list[Trial]:
        """If thorough, each subject on its most promising board. Then more while the budget lasts."""
        firsts = {trial.subject: trial for trial in reversed(ranked) if thorough}
        others = [trial for trial in ranked if firsts.get(trial.subject) != trial]
        spent = accumulate((self.surveys[trial].cost for trial in others), initial=0)
        return [*firsts.values(), *(t for t, before in zip(others, spent) if before < budget)]

    def judge(self, mutant: Mutant, firmware: Path, budget: float, thorough: bool = True) -> Verdict:
        """Which trials are chosen depends on nothing but the sources, so neither does the verdict."""
        promise = self._promise(mutant)
        ranked = sorted(promise, key=promise.__getitem__, reverse=True)
        chosen = self._choose(ranked, budget, thorough)

        def urgency(trial: Trial) -> tuple[bool, bool, bool, bool, float]:
            return (
                not trial.is_own,  # last, so that the suite's own share is known
                self.bench.known_status(firmware, trial) == FAILED,
                self.hints.get(mutant.id) == str(trial),
                trial.subject == mutant.try_first,
                promise[trial] * (1 + 4 * self.catches[mutant.file, trial.subject]),
            )

        n_errors = 0
        for trial in sorted(chosen, key=urgency, reverse=True):
            status = self.bench.status(firmware, trial)
            if status == FAILED:
                self.hints[mutant.id] = str(trial)
                self.catches[mutant.file, trial.subject] += 1
                return Verdict(mutant, trial, len(ranked), len(chosen), n_errors)
            n_errors += status != PASSED
        return Verdict(mutant, None, len(ranked), len(chosen), n_errors)
