// Loads kmp into every better-sqlite3 connection of a program that you cannot change, and into the
// libsql connections of drizzle-kit:
//
//   NODE_OPTIONS="-r sqlite-kmp/preload" npx drizzle-kit push
//
// If KMP_ENABLE_LIKE is set, as to `nocase`, each connection also calls kmp_enable_like with those options.
"use strict";

const fs = require("node:fs");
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

/**
 * @param {import("./index").Database & { prepare(sql: string): { all(value: string): unknown } }} db
 * @returns {import("./index").Database}
 */
function withKmp(db) {
  load(db);
  const likeOptions = process.env.KMP_ENABLE_LIKE;
  if (likeOptions) db.prepare("SELECT kmp_enable_like(?)").all(likeOptions);
  return db;
}

/**
 * Each later require or import of the driver gets a wrapper. That must be a new module, because import
 * remembers what the driver's own module exported at first.
 * @param {string} driverPath
 * @returns {void}
 */
function wrapDriver(driverPath) {
  const wrapper = new Module(driverPath);
  wrapper.filename = driverPath;
  wrapper.loaded = true;
  wrapper.exports = new Proxy(require(driverPath), {
    construct: (target, args, newTarget) => withKmp(Reflect.construct(target, args, newTarget)),
    apply: (target, _, args) => withKmp(new target(...args)),
  });
  require.cache[driverPath] = wrapper;
}

/**
 * drizzle-kit opens its database with @libsql/client if any package has brought that in, and that uses
 * the driver libsql. Other programs keep their libsql as it is, since it may connect to a server.
 * @returns {string | undefined}
 */
function findDriverOfDrizzleKit() {
  const program = process.argv[1] ?? "";
  if (!/[\\/]drizzle-kit([\\/]bin\.cjs)?$/.test(program)) return undefined;
  try {
    const client = Module.createRequire(fs.realpathSync(program)).resolve("@libsql/client");
    return Module.createRequire(client).resolve("libsql");
  } catch {
    return undefined;
  }
}

for (const driverPath of [findDriver(), findDriverOfDrizzleKit()]) {
  if (driverPath) wrapDriver(driverPath);
}
