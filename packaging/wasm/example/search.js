// A search box over the lines of a text, through an index.
"use strict";

const MOST_RESULTS = 100;
const MOST_COUNTED = 1000;

// What was typed is bound as a parameter, so it cannot change the SQL. The option `html` escapes the
// text of the file, so it cannot change the page.
const SEARCH = `SELECT line,
  kmp_snippet(value, kmp_terms, '<mark>', '</mark>', '…', 120, :options || ' html')
FROM lines_index(:typed, :options)
ORDER BY kmp_score DESC, line LIMIT ${MOST_RESULTS}`;
// Counting reads each hit, so it stops early.
const COUNT = `SELECT count(*) FROM (SELECT 1 FROM lines_index(:typed, :options) LIMIT ${MOST_COUNTED + 1})`;

// The text that is in the table `lines`.
let opened = { name: "", lines: 0 };

/**
 * @param {number} hits
 * @param {boolean} isBlank
 * @returns {string}
 */
function describeHits(hits, isBlank) {
  const counted = hits > MOST_COUNTED ? `Over ${MOST_COUNTED.toLocaleString("en")}` : hits.toLocaleString("en");
  return (isBlank ? "" : `${counted} of `) +
    `${opened.lines.toLocaleString("en")} ${opened.lines === 1 ? "line" : "lines"} in ${opened.name}` +
    (hits > MOST_RESULTS ? `; the ${isBlank ? "first" : "best"} ${MOST_RESULTS} follow` : "");
}

/** @returns {HTMLInputElement[]} */
function choices() {
  return Array.from(element("options").querySelectorAll("input"));
}

/**
 * @param {Run} run
 * @returns {Promise<void>}
 */
async function search(run) {
  const typed = element("typed").value;
  // An empty box shows how the text begins, whereas an empty question would find nothing.
  const isBlank = typed.trim() === "";
  const options = isBlank ? "smart" : choices().find((choice) => choice.checked)?.value;
  element("sql").textContent = `${SEARCH}\n-- :typed is ${JSON.stringify(typed)}, :options is "${options}"`;
  try {
    const bind = { ":typed": typed, ":options": options };
    const [rows, [[hits]]] = await run({ sql: SEARCH, bind }, { sql: COUNT, bind });
    element("results").innerHTML = rows.map(([line, html]) => `<li value="${line}"><span>${html}</span></li>`).join("");
    element("status").textContent = describeHits(Number(hits), isBlank);
    element("search-error").textContent = "";
  } catch (error) {
    element("results").textContent = element("status").textContent = "";
    element("search-error").textContent = `The search failed: ${causeOf(error)}`;
  }
}

/**
 * Replaces the text that is searched. If the content is refused, this throws and the earlier text stays.
 * @param {Run} run
 * @param {string} name
 * @param {string | Uint8Array} content
 * @returns {Promise<void>}
 */
async function indexText(run, name, content) {
  const [[[lines]]] = (await run(
    { sql: "DROP TABLE IF EXISTS lines_index; DELETE FROM lines" },
    // An empty array would be bound as NULL.
    { sql: "INSERT INTO lines SELECT line, value FROM kmp_lines(?)", bind: [content.length > 0 ? content : ""] },
    { sql: "CREATE VIRTUAL TABLE lines_index USING kmp_index(lines, value)" },
    { sql: "SELECT coalesce(max(line), 0) FROM lines" },
  )).slice(-1);
  opened = { name, lines: Number(lines) };
}

/**
 * Refuses what no change of encoding would turn into text. A NUL shows that, except in UTF-16 and UTF-32.
 * @param {File} file
 * @returns {Promise<Uint8Array>}
 */
async function readTextFile(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const start = String.fromCharCode(...bytes.subarray(0, 5));
  const mayHaveNul = file.type.startsWith("text/") || /^(\xFF\xFE|\xFE\xFF)/.test(start);
  if (start === "%PDF-" || (!mayHaveNul && bytes.includes(0)))
    throw new Error("it is not plain text. Choose a file such as a .txt, .md, .csv or .log");
  return bytes;
}

/**
 * Opens a file, or else the sample text.
 * @param {Run} run
 * @param {File} [file]
 * @returns {Promise<void>}
 */
async function openText(run, file) {
  const name = file?.name ?? "the sample text";
  element("file-error").textContent = "";
  element("status").textContent = `Indexing ${name}…`;
  try {
    await indexText(run, name, file ? await readTextFile(file) : element("sample").innerHTML.trim());
    // The first query and the examples suit only the sample. With a file, a way back takes their place.
    element("typed").value = file ? "" : element("typed").defaultValue;
    if (!file) choices()[0].checked = true;
    element("examples").hidden = Boolean(file);
    element("back").hidden = !file;
  } catch (error) {
    element("file-error").textContent = `${name} was not opened: ${causeOf(error)}`;
  }
}

/**
 * @param {Run} run
 * @returns {Promise<void>}
 */
async function startSearch(run) {
  const update = updaterOf(element("results"), () => search(run));
  // One text is opened at a time, so that a slow one cannot replace a later one.
  const openAndShow = async (/** @type {File | undefined} */ file) => {
    element("choose").disabled = element("back").disabled = true;
    await openText(run, file);
    await update();
    element("choose").disabled = element("back").disabled = false;
  };
  const openAndFocus = async (/** @type {File | undefined} */ file) => {
    await openAndShow(file);
    element(element("file-error").textContent ? "choose" : "typed").focus();
  };

  await run({ sql: "CREATE TABLE lines(line INTEGER PRIMARY KEY, value TEXT)" });
  await openAndShow(undefined);
  element("choose").onclick = () => element("file").click();
  element("back").onclick = () => openAndFocus(undefined);
  element("file").onchange = () => {
    const file = element("file").files?.[0];
    // The browser reports only a change of the choice, so it must forget this one.
    element("file").value = "";
    if (file) openAndFocus(file);
  };
  element("typed").oninput = element("options").onchange = update;
  // A phone's keyboard covers the lower half of the screen, so the box moves to the top.
  element("typed").onfocus = () => {
    if (matchMedia("(max-width: 30rem)").matches) element("typed").scrollIntoView();
  };
  element("examples").querySelectorAll("button").forEach((button) => {
    button.onclick = () => {
      element("typed").value = button.innerText;
      for (const choice of choices()) choice.checked = choice.value === (button.value || "smart");
      update();
    };
  });
}
