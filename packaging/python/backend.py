"""Makes wheels of kmp: for pip, as its build backend, or of each library in a directory.

Usage: backend.py [LIBRARIES], which writes to the current directory.
"""

from __future__ import annotations

import base64
import hashlib
import re
import struct
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
MACHINES = {"x64": "x86_64", "arm64": "aarch64"}

MACH_O_HEADER_BYTES = 32
MACH_O_CPUS = {0x01000007: "x86_64", 0x0100000C: "arm64"}
# Where the load commands LC_BUILD_VERSION and the older LC_VERSION_MIN_MACOSX hold the version.
MACH_O_VERSION_OFFSETS = {0x32: 12, 0x24: 8}

METADATA = """Metadata-Version: 2.1
Name: sqlite-kmp
Version: {version}
Summary: SQLite extension to search and rewrite text in linear time
Classifier: License :: OSI Approved :: MIT License
Classifier: Typing :: Typed
Requires-Python: >=3.8
Description-Content-Type: text/markdown

{readme}"""


class UnsupportedOperation(Exception):
    """What PEP 517 lets a backend raise for an sdist."""


def output_of(*command: str | Path) -> str:
    return subprocess.check_output([str(word) for word in command], text=True)


def macos_tag(library: Path) -> str:
    """The tag for the CPU and the oldest macOS that the library's Mach-O header states."""
    data = library.read_bytes()
    cpu, command_count = struct.unpack_from("<4xI8xI", data)
    offset = MACH_O_HEADER_BYTES
    for _ in range(command_count):
        command, size = struct.unpack_from("<II", data, offset)
        if command in MACH_O_VERSION_OFFSETS:
            minor, major = struct.unpack_from("<xBH", data, offset + MACH_O_VERSION_OFFSETS[command])
            # From macOS 11 on, pip knows only the tags whose minor version is 0.
            return f"macosx_{major}_{minor if major < 11 else 0}_{MACH_O_CPUS[cpu]}"
        offset += size
    raise RuntimeError(f"{library} does not say which macOS it needs")


def platform_tag(library: Path) -> str:
    """The widest tag that the library's imports allow. Its directory names its platform."""
    system, cpu, *libc = library.parent.name.split("-")
    if system == "win32":
        return "win_amd64"
    if system == "darwin":
        return macos_tag(library)
    if system != "linux":
        return re.sub(r"\W", "_", sysconfig.get_platform())
    machine = MACHINES.get(cpu, cpu)
    imports = output_of("readelf", "--wide", "--dynamic", "--version-info", library)
    needed = re.findall(r"\(NEEDED\).*\[(.*)\]", imports)
    glibc_minors = [int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", imports)]
    others = [name for name in needed if not name.startswith(("libc.", "ld-linux"))]
    if others or not needed or bool(libc) == bool(glibc_minors):
        raise RuntimeError(f"{library} must need its C library and no other, but needs {needed}")
    if libc:
        return f"musllinux_1_2_{machine}"
    # 2.17 is the oldest that has a tag for every CPU.
    return f"manylinux_2_{max(17, *glibc_minors)}_{machine}"


def write_wheel(library: Path, directory: Path) -> str:
    version = output_of("sh", ROOT / "scripts" / "version").strip()
    tag = f"py3-none-{platform_tag(library)}"
    info = f"sqlite_kmp-{version}.dist-info"
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    sources = [library, HERE / "sqlite_kmp" / "__init__.py", HERE / "sqlite_kmp" / "py.typed"]
    sources += [ROOT / "LICENSE", ROOT / "LICENSE.unicode"]
    files = {f"sqlite_kmp/{source.name}": source.read_bytes() for source in sources}
    files[f"{info}/METADATA"] = METADATA.format(version=version, readme=readme).encode()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: kmp\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    )
    record = ""
    for name, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
        record += f"{name},sha256={digest},{len(data)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel_name = f"sqlite_kmp-{version}-{tag}.whl"
    with zipfile.ZipFile(directory / wheel_name, "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    with tempfile.TemporaryDirectory() as libraries:
        output_of("sh", ROOT / "packaging" / "library", libraries, "native")
        return write_wheel(next(Path(libraries).glob("*/kmp.*")), Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("kmp's source package is the tarball of `make dist`")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        for each in sorted(Path(sys.argv[1]).glob("*/kmp.*")):
            print(write_wheel(each, Path()))
    else:
        print(build_wheel("."))
