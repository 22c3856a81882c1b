// A word filter over a comment, with a list of blocked words and one of allowed phrases.
"use strict";

const LISTS = `kmp_except(
    (SELECT kmp_set(value) FROM kmp_lines(:blocked)),
    (SELECT kmp_set(value) FROM kmp_lines(:allowed)))`;
const MASK = `SELECT kmp_mask_any(:comment,
  ${LISTS},
  '█', 'disguised')`;
const CAUGHT = `SELECT keyword, matched FROM kmp_matches_any(:comment, ${LISTS}, 'disguised')`;

/**
 * @param {Database} db
 * @returns {void}
 */
function filter(db) {
  for (const id of ["masked", "caught", "filter-error"]) element(id).textContent = "";
  try {
    const bind = {
      ":comment": element("comment").value,
      ":blocked": element("blocked").value,
      ":allowed": element("allowed").value,
    };
    /** @type {[string, string][]} */
    const rows = [];
    db.exec({ sql: CAUGHT, bind, rowMode: "array", resultRows: rows });
    const readings = new Set(rows.map(([keyword, matched]) => `“${matched}” as ${keyword}`));
    // Neither is escaped, so both must be set as text and never as HTML.
    element("masked").textContent = String(db.selectValue(MASK, bind));
    element("caught").textContent = rows.length > 0 ? `Caught ${[...readings].join(", ")}` : "Nothing was caught";
  } catch (error) {
    element("filter-error").textContent = `The filter failed: ${causeOf(error)}`;
  }
}

/**
 * @param {Database} db
 * @returns {void}
 */
function startFilter(db) {
  element("filter-sql").textContent = MASK;
  element("filter").oninput = () => filter(db);
  filter(db);
}
