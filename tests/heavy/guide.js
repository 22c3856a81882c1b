// Runs the statements of a guide on an installed package, and prints what the sqlite3 shell would.
// They come on standard input, as statementsAsJson in release.tcl writes them.
// Usage: guide.js better-sqlite3 | guide.js node:sqlite | guide.js wasm DIRECTORY
"use strict";
const fs = require("node:fs");
const requireInstalled = require("node:module").createRequire(`${process.cwd()}/`);

// The guides use these two functions of the shell.
const files = new Map();
const shellFunctions = {
  readfile: (name) => files.get(name) ?? null,
  writefile(name, text) {
    files.set(name, new TextEncoder().encode(text));
    return files.get(name).length;
  },
};

function withPackage(db) {
  requireInstalled("sqlite-kmp").load(db);
  for (const [name, call] of Object.entries(shellFunctions)) db.function(name, call);
  return db;
}

// Each host opens a database, and gives a function that returns the rows of a statement as arrays.
const hosts = {
  "better-sqlite3"() {
    const db = withPackage(new (requireInstalled("better-sqlite3"))(":memory:"));
    return (sql, parameters) => {
      const statement = db.prepare(sql);
      if (statement.reader) return statement.raw().all(parameters);
      statement.run(parameters);
      return [];
    };
  },
  "node:sqlite"() {
    const db = withPackage(new (require("node:sqlite").DatabaseSync)(":memory:", { allowExtension: true }));
    return (sql, parameters) => {
      const statement = db.prepare(sql);
      statement.setReturnArrays(true);
      return statement.all(parameters);
    };
  },
  async wasm(directory) {
    const db = await require("../wasm/sqlite.js")(directory);
    for (const [name, call] of Object.entries(shellFunctions))
      db.createFunction(name, (context, ...values) => call(...values), { arity: call.length });
    return (sql, parameters) => {
      const entries = Object.entries(parameters).map(([name, text]) => [`:${name}`, text]);
      const resultRows = [];
      db.exec({ sql, bind: entries.length ? Object.fromEntries(entries) : undefined, rowMode: "array", resultRows });
      return resultRows;
    };
  },
};

(async () => {
  const rowsOf = await hosts[process.argv[2]](process.argv[3]);
  for (const [sql, parameters] of JSON.parse(fs.readFileSync(0, "utf8"))) {
    try {
      for (const row of rowsOf(sql, parameters)) console.log(row.join("|"));
    } catch (error) {
      // The browser's API puts the result code before SQLite's message.
      console.log("Error:", error.message.replace(/^sqlite3? result code \d+: /, ""));
    }
  }
})();
