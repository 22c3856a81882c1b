"""The SQLite extension kmp, which searches and rewrites text in linear time."""

from __future__ import annotations

import os
import sqlite3
import sys

__all__ = ["load", "loadable_path"]


def loadable_path() -> str:
    """The path of the kmp library in this package."""
    name = {"win32": "kmp.dll", "darwin": "kmp.dylib"}.get(sys.platform, "kmp.so")
    return os.path.join(os.path.dirname(__file__), name)


def load(connection: object) -> None:
    """Gives the kmp_ functions to a connection of sqlite3 or apsw, or a Database of sqlite-utils.

    Loading extensions is turned on for the call if it was off, and then off again.
    """
    connection = getattr(connection, "conn", connection)
    # apsw spelled these without underscores before 3.44.
    for gap in "_", "":
        enable = getattr(connection, gap.join(["enable", "load", "extension"]), None)
        load_extension = getattr(connection, gap.join(["load", "extension"]), None)
        if enable and load_extension:
            break
    else:
        if isinstance(connection, sqlite3.Connection):
            raise sqlite3.NotSupportedError(
                "this Python's sqlite3 module was built without extension loading, so it cannot "
                "load kmp. Use a Python that has it, such as Debian's or Homebrew's, or build one "
                "with --enable-loadable-sqlite-extensions (for pyenv, in PYTHON_CONFIGURE_OPTS)."
            )
        raise TypeError(
            f"cannot load kmp into a {type(connection).__name__}: give a connection of sqlite3, "
            "apsw or sqlite-utils, or pass loadable_path() to your driver"
        )
    try:
        load_extension(loadable_path())
        return
    except Exception as error:  # each driver has its own
        if "not authorized" not in str(error):
            raise
    enable(True)
    try:
        load_extension(loadable_path())
    finally:
        enable(False)
