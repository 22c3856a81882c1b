"use strict";

/**
 * What this page uses of a database of SQLite's API.
 * @typedef {{
 *   exec(query: string | { sql: string, bind: unknown, rowMode?: "array", resultRows?: unknown[] }): unknown,
 *   selectValue(sql: string): unknown,
 * }} Database
 */

const MOST_RESULTS = 100;

// What was typed is bound, so it stays text in the SQL; `html` keeps the file's text so in the page.
const SEARCH = `SELECT line,
  kmp_snippet(value, :typed, '<mark>', '</mark>', '…', 120, :options || ' html')
FROM lines WHERE kmp_contains(value, :typed, :options) LIMIT ${MOST_RESULTS}`;

/**
 * @param {string} id
 * @returns {HTMLInputElement}
 */
function element(id) {
  return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/**
 * @param {Database} db
 * @returns {void}
 */
function search(db) {
  const typed = element("typed").value;
  const boxes = Array.from(element("options").querySelectorAll("input"));
  const options = boxes.flatMap((box) => (box.checked ? [box.value] : [])).join(" ");
  element("sql").textContent = `${SEARCH}\n-- :typed is ${JSON.stringify(typed)}, :options is "${options}"`;

  /** @type {[number, string][]} */
  const rows = [];
  if (typed) {
    const bind = { ":typed": typed, ":options": options };
    db.exec({ sql: SEARCH, bind, rowMode: "array", resultRows: rows });
  }
  element("results").innerHTML = rows.map(([line, html]) => `<li value="${line}">${html}</li>`).join("");
  const found = rows.length < MOST_RESULTS ? rows.length : `The first ${MOST_RESULTS}`;
  element("status").textContent = `${found} of ${db.selectValue("SELECT count(*) FROM lines")} lines`;
}

/**
 * @param {Database} db
 * @param {File} file
 * @returns {Promise<void>}
 */
async function openFile(db, file) {
  const content = new Uint8Array(await file.arrayBuffer());
  db.exec("DELETE FROM lines");
  search(db);
  // An empty array would be bound as NULL.
  const bind = [content.length > 0 ? content : ""];
  db.exec({ sql: "INSERT INTO lines SELECT line, value FROM kmp_lines(?)", bind });
  search(db);
}

/**
 * @param {unknown} error
 * @returns {void}
 */
function showError(error) {
  element("status").textContent = String(error);
}

/** @returns {Promise<void>} */
async function start() {
  const sqlite3 = await Reflect.get(self, "sqlite3InitModule")();
  /** @type {Database} */
  const db = new sqlite3.oo1.DB(":memory:");
  db.exec("CREATE TABLE lines(line INTEGER PRIMARY KEY, value TEXT)");
  element("file").onchange = () => {
    const file = element("file").files?.[0];
    if (file) openFile(db, file).catch(showError);
  };
  element("typed").oninput = element("options").onchange = () => search(db);
  element("file").disabled = false;
  search(db);
}

start().catch(showError);
