// Starts the worker that holds the database, and then the two parts of the page.
"use strict";

/**
 * @typedef {{ sql: string, bind?: unknown }} Statement
 * @typedef {(string | number)[][]} Rows
 * @typedef {(...statements: Statement[]) => Promise<Rows[]>} Run Runs statements in one transaction, and gives the rows of each.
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

/**
 * Gives a function that brings a part of the page up to date. Calls that come while it is busy are served by
 * one more update, so that quick typing builds up no queue of searches.
 * @param {HTMLElement} part
 * @param {() => Promise<void>} update
 * @returns {() => Promise<void>}
 */
function updaterOf(part, update) {
  let isStale = false;
  return async () => {
    isStale = true;
    if (part.hasAttribute("aria-busy")) return;
    part.setAttribute("aria-busy", "true");
    while (isStale) {
      isStale = false;
      await update();
    }
    part.removeAttribute("aria-busy");
  };
}

/** @returns {Promise<Run>} */
async function openDatabase() {
  const worker = new Worker("worker.js");
  /** @type {Run} */
  const run = (...statements) =>
    new Promise((resolve, reject) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => {
        port1.close();
        if (data.results) resolve(data.results);
        else reject(new Error(data.error));
      };
      worker.postMessage(statements, [port2]);
    });
  await new Promise((resolve, reject) => {
    worker.onerror = (event) => reject(new Error(event.message || "worker.js is missing"));
    run().then(resolve, reject);
  });
  return run;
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
    async (run) => {
      await startFilter(run);
      await startSearch(run);
    },
    (error) => failToLoad(
      `SQLite could not be loaded: ${causeOf(error)} This page needs worker.js, sqlite3.js and sqlite3.wasm beside it, on a web server.`),
  )
  .catch((error) => failToLoad(`The page could not start: ${causeOf(error)} It needs search.js and filter.js beside it.`));
