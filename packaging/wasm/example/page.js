// Opens a database in SQLite's JavaScript API with kmp inside, and starts the two parts of the page.
"use strict";

/**
 * What this page uses of a database of SQLite's API.
 * @typedef {{
 *   exec(query: string | { sql: string, bind: unknown, rowMode?: "array", resultRows?: unknown[] }): unknown,
 *   transaction(work: () => void): unknown,
 *   selectValue(sql: string, bind?: unknown): unknown,
 * }} Database
 */

/**
 * @param {string} id
 * @returns {HTMLInputElement}
 */
function element(id) {
  return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/**
 * An error's message, without the result code and the function's name that SQLite puts before it.
 * @param {unknown} error
 * @returns {string}
 */
function causeOf(error) {
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/^.*result code \d+: (kmp_\w+: )?/, "").replace(/\.?$/, ".");
}

/** @returns {Promise<Database>} */
async function openDatabase() {
  const sqlite3 = await new Promise((resolve, reject) => {
    // If sqlite3.wasm cannot be fetched or compiled, SQLite's own promise is never settled.
    addEventListener("unhandledrejection", (event) => reject(event.reason), { once: true });
    const load = Reflect.get(self, "sqlite3InitModule");
    if (!load) throw new Error("sqlite3.js is missing");
    load().then(resolve, reject);
  });
  return new sqlite3.oo1.DB(":memory:");
}

/**
 * @param {string} message
 * @returns {void}
 */
function failToLoad(message) {
  element("status").textContent = "";
  element("load-error").textContent = message;
}

openDatabase()
  .then(
    (db) => {
      startSearch(db);
      startFilter(db);
    },
    (error) => failToLoad(
      `SQLite could not be loaded: ${causeOf(error)} This page needs sqlite3.js and sqlite3.wasm beside it, on a web server.`),
  )
  .catch((error) => failToLoad(`The page could not start: ${causeOf(error)} It needs search.js and filter.js beside it.`));
