// Races the WebAssembly build against SQLite's own functions, for a rare word in dict-gcide.
// Usage: node wasm.js DIRECTORY BYTES MOST_ROWS ROUNDS, where DIRECTORY is what `make wasm` wrote.
// Each line of output is a case, a contestant and its best CPU time in ms, with tabs between them.
"use strict";
const fs = require("node:fs");
const zlib = require("node:zlib");

const [bytes, mostRows, rounds] = process.argv.slice(3).map(Number);
const text = zlib.gunzipSync(fs.readFileSync("/usr/share/dictd/gcide.dict.dz")).toString("utf8", 0, bytes);

/** @type {Record<string, Record<string, string>>} Case -> contestant -> its test of a row. */
const cases = {
  "no option": { kmp: "kmp_contains(body, 'harbinger')", instr: "instr(body, 'harbinger') > 0" },
  nocase: { kmp: "kmp_contains(body, 'harbinger', 'nocase')", LIKE: "body LIKE '%harbinger%'" },
  loose: { kmp: "kmp_contains(body, 'harbinger', 'loose')", LIKE: "body LIKE '%harbinger%'" },
};

/** @returns {number} */
function cpuMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

require("../tests/wasm/sqlite.js")(process.argv[2]).then((db) => {
  for (const [shape, size] of Object.entries({ "30 B": 30, "2 KB": 2000 })) {
    db.exec("DROP TABLE IF EXISTS rows; CREATE TABLE rows(body); BEGIN");
    const insert = db.prepare("INSERT INTO rows VALUES (?)");
    const end = Math.min(text.length, mostRows * size);
    for (let at = 0; at < end; at += size) insert.bind([text.slice(at, at + size)]).stepReset();
    insert.finalize();
    db.exec("COMMIT");
    for (const [name, contestants] of Object.entries(cases)) {
      const best = new Map();
      const answers = new Set();
      for (let round = 0; round < rounds; round++) {
        for (const [contestant, test] of Object.entries(contestants)) {
          const start = cpuMilliseconds();
          answers.add(db.selectValue(`SELECT sum(${test}) FROM rows`));
          best.set(contestant, Math.min(best.get(contestant) ?? Infinity, cpuMilliseconds() - start));
        }
      }
      if (answers.size > 1) throw new Error(`The contestants disagree on ${name}, ${shape} rows.`);
      for (const [contestant, time] of best) console.log(`WebAssembly, ${shape}, ${name}\t${contestant}\t${time}`);
    }
  }
});
