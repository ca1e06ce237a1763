"""Solves folders of CSV files with PyPSA and HiGHS, under a Python that has both.

usage: pypsa_peer.py RESULTS.json FOLDER... For each folder it writes the objective with its
constant, or null if there is no optimum, and the seconds from reading the files to the solution.
"""

import importlib
import json
import sys
import time
from pathlib import Path


def solve(folder: str) -> dict[str, float | None]:
    pypsa = importlib.import_module("pypsa")
    pypsa.options.general.allow_network_requests = False
    start, used = time.monotonic(), time.process_time()
    network = pypsa.Network(folder)
    _, condition = network.optimize(solver_name="highs", solver_options={"mip_rel_gap": 1e-7})
    optimal = condition == "optimal"
    return {
        "objective": network.objective + network.objective_constant if optimal else None,
        "seconds": time.monotonic() - start,
        "processor_seconds": time.process_time() - used,
    }


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(json.dumps([solve(folder) for folder in sys.argv[2:]]))
