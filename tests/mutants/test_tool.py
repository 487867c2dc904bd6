"""The tool's own behaviour, on small texts and a stand-in for packsim. Run from the top of the tree."""

import contextlib
import io
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import lists
import report
import scope
from builder import Builder, BuildError
from judge import Judge, Verdict
from operators import Edit, apply, mutants_of, shuffled
from probes import Probes
from trials import Bench, Survey, Trial

TEXT = """
#define LIMIT 5 /* 6 < 7 */
static const int table[2] = {0, 0x10};
int f(int a)
{
    int spare[3];
    if (a < LIMIT) {
        g("1 + 1");
    } else if (!a) {
        return PATH_CHARGE;
    }
    return -a;
}
"""
MUTANTS = mutants_of("f.c", TEXT)
TRIAL = Trial("a.json", "board", None, "")


class Operators(unittest.TestCase):
    def test_code_is_changed_but_not_comments_strings_or_lengths(self) -> None:
        self.assertEqual(
            [(m.function, m.change) for m in MUTANTS],
            [
                ("LIMIT", "[[5 => 10]]"),
                ("table", "{[[0 => 1]], 0x10}"),
                ("table", "{0, [[0x10 => 0x20]]}"),
                ("f", "if (a [[< => >=]] LIMIT)"),
                ("f", '[[g("1 + 1"); => ]]'),
                ("f", "if ([[! => ]]a)"),
                ("f", "return [[PATH_CHARGE => PATH_DISCHARGE]];"),
                ("f", "return [[- => +]]a;"),
            ],
        )

    def test_an_edit_elsewhere_keeps_names_and_order(self) -> None:
        edited = mutants_of("f.c", "void h(void) { k(1); }\n" + TEXT.replace("a < ", "a\n< "))
        ids = [m.id for m in shuffled(edited, 1) if m.function != "h"]
        self.assertEqual(ids, [m.id for m in shuffled(MUTANTS, 1)])
        self.assertNotEqual(ids, [m.id for m in shuffled(MUTANTS, 2)])

    def test_equal_statements_get_their_own_names(self) -> None:
        self.assertEqual(len({m.id for m in mutants_of("f.c", "void f(void) { g(); g(); }")}), 2)

    def test_a_change_is_behind_the_statements_that_use_it(self) -> None:
        probes = Probes({"f.c": TEXT})
        anywhere, the_if = 0b11111, 0b00010
        self.assertEqual(
            [probes.of_edit(m.edits[0]) for m in MUTANTS],
            [the_if, anywhere, anywhere, the_if, 0b00100, the_if, 0b01000, 0b10000],
        )
        self.assertIn("} else if (!a)", apply(TEXT, probes.edits()))


class InAFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_only_a_mutant_with_new_code_is_built(self) -> None:
        self.enterContext(contextlib.chdir(self.work))
        Path("src").mkdir()
        Path("src/f.h").write_text("#define N 2\n")
        Path("src/f.c").write_text('#include "src/f.h"\nint f(void) { return N; }\n')
        with ThreadPoolExecutor(1) as pool:
            builder = Builder(["cc", "-O2", "-fPIC"], ["src/f.c"], self.work, pool)
        self.assertIsNotNone(builder.build([Edit("src/f.h", 10, 11, "4")]))
        self.assertIsNone(builder.build([Edit("src/f.h", 10, 11, "(1 + 1)")]))
        self.assertRaises(BuildError, builder.build, [Edit("src/f.h", 10, 11, "}")])
        self.assertEqual(Path("src/f.h").read_text(), "#define N 2\n")

    def is_caught(self, status: int, on_original: int = 0) -> bool:
        packsim = self.work / "packsim"
        packsim.write_text(f"#!/bin/sh\nexit {status}\n")
        packsim.chmod(0o755)
        surveys = {TRIAL: Survey(on_original, 0b11111, 1)}
        judge = Judge(Bench(packsim, self.work), Probes({"f.c": TEXT}), surveys)
        return judge.judge(MUTANTS[0], Path("f.so"), 10).caught_by is not None

    def test_each_scenario_is_played_once_without_any_budget(self) -> None:
        packsim = self.work / "packsim"
        packsim.write_text("#!/bin/sh\n")
        packsim.chmod(0o755)
        trials = [Trial(name, board, None, "") for name in ("a.json", "b.json") for board in "xyz"]
        surveys = {trial: Survey(0, 0b11111, 10) for trial in trials}
        judge = Judge(Bench(packsim, self.work), Probes({"f.c": TEXT}), surveys)
        counts = [judge.judge(MUTANTS[0], Path("f.so"), budget).n_chosen for budget in (0, 10, 99)]
        self.assertEqual(counts, [2, 3, 6])

    def test_only_status_1_catches(self) -> None:
        self.assertEqual([status for status in range(4) if self.is_caught(status)], [1])

    def test_a_trial_that_fails_anyway_catches_nothing(self) -> None:
        self.assertFalse(self.is_caught(1, on_original=1))


class Score(unittest.TestCase):
    def setUp(self) -> None:
        self.enterContext(contextlib.redirect_stdout(io.StringIO()))
        self.caught = Verdict(MUTANTS[0], TRIAL, 1, 1, 0)
        self.alive = Verdict(MUTANTS[1], None, 1, 1, 0)

    def meets_target(self, n_caught: int, kind: str | None) -> bool:
        reasons = {MUTANTS[1].key: lists.Reason(kind, "why")} if kind else {}
        return report.print_score([self.caught] * n_caught + [self.alive], reasons, {"f.c": "mode"})

    def test_a_survivor_counts_unless_it_is_equivalent(self) -> None:
        self.assertTrue(self.meets_target(19, None))
        self.assertFalse(self.meets_target(18, None))
        self.assertFalse(self.meets_target(18, "missed"))
        self.assertFalse(self.meets_target(18, "harmless"))
        self.assertTrue(self.meets_target(18, "equivalent"))

    def test_catching_an_equivalent_mutant_is_an_error(self) -> None:
        reasons = {MUTANTS[0].key: lists.Reason("equivalent", "why")}
        self.assertFalse(report.print_false_reasons([self.caught], reasons))


class Lists(unittest.TestCase):
    def test_every_named_bug_still_applies(self) -> None:
        bugs = lists.named_bugs()
        self.assertEqual(len(bugs), 14)
        self.assertEqual([bug.try_first for bug in bugs if not Path(bug.try_first).exists()], [])

    def test_a_bug_that_no_longer_applies_stops_the_run(self) -> None:
        with self.assertRaisesRegex(SystemExit, '"gone" no longer applies'):
            lists.locate("gone", "firmware/bms.c", "no such code", "")

    def test_the_firmware_can_be_split(self) -> None:
        for file in scope.mutated_files():
            self.assertTrue(mutants_of(file, Path(file).read_text()), file)
