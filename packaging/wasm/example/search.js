// A search box over the lines of a text.
"use strict";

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
 * @param {Database} db
 * @returns {void}
 */
function search(db) {
  const typed = element("typed").value;
  const options = Array.from(element("options").querySelectorAll("input")).find((radio) => radio.checked)?.value;
  element("sql").textContent = `${SEARCH}\n-- :typed is ${JSON.stringify(typed)}, :options is "${options}"`;

  for (const id of ["results", "status", "search-error"]) element(id).textContent = "";
  try {
    const bind = { ":typed": typed, ":options": options };
    /** @type {[number, string][]} */
    const rows = [];
    db.exec({ sql: SEARCH, bind, rowMode: "array", resultRows: rows });
    const hits = rows.length < MOST_RESULTS ? rows.length : Number(db.selectValue(COUNT, bind));
    element("results").innerHTML = rows.map(([line, html]) => `<li value="${line}"><span>${html}</span></li>`).join("");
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
  opened = { name, lines: Number(db.selectValue("SELECT coalesce(max(line), 0) FROM lines")) };
  search(db);
}

/**
 * The examples suit only the sample text. With a file, a way back to that text takes their place.
 * @param {boolean} isSample
 * @returns {void}
 */
function offerExamples(isSample) {
  element("examples").hidden = !isSample;
  element("back").hidden = isSample;
}

/**
 * @param {Database} db
 * @returns {void}
 */
function openSample(db) {
  element("file-error").textContent = "";
  openText(db, "the sample text", element("sample").innerHTML.trim());
  offerExamples(true);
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
    offerExamples(false);
  } catch (error) {
    element("file-error").textContent = `${file.name} was not opened: ${causeOf(error)}`;
  }
  element("choose").disabled = false;
  element(element("file-error").textContent ? "choose" : "typed").focus();
}

/**
 * @param {Database} db
 * @returns {void}
 */
function startSearch(db) {
  db.exec("CREATE TABLE lines(line INTEGER PRIMARY KEY, value TEXT)");
  element("choose").onclick = () => element("file").click();
  element("file").onchange = () => openChosenFile(db);
  element("typed").oninput = element("options").onchange = () => search(db);
  element("examples").querySelectorAll("button").forEach((button) => {
    button.onclick = () => {
      element("typed").value = button.innerText;
      element("fuzzy").checked = true;
      search(db);
    };
  });
  element("back").onclick = () => {
    openSample(db);
    element("typed").focus();
  };
  openSample(db);
  element("choose").disabled = false;
}
