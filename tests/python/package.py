"""Tests of the Python package as it is installed. packaging/try runs them.

usage: package.py COPLAN [unittest's arguments], where COPLAN is the program.
"""

import doctest
import math
import os
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import coplan

PROJECT = Path(__file__).resolve().parents[2]
PROGRAM = os.path.abspath(sys.argv.pop(1))


def children() -> list[str]:
    tasks = Path("/proc/self/task").iterdir()
    return [pid for task in tasks for pid in (task / "children").read_text().split()]


class Package(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        os.chdir(folder.name)
        subprocess.run([PROGRAM, "init", "towns"], check=True, capture_output=True)
        self.case = coplan.Case("towns")

    def test_manual(self) -> None:
        self.assertNotIn(PROJECT, Path(coplan.__file__).parents)
        failed, tried = doctest.testfile(
            str(PROJECT / "docs/python.md"), False, optionflags=doctest.NORMALIZE_WHITESPACE
        )
        self.assertEqual(failed, 0)
        self.assertGreater(tried, 10)

    def test_a_fault_has_its_file_and_line(self) -> None:
        Path("towns/gas/supplies.csv").write_text("id,node\nwell,nowhere\n")
        with self.assertRaises(coplan.InputError) as raised:
            self.case.central()
        self.assertEqual(Path(str(raised.exception.file)).name, "supplies.csv")
        self.assertEqual(raised.exception.line, 2)
        self.assertIn("'nowhere'", raised.exception.cause)

    def test_a_table_changes_exactly_or_not_at_all(self) -> None:
        pipes = self.case["gas.pipes"].iloc[::-1].copy()
        pipes.loc["trunk-loop", ["capex", "capacity", "one_way"]] = [1.125, math.inf, True]
        self.case["gas.pipes"] = pipes
        changed = self.case["gas.pipes"].loc["trunk-loop"]
        self.assertEqual(list(changed[["capex", "capacity", "one_way"]]), [1.125, math.inf, "yes"])
        pipes.loc["trunk-loop", ["capex", "life"]] = [5, -1]
        for wrong in (pipes, pipes.iloc[1:], pipes.assign(colour=1)):
            with self.assertRaises(coplan.InputError):
                self.case["gas.pipes"] = wrong
        self.assertEqual(self.case["gas.pipes"].loc["trunk-loop", "capex"], 1.125)

    def test_every_table_can_be_read(self) -> None:
        result = self.case.central()
        self.assertAlmostEqual(self.case.evaluate(result.plan).objective / result.objective, 1)
        frames = [self.case[name] for name in self.case.tables]
        for frame in frames + [result[name] for name in result.tables]:
            self.assertGreater(len(frame.columns), 0)
        self.assertIn("trunk-loop", result._repr_html_())

    def test_ctrl_c_ends_a_run_and_its_daemons(self) -> None:
        def interrupt(_: coplan.Progress) -> None:
            if children():
                os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        long = coplan.Case(PROJECT / "configs/khorasan")
        with self.assertRaises(KeyboardInterrupt):
            long.simulate(progress=interrupt, out="stopped")
        self.assertEqual(children(), [])
        self.assertFalse(Path("stopped/result.json").exists())
        self.assertEqual(self.case.central().status, "optimal")


if __name__ == "__main__":
    unittest.main()
