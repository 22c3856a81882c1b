# Runs the statements of a guide on the installed package, and prints what the sqlite3 shell would.
# They come on standard input, as statementsAsJson in release.tcl writes them.
import json
import sqlite3
import sys

import sqlite_kmp

db = sqlite3.connect(":memory:", isolation_level=None)
sqlite_kmp.load(db)

# The guides use these two functions of the shell.
files = {}
db.create_function("readfile", 1, files.get)


def writefile(name, text):
    files[name] = text.encode()
    return len(files[name])


db.create_function("writefile", 2, writefile)

sys.stdout.reconfigure(encoding="utf-8")
for sql, parameters in json.load(sys.stdin.buffer):
    try:
        for row in db.execute(sql, parameters):
            print(*("" if value is None else value for value in row), sep="|")
    except sqlite3.Error as error:
        print("Error:", error)
