// A search box over the lines of a text, in SQLite's JavaScript API with kmp inside.
"use strict";

/**
 * What this page uses of a database of SQLite's API.
 * @typedef {{
 *   exec(query: string | { sql: string, bind: unknown, rowMode?: "array", resultRows?: unknown[] }): unknown,
 *   selectValue(sql: string): unknown,
 * }} Database
 */

const MOST_RESULTS = 100;

// What was typed is bound as a parameter, so it cannot change the SQL. The option `html` escapes the
// text of the file, so it cannot change the page.
const SEARCH = `SELECT line,
  kmp_snippet(value, :typed, '<mark>', '</mark>', '…', 120, :options || ' html')
FROM lines WHERE kmp_contains(value, :typed, :options)
ORDER BY kmp_score(value, :typed, :options) DESC, line LIMIT ${MOST_RESULTS}`;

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
  const chosen = Array.from(element("options").querySelectorAll("input")).filter((box) => box.checked && box.value);
  const options = ["query", ...chosen.map((box) => box.value)].join(" ");
  element("sql").textContent = `${SEARCH}\n-- :typed is ${JSON.stringify(typed)}, :options is "${options}"`;

  /** @type {[number, string][]} */
  const rows = [];
  db.exec({ sql: SEARCH, bind: { ":typed": typed, ":options": options }, rowMode: "array", resultRows: rows });
  element("results").innerHTML = rows.map(([line, html]) => `<li value="${line}">${html}</li>`).join("");
  const found = rows.length < MOST_RESULTS ? rows.length : `The best ${MOST_RESULTS}`;
  element("status").textContent = `${found} of ${db.selectValue("SELECT count(*) FROM lines")} lines`;
}

/**
 * @param {Database} db
 * @param {string | Uint8Array} content
 * @returns {void}
 */
function openText(db, content) {
  // If the content is refused, the results of the last text must not stay on the page.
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
    file?.arrayBuffer().then((bytes) => openText(db, new Uint8Array(bytes))).catch(showError);
  };
  element("typed").oninput = element("options").onchange = () => search(db);
  element("examples").querySelectorAll("button").forEach((button) => {
    button.onclick = () => {
      element("typed").value = button.innerText;
      search(db);
    };
  });
  element("file").disabled = false;
  openText(db, element("sample").innerHTML.trim());
}

start().catch(showError);
