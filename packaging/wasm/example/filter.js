// A word filter over a comment, with a list of blocked words and one of allowed phrases.
"use strict";

const LISTS = `kmp_except(
    (SELECT kmp_set(value) FROM kmp_lines(:blocked)),
    (SELECT kmp_set(value) FROM kmp_lines(:allowed)))`;
const MASK = `SELECT kmp_mask_any(:comment,
  ${LISTS},
  '█', 'disguised endings names')`;
const CAUGHT = `SELECT keyword, matched FROM kmp_matches_any(:comment, ${LISTS}, 'disguised endings names')`;

/**
 * @param {Run} run
 * @returns {Promise<void>}
 */
async function filter(run) {
  try {
    const bind = {
      ":comment": element("comment").value,
      ":blocked": element("blocked").value,
      ":allowed": element("allowed").value,
    };
    const [rows, [[masked]]] = await run({ sql: CAUGHT, bind }, { sql: MASK, bind });
    const readings = new Set(rows.map(([keyword, matched]) => `“${matched}” as ${keyword}`));
    // Neither is escaped, so both must be set as text and never as HTML.
    element("masked").textContent = String(masked);
    element("caught").textContent = rows.length > 0 ? `Caught ${[...readings].join(", ")}` : "Nothing was caught";
    element("filter-error").textContent = "";
  } catch (error) {
    element("masked").textContent = element("caught").textContent = "";
    element("filter-error").textContent = `The filter failed: ${causeOf(error)}`;
  }
}

/**
 * @param {Run} run
 * @returns {Promise<void>}
 */
function startFilter(run) {
  const update = updaterOf(element("masked"), () => filter(run));
  element("filter-sql").textContent = MASK;
  element("filter").oninput = update;
  return update();
}
