"""Runs of packsim on one firmware, with their results kept for later runs."""

import json
import os
import re
import subprocess
import tempfile
import threading
from array import array
from dataclasses import dataclass
from pathlib import Path

import scope
from builder import digest

PASSED, FAILED = 0, 1
# Past this the kernel kills the case, which packsim reports as an error: never as a failure.
CPU_LIMIT_S = 20
# Booting packsim costs about as much as this many of the firmware's statements.
STARTUP_STATEMENTS = 3_000_000


@dataclass(frozen=True)
class Trial:
    """One scenario file, or one part of `verify`, on one board with one AFE."""

    subject: str
    board: str
    afe: str | None
    content: str  # a digest of what it reads, apart from packsim and the board

    @property
    def is_own(self) -> bool:
        return self.subject.startswith(scope.OWN)

    @property
    def arguments(self) -> list[str]:
        is_file = self.subject.endswith(".json")
        command = ["run", self.subject, "--jobs", "1"] if is_file else ["verify", "--only", self.subject]
        return [*command, "--board", self.board, *(["--afe", self.afe] if self.afe else [])]

    def __str__(self) -> str:
        name = self.subject if self.subject.endswith(".json") else f"verify {self.subject}"
        return f"{name} [{self.board}{' ' + self.afe if self.afe else ''}]"


@dataclass(frozen=True)
class Survey:
    """What a trial makes the original firmware do."""

    status: int
    probes: int  # a bit for each statement that ran
    cost: int  # statements run, which unlike CPU time is the same on every machine


def all_trials() -> list[Trial]:
    rigs: list[tuple[str, str | None]] = [(board, None) for board in scope.BOARDS]
    rigs += [(board, afe) for afe, board in scope.OTHER_AFES.items()]
    trials = [Trial(part, board, afe, "") for part in scope.VERIFY_PARTS for board, afe in rigs]
    for path in sorted(path for folder in (scope.SUITE, scope.OWN) for path in Path(folder).rglob("*.json")):
        if any(map(path.match, scope.TOO_LONG)):
            continue
        text = path.read_text()
        content = digest(text, *(data.read_bytes() for data in sorted(path.parent.glob("*.csv"))))
        named = re.search(r'"board":\s*("[^"]*"|\[[^\]]*\])', text)
        boards = re.findall(r'"([^"]*)"', named[1]) if named else ["all"]
        trials += [
            Trial(str(path), board, afe, content)
            for board, afe in rigs
            # A scenario that chooses its AFE keeps it.
            if (boards == ["all"] or board in boards) and not (afe and '"afe":' in text)
        ]
    return trials


class Bench:
    """A result is reused for the same packsim, boards, cells, scenario and firmware."""

    def __init__(self, packsim: Path, work: Path) -> None:
        self.packsim = packsim
        self.work = work
        data = [path.read_bytes() for path in sorted(Path("models").rglob("*.json"))]
        self.journal = work / f"results-{digest(packsim.read_bytes(), *data)}.jsonl"
        for outdated in set(work.glob("results-*.jsonl")) - {self.journal}:
            outdated.unlink()
        self.journal.touch()
        lines = self.journal.read_text().splitlines()
        self.results: dict[str, list[int]] = dict(
            json.loads(line) for line in lines if line.endswith("]]")
        )
        self.lock = threading.Lock()

    @staticmethod
    def _key(firmware: Path, trial: Trial) -> str:
        return digest(firmware.parent.name, firmware.name, *trial.arguments, trial.content)

    def _keep(self, key: str, result: list[int]) -> None:
        with self.lock, self.journal.open("a") as journal:
            self.results[key] = result
            print(json.dumps([key, result]), file=journal)

    def _run(self, firmware: Path, trial: Trial, **variables: str) -> int:
        command = ["prlimit", f"--cpu={CPU_LIMIT_S}", "--core=0", str(self.packsim)]
        # In a process group of its own, Ctrl-C cannot turn a trial into an error that would be kept.
        return subprocess.run(
            [*command, *trial.arguments, "--firmware", str(firmware)],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | variables,
            process_group=0,
            check=False,
        ).returncode

    def known_status(self, firmware: Path, trial: Trial) -> int | None:
        result = self.results.get(self._key(firmware, trial))
        return result[0] if result else None

    def status(self, firmware: Path, trial: Trial) -> int:
        key = self._key(firmware, trial)
        if key not in self.results:
            self._keep(key, [self._run(firmware, trial)])
        return self.results[key][0]

    def survey(self, probed: Path, n_probes: int, trial: Trial) -> Survey:
        key = self._key(probed, trial)
        if key not in self.results:
            with tempfile.NamedTemporaryFile(dir=self.work) as counters:
                counters.truncate(8 * n_probes)
                status = self._run(probed, trial, MUTANTS_HITS=counters.name)
                hits = array("Q", counters.read())
            self._keep(key, [status, sum(1 << i for i, n in enumerate(hits) if n), sum(hits)])
        status, probes, n_statements = self.results[key]
        return Survey(status, probes, n_statements + STARTUP_STATEMENTS)
