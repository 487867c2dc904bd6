"""Shows what the scenarios and `packsim verify` catch, by putting bugs into the firmware.

Run it from the top of the tree, through `make mutants`. See docs/mutants.md.
"""

import argparse
import math
import shlex
import sys
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import Executor, ThreadPoolExecutor
from pathlib import Path

import lists
import report
import scope
from builder import Builder, BuildError
from judge import Judge, Verdict
from operators import Mutant, mutants_of, shuffled
from probes import Probes
from trials import PASSED, Bench, all_trials

NOTHING_RAN = 2
Built = list[tuple[Mutant, Path]]


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="make mutants MUTANTS='...'", description=__doc__)
    parser.add_argument("--seed", type=int, default=3, help="draws another sample")
    parser.add_argument("--count", type=int, default=240, help="the size of the sample")
    parser.add_argument(
        "--effort", type=float, default=100, help="millions of statements for further trials, or inf"
    )
    parser.add_argument(
        "--only", action="append", metavar="TEXT", help="mutants with this in their id, file or name"
    )
    for name in ("--packsim", "--work"):
        parser.add_argument(name, type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--jobs", type=int, default=1, help=argparse.SUPPRESS)
    parser.add_argument("--compiler", type=shlex.split, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--sources", type=str.split, required=True, help=argparse.SUPPRESS)
    return parser.parse_args()


def build_named(builder: Builder, bug: Mutant) -> tuple[Mutant, Path]:
    try:
        if firmware := builder.build(bug.edits):
            return bug, firmware
        problem = "changes nothing"
    except BuildError as error:
        problem = f"no longer compiles:\n{error}"
    raise SystemExit(f'{lists.HERE}/bugs.toml: the bug "{bug.change}" {problem}')


def draw(builder: Builder, candidates: list[Mutant], count: int, pool: Executor) -> Built:
    """The first that compile to new code."""

    def attempt(mutant: Mutant) -> Path | str:
        try:
            return builder.build(mutant.edits) or "compiled to the same code"
        except BuildError:
            return "did not compile"

    sample: Built = []
    discarded: Counter[str] = Counter()
    rest = candidates
    while rest and len(sample) < count:
        batch, rest = rest[: count - len(sample)], rest[count - len(sample) :]
        for mutant, result in zip(batch, pool.map(attempt, batch)):
            if isinstance(result, Path):
                sample.append((mutant, result))
            else:
                discarded[result] += 1
    others = "".join(f"; {n} more {why}" for why, n in discarded.items())
    print(f"Drew {len(sample)} of {len(candidates)} mutants{others}.")
    return sample


def survey(builder: Builder, bench: Bench, files: Iterable[str], pool: Executor) -> Judge:
    """Plays every trial on the original, to see that it passes and which statements it runs."""
    probes = Probes({file: builder.texts[file] for file in files})
    built = builder.build(probes.edits(), str(lists.HERE / "probes.c"))
    assert built is not None
    probed = built
    trials = all_trials()
    print(f"Surveying {len(trials)} trials on the original firmware.")
    results = pool.map(lambda trial: bench.survey(probed, len(probes.numbers), trial), trials)
    surveys = dict(zip(trials, results))
    for trial, result in surveys.items():
        if result.status not in (PASSED, NOTHING_RAN):
            print(f"Left out, as the original ends it with status {result.status}: {trial}")
    judge = Judge(bench, probes, surveys)
    if idle := set(scope.BOARDS) - {trial.board for trial in judge.surveys}:
        raise SystemExit(f"The original firmware passes no trial on {min(idle)}; see `make run`.")
    n_run = sum(n > 0 for n in judge.n_passing)
    print(f"{len(judge.surveys)} apply and pass. They run {n_run} of {len(probes.numbers)} statements.")
    return judge


def run(options: argparse.Namespace, pool: Executor) -> bool:
    def is_wanted(mutant: Mutant) -> bool:
        name = f"{mutant.id} {mutant.operator} {mutant.file} {mutant.function} {mutant.change}"
        return not options.only or any(text in name for text in options.only)

    def judge_all(built: Built, budget: float) -> list[Verdict]:
        def judge_one(pair: tuple[Mutant, Path]) -> Verdict:
            return judge.judge(*pair, budget, thorough=pair[0].key not in reasons)

        verdicts = []
        for verdict in pool.map(judge_one, built):
            verdicts.append(verdict)
            print(report.describe(verdict, reasons))
        judge.save_hints()
        return verdicts

    areas = scope.mutated_files()
    bugs = list(filter(is_wanted, lists.named_bugs()))
    reasons = lists.reasons()
    builder = Builder(options.compiler, options.sources, options.work, pool)
    population = [m for file in areas for m in mutants_of(file, builder.texts[file])]
    for key in sorted(reasons.keys() - {mutant.key for mutant in population}):
        print(f"survivors.toml lists a mutant that no longer exists: {key}")
    named = list(pool.map(lambda bug: build_named(builder, bug), bugs))
    candidates = shuffled(list(filter(is_wanted, population)), options.seed)
    drawn = draw(builder, candidates, options.count, pool)
    if not named and not drawn:
        raise SystemExit("No mutant is left to judge; check --only and --count.")

    judge = survey(builder, Bench(options.packsim, options.work), areas, pool)
    n_named_caught = sum(verdict.caught_by is not None for verdict in judge_all(named, math.inf))
    sample = judge_all(drawn, options.effort * 1e6)
    reasons_hold = report.print_false_reasons(sample, reasons)
    meets_target = report.print_score(sample, reasons, areas)
    print(f"Named bugs caught:                 {report.share(n_named_caught, len(named))}")
    return reasons_hold and meets_target and n_named_caught == len(named)


def main() -> int:
    options = parse_options()
    options.work = options.work.resolve()
    options.work.mkdir(parents=True, exist_ok=True)
    pool = ThreadPoolExecutor(options.jobs)
    try:
        return 0 if run(options, pool) else 1
    except BuildError as error:
        raise SystemExit(f"The original firmware does not build:\n{error}") from None
    except KeyboardInterrupt:
        return 130
    finally:
        pool.shutdown(cancel_futures=True)


if __name__ == "__main__":
    sys.exit(main())
