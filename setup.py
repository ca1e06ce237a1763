"""Lets pip build libcoplan and the programs with make, and puts them inside the package."""

import re
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

DAEMONS = ("coordinator", "electricity", "gas")
NATIVE = ("lib/libcoplan.so.0", "bin/coplan", *(f"bin/coplan-{daemon}" for daemon in DAEMONS))
# Make has build/lib for itself.
BUILD = Path("build/python")


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        subprocess.run(["make", "-s", "all", "BUILD=build"], check=True)
        native = Path(self.build_lib, "coplan", "native")
        shutil.copytree("configs", native / "share/coplan/examples", dirs_exist_ok=True)
        for name in NATIVE:
            target = native / name
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(Path("build", name), target)


class ForOnePlatform(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


BUILD.mkdir(parents=True, exist_ok=True)
setup(
    version=re.findall(r'COPLAN_VERSION "(.*)"', Path("common/version.h").read_text())[0],
    distclass=ForOnePlatform,
    cmdclass={"build_py": BuildWithLibrary},
    options={"build": {"build_base": str(BUILD)}, "egg_info": {"egg_base": str(BUILD)}},
)
