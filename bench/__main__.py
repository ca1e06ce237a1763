"""Runs the benchmark's sections, and prints their tables and a verdict on each target."""

import argparse
import math
import os
import re
import sys
import time
from collections.abc import Callable
from pathlib import Path

from . import physics, quality, speed, tables, trees
from .runner import Runner, Unavailable
from .session import PROJECT, Session

SECTIONS: dict[str, Callable[[Session], None]] = {
    "synthetic": speed.synthetic,
    "yardstick": speed.yardstick,
    "reference": quality.reference,
    "generated": quality.generated,
    "slots": speed.slots,
    "khorasan": speed.khorasan,
    "large": speed.large,
    "cores": speed.cores,
    "staged": trees.staged,
    "methods": trees.methods,
    "studies": trees.studies,
    "pglib": physics.pglib,
    "gaslib": physics.gaslib,
    "gaslib-582": physics.gaslib_582,
    "coupled": physics.coupled,
    "weymouth": physics.weymouth,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python3 -m bench",
        description=__doc__,
        epilog="sections:\n" + "\n".join(f"  {n:12}{s.__doc__}" for n, s in SECTIONS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help="default: all")
    add("--build", type=Path, default=PROJECT / "build", help="the build folder")
    add("--shared", type=Path, default=PROJECT.parent / "shared", help="holds cases/ and data/")
    add("--cases", type=int, default=50, help="how many cases to generate (50)")
    add("--first-seed", type=int, default=1001, help="of the generated cases (1001)")
    add("--jobs", type=int, default=1, help="reference or generated cases to run at once (1)")
    add("--cbc-cases", type=int, default=50, help="how many of each that cbc solves too (50)")
    add("--longest", type=float, default=math.inf, metavar="SECONDS", help="caps each run's limit")
    arguments = parser.parse_args()
    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"no section is called {name}; there are: {', '.join(SECTIONS)}")
    if min(arguments.cases, arguments.jobs, arguments.longest) <= 0:
        parser.error("--cases, --jobs and --longest must be above 0")
    return arguments


def describe(session: Session) -> None:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(
        f"# Benchmark\n\n{len(os.sched_getaffinity(0))} cores of "
        f"{model[1] if model else os.uname().machine}, load {os.getloadavg()[0]:.1f} at the start. "
        "Each figure is one run with default settings. Time is wall-clock time, and memory is the "
        "sum of each process's peak resident size. `strict` and `joint-cost` are `simulate` with "
        "that disclosure. Excess is over the published or proven optimum, or else over `central`. "
        f"Reference and generated cases run {session.jobs} at a time. Results and logs are in "
        f"{session.runner.work}."
    )


def run_section(session: Session, name: str) -> None:
    try:
        SECTIONS[name](session)
    except Unavailable as cause:
        session.judge(name, tables.ABSENT, f"not measured: {cause}", False)


def main() -> int:
    arguments = parse_arguments()
    work = arguments.build / "bench" / f"{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}"
    runner = Runner(arguments.build.resolve() / "bin" / "coplan", work, arguments.longest)
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.cases)
    session = Session(runner, arguments.shared, seeds, arguments.jobs, arguments.cbc_cases)
    describe(session)
    try:
        for name in arguments.sections or SECTIONS:
            run_section(session, name)
    except KeyboardInterrupt:
        session.judge("the rest", tables.ABSENT, "not measured: interrupted", False)
    tables.heading("Targets", "what", "target", "measured", "met")
    for verdict in session.verdicts:
        tables.row(verdict.what, verdict.target, verdict.measured, "yes" if verdict.met else "no")
    return 0 if all(verdict.met for verdict in session.verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
