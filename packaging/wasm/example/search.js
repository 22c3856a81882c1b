// A search box over the lines of a text, in SQLite's JavaScript API with kmp inside.
"use strict";

/**
 * What this page uses of a database of SQLite's API.
 * @typedef {{
 *   exec(query: string | { sql: string, bind: unknown, rowMode?: "array", resultRows?: unknown[] }): unknown,
 *   transaction(work: () => void): unknown,
 *   selectValue(sql: string, bind?: unknown): unknown,
 * }} Database
 */

const MOST_RESULTS = 100;

// What was typed is bound as a parameter, so it cannot change the SQL. The option `html` escapes the
// text of the file, so it cannot change the page.
const SEARCH = `SELECT line,
  kmp_snippet(value, :typed, '<mark>', '</mark>', '…', 120, :options || ' html')
FROM lines WHERE kmp_contains(value, :typed, :options)
ORDER BY kmp_score(value, :typed, :options) DESC, line LIMIT ${MOST_RESULTS}`;
const COUNT = "SELECT count(*) FROM lines WHERE kmp_contains(value, :typed, :options)";

// The text that is in the table `lines`.
let opened = { name: "", lines: 0 };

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

/**
 * @param {Database} db
 * @returns {void}
 */
function search(db) {
  const typed = element("typed").value;
  const chosen = Array.from(element("options").querySelectorAll("input")).filter((box) => box.checked && box.value);
  const options = ["query", ...chosen.map((box) => box.value)].join(" ");
  element("sql").textContent = `${SEARCH}\n-- :typed is ${JSON.stringify(typed)}, :options is "${options}"`;

  for (const id of ["results", "status", "search-error"]) element(id).textContent = "";
  try {
    const bind = { ":typed": typed, ":options": options };
    /** @type {[number, string][]} */
    const rows = [];
    db.exec({ sql: SEARCH, bind, rowMode: "array", resultRows: rows });
    const hits = rows.length < MOST_RESULTS ? rows.length : Number(db.selectValue(COUNT, bind));
    element("results").innerHTML = rows.map(([line, html]) => `<li value="${line}">${html}</li>`).join("");
    element("status").textContent =
      `${hits.toLocaleString("en")} of ${opened.lines.toLocaleString("en")} ${opened.lines === 1 ? "line" : "lines"}` +
      ` in ${opened.name}${hits > rows.length ? `; the best ${rows.length} follow` : ""}`;
  } catch (error) {
    element("search-error").textContent = `The search failed: ${causeOf(error)}`;
  }
}

/**
 * Replaces the text that is searched. If the content is refused, this throws and the earlier text stays.
 * @param {Database} db
 * @param {string} name
 * @param {string | Uint8Array} content
 * @returns {void}
 */
function openText(db, name, content) {
  db.transaction(() => {
    db.exec("DELETE FROM lines");
    // An empty array would be bound as NULL.
    const bind = [content.length > 0 ? content : ""];
    db.exec({ sql: "INSERT INTO lines SELECT line, value FROM kmp_lines(?)", bind });
  });
  opened = { name, lines: Number(db.selectValue("SELECT count(*) FROM lines")) };
  search(db);
}

/**
 * @param {Database} db
 * @returns {Promise<void>}
 */
async function openChosenFile(db) {
  const file = element("file").files?.[0];
  if (!file) return;
  // The browser reports only a change of the choice, so it must forget this one.
  element("file").value = "";
  // One file is read at a time, so that a slow one cannot replace a later one.
  element("choose").disabled = true;
  element("file-error").textContent = "";
  try {
    openText(db, file.name, new Uint8Array(await file.arrayBuffer()));
  } catch (error) {
    element("file-error").textContent = `${file.name} was not opened: ${causeOf(error)}`;
  }
  element("choose").disabled = false;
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

/** @returns {Promise<void>} */
async function start() {
  const db = await openDatabase();
  db.exec("CREATE TABLE lines(line INTEGER PRIMARY KEY, value TEXT)");
  element("choose").onclick = () => element("file").click();
  element("file").onchange = () => openChosenFile(db);
  element("typed").oninput = element("options").onchange = () => search(db);
  element("examples").querySelectorAll("button").forEach((button) => {
    button.onclick = () => {
      element("typed").value = button.innerText;
      search(db);
    };
  });
  openText(db, "the sample text", element("sample").innerHTML.trim());
  element("choose").disabled = false;
}

start().catch((error) => {
  element("status").textContent = "";
  element("load-error").textContent =
    `SQLite could not be loaded: ${causeOf(error)} This page needs sqlite3.js and sqlite3.wasm beside it, on a web server.`;
});
