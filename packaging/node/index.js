// The npm package: it finds the library for this platform, and loads it into a connection.
"use strict";

const fs = require("node:fs");
const path = require("node:path");

/** @type {Partial<Record<NodeJS.Platform, string>>} */
const libraryNames = { darwin: "kmp.dylib", win32: "kmp.dll" };

/** @returns {boolean} */
function runsOnMusl() {
  try {
    return fs.readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-");
  } catch {
    return fs.existsSync("/etc/alpine-release");
  }
}

/** @returns {string} */
function getLoadablePath() {
  const libc = process.platform === "linux" && runsOnMusl() ? "-musl" : "";
  const platform = `${process.platform}-${process.arch}${libc}`;
  const library = path.join(__dirname, "lib", platform, libraryNames[process.platform] ?? "kmp.so");
  if (!fs.existsSync(library)) {
    throw new Error(
      `sqlite-kmp has no library for ${platform}. Install it from its git repository, which ` +
        "compiles one: npm install git+<its URL>. That needs a C compiler and SQLite's headers.",
    );
  }
  return library;
}

/**
 * @param {import("./index").Database} db
 * @returns {void}
 */
function load(db) {
  db.loadExtension(getLoadablePath());
}

module.exports = { getLoadablePath, load };
