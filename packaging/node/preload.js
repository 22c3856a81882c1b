// Loads kmp into every better-sqlite3 connection of a program that you cannot change:
//
//   NODE_OPTIONS="-r sqlite-kmp/preload" npx drizzle-kit push
"use strict";

const Module = require("node:module");
const { load } = require("./index.js");

/**
 * The program uses the driver of the project in which it runs, wherever this package is installed.
 * @returns {string}
 */
function findDriver() {
  try {
    return require.resolve("better-sqlite3", { paths: [process.cwd(), __dirname] });
  } catch {
    throw new Error("sqlite-kmp/preload needs better-sqlite3: install it, or take the preload out of NODE_OPTIONS");
  }
}

const driverPath = findDriver();
const Database = require(driverPath);

/**
 * @param {import("./index").Database} db
 * @returns {import("./index").Database}
 */
function withKmp(db) {
  load(db);
  return db;
}

// Each later require or import of the driver gets this wrapper. It must be a new module, because import
// remembers what the driver's own module exported at first.
const wrapper = new Module(driverPath);
wrapper.filename = driverPath;
wrapper.loaded = true;
wrapper.exports = new Proxy(Database, {
  construct: (target, args, newTarget) => withKmp(Reflect.construct(target, args, newTarget)),
  apply: (target, _, args) => withKmp(new target(...args)),
});
require.cache[driverPath] = wrapper;
