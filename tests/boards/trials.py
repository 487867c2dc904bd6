"""Runs packsim on one generated board, and says what went wrong."""

import json
import re
import subprocess
from dataclasses import dataclass, field

# Passes only if the firmware keeps every FET off.
STAYS_OFF = {"steps": [{"expect": "not fet.charge and not fet.discharge and not fet.precharge",
                        "for": "spec.mcu.boot_delay + 5 s"}]}
# How the firmware says that it runs, but cannot keep to a figure.
WARNING = r"firmware: (setting .*|an? \w+ delay is too short.*)"


@dataclass
class Result:
    stance: str = "planned"  # or what the firmware makes of the board: accepted, warned, refused
    reason: str = ""
    passed: int = 0
    refusals: list = field(default_factory=list)  # by packsim, which no legal board may meet
    failures: list = field(default_factory=list)  # by the firmware


class Trials:
    def __init__(self, packsim, path):
        self.packsim, self.path = packsim, path
        self.result = Result()

    def command(self, *arguments, may_idle=False):
        run = subprocess.run([self.packsim, *map(str, arguments), "--board", str(self.path)],
                             capture_output=True, text=True, check=False)
        is_idle = may_idle and "nothing ran" in run.stderr
        if run.returncode not in (0, 1) and not is_idle:
            self.result.refusals.append(f"{arguments[0]} ended with status {run.returncode}: "
                                        f"{(run.stderr or run.stdout)[-600:].strip()}")
        return run

    def plan(self):
        self.command("check", "scenarios")

    def ask_firmware(self):
        scenario = self.path.with_suffix(".probe")
        scenario.write_text(json.dumps(STAYS_OFF))
        run = self.command("run", scenario, "--timeline")
        named = re.search(WARNING, run.stderr)
        self.result.reason = named.group(1) if named else ""
        self.result.stance = "warned" if named else "accepted"
        if "firmware: fault settings on" in run.stderr:
            self.result.stance = "refused"
            if not named or run.returncode != 0:
                self.result.failures.append("a refusal must name the setting and keep the FETs off")

    def play(self, *arguments, judged=True):
        """Where the firmware has said that it cannot keep to a figure, cases may fail."""
        report = self.path.with_suffix(".report")
        report.unlink(missing_ok=True)
        # A part of the suite may well have nothing to play on a board. A shard of it always has.
        self.command("run", *arguments, "--jobs", 1, "--quiet", "--json", report,
                     may_idle=arguments[0] != "scenarios")
        for case in json.loads(report.read_text())["cases"] if report.exists() else []:
            self.result.passed += judged and case["verdict"] == "passed"
            if judged and case["verdict"] not in ("passed", "skipped"):
                failure = case.get("failure", {})
                self.result.failures.append(
                    f"{case['file']}:{failure.get('line', 0)} {case['name'][case['name'].rfind('['):]} "
                    f"{case['cause']}; {failure.get('expected', '')}; seen {failure.get('seen', '')}")

    def replay(self, *arguments):
        self.result.stance = "replayed"
        self.play(*arguments)
        if self.result.passed == 0:
            self.result.failures.append(f"no case of {arguments[0]} passed")

    def verify_and_explore(self):
        self.command("verify")
        self.command("explore", "--runs", 5, "--jobs", 1, "--out", self.path.with_suffix(".found"))
