"""Holds the suite and the reference firmware to generated boards. See docs/suite.md."""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from generate import mixed_board, packed_boards, single_boards
from regressions import regression_boards
from trials import Trials
from unjudged import is_known_weakness, reason_not_to_judge

# Of the boards with working figures. A firmware that refused them all would fail nothing.
LEAST_ACCEPTED = 0.5


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--packsim", default="build/packsim")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--singles", type=int, default=10000, help="boards with one edit to play")
    parser.add_argument("--mixed", type=int, default=200, help="boards with several edits to play")
    parser.add_argument("--share", type=int, default=1, help="play one in this many cases on each")
    parser.add_argument("--no-packed", action="store_true", help="leave out the planning of every edit")
    parser.add_argument("--only", default="", help="only boards whose name matches this pattern")
    return parser.parse_args()


def try_board(options, path, board, kind, shard):
    path.write_text(board.text())
    trials = Trials(options.packsim, path)
    if kind == "packed":
        trials.plan()
        return trials.result
    if kind == "regression":
        trials.replay(*board.replay)
        return trials.result
    trials.ask_firmware()
    if trials.result.stance == "refused":
        trials.plan()
    elif reason_not_to_judge(board):
        trials.plan()
        trials.result.stance = "unjudged"
    else:
        trials.play("scenarios", "--shard", f"{shard}/{options.share}",
                    judged=trials.result.stance == "accepted")
    if kind == "mixed" and trials.result.stance != "refused":
        trials.verify_and_explore()
    return trials.result


def choose_boards(options, schema, rng):
    singles = [(board, "working" if edit.is_working else "extreme") for board, edit in single_boards(schema)]
    boards = [] if options.no_packed else [(board, "packed") for board in packed_boards(schema, options.seed)]
    boards += [(board, "regression") for board in regression_boards()]
    boards += rng.sample(singles, min(options.singles, len(singles)))
    boards += [(mixed_board(schema, f"{options.seed}/{n}"), "mixed") for n in range(options.mixed)]
    return [(board, kind) for board, kind in boards if re.search(options.only, board.name())]


def main():
    options = parse_options()
    schema = json.loads(subprocess.check_output([options.packsim, "list", "board-schema"]))
    rng = random.Random(options.seed)
    boards = choose_boards(options, schema, rng)
    stances, passed, n_known, n_bad = Counter(), 0, 0, 0
    with tempfile.TemporaryDirectory() as work, ThreadPoolExecutor(options.jobs) as pool:
        runs = [pool.submit(try_board, options, Path(work, f"board-{n}.json"), board, kind,
                            random.Random(f"{options.seed} {board.name()}").randint(1, options.share))
                for n, (board, kind) in enumerate(boards)]
        for (board, kind), run in zip(boards, runs):
            result = run.result()
            stances[kind, result.stance] += 1
            passed += result.passed
            known = [line for line in result.failures
                     if kind != "regression" and is_known_weakness(board, line)]
            n_known += len(known)
            result.failures = [line for line in result.failures if line not in known]
            if result.refusals or result.failures:
                n_bad += 1
                print(f"FAIL  {board.name()}", *result.refusals, *result.failures, sep="\n    ")
                print(f"    board file: {' '.join(board.text().split())}", flush=True)
    for (kind, stance), count in sorted(stances.items()):
        print(f"{count:5} {kind} boards {stance}")
    print(f"{len(boards)} boards, {passed} cases passed, {n_known} failed by noise on I2C without CRC, "
          f"{n_bad} boards failed")
    working = [(stance, count) for (kind, stance), count in stances.items() if kind in ("working", "mixed")]
    n_accepted = sum(count for stance, count in working if stance == "accepted")
    if n_accepted < LEAST_ACCEPTED * sum(count for _, count in working) or (n_accepted > 0 and passed == 0):
        print("The firmware accepted too few boards, or the suite played nothing on them.")
        return 1
    return int(n_bad > 0 or not boards)


if __name__ == "__main__":
    sys.exit(main())
