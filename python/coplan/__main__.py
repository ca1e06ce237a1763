"""Runs the coplan command: the one that pip put inside this package, or else the system's."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    own = Path(__file__).parent / "native" / "bin" / "coplan"
    # Python ignores these signals, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    program = str(own) if own.exists() else "coplan"
    os.execvp(program, [program, *sys.argv[1:]])


if __name__ == "__main__":
    main()
