"""Checks the structure of the C sources: layers, include circles and the sizes of folders.

usage: layers.py [ROOT]. It prints each fault, and exits 1 if there is any.
"""
import re
import sys
from collections import Counter
from pathlib import Path

# From the top down. A folder may include only itself and the layers below its own.
LAYERS = [
    ["cli"],
    ["library"],
    ["electricity_agent", "gas_agent", "coordinator"],
    ["common/daemon"],
    ["common/report"],
    ["common/negotiation"],
    ["common/methods"],
    ["common/model"],
    ["common/solver"],
    ["common/wire"],
    ["common/study"],
    ["common/input"],
    ["common"],
]
DEPTH = {folder: depth for depth, layer in enumerate(LAYERS) for folder in layer}

# The coordinator holds no solver and no operator's model, although they lie below it.
BARRED = {"coordinator": {"common/negotiation", "common/methods", "common/model", "common/solver"}}

# A module is x.c with x.h. A few may serve each other, as a module and its private parts do.
MOST_IN_CIRCLE = 3
MOST_SOURCES_IN_FOLDER = 22

Graph = dict[str, set[str]]


def read_includes(root: Path) -> Graph:
    """The project's headers that each file includes."""
    tops = {folder.split("/")[0] for folder in DEPTH}
    files = {str(path.relative_to(root)): path
             for top in tops for path in (root / top).rglob("*")
             if path.suffix in (".c", ".h", ".cpp")}
    return {name: files.keys() & re.findall(r'^#include "(.+)"', path.read_text("utf-8"), re.M)
            for name, path in sorted(files.items())}


def layer_of(file: str) -> str:
    parts = Path(file).parent.parts
    return "/".join(parts[:2]) if parts[0] == "common" else parts[0]


def layer_faults(includes: Graph) -> list[str]:
    faults = []
    for file, headers in includes.items():
        own = layer_of(file)
        if own not in DEPTH:
            faults.append(f"{file}: {own}/ has no place among the layers")
            continue
        for header in sorted(headers):
            other = layer_of(header)
            above = other != own and other in DEPTH and DEPTH[other] <= DEPTH[own]
            if above or other in BARRED.get(own, ()):
                faults.append(f"{file}: {own}/ may not include {header}")
    return faults


def circles(graph: Graph) -> list[tuple[str, ...]]:
    """The groups whose members all reach each other."""
    reach = {}
    for start in graph:
        seen, waiting = {start}, [start]
        while waiting:
            new = graph[waiting.pop()] - seen
            seen |= new
            waiting += new
        reach[start] = seen
    groups = {tuple(sorted(b for b in reach[a] if a in reach[b])) for a in graph}
    return sorted(group for group in groups if len(group) > 1)


def circle_faults(includes: Graph) -> list[str]:
    modules: Graph = {}
    for file, headers in includes.items():
        used = modules.setdefault(file.rpartition(".")[0], set())
        used |= {header.rpartition(".")[0] for header in headers}
    found = circles(includes) + [group for group in circles(modules) if len(group) > MOST_IN_CIRCLE]
    return [f"these include each other in a circle: {' '.join(group)}" for group in found]


def size_faults(includes: Graph) -> list[str]:
    sizes = Counter(str(Path(file).parent) for file in includes if not file.endswith(".h"))
    return [f"{folder}/ has {count} sources, over the limit of {MOST_SOURCES_IN_FOLDER}"
            for folder, count in sizes.items() if count > MOST_SOURCES_IN_FOLDER]


def main() -> int:
    includes = read_includes(Path(sys.argv[1] if len(sys.argv) > 1 else "."))
    faults = layer_faults(includes) + circle_faults(includes) + size_faults(includes)
    for fault in faults if includes else ["there are no sources here"]:
        print(fault, file=sys.stderr)
    return 1 if faults or not includes else 0


if __name__ == "__main__":
    sys.exit(main())
