"""The SQLite extension kmp, which searches and rewrites text in linear time."""

import os
import sqlite3

__all__ = ["load", "loadable_path"]


def loadable_path() -> str:
    """The path of the kmp library in this package."""
    return os.path.join(os.path.dirname(__file__), "kmp.dll" if os.name == "nt" else "kmp.so")


def load(connection: sqlite3.Connection) -> None:
    """Gives the connection the kmp_ functions.

    Loading extensions is turned on for the call if it was off, and then off again.
    """
    if not hasattr(connection, "enable_load_extension"):
        raise sqlite3.NotSupportedError(
            "this Python's sqlite3 module was built without extension loading, so it cannot load "
            "kmp. Use a Python that has it, such as Debian's or Homebrew's, or build one with "
            "--enable-loadable-sqlite-extensions (for pyenv, in PYTHON_CONFIGURE_OPTS)."
        )
    try:
        connection.load_extension(loadable_path())
        return
    except sqlite3.OperationalError as error:
        if "not authorized" not in str(error):
            raise
    connection.enable_load_extension(True)
    try:
        connection.load_extension(loadable_path())
    finally:
        connection.enable_load_extension(False)
