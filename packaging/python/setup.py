"""Compiles kmp from the checkout that this directory is in, without Autotools."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parents[2]


def run_script(name: str, *arguments: str) -> str:
    command = ["sh", str(ROOT / "scripts" / name), *arguments]
    return subprocess.check_output(command, text=True).strip()


class BuildLibrary(build_ext):
    """Builds a library for SQLite to load, not a module for Python to import."""

    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")) + (".dll" if os.name == "nt" else ".so")

    def get_export_symbols(self, ext: Extension) -> list[str]:
        return []

    def build_extension(self, ext: Extension) -> None:
        run_script("amalgamate", self.build_temp)
        ext.sources = [os.path.join(self.build_temp, "kmp.c")]
        super().build_extension(ext)
        for name in ("LICENSE", "LICENSE.unicode"):
            shutil.copyfile(ROOT / name, Path(self.build_lib, "sqlite_kmp", name))


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=run_script("version"),
    ext_modules=[Extension("sqlite_kmp.kmp", [], define_macros=[("KMP_LOADABLE", None)])],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": WheelForAnyPython},
)
