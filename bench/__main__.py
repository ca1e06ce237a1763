"""Runs the benchmark's sections, and prints their tables and a verdict on each target."""

import argparse
import math
import os
import re
import shutil
import sys
import time
from collections.abc import Callable
from pathlib import Path

from . import admm, convolution, days, imports, milp, physics, quality, regions, reliability
from . import restart, speed, stations, tables, trees
from .runner import OWN_SOLVERS, RELEASE, Programs, Runner, Unavailable
from .session import PROJECT, Session, Skipped

SECTIONS: dict[str, Callable[[Session], None]] = {
    "regions": regions.regions,
    "default-gap": regions.default_gap,
    "release": regions.release,
    "highs": regions.highs,
    "cbc": regions.cbc,
    "many-slots": regions.many_slots,
    "convolution": convolution.convolution,
    "standard": reliability.standard,
    "days": days.days,
    "restart": restart.restart,
    "large": speed.large,
    "staged": trees.staged,
    "small": quality.small,
    "reference": quality.reference,
    "generated": quality.generated,
    "stations": stations.stations,
    "admm": admm.reference,
    "admm-regions": admm.on_regions,
    "milp": milp.against_cbc,
    "synthetic": speed.synthetic,
    "yardstick": speed.yardstick,
    "slots": speed.slots,
    "khorasan": speed.khorasan,
    "cores": speed.cores,
    "methods": trees.methods,
    "studies": trees.studies,
    "pypsa": imports.examples,
    "pypsa-random": imports.generated,
    "pglib": physics.pglib,
    "gaslib": physics.gaslib,
    "gaslib-582": physics.gaslib_582,
    "coupled": physics.coupled,
    "weymouth": physics.weymouth,
}
PARTS_OF_SMALL = ("reference", "generated")
SOLVERS = (*OWN_SOLVERS, RELEASE, "highs", "cbc")
REGIONS = (*regions.REGIONS, regions.MANY_SLOTS)


def names_among(known: tuple[str, ...]) -> Callable[[str], list[str]]:
    def split(text: str) -> list[str]:
        for name in text.split(","):
            if name not in known:
                raise argparse.ArgumentTypeError(f"'{name}' is none of {', '.join(known)}")
        return text.split(",")

    return split


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python3 -m bench",
        description=__doc__,
        epilog="sections:\n" + "\n".join(f"  {n:13}{s.__doc__}" for n, s in SECTIONS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help="default: all")
    add("--build", type=Path, default=PROJECT / "build", help="the build folder")
    add("--shared", type=Path, default=PROJECT.parent / "shared", help="has regions, cases, data")
    add("--regions", type=names_among(REGIONS), default=[], help="only these, with commas between")
    add(
        "--skip",
        type=names_among(SOLVERS),
        default=[],
        metavar="SOLVERS",
        help=f"leaves these out where a section can do without them: {','.join(SOLVERS)}",
    )
    add("--release", type=Path, metavar="DIR", help=f"the programs of release {RELEASE}")
    add("--highs", metavar="PROGRAM", help="default: highs on the PATH")
    add("--highs-option", action="append", default=[], metavar="KEY=VALUE", help="overrides one")
    add("--pypsa", metavar="PYTHON", help="one with PyPSA and highspy; default: python3")
    add("--cases", type=int, default=50, help="how many cases to generate (50)")
    add("--first-seed", type=int, default=2001, help="of the generated cases (2001)")
    add("--jobs", type=int, default=1, help="reference or generated cases to run at once (1)")
    add("--cbc-cases", type=int, default=29, help="how many of each that cbc solves too (29)")
    add("--longest", type=float, default=math.inf, metavar="SECONDS", help="caps each run's limit")
    arguments = parser.parse_args()
    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"no section is called {name}; there are: {', '.join(SECTIONS)}")
    if min(arguments.cases, arguments.jobs, arguments.longest) <= 0:
        parser.error("--cases, --jobs and --longest must be above 0")
    if arguments.highs and not shutil.which(arguments.highs):
        parser.error(f"--highs: {arguments.highs} is no program")
    if arguments.pypsa and not shutil.which(arguments.pypsa):
        parser.error(f"--pypsa: {arguments.pypsa} is no program")
    if arguments.release and not shutil.which(arguments.release.resolve() / "coplan"):
        parser.error(f"--release: {arguments.release} has no program coplan")
    return arguments


def open_session(arguments: argparse.Namespace) -> Session:
    work = arguments.build / "bench" / f"{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}"
    programs = Programs(
        arguments.build.resolve() / "bin" / "coplan",
        arguments.release and arguments.release.resolve() / "coplan",
        shutil.which(arguments.highs or "highs"),
        tuple(arguments.highs_option),
        shutil.which(arguments.pypsa or "python3"),
    )
    return Session(
        Runner(programs, work, arguments.longest),
        arguments.shared,
        range(arguments.first_seed, arguments.first_seed + arguments.cases),
        arguments.jobs,
        arguments.cbc_cases,
        arguments.regions,
        arguments.skip,
    )


def describe(session: Session) -> None:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(
        f"# Benchmark\n\n{len(os.sched_getaffinity(0))} cores of "
        f"{model[1] if model else os.uname().machine}, load {os.getloadavg()[0]:.1f} at the start. "
        "Each figure is one run with default settings, but for a gap that its heading states. "
        "Time is wall-clock time, and memory is the peak resident size of the largest process. "
        "`strict` and `joint-cost` are `simulate` with that disclosure. Excess is over the "
        "published, best known or proven optimum, or else over `central`. "
        f"Reference and generated cases run {session.jobs} at a time. Results and logs are in "
        f"{session.runner.work}."
    )


def run_section(session: Session, name: str) -> None:
    try:
        SECTIONS[name](session)
    except Skipped as cause:
        session.note(name, f"skipped: {cause}")
    except Unavailable as cause:
        session.judge(name, tables.ABSENT, f"not measured: {cause}", False)


def main() -> int:
    arguments = parse_arguments()
    session = open_session(arguments)
    describe(session)
    try:
        for name in arguments.sections or [s for s in SECTIONS if s not in PARTS_OF_SMALL]:
            run_section(session, name)
    except KeyboardInterrupt:
        session.judge("the rest", tables.ABSENT, "not measured: interrupted", False)
    tables.heading("Targets", "what", "target", "measured", "met")
    for verdict in session.verdicts:
        met = {True: "yes", False: "no", None: tables.ABSENT}[verdict.met]
        tables.row(verdict.what, verdict.target, verdict.measured, met)
    return 1 if any(verdict.met is False for verdict in session.verdicts) else 0


if __name__ == "__main__":
    sys.exit(main())
