"use strict";

const path = require("node:path");

/** @type {Partial<Record<NodeJS.Platform, string>>} */
const libraryNames = { darwin: "kmp.dylib", win32: "kmp.dll" };

/** @returns {string} */
function getLoadablePath() {
  return path.join(__dirname, libraryNames[process.platform] ?? "kmp.so");
}

/**
 * @param {import("./index").Database} db
 * @returns {void}
 */
function load(db) {
  db.loadExtension(getLoadablePath());
}

module.exports = { getLoadablePath, load };
