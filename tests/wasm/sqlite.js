// Loads the browser's build in Node, by giving it the little of a browser that it asks for.
"use strict";
const fs = require("node:fs");
const path = require("node:path");

module.exports = async function openDatabase(directory) {
  const wasm = fs.readFileSync(path.join(directory, "sqlite3.wasm"));
  globalThis.self = globalThis.window = globalThis;
  globalThis.location = new URL("file:///");
  globalThis.document = { currentScript: null };
  globalThis.fetch = async () => new Response(wasm, { headers: { "content-type": "application/wasm" } });
  console.warn = () => {}; // that there is no OPFS
  require("node:vm").runInThisContext(fs.readFileSync(path.join(directory, "sqlite3.js"), "utf8"));
  return new (await globalThis.sqlite3InitModule()).oo1.DB(":memory:");
};
