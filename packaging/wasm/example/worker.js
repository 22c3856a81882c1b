// Holds the database, in SQLite's JavaScript API with kmp inside. This is a worker, so that neither
// indexing a large file nor a slow search freezes the page.
"use strict";

/**
 * What the worker uses of a database of SQLite's API.
 * @typedef {{
 *   exec(query: Statement & { rowMode: "array", resultRows: Rows }): unknown,
 *   transaction(work: () => void): unknown,
 * }} Connection
 */

/** @type {Promise<Connection>} */
const connection = new Promise((resolve, reject) => {
  // If sqlite3.wasm cannot be fetched or compiled, SQLite's own promise is never settled.
  addEventListener("unhandledrejection", (event) => reject(event.reason), { once: true });
  importScripts("sqlite3.js");
  Reflect.get(self, "sqlite3InitModule")().then(resolve, reject);
}).then((sqlite3) => new sqlite3.oo1.DB(":memory:"));

// A message has statements, which run in one transaction, and a port for their rows or the error.
onmessage = async (/** @type {MessageEvent<Statement[]>} */ { data: statements, ports: [port] }) => {
  try {
    const db = await connection;
    /** @type {Rows[]} */
    const results = statements.map(() => []);
    db.transaction(() =>
      statements.forEach((statement, i) => db.exec({ ...statement, rowMode: "array", resultRows: results[i] })));
    port.postMessage({ results });
  } catch (error) {
    port.postMessage({ error: String(Object(error).message ?? error) });
  }
};
